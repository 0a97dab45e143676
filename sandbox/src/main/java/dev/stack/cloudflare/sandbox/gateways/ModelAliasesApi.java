package dev.stack.cloudflare.sandbox.gateways;

import com.fasterxml.jackson.databind.node.ObjectNode;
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
import java.util.regex.Pattern;

/** A gateway's model aliases, each a pool of models that a client asks for as {@code custom/<name>}. */
record ModelAliasesApi(Context context, Call call, Table aliases) {
    private static final int MOST_ALIASES = 100;
    private static final int MOST_MODELS = 50;

    private static final Shape MODEL = Shape.object()
            .with("model", new Shape.Matching(Pattern.compile("(?!custom/).+"), 256))
            .maybe("providers", Shapes.NAME.list())
            .closed();
    private static final Shape ROUTING = Shape.object()
            .maybe("algorithm", Shape.oneOf("preferred", "smart"))
            .maybe("mode", Shape.oneOf("cost", "best"))
            .closed();
    private static final Shape.Members ALIAS = Shape.object()
            .with("name", new Shape.Matching(Pattern.compile("[a-z0-9]+(?:[._-][a-z0-9]+)*"), 64))
            .with("models", new Shape.ListOf(MODEL, 1, MOST_MODELS))
            .maybe("routing", ROUTING.orNull())
            .closed();

    static Reply handle(Context context, Call call) {
        context.gateway(call.id(0));
        return new ModelAliasesApi(context, call, context.account().modelAliases(call.id(0))).answer();
    }

    private Reply answer() {
        return switch (call.route()) {
            case "GET gateways/{}/model_aliases" ->
                Page.of(context, call, MOST_ALIASES, MOST_ALIASES)
                        .reply(Page.sorted(aliases.rows(), "name", "asc"), Table::shown);
            case "POST gateways/{}/model_aliases" -> {
                if (aliases.size() >= MOST_ALIASES) {
                    throw Refusal.invalid("A gateway has at most " + MOST_ALIASES + " model aliases");
                }
                yield save(Json.object()
                        .put("id", Ids.uuid())
                        .put("gateway_id", call.id(0))
                        .put("created_at", seconds()));
            }
            case "GET gateways/{}/model_aliases/{}" -> Reply.bare(alias());
            case "PUT gateways/{}/model_aliases/{}" ->
                save(alias().deepCopy().retain("id", "gateway_id", "created_at"));
            case "DELETE gateways/{}/model_aliases/{}" -> {
                ObjectNode alias = alias();
                aliases.remove(alias);
                yield Reply.bare(alias);
            }
            default -> throw Refusal.noRoute();
        };
    }

    private Reply save(ObjectNode alias) {
        alias.put("updated_at", seconds()).setAll(ALIAS.known(call.body(ALIAS)));
        if (alias.path("routing").isEmpty()) {
            alias.remove("routing");
        }
        if (aliases.rows().stream()
                .anyMatch(other -> other.path("name").equals(alias.path("name"))
                        && !other.path("id").equals(alias.path("id")))) {
            throw Refusal.invalid("A model alias with this name already exists");
        }
        aliases.put(alias);
        return Reply.bare(alias);
    }

    private ObjectNode alias() {
        return aliases.find(call.id(1)).orElseThrow(Refusal::notFound);
    }

    private long seconds() {
        return context.time().now().getEpochSecond();
    }
}
