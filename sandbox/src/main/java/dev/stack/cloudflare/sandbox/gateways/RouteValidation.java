package dev.stack.cloudflare.sandbox.gateways;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.cloudflare.sandbox.wire.ShapeViolation;
import dev.stack.core.value.Json;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** Checks how the elements of a dynamic route are linked. */
final class RouteValidation {
    private static final int MAX_SHARES = 5;
    private static final Pattern SHARE = Pattern.compile("\\d{1,3}(\\.\\d+)?%");

    private final Map<String, JsonNode> byId = new HashMap<>();
    private final Set<String> entered = new HashSet<>();
    private final Set<String> left = new HashSet<>();

    private RouteValidation() {}

    /** Refuses a model or rate element without a fallback output. */
    static void requireFallbacks(JsonNode elements) {
        for (int i = 0; i < elements.size(); i++) {
            JsonNode element = elements.path(i);
            if (Json.text(element, "type").matches("model|rate")
                    && !element.path("outputs").has("fallback")) {
                throw new ShapeViolation("Required", List.of("body", "elements", i, "outputs", "fallback"));
            }
        }
    }

    /** The first fault in how well-shaped elements are linked. */
    static Optional<String> check(JsonNode elements) {
        RouteValidation graph = new RouteValidation();
        elements.forEach(element -> graph.byId.put(Json.text(element, "id"), element));
        List<JsonNode> all = Json.items(elements);
        List<JsonNode> starts = Json.where(all, "type", "start");
        boolean sharesAddUp = Json.where(all, "type", "percentage").stream().allMatch(RouteValidation::sharesAddUp);
        return unless(graph.byId.size() == all.size(), "Element ids must be unique")
                .or(() -> unless(starts.size() == 1, "Expected exactly one start element"))
                .or(() -> unless(Json.first(all, "type", "end").isPresent(), "Expected an end element"))
                .or(() -> unless(sharesAddUp, "Expected up to " + MAX_SHARES + " percentages that total 100"))
                .or(() -> graph.walk(Json.text(starts.get(0), "id")))
                .or(() -> unless(graph.left.size() == all.size(), "An element cannot be reached"));
    }

    private Optional<String> walk(String id) {
        JsonNode element = byId.get(id);
        if (element == null) {
            return Optional.of("An output names an element that does not exist");
        }
        if (!entered.add(id)) {
            return unless(left.contains(id), "The elements form a cycle");
        }
        for (JsonNode output : element.path("outputs")) {
            Optional<String> fault = walk(Json.text(output, "elementId"));
            if (fault.isPresent()) {
                return fault;
            }
        }
        left.add(id);
        return Optional.empty();
    }

    private static Optional<String> unless(boolean fine, String fault) {
        return fine ? Optional.empty() : Optional.of(fault);
    }

    private static boolean sharesAddUp(JsonNode element) {
        List<String> shares = Json.names(element.path("outputs"));
        if (shares.size() > MAX_SHARES || !shares.stream().allMatch(SHARE.asMatchPredicate())) {
            return false;
        }
        BigDecimal total = shares.stream()
                .map(share -> new BigDecimal(share.replace("%", "")))
                .reduce(BigDecimal.ZERO, BigDecimal::add);
        return total.compareTo(BigDecimal.valueOf(100)) == 0;
    }
}
