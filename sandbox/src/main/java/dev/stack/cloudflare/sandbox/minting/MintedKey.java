package dev.stack.cloudflare.sandbox.minting;

import java.math.BigDecimal;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A key that a vendor minted.
 *
 * @param id OpenAI's id of the key, or OpenRouter's hash
 * @param serviceAccount the id of the key's owner at OpenAI, and "" elsewhere
 * @param name the service account's name where there is one, else the key's
 * @param budget in dollars
 */
public record MintedKey(
        String id,
        String serviceAccount,
        String name,
        @Nullable BigDecimal budget,
        @Nullable Instant expiry) {}
