package dev.stack.cloudflare.sandbox.gateways;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.sandbox.Quirk;
import dev.stack.cloudflare.sandbox.secrets.SecretLifecycle;
import dev.stack.cloudflare.sandbox.storage.AccountData;
import dev.stack.cloudflare.sandbox.wire.ApiError;
import dev.stack.cloudflare.sandbox.wire.EndpointContext;
import dev.stack.cloudflare.sandbox.wire.ListPage;
import dev.stack.cloudflare.sandbox.wire.RequestSchema;
import dev.stack.cloudflare.sandbox.wire.ServiceReply;
import dev.stack.cloudflare.sandbox.wire.ServiceRequest;
import dev.stack.core.value.Json;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The gateways themselves. */
final class GatewaysApi {
    private static final Duration SETTING_UP = Duration.ofMinutes(1);

    private final EndpointContext context;
    private final AccountData account;
    private final GatewaySettings settings;
    private @Nullable Instant readyAt;

    GatewaysApi(EndpointContext context) {
        this.context = context;
        this.account = context.account();
        this.settings = new GatewaySettings(context);
    }

    ServiceReply handle(ServiceRequest call) {
        return switch (call.route()) {
            case "GET gateways" -> list(call);
            case "POST gateways" -> create(call);
            case "GET gateways/{}" -> ServiceReply.bare(settings.view(context.gateway(call.id(0))));
            case "PUT gateways/{}" -> replace(call);
            case "DELETE gateways/{}" -> delete(call.id(0));
            default -> throw ApiError.noRoute();
        };
    }

    private ServiceReply list(ServiceRequest call) {
        List<ObjectNode> found = account.gateways().rows().stream()
                .filter(gateway -> Json.text(gateway, "id").contains(call.query("search")))
                .toList();
        return ListPage.of(context, call, 100).reply(found, settings::view);
    }

    private ServiceReply create(ServiceRequest call) {
        JsonNode body = call.body(RequestSchema.of("gateways", "newGateway"));
        check(call, body, true);
        requireAccountIsSetUp();
        String id = Json.text(body, "id");
        if (account.gateways().has(id)) {
            throw context.has(Quirk.GATEWAY_EXISTS_IS_504)
                    ? new ApiError(ServiceReply.htmlPage(504, "Gateway Time-out"))
                    : ApiError.invalid("A gateway with this id already exists");
        }
        if (account.gateways().size() >= context.options().gatewayLimit()) {
            throw ApiError.invalid(
                    "The account has reached its limit of " + context.options().gatewayLimit() + " gateways");
        }
        ObjectNode gateway = settings.created(id, body);
        if (context.has(Quirk.GATEWAY_CREATE_IGNORES_STORE)) {
            gateway.put("store_id", "");
        }
        return save(gateway);
    }

    private ServiceReply replace(ServiceRequest call) {
        ObjectNode old = context.gateway(call.id(0));
        JsonNode body = call.body(RequestSchema.of("gateways", "settings"));
        check(call, body, old.path("authentication").asBoolean());
        ObjectNode gateway = settings.replaced(old, body);
        boolean detaches = !Json.text(old, "store_id").isEmpty()
                && Json.text(gateway, "store_id").isEmpty();
        if (detaches && needsStore(gateway) && !context.has(Quirk.STORE_DETACHES_IN_USE)) {
            throw call.invalidMember("store_id", "Stored keys or secret references depend on the store");
        }
        return save(gateway);
    }

    private boolean needsStore(JsonNode gateway) {
        return account.configs(Json.text(gateway, "id")).size() > 0
                || gateway.path("otel")
                        .valueStream()
                        .anyMatch(exporter ->
                                !Json.text(exporter, "authorization").isEmpty());
    }

    /** The first attempt starts the account's setting up. */
    private void requireAccountIsSetUp() {
        if (context.has(Quirk.FIRST_GATEWAY_SLOW) && account.gateways().size() == 0) {
            Instant now = context.time().now();
            readyAt = readyAt == null ? now.plus(SETTING_UP) : readyAt;
            if (now.isBefore(readyAt)) {
                throw new ApiError(503, 7015, "Service unavailable");
            }
        }
    }

    private void check(ServiceRequest call, JsonNode body, boolean needsAuthentication) {
        if (context.has(Quirk.NULL_RATE_LIMITS_REFUSED)) {
            call.require(
                    "body", RequestSchema.of("gateways", "numericRateLimits").check(body));
        }
        if (needsAuthentication && !body.path("authentication").asBoolean(true)) {
            throw call.invalidMember("authentication", "Authentication cannot be turned off");
        }
        String store = Json.text(body, "store_id");
        if (context.has(Quirk.GATEWAY_STORE_CHECKED)
                && !store.isEmpty()
                && !account.stores().has(store)) {
            throw call.invalidMember("store_id", "No such store");
        }
    }

    private ServiceReply save(ObjectNode gateway) {
        account.gateways().put(gateway);
        return ServiceReply.bare(settings.view(gateway));
    }

    private ServiceReply delete(String id) {
        ObjectNode gateway = context.gateway(id);
        if (context.has(Quirk.GATEWAY_DELETE_TAKES_SECRETS)) {
            SecretLifecycle vault = new SecretLifecycle(context);
            account.configs(id)
                    .rows()
                    .forEach(
                            config -> vault.find(Json.text(config, "secret_id")).ifPresent(vault::delete));
        }
        if (!context.has(Quirk.GATEWAY_DELETE_KEEPS_CONFIGS)) {
            account.configs(id).clear();
        }
        account.policies(id).clear();
        account.routes(id).clear();
        account.modelAliases(id).clear();
        account.logs(id).clear();
        account.modelAliases(id).clear();
        account.counters(id).clear();
        account.cache(id).clear();
        account.gateways().remove(gateway);
        return ServiceReply.bare(settings.view(gateway));
    }
}
