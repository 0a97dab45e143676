package dev.stack.cloudflare.sandbox.minting;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.sandbox.Quirk;
import dev.stack.cloudflare.sandbox.storage.Ids;
import dev.stack.cloudflare.sandbox.storage.Table;
import dev.stack.cloudflare.sandbox.wire.EndpointContext;
import dev.stack.cloudflare.sandbox.wire.Timestamps;
import dev.stack.core.value.Json;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** The life of a minted key, at any vendor. A revoked key keeps its row, or its value would pass as a made-up one. */
public record MintedKeys(EndpointContext context) {
    static final String CREATED = "created";
    public static final String EXPIRES = "expires";
    static final String REVOKED = "revoked";
    public static final String LOST_ACCESS = "lostProjectAccess";
    /** Dollars. */
    public static final String BUDGET = "budget";

    private static final Duration WARM_UP = Duration.ofSeconds(5);
    private static final Duration READ_LAG = Duration.ofSeconds(10);
    private static final Duration LIST_LAG = Duration.ofMinutes(1);

    /** Whether the vendor turns down the value with this hash for having been minted: not yet, no longer, or elsewhere. */
    public boolean refuses(String provider, String hash) {
        ObjectNode key = context.account().mintedKeys.withHash(hash).orElse(null);
        return key != null
                && (!Json.text(key, "provider").equals(provider)
                        || !isLive(key)
                        || (context.has(Quirk.NEW_KEYS_REFUSED) && !isPast(key, CREATED, WARM_UP)));
    }

    /** Completes and stores a row, and gives the value, which is not kept. */
    String mint(String provider, String prefix, ObjectNode key) {
        String value = prefix + Ids.hex() + Ids.hex();
        key.put("provider", provider)
                .put(CREATED, context.now())
                .put("hint", prefix + "..." + value.substring(value.length() - 3));
        Table.notes(key).put("hash", context.account().hash(value));
        context.account().mintedKeys.put(key);
        return value;
    }

    public List<ObjectNode> of(String provider) {
        return context.account().mintedKeys.where("provider", provider);
    }

    public void revoke(ObjectNode row) {
        if (!row.has(REVOKED)) {
            row.put(REVOKED, context.now());
        }
    }

    public boolean isLive(JsonNode key) {
        return isActive(key) && !key.has(LOST_ACCESS);
    }

    /** The key's own status, which stays active when its owner loses the project. */
    boolean isActive(JsonNode key) {
        return !key.has(REVOKED) && !key.path("disabled").asBoolean() && !isPast(key, EXPIRES, Duration.ZERO);
    }

    /** Whether lists have caught up with one of a row's moments. */
    boolean listsKnow(JsonNode row, String moment) {
        return isPast(row, moment, context.has(Quirk.KEY_LISTS_LAG) ? LIST_LAG : Duration.ZERO);
    }

    boolean isTooNewToRead(JsonNode row) {
        return context.has(Quirk.NEW_KEYS_NOT_FOUND) && !isPast(row, CREATED, READ_LAG);
    }

    boolean hasReachedLists(JsonNode row) {
        return listsKnow(row, CREATED) && !isTooNewToRead(row);
    }

    boolean isListed(JsonNode row) {
        return hasReachedLists(row) && !listsKnow(row, REVOKED);
    }

    public static Optional<Instant> moment(JsonNode row, String name) {
        return Timestamps.parse(Json.text(row, name));
    }

    public static Optional<BigDecimal> budget(JsonNode key) {
        return Optional.of(key.path(BUDGET)).filter(JsonNode::isNumber).map(JsonNode::decimalValue);
    }

    private boolean isPast(JsonNode row, String name, Duration delay) {
        return moment(row, name)
                .filter(then -> !then.plus(delay).isAfter(context.time().now()))
                .isPresent();
    }
}
