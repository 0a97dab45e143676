package dev.stack.cloudflare.sandbox.traffic;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.core.value.Json;
import java.util.HashMap;
import java.util.Map;

/** What a gateway keeps of the header {@code cf-aig-metadata}. */
record Metadata(ObjectNode entries) {
    private static final int MAX_ENTRIES = 10;
    private static final int MAX_BYTES = 12_288;
    private static final String PREFIX = "metadata.";

    static Metadata of(String header) {
        JsonNode sent = Json.parse(header).orElse(MissingNode.getInstance());
        ObjectNode kept = Json.object();
        // One null or nested value loses all the others, without a word.
        if (sent.valueStream().allMatch(value -> value.isValueNode() && !value.isNull())) {
            for (Map.Entry<String, JsonNode> entry : sent.properties()) {
                if (entry.getKey().startsWith("cf.")) {
                    continue;
                }
                kept.set(entry.getKey(), entry.getValue());
                if (kept.size() > MAX_ENTRIES || Json.compact(kept).getBytes(UTF_8).length > MAX_BYTES) {
                    kept.remove(entry.getKey());
                    break;
                }
            }
        }
        return new Metadata(kept);
    }

    /** The value of a field such as {@code metadata.user_id}, or a missing node. */
    JsonNode field(String path) {
        return path.startsWith(PREFIX) ? entries.path(path.substring(PREFIX.length())) : MissingNode.getInstance();
    }

    /** In the types that a condition works with. */
    Map<String, Object> values() {
        Map<String, Object> values = new HashMap<>();
        entries.properties().forEach(entry -> values.put(entry.getKey(), plain(entry.getValue())));
        return values;
    }

    private static Object plain(JsonNode value) {
        if (value.isIntegralNumber() && value.canConvertToLong()) {
            return value.asLong();
        }
        return value.isNumber() ? (Object) value.asDouble() : value.isBoolean() ? value.asBoolean() : value.asText();
    }
}
