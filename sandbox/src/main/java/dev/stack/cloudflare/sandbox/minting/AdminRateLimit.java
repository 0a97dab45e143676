package dev.stack.cloudflare.sandbox.minting;

import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;

/** Counts the requests to each endpoint of OpenAI's admin API, in windows of a minute. */
public final class AdminRateLimit {
    private static final int REQUESTS = 7;
    private static final Duration WINDOW = Duration.ofMinutes(1);

    private final Map<String, Window> windows = new HashMap<>();

    /** Counts one request, and says whether it is within the limit. */
    boolean admits(String endpoint, Instant now) {
        Window window = windows.compute(
                endpoint,
                (unused, open) -> open == null || !now.isBefore(open.end())
                        ? new Window(now.plus(WINDOW), 1)
                        : new Window(open.end(), open.used() + 1));
        return window.used() <= REQUESTS;
    }

    private record Window(Instant end, int used) {}
}
