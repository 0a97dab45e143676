package dev.stack.cloudflare.sandbox.traffic;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.sandbox.wire.ApiError;
import dev.stack.cloudflare.sandbox.wire.ServiceReply;
import dev.stack.core.value.Json;

/** The refusals that a gateway makes itself, which only their body tells from a vendor's. */
final class GatewayError {
    private GatewayError() {}

    static ApiError of(int status, int code, String message) {
        ObjectNode body = Json.object().put("success", false);
        body.putArray("result");
        body.putArray("messages");
        body.putArray("error").add(ApiError.error(code, message));
        body.put("name", "AiGatewayError")
                .put("httpCode", status)
                .put("internalCode", code)
                .put("message", message)
                .put("description", message);
        return new ApiError(ServiceReply.json(status, body));
    }

    static ApiError rateLimited() {
        return of(429, 2003, "Rate limited");
    }

    static ApiError noAnswer() {
        return of(400, 2005, "Failed to get response from provider");
    }

    static ApiError noSuchProvider() {
        return of(400, 2008, "Invalid provider");
    }

    /** Policies have a body of their own, with no code. */
    static ApiError byPolicy(int status, ObjectNode error) {
        return new ApiError(
                ServiceReply.json(status, Json.object().put("success", false).set("error", error)));
    }
}
