package dev.stack.cloudflare.sandbox.secrets;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.sandbox.Quirk;
import dev.stack.cloudflare.sandbox.storage.Account;
import dev.stack.cloudflare.sandbox.wire.Call;
import dev.stack.cloudflare.sandbox.wire.Context;
import dev.stack.cloudflare.sandbox.wire.Page;
import dev.stack.cloudflare.sandbox.wire.Refusal;
import dev.stack.cloudflare.sandbox.wire.Reply;
import dev.stack.cloudflare.sandbox.wire.Shape;
import dev.stack.cloudflare.sandbox.wire.Shapes;
import dev.stack.core.value.Json;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The front of {@code secrets_store}, and the secrets of a store. */
public final class SecretsApi {
    private static final int SMALL_BATCH = 10;
    private static final Shape.Members DETAILS = Shape.object()
            .maybe("scopes", Shapes.TEXTS.orNull())
            .maybe("comment", Shapes.TEXT)
            .closed();
    private static final Shape BATCH =
            new Shape.ListOf(DETAILS.with("name", Shapes.TEXT).with("value", Shapes.TEXT), 1, Integer.MAX_VALUE);
    private static final Shape CHANGE = DETAILS.maybe("value", Shapes.TEXT);
    private static final Shape COPY = DETAILS.with("name", Shapes.TEXT);
    private static final Shape IDS = Shape.object().with("ids", Shapes.TEXTS).closed();

    private final Context context;
    private final Vault vault;

    /** Kept apart from the account, so that a read never changes what is stored. */
    private final Set<String> lagging = new HashSet<>();

    public SecretsApi(Context context) {
        this.context = context;
        this.vault = new Vault(context);
    }

    public Reply handle(Call call) {
        if (!call.target().segment(2).equals("secrets")) {
            return new StoresApi(context).handle(call);
        }
        String store = Json.text(StoresApi.store(context, call), "id");
        return switch (call.route()) {
            case "GET stores/{}/secrets" -> list(store, call);
            case "POST stores/{}/secrets" -> create(store, call.body(BATCH));
            case "DELETE stores/{}/secrets" ->
                delete(store, Json.texts(call.body(IDS).path("ids")));
            case "GET stores/{}/secrets/{}" -> read(store, call.id(1));
            case "PATCH stores/{}/secrets/{}" -> patch(secret(store, call.id(1)), call.body(CHANGE));
            case "DELETE stores/{}/secrets/{}" -> delete(store, List.of(call.id(1)));
            case "POST stores/{}/secrets/{}/duplicate" ->
                Reply.full(vault.view(vault.duplicate(secret(store, call.id(1)), call.body(COPY))));
            default -> throw Refusal.noRoute();
        };
    }

    private Reply list(String store, Call call) {
        String order = call.choice("order", "created", "name", "comment", "modified", "status");
        String direction = call.choice("direction", "desc", "asc");
        List<ObjectNode> found = context.account().secrets().rows().stream()
                .filter(secret -> Json.text(secret, "store_id").equals(store) && matches(secret, call))
                .toList();
        Page page = Page.of(context, call, 100);
        // These two exist only in the view; for any other order, one page of views is enough.
        if (order.equals("status") || order.equals("modified")) {
            return page.reply(Page.sorted(found.stream().map(vault::view).toList(), order, direction), view -> view);
        }
        return page.reply(Page.sorted(found, order, direction), vault::view);
    }

    private static boolean matches(JsonNode secret, Call call) {
        String search = call.query("search");
        String scopes = call.query("scopes");
        return (Json.text(secret, "name").contains(search)
                        || Json.text(secret, "comment").contains(search))
                && (scopes.isEmpty()
                        || !Collections.disjoint(Json.texts(secret.path("scopes")), List.of(scopes.split(",", -1))));
    }

    private Reply create(String store, JsonNode batch) {
        if (context.has(Quirk.SMALL_BATCHES) && batch.size() > SMALL_BATCH) {
            throw new Refusal(400, 1001, "too_many_secrets_in_request: max " + SMALL_BATCH);
        }
        List<ObjectNode> created = new ArrayList<>();
        try {
            batch.forEach(fields -> created.add(vault.create(store, fields)));
        } catch (Refusal refusal) {
            if (!context.has(Quirk.BATCH_NOT_ATOMIC)) {
                created.forEach(secret -> context.account().removeSecret(secret, false));
            }
            throw refusal;
        }
        if (context.has(Quirk.SECRET_READ_LAG)) {
            created.forEach(secret -> lagging.add(Json.text(secret, "id")));
        }
        if (context.has(Quirk.BATCH_REVERSED)) {
            Collections.reverse(created);
        }
        return Reply.full(Json.array().addAll(created.stream().map(vault::view).toList()));
    }

    private Reply read(String store, String id) {
        if (lagging.remove(id)) {
            throw notFound();
        }
        return Reply.full(vault.view(secret(store, id)));
    }

    private Reply patch(ObjectNode secret, JsonNode change) {
        vault.patch(secret, change);
        return Reply.full(vault.view(secret));
    }

    private Reply delete(String store, List<String> ids) {
        List<ObjectNode> secrets = ids.stream().map(id -> secret(store, id)).toList();
        if (context.has(Quirk.SECRET_IN_USE_UNDELETABLE) && isAnyInUse(ids)) {
            throw new Refusal(409, 1003, "secret_in_use");
        }
        secrets.forEach(vault::delete);
        return Reply.json(202, Reply.fullEnvelope(NullNode.getInstance()));
    }

    private boolean isAnyInUse(List<String> ids) {
        Account account = context.account();
        return account.gateways().rows().stream()
                .flatMap(gateway -> account.configs(Json.text(gateway, "id")).rows().stream())
                .anyMatch(config -> ids.contains(Json.text(config, "secret_id")));
    }

    private ObjectNode secret(String store, String id) {
        return vault.find(id)
                .filter(secret -> Json.text(secret, "store_id").equals(store))
                .orElseThrow(SecretsApi::notFound);
    }

    private static Refusal notFound() {
        return new Refusal(404, 1001, "secret_not_found");
    }
}
