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
import dev.stack.core.value.Json;
import java.time.Duration;
import java.time.Instant;
import java.util.List;

/** A gateway's log of requests. */
public record LogsApi(EndpointContext context) {
    public ServiceReply handle(ServiceRequest call) {
        return switch (call.route()) {
            case "GET logging-state" ->
                ServiceReply.bare(Json.object()
                        .put(
                                "platform",
                                context.has(Quirk.LOGS_UNAVAILABLE) || daysKept() > 0
                                        ? "workers_observability"
                                        : "legacy"));
            case "GET gateways/{}/logs" -> list(call);
            case "GET gateways/{}/logs/{}" ->
                ServiceReply.bare(
                        view(logs(call).find(call.id(1)).filter(this::isKept).orElseThrow(ApiError::notFound)));
            default -> throw ApiError.noRoute();
        };
    }

    /** Adds an entry. What it leaves out is that of a successful, free request made now. */
    public void add(String gateway, ObjectNode fields) {
        ObjectNode entry = AiGatewayApi.defaults("logEntry")
                .put("id", Ids.hex())
                .put("success", fields.path("status_code").asInt(200) < 400)
                .setAll(fields.deepCopy());
        Instant created = fields.has("created_at")
                ? Instant.parse(Json.text(fields, "created_at"))
                : context.time().now();
        context.account().logs(gateway).put(entry.put("created_at", EndpointContext.timestamp(created)));
    }

    private Table logs(ServiceRequest call) {
        context.gateway(call.id(0));
        if (context.has(Quirk.LOGS_UNAVAILABLE)) {
            throw ApiError.invalid("This account's logs are kept in Workers Observability");
        }
        return context.account().logs(call.id(0));
    }

    private ServiceReply list(ServiceRequest call) {
        Table logs = logs(call);
        List<LogFilter> filters = LogFilter.of(call);
        List<ObjectNode> entries = ListPage.sorted(
                logs.rows().stream()
                        .filter(this::isKept)
                        .filter(entry -> filters.stream().allMatch(filter -> filter.admits(entry)))
                        .toList(),
                call.choice("order_by", "created_at", "provider", "model", "model_type", "success", "cached"),
                call.choice(call.query("direction").isEmpty() ? "order_by_direction" : "direction", "desc", "asc"));
        return ListPage.of(context, call, 50).reply(entries, this::view);
    }

    /** 0 where logs do not expire. */
    private int daysKept() {
        return context.has(Quirk.LOGS_KEPT_THREE_DAYS) ? 3 : context.has(Quirk.LOGS_KEPT_SEVEN_DAYS) ? 7 : 0;
    }

    private boolean isKept(ObjectNode entry) {
        return daysKept() == 0
                || Instant.parse(Json.text(entry, "created_at"))
                        .plus(Duration.ofDays(daysKept()))
                        .isAfter(context.time().now());
    }

    private ObjectNode view(ObjectNode entry) {
        return context.has(Quirk.LOGS_WITHOUT_ALIAS) ? entry.deepCopy().without("byok") : entry;
    }
}
