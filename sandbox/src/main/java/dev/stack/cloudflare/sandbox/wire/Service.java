package dev.stack.cloudflare.sandbox.wire;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;

/** The parts of the API, which differ in their envelope and in how they refuse bad input. */
public enum Service {
    SECRETS_STORE,
    AI_GATEWAY,
    TOKENS,
    AUDIT_LOG;

    ObjectNode envelope(JsonNode result) {
        return this == AI_GATEWAY ? ServiceReply.bareEnvelope("result", result) : ServiceReply.fullEnvelope(result);
    }

    /** The refusal of a fault in the request's {@code part}, which is its body or its query. */
    ApiError refuse(String part, ShapeViolation fault) {
        ShapeViolation placed = fault.under(part);
        return switch (this) {
            case SECRETS_STORE ->
                new ApiError(
                        400, 1001, (part.equals("body") ? "invalid_json_body: " : "invalid_query: ") + placed.text());
            case AI_GATEWAY ->
                new ApiError(ServiceReply.failure(
                        400, ApiError.error(7001, fault.message()).set("path", placed.path())));
            case TOKENS, AUDIT_LOG -> new ApiError(400, 1001, placed.text());
        };
    }
}
