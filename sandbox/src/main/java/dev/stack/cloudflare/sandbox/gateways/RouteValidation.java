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
import java.util.stream.IntStream;

/** Checks how the elements of a dynamic route are linked. */
final class RouteValidation {
    private static final int MAX_SHARES = 5;
    private static final Pattern SHARE = Pattern.compile("\\d{1,3}(\\.\\d+)?%");

    private final Map<String, JsonNode> byId = new HashMap<>();
    private final Set<String> entered = new HashSet<>();
    private final Set<String> left = new HashSet<>();

    private RouteValidation() {}

    /** The first model or rate element without a fallback output. */
    static Optional<ShapeViolation> missingFallback(JsonNode elements) {
        return IntStream.range(0, elements.size())
                .filter(i -> Json.text(elements.path(i), "type").matches("model|rate")
                        && !elements.path(i).path("outputs").has("fallback"))
                .mapToObj(i -> ShapeViolation.of("Required")
                        .under("fallback")
                        .under("outputs")
                        .under(i))
                .findFirst();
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
