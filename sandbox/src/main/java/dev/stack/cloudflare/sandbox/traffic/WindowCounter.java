package dev.stack.cloudflare.sandbox.traffic;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.sandbox.storage.Table;
import dev.stack.core.value.Json;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.util.Map;

/**
 * Requests or dollars within a span of time, kept in the account as amounts by slot. Times are epoch milliseconds.
 *
 * @param slot takes what is added now
 * @param since the earliest slot that still counts
 * @param earlierWeight how much the slots before the present one count
 * @param expires when nothing in it counts any more
 */
record WindowCounter(Table table, String id, long slot, long since, BigDecimal earlierWeight, long expires) {
    private static final String SLOTS = "slots";

    /** Longer than any limit lasts, and short enough to count in milliseconds. */
    private static final long LONGEST_SECONDS = 1L << 32;

    static WindowCounter between(Table table, String id, Instant start, Instant end) {
        return new WindowCounter(
                table, id, start.toEpochMilli(), start.toEpochMilli(), BigDecimal.ONE, end.toEpochMilli());
    }

    /** Consecutive windows from the epoch on. */
    static WindowCounter fixed(Table table, String id, Instant now, long seconds) {
        long window = millis(seconds);
        long start = now.toEpochMilli() / window * window;
        return new WindowCounter(table, id, start, start, BigDecimal.ONE, start + window);
    }

    /** Exactly the last interval. */
    static WindowCounter sliding(Table table, String id, Instant now, long seconds) {
        long at = now.toEpochMilli();
        return new WindowCounter(table, id, at, at - millis(seconds) + 1, BigDecimal.ONE, at + millis(seconds));
    }

    /** The present fixed window, and as much of the one before as the last interval overlaps. */
    static WindowCounter fading(Table table, String id, Instant now, long seconds) {
        long window = millis(seconds);
        WindowCounter present = fixed(table, id, now, seconds);
        BigDecimal overlap = BigDecimal.valueOf(present.expires - now.toEpochMilli())
                .divide(BigDecimal.valueOf(window), 9, RoundingMode.HALF_UP);
        return new WindowCounter(table, id, present.slot, present.slot - window, overlap, present.expires + window);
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

    boolean hasRoom(JsonNode limit) {
        return used().compareTo(limit.decimalValue()) < 0;
    }

    /** As in {@code 3 of 60}. */
    String against(JsonNode limit) {
        return used().toPlainString() + " of "
                + limit.decimalValue().stripTrailingZeros().toPlainString();
    }

    void add(BigDecimal amount) {
        ObjectNode slots = slots();
        slots.properties().removeIf(entry -> timeOf(entry.getKey()) < since);
        String key = Long.toString(slot);
        slots.put(key, slots.path(key).decimalValue().add(amount));
        table.put(
                Json.object().put("id", id).put(RequestContext.EXPIRES, expires).set(SLOTS, slots));
    }

    private ObjectNode slots() {
        return table.find(id).orElseGet(Json::object).path(SLOTS) instanceof ObjectNode slots ? slots : Json.object();
    }

    /** A slot that an edit by hand has spoilt counts as long past. */
    private static long timeOf(String slot) {
        try {
            return Long.parseLong(slot);
        } catch (NumberFormatException spoilt) {
            return Long.MIN_VALUE;
        }
    }

    private static long millis(long seconds) {
        return Math.max(1, Math.min(seconds, LONGEST_SECONDS)) * 1000;
    }
}
