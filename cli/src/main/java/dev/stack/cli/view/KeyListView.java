package dev.stack.cli.view;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.account.Facts;
import dev.stack.cloudflare.account.ProviderConfig;
import dev.stack.cloudflare.account.StoredSecret;
import dev.stack.cloudflare.credential.Held;
import dev.stack.cloudflare.inventory.Inventory;
import dev.stack.cloudflare.inventory.StoredKey;
import dev.stack.cloudflare.key.KeyName;
import dev.stack.core.mark.Owner;
import dev.stack.core.value.Durations;
import dev.stack.core.value.Words;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Comparator;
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
        Page page = new Page();
        if (keys().isEmpty()) {
            page.line((owner == null ? "The account" : owner.toString()) + " has no provider keys.");
        } else {
            boolean anyMinted = keys().stream().anyMatch(StoredKey::isMinted);
            page.table(keys(), key -> anyMinted ? row(key).cell("MINTED", minting(key)) : row(key));
        }
        return tokens().isEmpty() ? page : page.line("").table(tokens(), this::row);
    }

    public ObjectNode json() {
        ObjectNode json = owner == null ? JsonView.document() : JsonView.document(owner);
        ArrayNode keys = json.putArray("keys");
        for (StoredKey key : keys()) {
            ProviderConfig limited = limited(key).orElse(null);
            Optional<Duration> age = inventory.ageOf(key);
            ObjectNode entry = identify(key, keys.addObject())
                    .put("default", isDefault(key))
                    .put("rateLimit", limited == null ? null : limited.rateLimit())
                    .put("rateLimitPeriod", limited == null ? null : limited.rateLimitPeriod())
                    .put("status", Words.label(key.status()))
                    .put("valueWritten", iso(key.valueWritten()))
                    .put("ageSeconds", age.map(Duration::toSeconds).orElse(null))
                    .put("editedByHand", isEditedByHand(key))
                    .put("minted", key.isMinted())
                    .put("due", iso(key.due()))
                    .put("lastUsed", key.lastUsed().orElse(null))
                    .put("owner", key.owner().map(Owner::toString).orElse(null));
            maxAge.ifPresent(limit -> entry.put("overdue", inventory.isOlder(key, limit)));
        }
        ArrayNode tokens = json.putArray("tokens");
        for (StoredSecret token : tokens()) {
            Held held = Held.in(token);
            tokens.addObject()
                    .put("id", token.name())
                    .put("status", status(held))
                    .put("valueWritten", iso(token.valueWritten()))
                    .put("editedByHand", token.isEditedByHand())
                    .put("due", iso(held.due()))
                    .put("owner", token.ownership().holder().orElseThrow().toString());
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

    /** By their marks, so that listing needs no permission to read tokens. */
    private List<StoredSecret> tokens() {
        return inventory.account().secrets().stream()
                .filter(secret -> secret.mark(Held.TOKEN_KIND).isPresent()
                        && (owner == null || secret.ownership().belongsTo(owner)))
                .sorted(Comparator.comparing(StoredSecret::name))
                .toList();
    }

    private Row row(StoredSecret token) {
        Held held = Held.in(token);
        Optional<Duration> age = token.valueWritten().map(written -> Duration.between(written, inventory.readAt()));
        return new Row()
                .cell("TOKEN", token.name())
                .cell("STATUS", status(held) + (token.isEditedByHand() ? " (edited by hand)" : ""))
                .cell("AGE", age.map(Duration::abs).map(Durations::roughly).orElse(NOTHING))
                .cell("ROTATION", due(held.due()))
                .cell("OWNER", token.ownership().holder().orElseThrow().toString());
    }

    private String minting(StoredKey key) {
        return key.isMinted() ? "minted, " + due(key.due()) : NOTHING;
    }

    private static String status(Held token) {
        return token.terms().isEmpty() ? "not-issued" : token.has(Facts.UNDELIVERED) ? "not-delivered" : "issued";
    }

    private String due(Optional<Instant> due) {
        return due.map(time -> time.isAfter(inventory.readAt())
                        ? "due " + time.atOffset(ZoneOffset.UTC).toLocalDate()
                        : "due now")
                .orElse("never due");
    }

    private static @Nullable String iso(Optional<Instant> time) {
        return time.map(Instant::toString).orElse(null);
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
