package dev.stack.cloudflare.sandbox.gateways;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.sandbox.Quirk;
import dev.stack.cloudflare.sandbox.storage.Ids;
import dev.stack.cloudflare.sandbox.storage.Table;
import dev.stack.cloudflare.sandbox.wire.ApiError;
import dev.stack.cloudflare.sandbox.wire.EndpointContext;
import dev.stack.cloudflare.sandbox.wire.ListPage;
import dev.stack.cloudflare.sandbox.wire.ServiceReply;
import dev.stack.cloudflare.sandbox.wire.ServiceRequest;
import dev.stack.cloudflare.sandbox.wire.Timestamps;
import dev.stack.core.value.Json;
import java.time.Duration;
import java.time.Instant;
import java.util.List;

/** A gateway's log of requests. */
public record LogsApi(ServiceRequest call) {
    ServiceReply answer() {
        boolean newerStorage = call.has(Quirk.LOGS_UNAVAILABLE) || daysKept() > 0;
        return switch (call.route()) {
            case "GET logging-state" ->
                call.ok(Json.object().put("platform", newerStorage ? "workers_observability" : "legacy"));
            case "GET gateways/{}/logs" -> list(kept());
            case "GET gateways/{}/logs/{}" ->
                call.ok(view(Json.first(kept(), "id", call.id(1)).orElseThrow(ApiError::notFound)));
            default -> throw ApiError.noRoute();
        };
    }

    /** Adds an entry. What it leaves out is that of a successful, free request made now. */
    public static void add(EndpointContext context, String gateway, ObjectNode fields) {
        ObjectNode entry = AiGatewayApi.defaults("logEntry")
                .put("id", Ids.hex())
                .put("success", fields.path("status_code").asInt(200) < 400)
                .setAll(fields.deepCopy());
        Instant created = fields.has("created_at")
                ? Instant.parse(Json.text(fields, "created_at"))
                : context.time().now();
        context.account().logs.of(gateway).put(entry.put("created_at", Timestamps.format(created)));
    }

    private List<ObjectNode> kept() {
        Table logs = call.table(call.account().logs);
        if (call.has(Quirk.LOGS_UNAVAILABLE)) {
            throw ApiError.invalid("This account's logs are kept in Workers Observability");
        }
        return logs.rows().stream().filter(this::isKept).toList();
    }

    private ServiceReply list(List<ObjectNode> logs) {
        List<LogFilter> filters = LogFilter.of(call);
        String order = call.choice("order_by", "created_at", "provider", "model", "model_type", "success", "cached");
        String direction =
                call.choice(call.query("direction").isEmpty() ? "order_by_direction" : "direction", "desc", "asc");
        List<ObjectNode> entries = ListPage.sorted(logs, order, direction);
        entries.removeIf(entry -> !filters.stream().allMatch(filter -> filter.admits(entry)));
        return call.page(entries, 50, this::view);
    }

    /** 0 where logs do not expire. */
    private int daysKept() {
        return call.has(Quirk.LOGS_KEPT_THREE_DAYS) ? 3 : call.has(Quirk.LOGS_KEPT_SEVEN_DAYS) ? 7 : 0;
    }

    private boolean isKept(ObjectNode entry) {
        Instant oldest = call.context().time().now().minus(Duration.ofDays(daysKept()));
        return daysKept() == 0 || Instant.parse(Json.text(entry, "created_at")).isAfter(oldest);
    }

    private ObjectNode view(ObjectNode entry) {
        return call.has(Quirk.LOGS_WITHOUT_ALIAS) ? entry.deepCopy().without("byok") : entry;
    }
}
