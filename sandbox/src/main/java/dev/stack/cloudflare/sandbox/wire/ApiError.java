package dev.stack.cloudflare.sandbox.wire;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.core.value.Json;

/** Ends a request with an error reply. */
public final class ApiError extends RuntimeException {
    private final ServiceReply reply;

    public ApiError(ServiceReply reply) {
        super(null, null, false, false);
        this.reply = reply;
    }

    public ApiError(int status, int code, String message) {
        this(ServiceReply.failure(status, error(code, message)));
    }

    public ServiceReply reply() {
        return reply;
    }

    public static ObjectNode error(int code, String message) {
        return Json.object().put("code", code).put("message", message);
    }

    /** AI Gateway's answer to any request that it dislikes. */
    public static ApiError invalid(String message) {
        return new ApiError(400, 7001, message);
    }

    /** AI Gateway's answer for anything missing. */
    public static ApiError notFound() {
        return new ApiError(404, 7002, "Not Found");
    }

    public static ApiError forbidden() {
        return new ApiError(403, 10000, "Authentication error");
    }

    public static ApiError noRoute() {
        return new ApiError(404, 7000, "No route for that URI");
    }
}
