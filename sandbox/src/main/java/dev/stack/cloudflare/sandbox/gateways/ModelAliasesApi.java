package dev.stack.cloudflare.sandbox.gateways;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.sandbox.storage.Ids;
import dev.stack.cloudflare.sandbox.storage.Table;
import dev.stack.cloudflare.sandbox.wire.ApiError;
import dev.stack.cloudflare.sandbox.wire.ListPage;
import dev.stack.cloudflare.sandbox.wire.RequestSchema;
import dev.stack.cloudflare.sandbox.wire.ServiceReply;
import dev.stack.cloudflare.sandbox.wire.ServiceRequest;
import dev.stack.core.value.Json;

/** A gateway's model aliases, each a pool of models that a client asks for as {@code custom/<name>}. */
record ModelAliasesApi(ServiceRequest call, Table aliases) {
    private static final int MOST_ALIASES = 100;
    private static final RequestSchema ALIAS = RequestSchema.of("model-aliases", "alias");

    ServiceReply answer() {
        return switch (call.route()) {
            case "GET gateways/{}/model_aliases" ->
                ListPage.of(call, MOST_ALIASES, MOST_ALIASES)
                        .reply(ListPage.sorted(aliases.rows(), "name", "asc"), Table::shown);
            case "POST gateways/{}/model_aliases" -> {
                if (aliases.size() >= MOST_ALIASES) {
                    throw ApiError.invalid("A gateway has at most " + MOST_ALIASES + " model aliases");
                }
                yield save(Json.object()
                        .put("id", Ids.uuid())
                        .put("gateway_id", call.id(0))
                        .put("created_at", call.context().epochSeconds()));
            }
            case "GET gateways/{}/model_aliases/{}" -> call.ok(alias());
            case "PUT gateways/{}/model_aliases/{}" ->
                save(alias().deepCopy().retain("id", "gateway_id", "created_at"));
            case "DELETE gateways/{}/model_aliases/{}" -> call.ok(aliases.remove(alias()));
            default -> throw ApiError.noRoute();
        };
    }

    private ServiceReply save(ObjectNode alias) {
        alias.put("updated_at", call.context().epochSeconds()).setAll(ALIAS.known(call.body(ALIAS)));
        if (alias.path("routing").isEmpty()) {
            alias.remove("routing");
        }
        if (aliases.isTaken("name", Json.text(alias, "name"), alias)) {
            throw ApiError.invalid("A model alias with this name already exists");
        }
        return call.ok(aliases.put(alias));
    }

    private ObjectNode alias() {
        return call.row(aliases, 1);
    }
}
