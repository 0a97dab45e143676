package dev.stack.cloudflare.inventory;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.cloudflare.account.Account;
import dev.stack.cloudflare.account.ProviderConfig;
import dev.stack.cloudflare.account.StoredSecret;
import dev.stack.cloudflare.credential.Held;
import dev.stack.cloudflare.key.KeyName;
import dev.stack.cloudflare.key.KeyProperties;
import dev.stack.core.load.CommonProperties;
import dev.stack.core.mark.Owner;
import dev.stack.core.resource.Resource;
import dev.stack.core.value.Json;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One provider key, with its secret and its provider config where Cloudflare has them.
 *
 * @param address its key in the file; null where no file declares it
 */
public record StoredKey(
        KeyName name,
        @Nullable String address,
        Status status,
        Optional<StoredSecret> secret,
        Optional<ProviderConfig> config) {
    /** Whether the gateway can use it, as far as the API shows. */
    public enum Status {
        ACTIVE,
        /** Cloudflare calls the secret pending, which it may do while the key serves. */
        PENDING,
        /** It has no config, and the file wants it so or calls it optional. */
        DISABLED,
        NO_CONFIG,
        NO_SECRET,
        NO_GATEWAY,
        /** The secret is not in the gateway's store, or lacks the scope. */
        UNREADABLE,
        /** Only the file has it. */
        ABSENT
    }

    public static StoredKey of(KeyName name, @Nullable Resource declared, Account account) {
        Optional<JsonNode> gateway = account.gateway(name.gateway());
        String storeId = gateway.map(row -> Json.text(row, "store_id")).orElse("");
        Optional<ProviderConfig> config = name.configIn(account);
        // The gateway looks a key up by its name, whatever secret the config points to.
        Optional<StoredSecret> secret = account.secret(storeId, name.secretName())
                .or(() -> config.flatMap(
                        found -> account.secretsBehind(found).stream().findFirst()));
        Status status;
        if (config.isPresent()) {
            status = secret.map(found -> statusOf(found, storeId)).orElse(Status.NO_SECRET);
        } else if (declared != null
                && (!declared.values().flag(KeyProperties.ENABLED)
                        || (secret.isEmpty() && declared.values().flag(CommonProperties.OPTIONAL)))) {
            status = Status.DISABLED;
        } else {
            status = secret.isEmpty() ? Status.ABSENT : gateway.isEmpty() ? Status.NO_GATEWAY : Status.NO_CONFIG;
        }
        return new StoredKey(name, declared == null ? null : declared.address(), status, secret, config);
    }

    /** What messages call it. */
    public String label() {
        return address == null ? name.secretName() : address;
    }

    public boolean exists() {
        return secret.isPresent() || config.isPresent();
    }

    /** Empty for a key that no stack manages. */
    public Optional<Owner> owner() {
        return secret.flatMap(found -> found.ownership().holder());
    }

    public Optional<Instant> valueWritten() {
        return secret.flatMap(StoredSecret::valueWritten);
    }

    /** Whether its value is one that stack minted at the vendor. */
    public boolean isMinted() {
        return Held.in(secret).marked() == Held.Kind.ISSUED;
    }

    /** When a minted key is to be rotated, by the terms of the last apply. */
    public Optional<Instant> due() {
        return Held.in(secret).due();
    }

    public Optional<String> lastUsed() {
        return config.map(ProviderConfig::lastUsed).filter(date -> !date.isEmpty());
    }

    private static Status statusOf(StoredSecret secret, String storeId) {
        if (!secret.storeId().equals(storeId) || secret.lacksScope(ProviderConfig.SCOPE)) {
            return Status.UNREADABLE;
        }
        return secret.status().equals("pending") ? Status.PENDING : Status.ACTIVE;
    }
}
