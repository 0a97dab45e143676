package dev.stack.cloudflare.sandbox;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.core.value.Json;
import java.util.ArrayDeque;
import java.util.Deque;

/** Counts the API requests that a server receives. Thread-safe. */
final class RequestStats {
    private static final long SECOND_NANOS = 1_000_000_000;

    private final Deque<Long> lastSecond = new ArrayDeque<>();
    private long requests;
    private long writes;
    private int peakPerSecond;

    synchronized void count(boolean write, long nanos) {
        requests++;
        writes += write ? 1 : 0;
        lastSecond.addLast(nanos);
        while (nanos - lastSecond.getFirst() >= SECOND_NANOS) {
            lastSecond.removeFirst();
        }
        peakPerSecond = Math.max(peakPerSecond, lastSecond.size());
    }

    synchronized JsonNode toJson() {
        return Json.object().put("requests", requests).put("writes", writes).put("peakPerSecond", peakPerSecond);
    }
}
