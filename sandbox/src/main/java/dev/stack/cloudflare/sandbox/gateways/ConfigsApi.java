package dev.stack.cloudflare.sandbox.gateways;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.sandbox.Quirk;
import dev.stack.cloudflare.sandbox.secrets.SecretLifecycle;
import dev.stack.cloudflare.sandbox.storage.CredentialFields;
import dev.stack.cloudflare.sandbox.storage.Ids;
import dev.stack.cloudflare.sandbox.storage.Table;
import dev.stack.cloudflare.sandbox.wire.ApiError;
import dev.stack.cloudflare.sandbox.wire.ServiceReply;
import dev.stack.cloudflare.sandbox.wire.ServiceRequest;
import dev.stack.core.value.Json;
import java.util.List;
import java.util.function.Predicate;

/** A gateway's provider configs, each of which binds a secret to a provider and an alias. */
record ConfigsApi(ServiceRequest call, SecretLifecycle vault) {
    private static final int DEFAULT_PERIOD = 60;

    ServiceReply answer() {
        return switch (call.route()) {
            case "GET gateways/{}/provider_configs" -> call.page(listable(), 100, this::listed);
            case "POST gateways/{}/provider_configs" ->
                call.ok(view(create(call.gateway(), call.body("provider-configs", "newConfig"))));
            case "GET gateways/{}/provider_configs/{}" -> call.ok(view(config()));
            case "PUT gateways/{}/provider_configs/{}" -> call.ok(view(rotate(config())));
            case "DELETE gateways/{}/provider_configs/{}" -> call.ok(view(delete(config())));
            default -> throw ApiError.noRoute();
        };
    }

    private List<ObjectNode> listable() {
        Predicate<ObjectNode> isListed = config -> !call.context().lagging().remove(Json.text(config, "id"));
        boolean exists = call.account().gateways.has(call.id(0));
        return exists ? configs().rows().stream().filter(isListed).toList() : List.of();
    }

    private ObjectNode create(ObjectNode gateway, JsonNode body) {
        KeySlot slot = KeySlot.of(Json.text(gateway, "id"), body);
        boolean isDefault = body.path("default_config").asBoolean();
        List<ObjectNode> rivals = slot.providerConfigs(call.account()).stream()
                .filter(other -> isDefault && other.path("default_config").asBoolean())
                .toList();
        if (call.has(Quirk.CONFIG_NEEDS_AUTHENTICATION)
                && !gateway.path("authentication").asBoolean()) {
            throw ApiError.invalid("Provider keys need a gateway with authentication");
        }
        if (slot.config(call.account()).isPresent()) {
            throw ApiError.invalid("A config for this provider and alias already exists");
        }
        if (call.has(Quirk.SECOND_DEFAULT_REFUSED) && !rivals.isEmpty()) {
            throw ApiError.invalid("This provider has another default config");
        }
        ObjectNode secret = secretFor(slot, Json.text(gateway, "store_id"), body);
        vault.bind(secret);
        if (call.has(Quirk.SECOND_DEFAULT_DEMOTES)) {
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
                .put("modified_at", call.context().now())
                .put("rate_limit_period", body.path("rate_limit_period").asLong(DEFAULT_PERIOD))
                .putNull("last_used_at")
                .set("rate_limit", body.get("rate_limit"));

        if (call.has(Quirk.CONFIG_LIST_LAG)) {
            call.context().lagging().add(Json.text(config, "id"));
        }
        return configs().put(config);
    }

    private ObjectNode secretFor(KeySlot slot, String store, JsonNode body) {
        if (!call.account().stores.has(store)) {
            throw ApiError.invalid("The gateway has no Secrets Store attached");
        }
        if (body.has("secret")) {
            ObjectNode fields = Json.object().put("name", slot.secretName()).put("value", Json.text(body, "secret"));
            fields.putArray("scopes").add(KeySlot.SCOPE);
            return vault.create(store, fields);
        }
        return slot.secret(call.account())
                .filter(vault::isUsable)
                .filter(secret ->
                        !body.has("secret_id") || body.path("secret_id").equals(secret.path("id")))
                .orElseThrow(() -> secretNotFound(slot));
    }

    private ObjectNode rotate(ObjectNode config) {
        String value = Json.text(call.body("provider-configs", "newKey"), "secret");
        KeySlot slot = KeySlot.of(call.id(0), config);
        ObjectNode secret = slot.secret(call.account()).orElseThrow(() -> secretNotFound(slot));
        vault.patch(secret, Json.object().put("value", value));
        return config.put("modified_at", call.context().now());
    }

    private ObjectNode delete(ObjectNode config) {
        if (!call.has(Quirk.CONFIG_DELETE_KEEPS_SECRET)) {
            vault.deleteBehind(config);
        }
        return configs().remove(config);
    }

    private Table configs() {
        return call.table(call.account().configs);
    }

    private ObjectNode config() {
        return call.row(configs(), 1);
    }

    private ObjectNode listed(ObjectNode config) {
        boolean blank = call.has(Quirk.DEFAULT_ALIAS_LISTS_EMPTY)
                && Json.text(config, "alias").equals("default");
        return blank ? view(config).put("alias", "") : view(config);
    }

    private ObjectNode view(ObjectNode config) {
        ObjectNode view = Table.shown(config);
        if (!call.has(Quirk.BOOLEAN_DEFAULT_CONFIG)) {
            view.put("default_config", config.path("default_config").asInt());
        }
        if (call.has(Quirk.NO_LAST_USED)) {
            view.remove("last_used_at");
        }
        return view;
    }

    private static ApiError secretNotFound(KeySlot slot) {
        return ApiError.invalid("The secret " + slot.secretName() + " was not found in the gateway's store");
    }
}
