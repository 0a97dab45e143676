package dev.stack.cloudflare.sandbox.traffic;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.sandbox.gateways.RoutesApi;
import dev.stack.cloudflare.sandbox.vendors.Model;
import dev.stack.cloudflare.sandbox.vendors.VendorCall;
import dev.stack.cloudflare.sandbox.wire.ApiError;
import dev.stack.cloudflare.sandbox.wire.ServiceReply;
import dev.stack.core.value.Json;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Walks the elements of a dynamic route for one request. */
final class RouteRun {
    /** Its multiples fall evenly between 0 and 1, so that even a few requests show the shares. */
    private static final double GOLDEN_RATIO = 0.6180339887498949;

    private final GatewayRequest request;
    private final VendorCall call;
    private final ObjectNode route;
    private final List<WindowCounter> costLimits = new ArrayList<>();
    private BigDecimal cost = BigDecimal.ZERO;
    private @Nullable AttemptResult answer;

    /** The reply of the limit that last turned the request aside, unless a vendor has failed since. */
    private @Nullable ServiceReply limit;

    RouteRun(GatewayRequest request, VendorCall call) {
        this.request = request;
        this.call = call;
        this.route = request.route(call.model().name()).orElseThrow();
    }

    AttemptResult run() {
        JsonNode version = RoutesApi.deployed(route);
        if (!version.path("is_valid").asBoolean()) {
            request.note("route " + call.model().name() + ": its elements are badly linked");
            throw GatewayError.noAnswer();
        }
        List<JsonNode> elements = Json.items(version.path("data"));
        Optional<JsonNode> next = Json.first(elements, "type", "start");
        while (next.isPresent()) {
            JsonNode output = next.get().path("outputs").path(visit(next.get()));
            next = Json.first(elements, "id", Json.text(output, "elementId"));
        }
        costLimits.forEach(counter -> counter.add(cost));
        if (answer != null) {
            return new AttemptResult(answer.model(), answer.reply(), cost, false);
        }
        request.note("route " + call.model().name() + ": ends without an answer");
        ServiceReply failure = limit != null ? limit : GatewayError.noAnswer().reply();
        if (request.modelsTried() == 0) {
            throw new ApiError(failure);
        }
        return new AttemptResult(call.model(), failure, cost, limit != null);
    }

    /** The name of the output that the request takes. */
    private String visit(JsonNode element) {
        JsonNode properties = element.path("properties");
        return switch (Json.text(element, "type")) {
            case "conditional" ->
                takes(element, Boolean.toString(new RouteCondition(request).holds(properties.path("conditions"))));
            case "percentage" -> takes(element, share(element));
            case "rate" -> isWithinRate(element) ? "success" : takes(element, "fallback");
            case "model" -> answers(properties) ? "success" : takes(element, "fallback");
            default -> "next";
        };
    }

    private boolean answers(JsonNode properties) {
        Model model = Model.of(Json.text(properties, "provider"), Json.text(properties, "model"));
        AttemptResult outcome = new Forwarding(request, call.to(model)).send(Retries.ofElement(properties));
        cost = cost.add(outcome.cost());
        answer = outcome.succeeded() ? outcome : answer;
        limit = outcome.limited() ? outcome.reply() : null;
        return outcome.succeeded();
    }

    private boolean isWithinRate(JsonNode element) {
        JsonNode properties = element.path("properties");
        String value = request.metadata.field(Json.text(properties, "key")).asText();
        long seconds = properties.path("window").asLong();
        WindowCounter counter = WindowCounter.fixed(request, counterId(element) + " " + value, seconds);
        boolean byCost = Json.text(properties, "limitType").equals("cost");
        JsonNode most = properties.path("limit");
        boolean within = byCost ? counter.affords(label(element), most) : counter.admits(label(element), most);
        if (!within) {
            limit = GatewayError.rateLimited().reply();
        } else if (byCost) {
            costLimits.add(counter);
        }
        return within;
    }

    private String share(JsonNode element) {
        long tomorrow = request.now.plus(Duration.ofDays(1)).toEpochMilli();
        WindowCounter turns = WindowCounter.between(request, counterId(element), 0, tomorrow);
        double left = turns.used().doubleValue() * GOLDEN_RATIO % 1 * 100;
        turns.add(BigDecimal.ONE);
        String chosen = "";
        for (Map.Entry<String, JsonNode> output : element.path("outputs").properties()) {
            chosen = left >= 0 ? output.getKey() : chosen;
            left -= Double.parseDouble(output.getKey().replace("%", ""));
        }
        return chosen;
    }

    private String takes(JsonNode element, String output) {
        if (element.path("outputs").has(output)) {
            request.note(label(element) + ": takes " + output + " to "
                    + Json.text(element.path("outputs").path(output), "elementId"));
        }
        return output;
    }

    private String label(JsonNode element) {
        return "route " + call.model().name() + ", " + Json.text(element, "id");
    }

    private String counterId(JsonNode element) {
        return "route " + Json.text(route, "id") + " " + Json.text(element, "id");
    }
}
