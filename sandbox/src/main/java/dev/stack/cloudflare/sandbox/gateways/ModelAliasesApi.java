package dev.stack.cloudflare.sandbox.gateways;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.sandbox.storage.Ids;
import dev.stack.cloudflare.sandbox.storage.Table;
import dev.stack.cloudflare.sandbox.wire.ApiError;
import dev.stack.cloudflare.sandbox.wire.EndpointContext;
import dev.stack.cloudflare.sandbox.wire.ListPage;
import dev.stack.cloudflare.sandbox.wire.RequestSchema;
import dev.stack.cloudflare.sandbox.wire.ServiceReply;
import dev.stack.cloudflare.sandbox.wire.ServiceRequest;
import dev.stack.core.value.Json;

/** A gateway's model aliases, each a pool of models that a client asks for as {@code custom/<name>}. */
record ModelAliasesApi(EndpointContext context, ServiceRequest call, Table aliases) {
    private static final int MOST_ALIASES = 100;
    private static final RequestSchema ALIAS = RequestSchema.of("model-aliases", "alias");

    static ServiceReply handle(EndpointContext context, ServiceRequest call) {
        context.gateway(call.id(0));
        return new ModelAliasesApi(context, call, context.account().modelAliases(call.id(0))).answer();
    }

    private ServiceReply answer() {
        return switch (call.route()) {
            case "GET gateways/{}/model_aliases" ->
                ListPage.of(context, call, MOST_ALIASES, MOST_ALIASES)
                        .reply(ListPage.sorted(aliases.rows(), "name", "asc"), Table::shown);
            case "POST gateways/{}/model_aliases" -> {
                if (aliases.size() >= MOST_ALIASES) {
                    throw ApiError.invalid("A gateway has at most " + MOST_ALIASES + " model aliases");
                }
                yield save(Json.object()
                        .put("id", Ids.uuid())
                        .put("gateway_id", call.id(0))
                        .put("created_at", context.epochSeconds()));
            }
            case "GET gateways/{}/model_aliases/{}" -> ServiceReply.bare(alias());
            case "PUT gateways/{}/model_aliases/{}" ->
                save(alias().deepCopy().retain("id", "gateway_id", "created_at"));
            case "DELETE gateways/{}/model_aliases/{}" -> {
                ObjectNode alias = alias();
                aliases.remove(alias);
                yield ServiceReply.bare(alias);
            }
            default -> throw ApiError.noRoute();
        };
    }

    private ServiceReply save(ObjectNode alias) {
        alias.put("updated_at", context.epochSeconds()).setAll(ALIAS.known(call.body(ALIAS)));
        if (alias.path("routing").isEmpty()) {
            alias.remove("routing");
        }
        if (aliases.rows().stream()
                .anyMatch(other -> other.path("name").equals(alias.path("name"))
                        && !other.path("id").equals(alias.path("id")))) {
            throw ApiError.invalid("A model alias with this name already exists");
        }
        aliases.put(alias);
        return ServiceReply.bare(alias);
    }

    private ObjectNode alias() {
        return aliases.find(call.id(1)).orElseThrow(ApiError::notFound);
    }
}
