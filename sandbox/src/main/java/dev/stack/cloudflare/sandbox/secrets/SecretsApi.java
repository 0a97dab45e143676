package dev.stack.cloudflare.sandbox.secrets;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.sandbox.Quirk;
import dev.stack.cloudflare.sandbox.storage.AccountData;
import dev.stack.cloudflare.sandbox.wire.ApiError;
import dev.stack.cloudflare.sandbox.wire.EndpointContext;
import dev.stack.cloudflare.sandbox.wire.ListPage;
import dev.stack.cloudflare.sandbox.wire.RequestSchema;
import dev.stack.cloudflare.sandbox.wire.ServiceReply;
import dev.stack.cloudflare.sandbox.wire.ServiceRequest;
import dev.stack.core.value.Json;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The front of {@code secrets_store}, and the secrets of a store. */
public final class SecretsApi {
    private static final int SMALL_BATCH = 10;

    private final EndpointContext context;
    private final SecretLifecycle vault;

    /** Kept apart from the account, so that a read never changes what is stored. */
    private final Set<String> lagging = new HashSet<>();

    public SecretsApi(EndpointContext context) {
        this.context = context;
        this.vault = new SecretLifecycle(context);
    }

    public ServiceReply handle(ServiceRequest call) {
        if (!call.target().segment(2).equals("secrets")) {
            return new StoresApi(context).handle(call);
        }
        String store = Json.text(StoresApi.store(context, call), "id");
        return switch (call.route()) {
            case "GET stores/{}/secrets" -> list(store, call);
            case "POST stores/{}/secrets" -> create(store, call.body(RequestSchema.of("secrets", "batch")));
            case "DELETE stores/{}/secrets" ->
                delete(
                        store,
                        Json.texts(call.body(RequestSchema.of("secrets", "ids")).path("ids")));
            case "GET stores/{}/secrets/{}" -> read(store, call.id(1));
            case "PATCH stores/{}/secrets/{}" ->
                patch(secret(store, call.id(1)), call.body(RequestSchema.of("secrets", "change")));
            case "DELETE stores/{}/secrets/{}" -> delete(store, List.of(call.id(1)));
            case "POST stores/{}/secrets/{}/duplicate" ->
                ServiceReply.full(vault.view(
                        vault.duplicate(secret(store, call.id(1)), call.body(RequestSchema.of("secrets", "copy")))));
            default -> throw ApiError.noRoute();
        };
    }

    private ServiceReply list(String store, ServiceRequest call) {
        String order = call.choice("order", "created", "name", "comment", "modified", "status");
        String direction = call.choice("direction", "desc", "asc");
        List<ObjectNode> found = context.account().secrets().rows().stream()
                .filter(secret -> Json.text(secret, "store_id").equals(store) && matches(secret, call))
                .toList();
        ListPage page = ListPage.of(context, call, 100);
        // These two exist only in the view; for any other order, one page of views is enough.
        if (order.equals("status") || order.equals("modified")) {
            return page.reply(
                    ListPage.sorted(found.stream().map(vault::view).toList(), order, direction), view -> view);
        }
        return page.reply(ListPage.sorted(found, order, direction), vault::view);
    }

    private static boolean matches(JsonNode secret, ServiceRequest call) {
        String search = call.query("search");
        String scopes = call.query("scopes");
        return (Json.text(secret, "name").contains(search)
                        || Json.text(secret, "comment").contains(search))
                && (scopes.isEmpty()
                        || !Collections.disjoint(Json.texts(secret.path("scopes")), List.of(scopes.split(",", -1))));
    }

    private ServiceReply create(String store, JsonNode batch) {
        if (context.has(Quirk.SMALL_BATCHES) && batch.size() > SMALL_BATCH) {
            throw new ApiError(400, 1001, "too_many_secrets_in_request: max " + SMALL_BATCH);
        }
        List<ObjectNode> created = new ArrayList<>();
        try {
            batch.forEach(fields -> created.add(vault.create(store, fields)));
        } catch (ApiError refusal) {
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
        return ServiceReply.full(
                Json.array().addAll(created.stream().map(vault::view).toList()));
    }

    private ServiceReply read(String store, String id) {
        if (lagging.remove(id)) {
            throw notFound();
        }
        return ServiceReply.full(vault.view(secret(store, id)));
    }

    private ServiceReply patch(ObjectNode secret, JsonNode change) {
        vault.patch(secret, change);
        return ServiceReply.full(vault.view(secret));
    }

    private ServiceReply delete(String store, List<String> ids) {
        List<ObjectNode> secrets = ids.stream().map(id -> secret(store, id)).toList();
        if (context.has(Quirk.SECRET_IN_USE_UNDELETABLE) && isAnyInUse(ids)) {
            throw new ApiError(409, 1003, "secret_in_use");
        }
        secrets.forEach(vault::delete);
        return ServiceReply.json(202, ServiceReply.fullEnvelope(NullNode.getInstance()));
    }

    private boolean isAnyInUse(List<String> ids) {
        AccountData account = context.account();
        return account.gateways().rows().stream()
                .flatMap(gateway -> account.configs(Json.text(gateway, "id")).rows().stream())
                .anyMatch(config -> ids.contains(Json.text(config, "secret_id")));
    }

    private ObjectNode secret(String store, String id) {
        return vault.find(id)
                .filter(secret -> Json.text(secret, "store_id").equals(store))
                .orElseThrow(SecretsApi::notFound);
    }

    private static ApiError notFound() {
        return new ApiError(404, 1001, "secret_not_found");
    }
}
