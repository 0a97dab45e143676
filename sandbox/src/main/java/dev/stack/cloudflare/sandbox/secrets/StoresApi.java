package dev.stack.cloudflare.sandbox.secrets;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.sandbox.Quirk;
import dev.stack.cloudflare.sandbox.storage.Account;
import dev.stack.cloudflare.sandbox.storage.Ids;
import dev.stack.cloudflare.sandbox.storage.Table;
import dev.stack.cloudflare.sandbox.wire.Call;
import dev.stack.cloudflare.sandbox.wire.Context;
import dev.stack.cloudflare.sandbox.wire.Page;
import dev.stack.cloudflare.sandbox.wire.Refusal;
import dev.stack.cloudflare.sandbox.wire.Reply;
import dev.stack.cloudflare.sandbox.wire.Shape;
import dev.stack.core.value.Json;
import java.util.List;

/** The Secrets Store's stores and its quota. */
record StoresApi(Context context) {
    private static final Shape NEW_STORE =
            Shape.object().with("name", new Shape.Text(1, 255)).closed();

    Reply handle(Call call) {
        return switch (call.route()) {
            case "GET quota" -> quota();
            case "GET stores" -> list(call);
            case "POST stores" -> create(call.body(NEW_STORE));
            case "GET stores/{}" -> Reply.full(store(context, call));
            case "DELETE stores/{}" -> delete(call);
            default -> throw Refusal.noRoute();
        };
    }

    static ObjectNode store(Context context, Call call) {
        return context.account().stores().find(call.id(0)).orElseThrow(() -> new Refusal(404, 1001, "store_not_found"));
    }

    private Reply quota() {
        if (context.has(Quirk.QUOTA_FORBIDDEN)) {
            throw Refusal.forbidden();
        }
        ObjectNode result = Json.object();
        result.putObject("secrets")
                .put("quota", context.options().secretQuota())
                .put("usage", context.account().liveSecrets().size());
        return Reply.full(result);
    }

    private Reply list(Call call) {
        List<ObjectNode> stores = Page.sorted(
                context.account().stores().rows(),
                call.choice("order", "created", "name", "modified"),
                call.choice("direction", "desc", "asc"));
        return Page.of(context, call, 100).reply(stores, Table::shown);
    }

    private Reply create(JsonNode body) {
        Table stores = context.account().stores();
        if (stores.size() >= context.options().storeLimit()) {
            throw new Refusal(400, 1003, "maximum_stores_exceeded");
        }
        String now = context.now();
        ObjectNode store = Json.object()
                .put("id", Ids.hex())
                .put("name", Json.text(body, "name"))
                .put("created", now)
                .put("modified", now);
        stores.put(store);
        return Reply.full(store);
    }

    private Reply delete(Call call) {
        ObjectNode store = store(context, call);
        List<ObjectNode> secrets = context.account().secrets().rows().stream()
                .filter(secret -> Json.text(secret, "store_id").equals(call.id(0)))
                .toList();
        if (call.choice("force", "false", "true").equals("false")
                && !secrets.stream().allMatch(Account::isDeleted)) {
            throw new Refusal(409, 1003, "store_not_empty");
        }
        secrets.forEach(secret -> context.account().removeSecret(secret, false));
        context.account().stores().remove(store);
        return Reply.full(NullNode.getInstance());
    }
}
