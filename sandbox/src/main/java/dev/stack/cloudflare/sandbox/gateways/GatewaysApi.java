package dev.stack.cloudflare.sandbox.gateways;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.sandbox.Quirk;
import dev.stack.cloudflare.sandbox.secrets.SecretLifecycle;
import dev.stack.cloudflare.sandbox.storage.AccountData;
import dev.stack.cloudflare.sandbox.storage.Table;
import dev.stack.cloudflare.sandbox.wire.ApiError;
import dev.stack.cloudflare.sandbox.wire.EndpointContext;
import dev.stack.cloudflare.sandbox.wire.ServiceReply;
import dev.stack.cloudflare.sandbox.wire.ServiceRequest;
import dev.stack.core.value.Json;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;

/** The gateways themselves. */
record GatewaysApi(ServiceRequest call, GatewaySettings settings) {
    private static final Duration SETTING_UP = Duration.ofMinutes(1);

    ServiceReply answer() {
        Table gateways = call.account().gateways;
        return switch (call.route()) {
            case "GET gateways" -> call.page(found(), 100, settings::view);
            case "POST gateways" -> call.ok(settings.view(gateways.put(create(gateways))));
            case "GET gateways/{}" -> call.ok(settings.view(call.gateway()));
            case "PUT gateways/{}" -> call.ok(settings.view(gateways.put(replace(call.gateway()))));
            case "DELETE gateways/{}" -> call.ok(settings.view(gateways.remove(empty(call.gateway()))));
            default -> throw ApiError.noRoute();
        };
    }

    private List<ObjectNode> found() {
        return call.account().gateways.rows().stream()
                .filter(gateway -> Json.text(gateway, "id").contains(call.query("search")))
                .toList();
    }

    private ObjectNode create(Table gateways) {
        JsonNode body = call.body("gateways", "newGateway");
        check(body, Json.object());
        requireAccountIsSetUp();
        String id = Json.text(body, "id");
        if (gateways.has(id)) {
            throw call.has(Quirk.GATEWAY_EXISTS_IS_504)
                    ? new ApiError(ServiceReply.htmlPage(504, "Gateway Time-out"))
                    : ApiError.invalid("A gateway with this id already exists");
        }
        int limit = call.context().options().gatewayLimit();
        if (gateways.size() >= limit) {
            throw ApiError.invalid("The account has reached its limit of " + limit + " gateways");
        }
        ObjectNode gateway = settings.created(id, body);
        return call.has(Quirk.GATEWAY_CREATE_IGNORES_STORE) ? gateway.put("store_id", "") : gateway;
    }

    private ObjectNode replace(ObjectNode old) {
        JsonNode body = call.body("gateways", "settings");
        check(body, old);
        ObjectNode gateway = settings.replaced(old, body);
        boolean detaches = !Json.text(old, "store_id").isEmpty()
                && Json.text(gateway, "store_id").isEmpty();
        if (detaches && needsStore(gateway) && !call.has(Quirk.STORE_DETACHES_IN_USE)) {
            throw call.invalidMember("store_id", "Stored keys or secret references depend on the store");
        }
        return gateway;
    }

    private boolean needsStore(JsonNode gateway) {
        Stream<String> references = gateway.path("otel").valueStream().map(each -> Json.text(each, "authorization"));
        return call.table(call.account().configs).size() > 0 || references.anyMatch(name -> !name.isEmpty());
    }

    /** The first attempt starts the account's setting up. */
    private void requireAccountIsSetUp() {
        if (call.has(Quirk.FIRST_GATEWAY_SLOW) && call.account().gateways.size() == 0) {
            Instant now = call.context().time().now();
            EndpointContext.Window wait = call.context()
                    .windows()
                    .computeIfAbsent("setting up", first -> new EndpointContext.Window(now.plus(SETTING_UP), 0));
            if (now.isBefore(wait.end())) {
                throw new ApiError(503, 7015, "Service unavailable");
            }
        }
    }

    /** A new gateway has an empty {@code old}, and must authenticate like one that did so before. */
    private void check(JsonNode body, JsonNode old) {
        if (call.has(Quirk.NULL_RATE_LIMITS_REFUSED)) {
            call.body("gateways", "numericRateLimits");
        }
        if ((old.isEmpty() || old.path("authentication").asBoolean())
                && !body.path("authentication").asBoolean(true)) {
            throw call.invalidMember("authentication", "Authentication cannot be turned off");
        }
        String store = Json.text(body, "store_id");
        boolean isUnknown = !store.isEmpty() && !call.account().stores.has(store);
        if (call.has(Quirk.GATEWAY_STORE_CHECKED) && isUnknown) {
            throw call.invalidMember("store_id", "No such store");
        }
    }

    /** Deletes what is below the gateway. */
    private ObjectNode empty(ObjectNode gateway) {
        AccountData account = call.account();
        if (call.has(Quirk.GATEWAY_DELETE_TAKES_SECRETS)) {
            call.table(account.configs).rows().forEach(new SecretLifecycle(call.context())::deleteBehind);
        }
        if (!call.has(Quirk.GATEWAY_DELETE_KEEPS_CONFIGS)) {
            call.table(account.configs).clear();
        }
        List.of(account.policies, account.routes, account.modelAliases, account.logs, account.counters, account.cache)
                .forEach(tables -> call.table(tables).clear());
        return gateway;
    }
}
