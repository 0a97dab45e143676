package dev.stack.cloudflare.sandbox.wire;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import dev.stack.cloudflare.sandbox.SandboxRequest;
import dev.stack.core.value.Json;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;

/** A request to one service. Its path, below the service's prefix, alternates between collections and ids. */
public record ServiceRequest(Service service, SandboxRequest request, RequestTarget target) {
    /** The method and the path with its ids blanked, as in {@code GET stores/{}/secrets}. */
    public String route() {
        StringJoiner route = new StringJoiner("/", request.method() + " ", "");
        for (int i = 0; i < target.segments().size(); i++) {
            route.add(i % 2 == 0 ? target.segment(i) : "{}");
        }
        return route.toString();
    }

    /** The id that fills the route's blank at this position. */
    public String id(int position) {
        return target.segment(2 * position + 1);
    }

    /** A query parameter, and "" where it is absent. */
    public String query(String name) {
        return target.query().getOrDefault(name, "");
    }

    /** A query parameter that must be one of the choices; the first is its default. */
    public String choice(String name, String... choices) {
        String value = target.query().getOrDefault(name, choices[0]);
        if (!List.of(choices).contains(value)) {
            throw invalidQuery(name, "Expected one of " + List.of(choices));
        }
        return value;
    }

    public int number(String name, int min, int max, int fallback) {
        if (!target.query().containsKey(name)) {
            return fallback;
        }
        JsonNode value = Json.parse(query(name)).orElse(NullNode.getInstance());
        if (!value.canConvertToExactIntegral()
                || !value.canConvertToInt()
                || value.asInt() < min
                || value.asInt() > max) {
            throw invalidQuery(name, "Expected an integer from " + min + " to " + max);
        }
        return value.asInt();
    }

    /** The body, which must be JSON of this schema. */
    public JsonNode body(RequestSchema schema) {
        String type = request.header("Content-Type").split(";", 2)[0].strip();
        // Wrangler sends the Secrets Store its JSON as plain text.
        if (service != Service.SECRETS_STORE && !type.equalsIgnoreCase("application/json")) {
            throw service.refuse("body", ShapeViolation.of("Content-Type must be application/json"));
        }
        JsonNode body = Json.parse(request.body())
                .orElseThrow(() -> service.refuse("body", ShapeViolation.of("Expected JSON")));
        require("body", schema.check(body));
        return body;
    }

    /** The refusal of one member of the body. */
    public ApiError invalidMember(String name, String message) {
        return service.refuse("body", ShapeViolation.of(message).under(name));
    }

    public ApiError invalidQuery(String name, String message) {
        return service.refuse("query", ShapeViolation.of(message).under(name));
    }

    public void require(String part, Optional<ShapeViolation> fault) {
        if (fault.isPresent()) {
            throw service.refuse(part, fault.get());
        }
    }
}
