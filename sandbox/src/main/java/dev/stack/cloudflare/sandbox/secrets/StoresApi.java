package dev.stack.cloudflare.sandbox.secrets;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.sandbox.Quirk;
import dev.stack.cloudflare.sandbox.storage.AccountData;
import dev.stack.cloudflare.sandbox.storage.Ids;
import dev.stack.cloudflare.sandbox.storage.Table;
import dev.stack.cloudflare.sandbox.wire.ApiError;
import dev.stack.cloudflare.sandbox.wire.ListPage;
import dev.stack.cloudflare.sandbox.wire.ServiceReply;
import dev.stack.cloudflare.sandbox.wire.ServiceRequest;
import dev.stack.core.value.Json;
import java.util.List;

/** The front of {@code secrets_store}: the stores and the quota. */
public record StoresApi(ServiceRequest call) {
    public ServiceReply answer() {
        if (call.target().segment(2).equals("secrets")) {
            return new SecretsApi(call, Json.text(store(), "id"), new SecretLifecycle(call.context())).answer();
        }
        return switch (call.route()) {
            case "GET quota" -> quota();
            case "GET stores" -> list();
            case "POST stores" -> create(call.body("secrets", "newStore"));
            case "GET stores/{}" -> call.ok(store());
            case "DELETE stores/{}" -> delete(store());
            default -> throw ApiError.noRoute();
        };
    }

    private ObjectNode store() {
        return call.account().stores.find(call.id(0)).orElseThrow(() -> new ApiError(404, 1001, "store_not_found"));
    }

    private ServiceReply quota() {
        if (call.has(Quirk.QUOTA_FORBIDDEN)) {
            throw ApiError.forbidden();
        }
        ObjectNode result = Json.object();
        result.putObject("secrets")
                .put("quota", call.context().options().secretQuota())
                .put("usage", call.account().liveSecrets().size());
        return call.ok(result);
    }

    private ServiceReply list() {
        String order = call.choice("order", "created", "name", "modified");
        String direction = call.choice("direction", "desc", "asc");
        return call.page(ListPage.sorted(call.account().stores.rows(), order, direction), 100, Table::shown);
    }

    private ServiceReply create(JsonNode body) {
        Table stores = call.account().stores;
        if (stores.size() >= call.context().options().storeLimit()) {
            throw new ApiError(400, 1003, "maximum_stores_exceeded");
        }
        String now = call.context().now();
        ObjectNode store = Json.object()
                .put("id", Ids.hex())
                .put("name", Json.text(body, "name"))
                .put("created", now)
                .put("modified", now);
        return call.ok(stores.put(store));
    }

    private ServiceReply delete(ObjectNode store) {
        List<ObjectNode> secrets = call.account().secrets.where("store_id", call.id(0));
        if (call.choice("force", "false", "true").equals("false")
                && !secrets.stream().allMatch(AccountData::isDeleted)) {
            throw new ApiError(409, 1003, "store_not_empty");
        }
        secrets.forEach(call.account()::removeSecret);
        call.account().stores.remove(store);
        return call.ok(NullNode.getInstance());
    }
}
