package dev.stack.cloudflare.sandbox.gateways;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.LongNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.stack.cloudflare.sandbox.wire.RequestSchema;
import dev.stack.cloudflare.sandbox.wire.ServiceRequest;
import dev.stack.cloudflare.sandbox.wire.Timestamps;
import dev.stack.core.value.Json;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** One condition on log entries, which holds if it holds for any of its values. */
record LogFilter(String key, String operator, List<JsonNode> values) {

    /** The filters of a request: its {@code filters} parameter and the older parameters that say the same. */
    static List<LogFilter> of(ServiceRequest call) {
        JsonNode encoded = call.query("filters").isEmpty()
                ? flattened(call)
                : Json.parse(call.query("filters")).orElse(NullNode.getInstance());
        RequestSchema.of("logs", "filters").check(encoded, List.of("query", "filters"));
        List<LogFilter> filters = new ArrayList<>();
        encoded.forEach(filter -> filters.add(new LogFilter(
                Json.text(filter, "key"), Json.text(filter, "operator"), Json.items(filter.path("value")))));
        call.target().query().forEach((name, text) -> {
            List<JsonNode> value = List.of(TextNode.valueOf(text));
            switch (name) {
                case "provider", "model", "success", "cached" -> filters.add(new LogFilter(name, "eq", value));
                case "start_date" -> filters.add(new LogFilter("created_at", "gte", value));
                case "end_date" -> filters.add(new LogFilter("created_at", "lte", value));
                default -> {}
            }
        });
        if (filters.stream()
                .filter(filter -> filter.key().equals("created_at"))
                .flatMap(filter -> filter.values().stream())
                .anyMatch(time -> Timestamps.parse(time.asText()).isEmpty())) {
            throw call.invalidQuery("created_at", "Expected date-time");
        }
        return filters;
    }

    /** Cloudflare's SDK repeats {@code filters.key} and its siblings, which loses whose value is whose. */
    private static JsonNode flattened(ServiceRequest call) {
        ArrayNode filters = Json.array();
        if (call.query("filters.key").isEmpty()) {
            return filters;
        }
        List<String> keys = List.of(call.query("filters.key").split(",", -1));
        List<String> operators = List.of(call.query("filters.operator").split(",", -1));
        List<String> values = List.of(call.query("filters.value").split(",", -1));
        boolean paired = operators.size() == keys.size() && (keys.size() == 1 || values.size() == keys.size());
        if (!paired) {
            throw call.invalidQuery("filters", "Expected one operator and one value for each key");
        }
        for (int i = 0; i < keys.size(); i++) {
            filters.addObject()
                    .put("key", keys.get(i))
                    .put("operator", operators.get(i))
                    .set("value", Json.array(keys.size() == 1 ? values : List.of(values.get(i))));
        }
        return filters;
    }

    boolean admits(JsonNode entry) {
        boolean found = fields(entry).anyMatch(field -> values.stream().anyMatch(value -> holds(field, value)));
        return found != operator.equals("neq");
    }

    private Stream<JsonNode> fields(JsonNode entry) {
        JsonNode metadata = entry.path("metadata");
        return switch (key) {
            case "tokens" ->
                Stream.of(LongNode.valueOf(entry.path("tokens_in").asLong()
                        + entry.path("tokens_out").asLong()));
            case "metadata.key" -> Json.names(metadata).stream().map(TextNode::valueOf);
            case "metadata.value" -> metadata.valueStream();
            default -> Stream.of(entry.path(key));
        };
    }

    private boolean holds(JsonNode field, JsonNode value) {
        return switch (operator) {
            case "contains" -> field.asText().contains(value.asText());
            case "lt" -> compare(field, value) < 0;
            case "lte" -> compare(field, value) <= 0;
            case "gt" -> compare(field, value) > 0;
            case "gte" -> compare(field, value) >= 0;
            default -> compare(field, value) == 0;
        };
    }

    private int compare(JsonNode field, JsonNode value) {
        if (field.isNumber()) {
            return Double.compare(field.asDouble(), value.asDouble());
        }
        String text = key.equals("created_at") ? Timestamps.format(Instant.parse(value.asText())) : value.asText();
        return field.asText().compareTo(text);
    }
}
