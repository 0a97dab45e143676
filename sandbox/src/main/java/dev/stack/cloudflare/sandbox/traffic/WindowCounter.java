package dev.stack.cloudflare.sandbox.traffic;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.core.value.Json;
import dev.stack.core.value.WholeNumbers;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Map;

/**
 * Requests or dollars within a span of time, kept in the account as amounts by slot. Times are epoch milliseconds.
 *
 * @param slot takes what is added now
 * @param since the earliest slot that still counts
 * @param earlierWeight how much the slots before the present one count
 * @param expires when nothing in it counts any more
 */
record WindowCounter(GatewayRequest request, String id, long slot, long since, BigDecimal earlierWeight, long expires) {
    private static final String SLOTS = "slots";

    /** Longer than any limit lasts, and short enough to count in milliseconds. */
    private static final long LONGEST_SECONDS = 1L << 32;

    static WindowCounter between(GatewayRequest request, String id, long start, long end) {
        return new WindowCounter(request, id, start, start, BigDecimal.ONE, end);
    }

    /** Consecutive windows from the epoch on. */
    static WindowCounter fixed(GatewayRequest request, String id, long seconds) {
        long start = request.now.toEpochMilli() / millis(seconds) * millis(seconds);
        return between(request, id, start, start + millis(seconds));
    }

    /** Exactly the last interval. */
    static WindowCounter sliding(GatewayRequest request, String id, long seconds) {
        long at = request.now.toEpochMilli();
        return new WindowCounter(request, id, at, at - millis(seconds) + 1, BigDecimal.ONE, at + millis(seconds));
    }

    /** The present fixed window, and as much of the one before as the last interval overlaps. */
    static WindowCounter fading(GatewayRequest request, String id, long seconds) {
        long window = millis(seconds);
        WindowCounter present = fixed(request, id, seconds);
        BigDecimal overlap = BigDecimal.valueOf(present.expires - request.now.toEpochMilli())
                .divide(BigDecimal.valueOf(window), 9, RoundingMode.HALF_UP);
        return new WindowCounter(request, id, present.slot, present.slot - window, overlap, present.expires + window);
    }

    BigDecimal used() {
        BigDecimal used = BigDecimal.ZERO;
        for (Map.Entry<String, JsonNode> entry : slots().properties()) {
            long at = timeOf(entry.getKey());
            if (at >= since) {
                used = used.add(entry.getValue().decimalValue().multiply(at < slot ? earlierWeight : BigDecimal.ONE));
            }
        }
        return used.stripTrailingZeros();
    }

    /** Counts one request against a limit, unless it is used up. */
    boolean admits(String what, JsonNode limit) {
        boolean room = used().compareTo(limit.decimalValue()) < 0;
        if (room) {
            add(BigDecimal.ONE);
        }
        request.note(what + ": " + against(limit) + " requests" + (room ? "" : ", used up"));
        return room;
    }

    /** Whether a budget has room. Spending is added once a model has answered. */
    boolean affords(String what, JsonNode limit) {
        boolean room = used().compareTo(limit.decimalValue()) < 0;
        request.note(what + ": " + against(limit) + " dollars spent" + (room ? "" : ", used up"));
        return room;
    }

    private String against(JsonNode limit) {
        return used().toPlainString() + " of "
                + limit.decimalValue().stripTrailingZeros().toPlainString();
    }

    void add(BigDecimal amount) {
        ObjectNode slots = slots();
        slots.properties().removeIf(entry -> timeOf(entry.getKey()) < since);
        String key = Long.toString(slot);
        slots.put(key, slots.path(key).decimalValue().add(amount));
        ObjectNode row = Json.object().put("id", id).put(GatewayRequest.EXPIRES, expires);
        request.table(request.account.counters).put(row.set(SLOTS, slots));
    }

    private ObjectNode slots() {
        JsonNode row = request.table(request.account.counters).find(id).orElseGet(Json::object);
        return row.path(SLOTS) instanceof ObjectNode slots ? slots : Json.object();
    }

    /** A slot that an edit by hand has spoilt counts as long past. */
    private static long timeOf(String slot) {
        return WholeNumbers.parse(slot).orElse(Long.MIN_VALUE);
    }

    private static long millis(long seconds) {
        return Math.max(1, Math.min(seconds, LONGEST_SECONDS)) * 1000;
    }
}
