package dev.stack.cloudflare.sandbox.wire;

import com.fasterxml.jackson.databind.node.ArrayNode;
import dev.stack.core.value.Json;
import java.util.List;
import java.util.stream.Collectors;

/** What is wrong with a JSON value, and where. It never quotes the value, which may be a key. */
public final class ShapeViolation extends RuntimeException {
    private final List<?> path;

    /** The path holds the names of members and the indexes of items. */
    public ShapeViolation(String message, List<?> path) {
        super(message, null, false, false);
        this.path = path;
    }

    public String text() {
        return path.stream().map(String::valueOf).collect(Collectors.joining(".")) + ": " + getMessage();
    }

    /** As this service words it. The path starts with "body" or "query". */
    public ServiceReply reply(Service service) {
        ArrayNode steps = Json.array();
        path.forEach(step ->
                steps.add(step instanceof Integer index ? steps.numberNode(index) : steps.textNode(step.toString())));
        String kind = path.get(0).equals("body") ? "invalid_json_body: " : "invalid_query: ";
        return ServiceReply.failure(
                400,
                switch (service) {
                    case SECRETS_STORE -> ApiError.error(1001, kind + text());
                    case AI_GATEWAY ->
                        ApiError.error(7001, String.valueOf(getMessage())).set("path", steps);
                    case TOKENS, AUDIT_LOG -> ApiError.error(1001, text());
                });
    }
}
