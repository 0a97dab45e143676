package dev.stack.cloudflare.sandbox.wire;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.core.value.Json;

/** Ends a request with an error reply. */
public final class Refusal extends RuntimeException {
    private final Reply reply;

    public Refusal(Reply reply) {
        super(null, null, false, false);
        this.reply = reply;
    }

    public Refusal(int status, int code, String message) {
        this(Reply.failure(status, error(code, message)));
    }

    public Reply reply() {
        return reply;
    }

    public static ObjectNode error(int code, String message) {
        return Json.object().put("code", code).put("message", message);
    }

    /** AI Gateway's answer to any request that it dislikes. */
    public static Refusal invalid(String message) {
        return new Refusal(400, 7001, message);
    }

    /** AI Gateway's answer for anything missing. */
    public static Refusal notFound() {
        return new Refusal(404, 7002, "Not Found");
    }

    public static Refusal forbidden() {
        return new Refusal(403, 10000, "Authentication error");
    }

    public static Refusal noRoute() {
        return new Refusal(404, 7000, "No route for that URI");
    }
}
