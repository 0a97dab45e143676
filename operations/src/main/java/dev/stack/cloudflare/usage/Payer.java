package dev.stack.cloudflare.usage;

import static dev.stack.cloudflare.account.ProviderConfig.CUSTOM_PREFIX;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.cloudflare.account.Account;
import dev.stack.cloudflare.customprovider.CustomProviderType;
import dev.stack.core.value.Json;
import java.util.Comparator;

/**
 * Which key paid for a logged request.
 *
 * @param alias "" unless that was a stored key
 */
public record Payer(String provider, Kind kind, String alias) {
    static final Comparator<Payer> ORDER =
            Comparator.comparing(Payer::provider).thenComparing(Payer::kind).thenComparing(Payer::alias);

    /** What the log says of the key. */
    public enum Kind {
        STORED,
        /** The request brought its own key, used Cloudflare's credits, or never reached the vendor. */
        NONE,
        /** The log does not say. */
        UNKNOWN
    }

    /** The alias is in a field that Cloudflare does not document, so anything unexpected there counts as unknown. */
    static Payer of(JsonNode entry, Account account) {
        String logged = Json.text(entry, "provider");
        // A custom provider's requests are logged with a prefix that its keys do not have.
        boolean custom = logged.startsWith(CUSTOM_PREFIX)
                && CustomProviderType.isLive(logged.substring(CUSTOM_PREFIX.length()), account);
        String provider = custom ? logged.substring(CUSTOM_PREFIX.length()) : logged;
        JsonNode byok = entry.path("byok");
        if (byok.isTextual() && !byok.asText().isEmpty()) {
            return new Payer(provider, Kind.STORED, byok.asText());
        }
        return new Payer(provider, byok.isNull() ? Kind.NONE : Kind.UNKNOWN, "");
    }
}
