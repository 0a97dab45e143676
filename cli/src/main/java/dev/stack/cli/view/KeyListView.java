package dev.stack.cli.view;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.account.ProviderConfig;
import dev.stack.cloudflare.account.StoredSecret;
import dev.stack.cloudflare.inventory.Inventory;
import dev.stack.cloudflare.inventory.StoredKey;
import dev.stack.cloudflare.key.KeyName;
import dev.stack.core.mark.Owner;
import dev.stack.core.value.Durations;
import dev.stack.core.value.Words;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The keys that exist at Cloudflare.
 *
 * @param owner null for the whole account
 */
public record KeyListView(@Nullable Owner owner, Inventory inventory, Optional<Duration> maxAge) {
    private static final String NOTHING = "-";

    public Page text() {
        if (keys().isEmpty()) {
            return new Page().line((owner == null ? "The account" : owner.toString()) + " has no provider keys.");
        }
        boolean anyMinted = keys().stream().anyMatch(StoredKey::isMinted);
        return new Page().table(keys(), key -> anyMinted ? row(key).cell("MINTED", minting(key)) : row(key));
    }

    public ObjectNode json() {
        ObjectNode json = owner == null ? JsonView.document() : JsonView.document(owner);
        ArrayNode keys = json.putArray("keys");
        for (StoredKey key : keys()) {
            Optional<ProviderConfig> limited = limited(key);
            ObjectNode entry = identify(key, keys.addObject())
                    .put("default", isDefault(key))
                    .put("rateLimit", limited.map(ProviderConfig::rateLimit).orElse(null))
                    .put(
                            "rateLimitPeriod",
                            limited.map(ProviderConfig::rateLimitPeriod).orElse(null))
                    .put("status", Words.label(key.status()))
                    .put(
                            "valueWritten",
                            key.valueWritten().map(Instant::toString).orElse(null))
                    .put(
                            "ageSeconds",
                            inventory.ageOf(key).map(Duration::toSeconds).orElse(null))
                    .put("editedByHand", isEditedByHand(key))
                    .put("minted", key.isMinted())
                    .put("due", key.due().map(Instant::toString).orElse(null))
                    .put("lastUsed", key.lastUsed().orElse(null))
                    .put("owner", key.owner().map(Owner::toString).orElse(null));
            maxAge.ifPresent(limit -> entry.put("overdue", inventory.isOlder(key, limit)));
        }
        return json;
    }

    /** The fields that name a key in any document. */
    static ObjectNode identify(StoredKey key, ObjectNode json) {
        KeyName name = key.name();
        return json.put("address", key.address())
                .put("id", name.secretName())
                .put("gateway", name.gateway())
                .put("provider", name.provider())
                .put("alias", name.alias());
    }

    private List<StoredKey> keys() {
        return inventory.keys().stream().filter(StoredKey::exists).toList();
    }

    private Row row(StoredKey key) {
        boolean overdue = maxAge.isPresent() && inventory.isOlder(key, maxAge.get());
        String limit = limited(key)
                .map(config -> config.rateLimit() + "/" + Durations.format(config.rateLimitPeriod()))
                .orElse(NOTHING);
        String age = inventory.ageOf(key).map(Durations::roughly).orElse(NOTHING);
        return new Row()
                .cell("GATEWAY", key.name().gateway())
                .cell("PROVIDER", key.name().provider())
                .cell("ALIAS", key.name().alias())
                .cell("DEFAULT", isDefault(key) ? "yes" : "no")
                .cell("RATE LIMIT", limit)
                .cell("STATUS", Words.label(key.status()) + (isEditedByHand(key) ? " (edited by hand)" : ""))
                .cell("AGE", age + (overdue ? " (overdue)" : ""))
                .cell("LAST USED", key.lastUsed().orElse(NOTHING))
                .cell("OWNER", key.owner().map(Owner::toString).orElse("unmanaged"));
    }

    private String minting(StoredKey key) {
        if (!key.isMinted()) {
            return NOTHING;
        }
        return key.due()
                .map(due -> due.isAfter(inventory.readAt())
                        ? "minted, due " + due.atOffset(ZoneOffset.UTC).toLocalDate()
                        : "minted, due now")
                .orElse("minted, never due");
    }

    private static Optional<ProviderConfig> limited(StoredKey key) {
        return key.config().filter(config -> config.rateLimit() > 0);
    }

    private static boolean isDefault(StoredKey key) {
        return key.config().filter(ProviderConfig::isDefault).isPresent();
    }

    private static boolean isEditedByHand(StoredKey key) {
        return key.secret().filter(StoredSecret::isEditedByHand).isPresent();
    }
}
