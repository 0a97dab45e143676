package dev.stack.cloudflare.sandbox.gateways;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.sandbox.Quirk;
import dev.stack.cloudflare.sandbox.secrets.SecretLifecycle;
import dev.stack.cloudflare.sandbox.storage.AccountData;
import dev.stack.cloudflare.sandbox.storage.CredentialFields;
import dev.stack.cloudflare.sandbox.storage.Ids;
import dev.stack.cloudflare.sandbox.storage.Table;
import dev.stack.cloudflare.sandbox.wire.ApiError;
import dev.stack.cloudflare.sandbox.wire.EndpointContext;
import dev.stack.cloudflare.sandbox.wire.ListPage;
import dev.stack.cloudflare.sandbox.wire.RequestSchema;
import dev.stack.cloudflare.sandbox.wire.ServiceReply;
import dev.stack.cloudflare.sandbox.wire.ServiceRequest;
import dev.stack.core.value.Json;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** A gateway's provider configs, each of which binds a secret to a provider and an alias. */
final class ConfigsApi {
    private static final int DEFAULT_PERIOD = 60;

    private final EndpointContext context;
    private final AccountData account;
    private final SecretLifecycle vault;

    /** Kept apart from the account, so that a read never changes what is stored. */
    private final Set<String> lagging = new HashSet<>();

    ConfigsApi(EndpointContext context) {
        this.context = context;
        this.account = context.account();
        this.vault = new SecretLifecycle(context);
    }

    ServiceReply handle(ServiceRequest call) {
        return switch (call.route()) {
            case "GET gateways/{}/provider_configs" -> list(call);
            case "POST gateways/{}/provider_configs" ->
                create(context.gateway(call.id(0)), call.body(RequestSchema.of("provider-configs", "newConfig")));
            case "GET gateways/{}/provider_configs/{}" -> ServiceReply.bare(view(config(call)));
            case "PUT gateways/{}/provider_configs/{}" -> rotate(call);
            case "DELETE gateways/{}/provider_configs/{}" -> delete(call);
            default -> throw ApiError.noRoute();
        };
    }

    private ServiceReply list(ServiceRequest call) {
        ListPage page = ListPage.of(context, call, 100);
        List<ObjectNode> configs = new ArrayList<>();
        if (account.gateways().has(call.id(0))) {
            configs.addAll(account.configs(call.id(0)).rows());
            configs.removeIf(config -> lagging.remove(Json.text(config, "id")));
        }
        return page.reply(configs, this::listed);
    }

    private ServiceReply create(ObjectNode gateway, JsonNode body) {
        KeySlot slot = KeySlot.of(Json.text(gateway, "id"), body);
        boolean isDefault = body.path("default_config").asBoolean();
        List<ObjectNode> rivals = slot.providerConfigs(account).stream()
                .filter(other -> isDefault && other.path("default_config").asBoolean())
                .toList();
        if (context.has(Quirk.CONFIG_NEEDS_AUTHENTICATION)
                && !gateway.path("authentication").asBoolean()) {
            throw ApiError.invalid("Provider keys need a gateway with authentication");
        }
        if (slot.config(account).isPresent()) {
            throw ApiError.invalid("A config for this provider and alias already exists");
        }
        if (context.has(Quirk.SECOND_DEFAULT_REFUSED) && !rivals.isEmpty()) {
            throw ApiError.invalid("This provider has another default config");
        }
        ObjectNode secret = secretFor(slot, Json.text(gateway, "store_id"), body);
        vault.bind(secret);
        if (context.has(Quirk.SECOND_DEFAULT_DEMOTES)) {
            rivals.forEach(rival -> rival.put("default_config", false));
        }
        ObjectNode config = Json.object()
                .put("id", Ids.uuid())
                .put("gateway_id", slot.gateway())
                .put("provider_slug", slot.provider())
                .put("alias", slot.alias())
                .put("default_config", isDefault)
                .put("secret_id", Json.text(secret, "id"))
                .put("secret_preview", CredentialFields.MASK)
                .put("modified_at", context.now())
                .put("rate_limit_period", body.path("rate_limit_period").asLong(DEFAULT_PERIOD))
                .putNull("last_used_at")
                .set("rate_limit", body.get("rate_limit"));
        account.configs(slot.gateway()).put(config);
        if (context.has(Quirk.CONFIG_LIST_LAG)) {
            lagging.add(Json.text(config, "id"));
        }
        return ServiceReply.bare(view(config));
    }

    private ObjectNode secretFor(KeySlot slot, String store, JsonNode body) {
        if (!account.stores().has(store)) {
            throw ApiError.invalid("The gateway has no Secrets Store attached");
        }
        if (body.has("secret")) {
            ObjectNode fields = Json.object().put("name", slot.secretName()).put("value", Json.text(body, "secret"));
            fields.putArray("scopes").add(KeySlot.SCOPE);
            return vault.create(store, fields);
        }
        return slot.secret(account)
                .filter(vault::isUsable)
                .filter(secret ->
                        !body.has("secret_id") || body.path("secret_id").equals(secret.path("id")))
                .orElseThrow(() -> secretNotFound(slot));
    }

    private ServiceReply rotate(ServiceRequest call) {
        ObjectNode config = config(call);
        String value = Json.text(call.body(RequestSchema.of("provider-configs", "newKey")), "secret");
        KeySlot slot = KeySlot.of(call.id(0), config);
        vault.patch(
                slot.secret(account).orElseThrow(() -> secretNotFound(slot)),
                Json.object().put("value", value));
        return ServiceReply.bare(view(config.put("modified_at", context.now())));
    }

    private ServiceReply delete(ServiceRequest call) {
        ObjectNode config = config(call);
        account.configs(call.id(0)).remove(config);
        if (!context.has(Quirk.CONFIG_DELETE_KEEPS_SECRET)) {
            vault.find(Json.text(config, "secret_id")).ifPresent(vault::delete);
        }
        return ServiceReply.bare(view(config));
    }

    private ObjectNode config(ServiceRequest call) {
        context.gateway(call.id(0));
        return account.configs(call.id(0)).find(call.id(1)).orElseThrow(ApiError::notFound);
    }

    private ObjectNode listed(ObjectNode config) {
        boolean blank = context.has(Quirk.DEFAULT_ALIAS_LISTS_EMPTY)
                && Json.text(config, "alias").equals("default");
        return blank ? view(config).put("alias", "") : view(config);
    }

    private ObjectNode view(ObjectNode config) {
        ObjectNode view = Table.shown(config);
        if (!context.has(Quirk.BOOLEAN_DEFAULT_CONFIG)) {
            view.put("default_config", config.path("default_config").asInt());
        }
        if (context.has(Quirk.NO_LAST_USED)) {
            view.remove("last_used_at");
        }
        return view;
    }

    private static ApiError secretNotFound(KeySlot slot) {
        return ApiError.invalid("The secret " + slot.secretName() + " was not found in the gateway's store");
    }
}
