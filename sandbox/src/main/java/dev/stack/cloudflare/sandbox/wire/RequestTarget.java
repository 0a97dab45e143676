package dev.stack.cloudflare.sandbox.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A request's path and query, decoded. */
public record RequestTarget(List<String> segments, Map<String, String> query) {
    public static RequestTarget parse(String raw) {
        String[] parts = raw.split("\\?", 2);
        List<String> segments = Arrays.stream(parts[0].split("/", -1))
                .skip(1)
                .map(segment -> decode(segment.replace("+", "%2B")))
                .toList();
        Map<String, String> query = new HashMap<>();
        if (parts.length > 1) {
            for (String pair : parts[1].split("&", -1)) {
                String[] sides = pair.split("=", 2);
                query.merge(decode(sides[0]), sides.length > 1 ? decode(sides[1]) : "", (a, b) -> a + "," + b);
            }
        }
        return new RequestTarget(segments, query);
    }

    /** A segment of the path, and "" beyond its end. */
    public String segment(int index) {
        return index < segments.size() ? segments.get(index) : "";
    }

    /** The same target without its first segments. */
    public RequestTarget after(int count) {
        return new RequestTarget(segments.subList(Math.min(count, segments.size()), segments.size()), query);
    }

    public String path() {
        return String.join("/", segments);
    }

    private static String decode(String text) {
        try {
            return URLDecoder.decode(text, UTF_8);
        } catch (IllegalArgumentException badEscape) {
            throw new ApiError(new ServiceReply(400, "text/plain", "Bad Request"));
        }
    }
}
