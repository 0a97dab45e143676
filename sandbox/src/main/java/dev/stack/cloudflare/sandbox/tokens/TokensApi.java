package dev.stack.cloudflare.sandbox.tokens;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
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
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** The account's API tokens. */
public record TokensApi(Context context) {
    private static final Shape POLICY = Shape.object()
            .maybe("id", Shapes.NAME)
            .with("effect", Shape.oneOf("allow", "deny"))
            .with("permission_groups", new Shape.ListOf(Shape.object().with("id", Shapes.NAME), 1, Integer.MAX_VALUE))
            .with("resources", Shape.object())
            .closed();
    private static final Shape.Members NEW_TOKEN = Shape.object()
            .with("name", new Shape.Text(1, 120))
            .with("policies", new Shape.ListOf(POLICY, 1, Integer.MAX_VALUE))
            .maybe("condition", Shape.object())
            .maybe("expires_on", Shapes.TIME)
            .maybe("not_before", Shapes.TIME);
    private static final Shape.Members REPLACEMENT =
            NEW_TOKEN.maybe("status", Shape.oneOf("active", "disabled", "expired"));
    private static final Pattern ACCOUNT_RESOURCE =
            Pattern.compile("com\\.cloudflare\\.api\\.account\\.[0-9a-fA-F]{32}");

    public Reply handle(Call call) {
        return switch (call.route()) {
            case "GET tokens" -> list(call);
            case "POST tokens" -> create(call);
            case "GET tokens/{}" ->
                call.id(0).equals("permission_groups") ? groups(call) : Reply.full(view(token(call)));
            case "PUT tokens/{}" -> replace(token(call), REPLACEMENT.known(call.body(REPLACEMENT)));
            case "PUT tokens/{}/value" -> roll(call);
            case "DELETE tokens/{}" -> {
                context.account().tokens().remove(token(call));
                yield Reply.full(Json.object().put("id", call.id(0)));
            }
            default -> throw Refusal.noRoute();
        };
    }

    private static Reply groups(Call call) {
        ArrayNode groups = Json.array();
        Arrays.stream(PermissionGroup.values())
                .map(PermissionGroup::toJson)
                .filter(group -> Json.text(group, "name").contains(call.query("name")))
                .forEach(group -> groups.add(group.set("scopes", Json.array().add("com.cloudflare.api.account"))));
        return Reply.full(groups);
    }

    private Reply list(Call call) {
        boolean withExpired = call.choice("include_expired", "false", "true").equals("true");
        List<ObjectNode> tokens = context.account().tokens().rows().stream()
                .filter(token -> withExpired || !issued().status(token).equals("expired"))
                .toList();
        return Page.of(context, call, 50)
                .reply(Page.sorted(tokens, "issued_on", call.choice("direction", "asc", "desc")), this::view);
    }

    private Reply create(Call call) {
        ObjectNode token =
                Json.object().put("id", Ids.hex()).put("status", "active").put("issued_on", context.now());
        write(token, NEW_TOKEN.known(call.body(NEW_TOKEN)));
        String value = issued().issue(token);
        context.account().tokens().put(token);
        return Reply.full(view(token).put("value", value));
    }

    private Reply replace(ObjectNode token, ObjectNode fields) {
        write(token, fields);
        return Reply.full(view(token));
    }

    private Reply roll(Call call) {
        call.body(Shape.object());
        return Reply.full(TextNode.valueOf(issued().issue(token(call).put("modified_on", context.now()))));
    }

    private void write(ObjectNode token, ObjectNode fields) {
        fields.path("policies").forEach(policy -> resolve((ObjectNode) policy));
        token.remove(NEW_TOKEN.names()).put("modified_on", context.now()).setAll(fields);
    }

    private static void resolve(ObjectNode policy) {
        JsonNode resources = policy.path("resources");
        if (resources.isEmpty()
                || !resources.propertyStream().map(Map.Entry::getKey).allMatch(ACCOUNT_RESOURCE.asMatchPredicate())) {
            throw new Refusal(400, 1001, "A policy's resources must name the account");
        }
        ArrayNode groups = Json.array();
        for (JsonNode reference : policy.path("permission_groups")) {
            PermissionGroup group = PermissionGroup.of(reference)
                    .orElseThrow(() -> new Refusal(400, 1001, "Permission group not found"));
            if (group == PermissionGroup.TOKENS_WRITE) {
                throw new Refusal(400, 1001, "A token created through the API cannot manage tokens");
            }
            groups.add(group.toJson());
        }
        policy.put("id", Ids.hex()).set("permission_groups", groups);
    }

    private ObjectNode token(Call call) {
        return context.account().tokens().find(call.id(0)).orElseThrow(() -> new Refusal(404, 1003, "Token not found"));
    }

    private ObjectNode view(ObjectNode token) {
        return Table.shown(token).put("status", issued().status(token));
    }

    private IssuedTokens issued() {
        return new IssuedTokens(context);
    }
}
