package dev.stack.cloudflare.sandbox.gateways;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.cloudflare.sandbox.wire.Fault;
import dev.stack.cloudflare.sandbox.wire.Shape;
import dev.stack.cloudflare.sandbox.wire.Shapes;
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
final class RouteGraph {
    private static final int MAX_SHARES = 5;
    private static final Pattern SHARE = Pattern.compile("\\d{1,3}(\\.\\d+)?%");

    private final Map<String, JsonNode> byId = new HashMap<>();
    private final Set<String> entered = new HashSet<>();
    private final Set<String> left = new HashSet<>();

    private RouteGraph() {}

    static Shape elements(boolean fallbackRequired) {
        Shape link = Shape.object().with("elementId", Shapes.NAME).closed();
        Shape.Members none = Shape.object().closed();
        Shape.Members success = none.with("success", link);
        Shape outcomes = fallbackRequired ? success.with("fallback", link) : success.maybe("fallback", link);
        Shape rate = none.with("key", Shapes.NAME)
                .with("limit", Shapes.AMOUNT)
                .with("limitType", Shape.oneOf("count", "cost"))
                .with("window", Shapes.POSITIVE_COUNT);
        Shape model = none.with("provider", Shapes.NAME)
                .with("model", Shapes.NAME)
                .with("timeout", Shapes.COUNT)
                .with("retries", Shapes.COUNT);
        Shape.Members element = none.with("id", Shapes.NAME).with("type", Shapes.NAME);
        Shape conditional = element.with("outputs", none.with("true", link).with("false", link))
                .with("properties", none.maybe("conditions", Shape.object()));
        return new Shape.ByType(Map.of(
                        "start", element.with("outputs", none.with("next", link)),
                        "conditional", conditional,
                        "percentage", element.with("outputs", new Shape.MapOf(link)),
                        "rate", element.with("outputs", outcomes).with("properties", rate),
                        "model", element.with("outputs", outcomes).with("properties", model),
                        "end", element.with("outputs", none)))
                .list();
    }

    /** The first fault in how well-shaped elements are linked. */
    static Optional<Fault> check(JsonNode elements) {
        RouteGraph graph = new RouteGraph();
        elements.forEach(element -> graph.byId.put(Json.text(element, "id"), element));
        List<JsonNode> starts = ofType(elements, "start");
        return Fault.unless(graph.byId.size() == elements.size(), "Element ids must be unique")
                .or(() -> Fault.unless(starts.size() == 1, "Expected exactly one start element"))
                .or(() -> Fault.unless(!ofType(elements, "end").isEmpty(), "Expected an end element"))
                .or(() -> Fault.unless(
                        ofType(elements, "percentage").stream().allMatch(RouteGraph::sharesAddUp),
                        "Expected up to " + MAX_SHARES + " percentages that total 100"))
                .or(() -> graph.walk(Json.text(starts.get(0), "id")))
                .or(() -> Fault.unless(graph.left.size() == elements.size(), "An element cannot be reached"));
    }

    private Optional<Fault> walk(String id) {
        JsonNode element = byId.get(id);
        if (element == null) {
            return Optional.of(Fault.of("An output names an element that does not exist"));
        }
        if (!entered.add(id)) {
            return Fault.unless(left.contains(id), "The elements form a cycle");
        }
        for (JsonNode output : element.path("outputs")) {
            Optional<Fault> fault = walk(Json.text(output, "elementId"));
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
