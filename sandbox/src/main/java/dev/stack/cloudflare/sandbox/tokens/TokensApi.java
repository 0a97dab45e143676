package dev.stack.cloudflare.sandbox.tokens;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.stack.cloudflare.sandbox.storage.Ids;
import dev.stack.cloudflare.sandbox.storage.Table;
import dev.stack.cloudflare.sandbox.wire.ApiError;
import dev.stack.cloudflare.sandbox.wire.EndpointContext;
import dev.stack.cloudflare.sandbox.wire.ListPage;
import dev.stack.cloudflare.sandbox.wire.RequestSchema;
import dev.stack.cloudflare.sandbox.wire.ServiceReply;
import dev.stack.cloudflare.sandbox.wire.ServiceRequest;
import dev.stack.core.value.Json;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** The account's API tokens. */
public record TokensApi(EndpointContext context) {
    private static final RequestSchema NEW_TOKEN = RequestSchema.of("tokens", "newToken");
    private static final RequestSchema REPLACEMENT = RequestSchema.of("tokens", "replacement");
    private static final Pattern ACCOUNT_RESOURCE =
            Pattern.compile("com\\.cloudflare\\.api\\.account\\.[0-9a-fA-F]{32}");

    public ServiceReply handle(ServiceRequest call) {
        return switch (call.route()) {
            case "GET tokens" -> list(call);
            case "POST tokens" -> create(call);
            case "GET tokens/{}" ->
                call.id(0).equals("permission_groups") ? groups(call) : ServiceReply.full(view(token(call)));
            case "PUT tokens/{}" -> replace(token(call), REPLACEMENT.known(call.body(REPLACEMENT)));
            case "PUT tokens/{}/value" -> roll(call);
            case "DELETE tokens/{}" -> {
                context.account().tokens().remove(token(call));
                yield ServiceReply.full(Json.object().put("id", call.id(0)));
            }
            default -> throw ApiError.noRoute();
        };
    }

    private static ServiceReply groups(ServiceRequest call) {
        ArrayNode groups = Json.array();
        Arrays.stream(PermissionGroup.values())
                .map(PermissionGroup::toJson)
                .filter(group -> Json.text(group, "name").contains(call.query("name")))
                .forEach(group -> groups.add(group.set("scopes", Json.array().add("com.cloudflare.api.account"))));
        return ServiceReply.full(groups);
    }

    private ServiceReply list(ServiceRequest call) {
        boolean withExpired = call.choice("include_expired", "false", "true").equals("true");
        List<ObjectNode> tokens = context.account().tokens().rows().stream()
                .filter(token -> withExpired || !issued().status(token).equals("expired"))
                .toList();
        return ListPage.of(context, call, 50)
                .reply(ListPage.sorted(tokens, "issued_on", call.choice("direction", "asc", "desc")), this::view);
    }

    private ServiceReply create(ServiceRequest call) {
        ObjectNode token =
                Json.object().put("id", Ids.hex()).put("status", "active").put("issued_on", context.now());
        write(token, NEW_TOKEN.known(call.body(NEW_TOKEN)));
        String value = issued().issue(token);
        context.account().tokens().put(token);
        return ServiceReply.full(view(token).put("value", value));
    }

    private ServiceReply replace(ObjectNode token, ObjectNode fields) {
        write(token, fields);
        return ServiceReply.full(view(token));
    }

    private ServiceReply roll(ServiceRequest call) {
        call.body(RequestSchema.of("tokens", "roll"));
        return ServiceReply.full(TextNode.valueOf(issued().issue(token(call).put("modified_on", context.now()))));
    }

    private void write(ObjectNode token, ObjectNode fields) {
        fields.path("policies").forEach(policy -> resolve((ObjectNode) policy));
        token.remove(NEW_TOKEN.names()).put("modified_on", context.now()).setAll(fields);
    }

    private static void resolve(ObjectNode policy) {
        JsonNode resources = policy.path("resources");
        if (resources.isEmpty()
                || !resources.propertyStream().map(Map.Entry::getKey).allMatch(ACCOUNT_RESOURCE.asMatchPredicate())) {
            throw new ApiError(400, 1001, "A policy's resources must name the account");
        }
        ArrayNode groups = Json.array();
        for (JsonNode reference : policy.path("permission_groups")) {
            PermissionGroup group = PermissionGroup.of(reference)
                    .orElseThrow(() -> new ApiError(400, 1001, "Permission group not found"));
            if (group == PermissionGroup.TOKENS_WRITE) {
                throw new ApiError(400, 1001, "A token created through the API cannot manage tokens");
            }
            groups.add(group.toJson());
        }
        policy.put("id", Ids.hex()).set("permission_groups", groups);
    }

    private ObjectNode token(ServiceRequest call) {
        return context.account()
                .tokens()
                .find(call.id(0))
                .orElseThrow(() -> new ApiError(404, 1003, "Token not found"));
    }

    private ObjectNode view(ObjectNode token) {
        return Table.shown(token).put("status", issued().status(token));
    }

    private IssuedTokens issued() {
        return new IssuedTokens(context);
    }
}
