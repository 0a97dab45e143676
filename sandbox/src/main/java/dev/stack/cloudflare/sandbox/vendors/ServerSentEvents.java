package dev.stack.cloudflare.sandbox.vendors;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.sandbox.wire.ServiceReply;
import dev.stack.core.value.Json;

/** A stream of server-sent events. Each is written down as it is added, so its data may change afterwards. */
final class ServerSentEvents {
    private final StringBuilder text = new StringBuilder();
    private int count;

    int count() {
        return count;
    }

    void add(String data) {
        text.append("data: ").append(data).append("\n\n");
        count++;
    }

    /** An event that carries its type both as its name and in its data. */
    void add(String type, ObjectNode data) {
        text.append("event: ").append(type).append('\n');
        add(Json.compact(Json.object().put("type", type).setAll(data)));
    }

    ServiceReply reply() {
        return new ServiceReply(200, "text/event-stream", text.toString());
    }
}
