package dev.stack.cloudflare.sandbox.secrets;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.sandbox.Quirk;
import dev.stack.cloudflare.sandbox.storage.AccountData;
import dev.stack.cloudflare.sandbox.storage.Ids;
import dev.stack.cloudflare.sandbox.storage.Table;
import dev.stack.cloudflare.sandbox.wire.ApiError;
import dev.stack.cloudflare.sandbox.wire.EndpointContext;
import dev.stack.cloudflare.sandbox.wire.ListPage;
import dev.stack.cloudflare.sandbox.wire.RequestSchema;
import dev.stack.cloudflare.sandbox.wire.ServiceReply;
import dev.stack.cloudflare.sandbox.wire.ServiceRequest;
import dev.stack.core.value.Json;
import java.util.List;

/** The Secrets Store's stores and its quota. */
record StoresApi(EndpointContext context) {

    ServiceReply handle(ServiceRequest call) {
        return switch (call.route()) {
            case "GET quota" -> quota();
            case "GET stores" -> list(call);
            case "POST stores" -> create(call.body(RequestSchema.of("secrets", "newStore")));
            case "GET stores/{}" -> ServiceReply.full(store(context, call));
            case "DELETE stores/{}" -> delete(call);
            default -> throw ApiError.noRoute();
        };
    }

    static ObjectNode store(EndpointContext context, ServiceRequest call) {
        return context.account()
                .stores()
                .find(call.id(0))
                .orElseThrow(() -> new ApiError(404, 1001, "store_not_found"));
    }

    private ServiceReply quota() {
        if (context.has(Quirk.QUOTA_FORBIDDEN)) {
            throw ApiError.forbidden();
        }
        ObjectNode result = Json.object();
        result.putObject("secrets")
                .put("quota", context.options().secretQuota())
                .put("usage", context.account().liveSecrets().size());
        return ServiceReply.full(result);
    }

    private ServiceReply list(ServiceRequest call) {
        List<ObjectNode> stores = ListPage.sorted(
                context.account().stores().rows(),
                call.choice("order", "created", "name", "modified"),
                call.choice("direction", "desc", "asc"));
        return ListPage.of(context, call, 100).reply(stores, Table::shown);
    }

    private ServiceReply create(JsonNode body) {
        Table stores = context.account().stores();
        if (stores.size() >= context.options().storeLimit()) {
            throw new ApiError(400, 1003, "maximum_stores_exceeded");
        }
        String now = context.now();
        ObjectNode store = Json.object()
                .put("id", Ids.hex())
                .put("name", Json.text(body, "name"))
                .put("created", now)
                .put("modified", now);
        stores.put(store);
        return ServiceReply.full(store);
    }

    private ServiceReply delete(ServiceRequest call) {
        ObjectNode store = store(context, call);
        List<ObjectNode> secrets = context.account().secrets().rows().stream()
                .filter(secret -> Json.text(secret, "store_id").equals(call.id(0)))
                .toList();
        if (call.choice("force", "false", "true").equals("false")
                && !secrets.stream().allMatch(AccountData::isDeleted)) {
            throw new ApiError(409, 1003, "store_not_empty");
        }
        secrets.forEach(secret -> context.account().removeSecret(secret, false));
        context.account().stores().remove(store);
        return ServiceReply.full(NullNode.getInstance());
    }
}
