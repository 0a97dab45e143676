package dev.stack.cloudflare.sandbox;

import dev.stack.cloudflare.sandbox.wire.ApiError;
import dev.stack.cloudflare.sandbox.wire.EndpointContext;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;

/** Counts each credential's API requests in five minutes, and blocks it for five more when it passes the limit. */
final class RequestLimit {
    private static final Duration WINDOW = Duration.ofMinutes(5);

    private final Map<String, Window> windows = new HashMap<>();
    private final EndpointContext context;

    RequestLimit(EndpointContext context) {
        this.context = context;
    }

    /** Counts one request, adds the headers that describe the limit, and refuses the request if it is over it. */
    void count(String credential, Map<String, String> headers) {
        Instant now = context.time().now();
        int limit = context.options().requestLimit();
        Window window = windows.get(credential);
        if (window == null || !now.isBefore(window.end())) {
            window = new Window(now.plus(WINDOW), 0);
        }
        window = new Window(window.used() == limit ? now.plus(WINDOW) : window.end(), window.used() + 1);
        windows.put(credential, window);

        long seconds =
                Duration.between(now, window.end()).plusNanos(999_999_999).toSeconds();
        headers.put("Ratelimit", "\"default\";r=" + Math.max(0, limit - window.used()) + ";t=" + seconds);
        headers.put("Ratelimit-Policy", "\"default\";q=" + limit + ";w=" + WINDOW.toSeconds());
        if (window.used() > limit) {
            headers.put("Retry-After", Long.toString(seconds));
            throw new ApiError(429, 971, "Please wait and consider throttling your request speed");
        }
    }

    private record Window(Instant end, long used) {}
}
