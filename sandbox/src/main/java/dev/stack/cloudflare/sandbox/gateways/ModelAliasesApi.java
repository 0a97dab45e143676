package dev.stack.cloudflare.sandbox.gateways;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.sandbox.storage.Ids;
import dev.stack.cloudflare.sandbox.storage.Table;
import dev.stack.cloudflare.sandbox.wire.ApiError;
import dev.stack.cloudflare.sandbox.wire.EndpointContext;
import dev.stack.cloudflare.sandbox.wire.JsonShape;
import dev.stack.cloudflare.sandbox.wire.JsonShapes;
import dev.stack.cloudflare.sandbox.wire.ListPage;
import dev.stack.cloudflare.sandbox.wire.ServiceReply;
import dev.stack.cloudflare.sandbox.wire.ServiceRequest;
import dev.stack.core.value.Json;
import java.util.regex.Pattern;

/** A gateway's model aliases, each a pool of models that a client asks for as {@code custom/<name>}. */
record ModelAliasesApi(EndpointContext context, ServiceRequest call, Table aliases) {
    private static final int MOST_ALIASES = 100;
    private static final int MOST_MODELS = 50;

    private static final JsonShape MODEL = JsonShape.object()
            .with("model", new JsonShape.Matching(Pattern.compile("(?!custom/).+"), 256))
            .maybe("providers", JsonShapes.NAME.list())
            .closed();
    private static final JsonShape ROUTING = JsonShape.object()
            .maybe("algorithm", JsonShape.oneOf("preferred", "smart"))
            .maybe("mode", JsonShape.oneOf("cost", "best"))
            .closed();
    private static final JsonShape.Members ALIAS = JsonShape.object()
            .with("name", new JsonShape.Matching(Pattern.compile("[a-z0-9]+(?:[._-][a-z0-9]+)*"), 64))
            .with("models", new JsonShape.ListOf(MODEL, 1, MOST_MODELS))
            .maybe("routing", ROUTING.orNull())
            .closed();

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
                        .put("created_at", seconds()));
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
        alias.put("updated_at", seconds()).setAll(ALIAS.known(call.body(ALIAS)));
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

    private long seconds() {
        return context.time().now().getEpochSecond();
    }
}
