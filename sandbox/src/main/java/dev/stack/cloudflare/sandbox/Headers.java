package dev.stack.cloudflare.sandbox;

import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;

/** Header maps whose names ignore case. */
final class Headers {
    private Headers() {}

    static Map<String, String> copyOf(Map<String, String> headers) {
        Map<String, String> copy = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        copy.putAll(headers);
        return Collections.unmodifiableMap(copy);
    }
}
