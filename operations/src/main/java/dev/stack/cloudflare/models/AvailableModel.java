package dev.stack.cloudflare.models;

import dev.stack.cloudflare.vendor.ListedModel;
import org.jspecify.annotations.Nullable;

/**
 * A model that a key can call.
 *
 * @param listed the vendor's entry; null where only Cloudflare's prices name the model
 */
public record AvailableModel(
        String id, @Nullable Price price, @Nullable ListedModel listed) {}
