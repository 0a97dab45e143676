package dev.stack.cloudflare.gateway.part;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.core.schema.Property;
import dev.stack.core.schema.Shape;
import dev.stack.core.value.Json;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Checks a route's elements, since Cloudflare may store a broken graph rather than refuse it. */
final class RouteGraph {
    private record Kind(List<String> outputs, List<String> properties) {}

    private static final int MOST_SHARES = 5;
    private static final String OPTIONAL_OUTPUT = "fallback";
    private static final Map<String, Kind> KINDS = Map.of(
            "start", new Kind(List.of("next"), List.of()),
            "conditional", new Kind(List.of("true", "false"), List.of("conditions")),
            "rate", new Kind(List.of("success", OPTIONAL_OUTPUT), List.of("key", "limitType", "limit", "window")),
            "model", new Kind(List.of("success", OPTIONAL_OUTPUT), List.of("provider", "model", "timeout", "retries")),
            "end", new Kind(List.of(), List.of()));

    private static final Shape COUNT = new Shape.Whole(0, Integer.MAX_VALUE);
    private static final Map<String, Shape> KNOWN_PROPERTIES = Map.of(
            "key", Shape.TEXT,
            "limitType", Shape.TEXT,
            "limit", Shape.Amount.OR_ZERO,
            "window", new Shape.Seconds(0, Integer.MAX_VALUE),
            "provider", Shape.TEXT,
            "model", Shape.TEXT,
            "timeout", COUNT,
            "retries", COUNT);

    private static final Shape TYPE = Shape.Choice.of("start", "conditional", "percentage", "rate", "model", "end");
    private static final Property TARGET =
            Property.required("elementId", Shape.TEXT, "The next element.").onWire("elementId");
    private static final Shape OUTPUTS = new Shape.MapOf(Shape.TEXT, Shape.Struct.of(TARGET));

    static final Shape ELEMENT = Shape.Struct.of(
            Property.required("id", Shape.TEXT, "Unique within the route."),
            Property.required("type", TYPE, "What the element does."),
            Property.optional(
                    "properties",
                    new Shape.MapOf(Shape.TEXT, new Shape.Free(), KNOWN_PROPERTIES),
                    "The element's settings, in the API's own format. `limit` and `retries` are numbers, `window` is a duration, and `timeout` here is milliseconds."),
            Property.optional("outputs", OUTPUTS, "Where a request goes next, by the name of the output.")
                    .orElse(Json.object()));

    private final Map<String, JsonNode> elements = new LinkedHashMap<>();
    private final List<String> mistakes = new ArrayList<>();

    private RouteGraph() {}

    static List<String> mistakes(JsonNode elements) {
        RouteGraph graph = new RouteGraph();
        for (JsonNode element : elements) {
            if (graph.elements.putIfAbsent(Json.text(element, "id"), element) != null) {
                graph.mistakes.add("two elements have the id '" + Json.text(element, "id") + "'");
            }
        }
        graph.elements.forEach(graph::checkElement);
        graph.checkFlow();
        return graph.mistakes;
    }

    private void checkElement(String id, JsonNode element) {
        JsonNode outputs = element.path("outputs");
        JsonNode properties = element.path("properties");
        targetsOf(Set.of(id)).stream()
                .filter(target -> !elements.containsKey(target))
                .forEach(target -> mistakes.add("'" + id + "' leads to '" + target + "', which is no element"));
        Kind kind = KINDS.get(Json.text(element, "type"));
        if (kind == null) {
            checkShares(id, outputs);
            return;
        }
        for (String name : Json.names(outputs)) {
            report(!kind.outputs().contains(name), "'" + id + "' has no output '" + name + "'");
        }
        for (String name : kind.outputs()) {
            report(!outputs.has(name) && !name.equals(OPTIONAL_OUTPUT), "'" + id + "' lacks its output '" + name + "'");
        }
        kind.properties().forEach(name -> report(!properties.has(name), "'" + id + "' lacks properties." + name));
    }

    private void checkShares(String id, JsonNode outputs) {
        BigDecimal total = BigDecimal.ZERO;
        for (Map.Entry<String, JsonNode> output : outputs.properties()) {
            boolean isShare = output.getKey().matches("\\d{1,3}(\\.\\d{1,6})?%");
            report(!isShare, "'" + id + "' has the output '" + output.getKey() + "', which is not a share such as 10%");
            total = isShare ? total.add(new BigDecimal(output.getKey().replace("%", ""))) : total;
        }
        boolean isWhole = total.compareTo(BigDecimal.valueOf(100)) == 0;
        report(!isWhole, "the shares of '" + id + "' add up to " + total + "%, not 100%");
        report(outputs.size() > MOST_SHARES, "'" + id + "' has more than " + MOST_SHARES + " shares");
    }

    /** Finds cycles by removing each element that nothing leads to. What remains is on a cycle or comes after one. */
    private void checkFlow() {
        List<String> starts = ofType("start");
        report(starts.size() != 1, "it needs exactly one element of type start, and has " + starts.size());
        report(ofType("end").isEmpty(), "it has no element of type end");
        Set<String> remaining = new LinkedHashSet<>(elements.keySet());
        Set<String> reached = targetsOf(remaining);
        remaining.forEach(id -> report(!reached.contains(id) && !starts.contains(id), "nothing leads to '" + id + "'"));
        boolean removedAny;
        do {
            removedAny = remaining.retainAll(targetsOf(remaining));
        } while (removedAny);
        report(!remaining.isEmpty(), "it has a cycle among " + String.join(", ", remaining));
    }

    private Set<String> targetsOf(Set<String> ids) {
        Set<String> targets = new LinkedHashSet<>();
        ids.forEach(id ->
                targets.addAll(requireNonNull(elements.get(id)).path("outputs").findValuesAsText("elementId")));
        return targets;
    }

    private List<String> ofType(String type) {
        return elements.values().stream()
                .filter(Json.has("type", type))
                .map(element -> Json.text(element, "id"))
                .toList();
    }

    private void report(boolean wrong, String mistake) {
        if (wrong) {
            mistakes.add(mistake);
        }
    }
}
