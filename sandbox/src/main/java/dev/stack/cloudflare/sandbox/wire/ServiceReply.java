package dev.stack.cloudflare.sandbox.wire;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.core.value.Json;

/** A status and a body, before the common headers are added. */
public record ServiceReply(int status, String contentType, String body) {
    public static ServiceReply json(int status, JsonNode body) {
        return new ServiceReply(status, "application/json", Json.compact(body));
    }

    public static ServiceReply ok(JsonNode body) {
        return json(200, body);
    }

    /** An error page, as a proxy in front of the API sends one. */
    public static ServiceReply htmlPage(int status, String title) {
        return new ServiceReply(status, "text/html", "<html><body><h1>" + status + " " + title + "</h1></body></html>");
    }

    /** The API's usual envelope. */
    public static ObjectNode envelope(JsonNode result) {
        ObjectNode envelope = Json.object().put("success", true).set("result", result);
        envelope.putArray("errors");
        envelope.putArray("messages");
        return envelope;
    }

    public static ServiceReply failure(int status, ObjectNode error) {
        ObjectNode envelope = envelope(NullNode.getInstance()).put("success", false);
        envelope.putArray("errors").add(error);
        return json(status, envelope);
    }
}
