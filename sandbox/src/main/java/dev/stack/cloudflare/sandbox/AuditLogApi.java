package dev.stack.cloudflare.sandbox;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.sandbox.storage.Ids;
import dev.stack.cloudflare.sandbox.storage.Table;
import dev.stack.cloudflare.sandbox.wire.ApiError;
import dev.stack.cloudflare.sandbox.wire.ServiceReply;
import dev.stack.cloudflare.sandbox.wire.ServiceRequest;
import dev.stack.cloudflare.sandbox.wire.Timestamps;
import dev.stack.core.value.Json;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** The account's audit log: who made each write that succeeded. */
record AuditLogApi(ServiceRequest call) {
    /** Cloudflare keeps 18 months. A sandbox on disk saves all its data with each write, and so keeps few. */
    private static final int MOST_ENTRIES = 300;

    /** Keeps of the result only what names the object, since the rest may be a credential. */
    void record(String credential, ServiceReply reply) {
        SandboxRequest request = call.request();
        JsonNode result = Json.parse(reply.body()).orElseThrow().path("result");
        ObjectNode object = (result.isArray() ? result.path(0) : result) instanceof ObjectNode row
                ? row.retain("id", "name", "slug", "provider_slug", "alias")
                : Json.object();
        ObjectNode entry = Json.object().put("id", Ids.uuid());
        entry.putObject("action")
                .put("result", "success")
                .put("time", call.context().now());
        boolean dashboard = credential.equals(Sandbox.DASHBOARD_TOKEN);
        entry.putObject("actor")
                .put("context", dashboard ? "dash" : "api_token")
                .put(dashboard ? "email" : "token_name", dashboard ? "someone@example.com" : "sandbox token");
        entry.putObject("raw")
                .put("method", request.method())
                .put("uri", request.target().replaceFirst("^/client/v4", ""))
                .put("status_code", reply.status())
                .put("user_agent", request.header("User-Agent"));
        entry.putObject("resource").put("id", Json.text(object, "id")).set("response", object);
        Table log = call.account().auditLog;
        log.put(entry);
        if (log.size() > MOST_ENTRIES) {
            log.remove(log.rows().get(0));
        }
    }

    ServiceReply list() {
        if (!call.route().equals("GET audit")) {
            throw ApiError.noRoute();
        }
        Instant since = time("since");
        Instant before = time("before");
        List<ObjectNode> entries = new ArrayList<>(call.account().auditLog.rows());
        entries.removeIf(entry -> {
            Instant time = Instant.parse(Json.text(entry.path("action"), "time"));
            return time.isBefore(since) || !time.isBefore(before);
        });
        if (call.choice("direction", "desc", "asc").equals("desc")) {
            Collections.reverse(entries);
        }
        int from = Math.min(entries.size(), call.number("cursor", 0, MOST_ENTRIES, 0));
        int to = Math.min(entries.size(), from + call.number("limit", 1, 1000, 100));
        ObjectNode envelope = call.envelope(Json.array().addAll(entries.subList(from, to)));
        envelope.putObject("result_info")
                .put("count", String.valueOf(to - from))
                .put("cursor", to < entries.size() ? String.valueOf(to) : null);
        return ServiceReply.ok(envelope);
    }

    private Instant time(String name) {
        return Timestamps.parse(call.query(name))
                .or(() -> Timestamps.parse(call.query(name) + "T00:00:00Z"))
                .orElseThrow(() -> new ApiError(400, 1001, name + " must be a date or a time"));
    }
}
