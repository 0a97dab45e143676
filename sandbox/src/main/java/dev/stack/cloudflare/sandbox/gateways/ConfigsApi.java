package dev.stack.cloudflare.sandbox.gateways;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.sandbox.Quirk;
import dev.stack.cloudflare.sandbox.secrets.Vault;
import dev.stack.cloudflare.sandbox.storage.Account;
import dev.stack.cloudflare.sandbox.storage.Credentials;
import dev.stack.cloudflare.sandbox.storage.Ids;
import dev.stack.cloudflare.sandbox.storage.Table;
import dev.stack.cloudflare.sandbox.wire.Call;
import dev.stack.cloudflare.sandbox.wire.Context;
import dev.stack.cloudflare.sandbox.wire.Page;
import dev.stack.cloudflare.sandbox.wire.Refusal;
import dev.stack.cloudflare.sandbox.wire.Reply;
import dev.stack.cloudflare.sandbox.wire.Shape;
import dev.stack.cloudflare.sandbox.wire.Shapes;
import dev.stack.core.value.Json;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** A gateway's provider configs, each of which binds a secret to a provider and an alias. */
final class ConfigsApi {
    private static final int DEFAULT_PERIOD = 60;
    private static final Shape NEW_KEY =
            Shape.object().with("secret", Shapes.NAME).closed();
    private static final Shape NEW_CONFIG = Shape.object()
            .with("provider_slug", Shapes.NAME)
            .with("alias", Shapes.NAME)
            .with("default_config", Shapes.FLAG)
            .maybe("secret", Shapes.NAME)
            .maybe("secret_id", Shapes.NAME)
            .maybe("rate_limit", Shapes.COUNT)
            .maybe("rate_limit_period", Shapes.COUNT)
            .closed();

    private final Context context;
    private final Account account;
    private final Vault vault;

    /** Kept apart from the account, so that a read never changes what is stored. */
    private final Set<String> lagging = new HashSet<>();

    ConfigsApi(Context context) {
        this.context = context;
        this.account = context.account();
        this.vault = new Vault(context);
    }

    Reply handle(Call call) {
        return switch (call.route()) {
            case "GET gateways/{}/provider_configs" -> list(call);
            case "POST gateways/{}/provider_configs" -> create(context.gateway(call.id(0)), call.body(NEW_CONFIG));
            case "GET gateways/{}/provider_configs/{}" -> Reply.bare(view(config(call)));
            case "PUT gateways/{}/provider_configs/{}" -> rotate(call);
            case "DELETE gateways/{}/provider_configs/{}" -> delete(call);
            default -> throw Refusal.noRoute();
        };
    }

    private Reply list(Call call) {
        Page page = Page.of(context, call, 100);
        List<ObjectNode> configs = new ArrayList<>();
        if (account.gateways().has(call.id(0))) {
            configs.addAll(account.configs(call.id(0)).rows());
            configs.removeIf(config -> lagging.remove(Json.text(config, "id")));
        }
        return page.reply(configs, this::listed);
    }

    private Reply create(ObjectNode gateway, JsonNode body) {
        KeySlot slot = KeySlot.of(Json.text(gateway, "id"), body);
        boolean isDefault = body.path("default_config").asBoolean();
        List<ObjectNode> rivals = slot.providerConfigs(account).stream()
                .filter(other -> isDefault && other.path("default_config").asBoolean())
                .toList();
        if (context.has(Quirk.CONFIG_NEEDS_AUTHENTICATION)
                && !gateway.path("authentication").asBoolean()) {
            throw Refusal.invalid("Provider keys need a gateway with authentication");
        }
        if (slot.config(account).isPresent()) {
            throw Refusal.invalid("A config for this provider and alias already exists");
        }
        if (context.has(Quirk.SECOND_DEFAULT_REFUSED) && !rivals.isEmpty()) {
            throw Refusal.invalid("This provider has another default config");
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
                .put("secret_preview", Credentials.MASK)
                .put("modified_at", context.now())
                .put("rate_limit_period", body.path("rate_limit_period").asLong(DEFAULT_PERIOD))
                .putNull("last_used_at")
                .set("rate_limit", body.get("rate_limit"));
        account.configs(slot.gateway()).put(config);
        if (context.has(Quirk.CONFIG_LIST_LAG)) {
            lagging.add(Json.text(config, "id"));
        }
        return Reply.bare(view(config));
    }

    private ObjectNode secretFor(KeySlot slot, String store, JsonNode body) {
        if (!account.stores().has(store)) {
            throw Refusal.invalid("The gateway has no Secrets Store attached");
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

    private Reply rotate(Call call) {
        ObjectNode config = config(call);
        String value = Json.text(call.body(NEW_KEY), "secret");
        KeySlot slot = KeySlot.of(call.id(0), config);
        vault.patch(
                slot.secret(account).orElseThrow(() -> secretNotFound(slot)),
                Json.object().put("value", value));
        return Reply.bare(view(config.put("modified_at", context.now())));
    }

    private Reply delete(Call call) {
        ObjectNode config = config(call);
        account.configs(call.id(0)).remove(config);
        if (context.has(Quirk.CONFIG_DELETE_TAKES_SECRET)) {
            vault.find(Json.text(config, "secret_id")).ifPresent(vault::delete);
        }
        return Reply.bare(view(config));
    }

    private ObjectNode config(Call call) {
        context.gateway(call.id(0));
        return account.configs(call.id(0)).find(call.id(1)).orElseThrow(Refusal::notFound);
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

    private static Refusal secretNotFound(KeySlot slot) {
        return Refusal.invalid("The secret " + slot.secretName() + " was not found in the gateway's store");
    }
}
