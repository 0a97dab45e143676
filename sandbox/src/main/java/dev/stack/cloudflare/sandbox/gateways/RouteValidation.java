package dev.stack.cloudflare.sandbox.gateways;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.cloudflare.sandbox.wire.JsonShape;
import dev.stack.cloudflare.sandbox.wire.JsonShapes;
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

/** What the elements of a dynamic route must look like, one by one and as a graph. */
final class RouteValidation {
    private static final int MAX_SHARES = 5;
    private static final Pattern SHARE = Pattern.compile("\\d{1,3}(\\.\\d+)?%");

    private final Map<String, JsonNode> byId = new HashMap<>();
    private final Set<String> entered = new HashSet<>();
    private final Set<String> left = new HashSet<>();

    private RouteValidation() {}

    static JsonShape elements(boolean fallbackRequired) {
        JsonShape link = JsonShape.object().with("elementId", JsonShapes.NAME).closed();
        JsonShape.Members none = JsonShape.object().closed();
        JsonShape.Members success = none.with("success", link);
        JsonShape outcomes = fallbackRequired ? success.with("fallback", link) : success.maybe("fallback", link);
        JsonShape rate = none.with("key", JsonShapes.NAME)
                .with("limit", JsonShapes.AMOUNT)
                .with("limitType", JsonShape.oneOf("count", "cost"))
                .with("window", JsonShapes.POSITIVE_COUNT);
        JsonShape model = none.with("provider", JsonShapes.NAME)
                .with("model", JsonShapes.NAME)
                .with("timeout", JsonShapes.COUNT)
                .with("retries", JsonShapes.COUNT);
        JsonShape.Members element = none.with("id", JsonShapes.NAME).with("type", JsonShapes.NAME);
        JsonShape conditional = element.with("outputs", none.with("true", link).with("false", link))
                .with("properties", none.maybe("conditions", JsonShape.object()));
        return new JsonShape.ByType(Map.of(
                        "start", element.with("outputs", none.with("next", link)),
                        "conditional", conditional,
                        "percentage", element.with("outputs", new JsonShape.MapOf(link)),
                        "rate", element.with("outputs", outcomes).with("properties", rate),
                        "model", element.with("outputs", outcomes).with("properties", model),
                        "end", element.with("outputs", none)))
                .list();
    }

    /** The first fault in how well-shaped elements are linked. */
    static Optional<ShapeViolation> check(JsonNode elements) {
        RouteValidation graph = new RouteValidation();
        elements.forEach(element -> graph.byId.put(Json.text(element, "id"), element));
        List<JsonNode> starts = ofType(elements, "start");
        return ShapeViolation.unless(graph.byId.size() == elements.size(), "Element ids must be unique")
                .or(() -> ShapeViolation.unless(starts.size() == 1, "Expected exactly one start element"))
                .or(() -> ShapeViolation.unless(!ofType(elements, "end").isEmpty(), "Expected an end element"))
                .or(() -> ShapeViolation.unless(
                        ofType(elements, "percentage").stream().allMatch(RouteValidation::sharesAddUp),
                        "Expected up to " + MAX_SHARES + " percentages that total 100"))
                .or(() -> graph.walk(Json.text(starts.get(0), "id")))
                .or(() -> ShapeViolation.unless(graph.left.size() == elements.size(), "An element cannot be reached"));
    }

    private Optional<ShapeViolation> walk(String id) {
        JsonNode element = byId.get(id);
        if (element == null) {
            return Optional.of(ShapeViolation.of("An output names an element that does not exist"));
        }
        if (!entered.add(id)) {
            return ShapeViolation.unless(left.contains(id), "The elements form a cycle");
        }
        for (JsonNode output : element.path("outputs")) {
            Optional<ShapeViolation> fault = walk(Json.text(output, "elementId"));
            if (fault.isPresent()) {
                return fault;
            }
        }
        left.add(id);
        return Optional.empty();
    }

    private static List<JsonNode> ofType(JsonNode elements, String type) {
        return elements.valueStream()
                .filter(element -> Json.text(element, "type").equals(type))
                .toList();
    }

    private static boolean sharesAddUp(JsonNode element) {
        List<String> shares =
                element.path("outputs").propertyStream().map(Map.Entry::getKey).toList();
        if (shares.size() > MAX_SHARES || !shares.stream().allMatch(SHARE.asMatchPredicate())) {
            return false;
        }
        BigDecimal total = shares.stream()
                .map(share -> new BigDecimal(share.replace("%", "")))
                .reduce(BigDecimal.ZERO, BigDecimal::add);
        return total.compareTo(BigDecimal.valueOf(100)) == 0;
    }
}
