package dev.stack.cloudflare.sandbox.secrets;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.sandbox.Quirk;
import dev.stack.cloudflare.sandbox.wire.ApiError;
import dev.stack.cloudflare.sandbox.wire.ListPage;
import dev.stack.cloudflare.sandbox.wire.ServiceReply;
import dev.stack.cloudflare.sandbox.wire.ServiceRequest;
import dev.stack.core.value.Json;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** The secrets of one store. */
record SecretsApi(ServiceRequest call, String store, SecretLifecycle vault) {
    private static final int SMALL_BATCH = 10;

    ServiceReply answer() {
        String id = call.id(1);
        return switch (call.route()) {
            case "GET stores/{}/secrets" -> list();
            case "POST stores/{}/secrets" -> create(call.body("secrets", "batch"));
            case "DELETE stores/{}/secrets" ->
                delete(Json.texts(call.body("secrets", "ids").path("ids")));
            case "GET stores/{}/secrets/{}" -> read(id);
            case "PATCH stores/{}/secrets/{}" -> shown(vault.patch(secret(id), call.body("secrets", "change")));
            case "DELETE stores/{}/secrets/{}" -> delete(List.of(id));
            case "POST stores/{}/secrets/{}/duplicate" ->
                shown(vault.duplicate(secret(id), call.body("secrets", "copy")));
            default -> throw ApiError.noRoute();
        };
    }

    private ServiceReply list() {
        String order = call.choice("order", "created", "name", "comment", "modified", "status");
        String direction = call.choice("direction", "desc", "asc");
        List<ObjectNode> found = call.account().secrets.where("store_id", store).stream()
                .filter(this::matches)
                .toList();
        // These two exist only in the view; for any other order, one page of views is enough.
        if (order.equals("status") || order.equals("modified")) {
            return call.page(
                    ListPage.sorted(found.stream().map(vault::view).toList(), order, direction), 100, view -> view);
        }
        return call.page(ListPage.sorted(found, order, direction), 100, vault::view);
    }

    private boolean matches(JsonNode secret) {
        String search = call.query("search");
        String scopes = call.query("scopes");
        return (Json.text(secret, "name").contains(search)
                        || Json.text(secret, "comment").contains(search))
                && (scopes.isEmpty()
                        || !Collections.disjoint(Json.texts(secret.path("scopes")), List.of(scopes.split(",", -1))));
    }

    private ServiceReply create(JsonNode batch) {
        if (call.has(Quirk.SMALL_BATCHES) && batch.size() > SMALL_BATCH) {
            throw new ApiError(400, 1001, "too_many_secrets_in_request: max " + SMALL_BATCH);
        }
        List<ObjectNode> created = new ArrayList<>();
        try {
            batch.forEach(fields -> created.add(vault.create(store, fields)));
        } catch (ApiError refusal) {
            if (!call.has(Quirk.BATCH_NOT_ATOMIC)) {
                created.forEach(call.account()::removeSecret);
            }
            throw refusal;
        }
        if (call.has(Quirk.SECRET_READ_LAG)) {
            created.forEach(secret -> call.context().lagging().add(Json.text(secret, "id")));
        }
        if (call.has(Quirk.BATCH_REVERSED)) {
            Collections.reverse(created);
        }
        return call.ok(Json.array().addAll(created.stream().map(vault::view).toList()));
    }

    private ServiceReply read(String id) {
        if (call.context().lagging().remove(id)) {
            throw notFound();
        }
        return shown(secret(id));
    }

    private ServiceReply shown(ObjectNode secret) {
        return call.ok(vault.view(secret));
    }

    private ServiceReply delete(List<String> ids) {
        List<ObjectNode> secrets = ids.stream().map(this::secret).toList();
        if (call.has(Quirk.SECRET_IN_USE_UNDELETABLE) && isAnyInUse(ids)) {
            throw new ApiError(409, 1003, "secret_in_use");
        }
        secrets.forEach(vault::delete);
        return ServiceReply.json(202, call.envelope(NullNode.getInstance()));
    }

    private boolean isAnyInUse(List<String> ids) {
        return call.account().gateways.rows().stream()
                .flatMap(gateway -> call.account().configs.of(Json.text(gateway, "id")).rows().stream())
                .anyMatch(config -> ids.contains(Json.text(config, "secret_id")));
    }

    private ObjectNode secret(String id) {
        return vault.find(id).filter(Json.has("store_id", store)).orElseThrow(SecretsApi::notFound);
    }

    private static ApiError notFound() {
        return new ApiError(404, 1001, "secret_not_found");
    }
}
