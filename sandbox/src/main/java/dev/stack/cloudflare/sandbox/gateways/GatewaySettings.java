package dev.stack.cloudflare.sandbox.gateways;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.stack.cloudflare.sandbox.Quirk;
import dev.stack.cloudflare.sandbox.storage.CredentialFields;
import dev.stack.cloudflare.sandbox.storage.Ids;
import dev.stack.cloudflare.sandbox.wire.EndpointContext;
import dev.stack.cloudflare.sandbox.wire.RequestSchema;
import dev.stack.core.value.Json;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Turns request bodies into stored gateways, and those into what a read shows. */
public record GatewaySettings(EndpointContext context) {
    private static final List<String> SERVER_SET =
            List.of("id", "created_at", "modified_at", "is_default", "internal", "wholesale");
    private static final List<String> ZERO_WHEN_OFF =
            List.of("cache_ttl", "rate_limiting_interval", "rate_limiting_limit");

    public ObjectNode created(String id, JsonNode body) {
        String now = context.now();
        ObjectNode gateway = Json.object()
                .put("id", id)
                .put("created_at", now)
                .put("modified_at", now)
                .put("is_default", id.equals("default"))
                .put("internal", false)
                .put("wholesale", true);
        gateway.setAll(defaults().put("multiprovider_enabled", true));
        return overlay(gateway, RequestSchema.of("gateways", "settings").known(body));
    }

    ObjectNode replaced(ObjectNode old, JsonNode body) {
        ObjectNode gateway = old.deepCopy();
        if (!context.has(Quirk.GATEWAY_PUT_MERGES)) {
            gateway.retain(SERVER_SET).setAll(defaults());
        }
        // A field that the gateway already has stands for a setting newer than this sandbox.
        Set<String> writable =
                new HashSet<>(RequestSchema.of("gateways", "settings").names());
        writable.addAll(Json.names(old));
        SERVER_SET.forEach(writable::remove);
        return overlay(gateway, body.<ObjectNode>deepCopy().retain(writable)).put("modified_at", context.now());
    }

    ObjectNode view(ObjectNode gateway) {
        ObjectNode view = gateway.deepCopy();
        if (context.has(Quirk.OFF_READS_AS_NULL)) {
            ZERO_WHEN_OFF.stream().filter(name -> view.path(name).asLong() == 0).forEach(view::putNull);
            if (Json.text(view, "store_id").isEmpty()) {
                view.putNull("store_id");
            }
        }
        if (context.has(Quirk.CREDENTIALS_MASKED)) {
            CredentialFields.maskGateway(view, context.account());
        }
        return view;
    }

    private ObjectNode overlay(ObjectNode gateway, ObjectNode settings) {
        ObjectNode defaults = defaults();
        for (Map.Entry<String, JsonNode> setting : settings.properties()) {
            String name = setting.getKey();
            gateway.set(
                    name, setting.getValue().isNull() && defaults.has(name) ? defaults.path(name) : setting.getValue());
        }
        if (gateway.path("spend_limits") instanceof ObjectNode limits) {
            limits.putIfAbsent("enabled", BooleanNode.TRUE);
            for (JsonNode item : limits.withArrayProperty("rules")) {
                ObjectNode rule = (ObjectNode) item;
                rule.putIfAbsent("id", TextNode.valueOf(Ids.uuid()));
                rule.putIfAbsent("enabled", BooleanNode.TRUE);
            }
        }
        return gateway;
    }

    private ObjectNode defaults() {
        ObjectNode defaults = AiGatewayApi.defaults("gatewaySettings");
        return context.has(Quirk.OTHER_LOG_DEFAULTS)
                ? defaults.put("log_management", 100_000).put("log_management_strategy", "STOP_INSERTING")
                : defaults;
    }
}
