package dev.stack.cloudflare.sandbox.tokens;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.stack.cloudflare.sandbox.storage.Ids;
import dev.stack.cloudflare.sandbox.storage.Table;
import dev.stack.cloudflare.sandbox.wire.ApiError;
import dev.stack.cloudflare.sandbox.wire.ListPage;
import dev.stack.cloudflare.sandbox.wire.RequestSchema;
import dev.stack.cloudflare.sandbox.wire.ServiceReply;
import dev.stack.cloudflare.sandbox.wire.ServiceRequest;
import dev.stack.core.value.Json;
import java.util.List;
import java.util.regex.Pattern;

/** The account's API tokens. */
public record TokensApi(ServiceRequest call, IssuedTokens issued) {
    /** Only the id of AI Gateway Run is Cloudflare's own. */
    private static final JsonNode GROUPS = Json.resource(TokensApi.class, "permission-groups.json");

    private static final RequestSchema NEW_TOKEN = RequestSchema.of("tokens", "newToken");
    private static final RequestSchema REPLACEMENT = RequestSchema.of("tokens", "replacement");
    private static final Pattern ACCOUNT_RESOURCE =
            Pattern.compile("com\\.cloudflare\\.api\\.account\\.[0-9a-fA-F]{32}");

    public ServiceReply answer() {
        return switch (call.route()) {
            case "GET tokens" -> list();
            case "POST tokens" -> create();
            case "GET tokens/{}" -> call.id(0).equals("permission_groups") ? groups() : call.ok(view(token()));
            case "PUT tokens/{}" -> call.ok(view(write(token(), REPLACEMENT)));
            case "PUT tokens/{}/value" -> roll();
            case "DELETE tokens/{}" ->
                call.ok(call.account().tokens.remove(token()).retain("id"));
            default -> throw ApiError.noRoute();
        };
    }

    private ServiceReply groups() {
        ArrayNode groups = GROUPS.deepCopy();
        groups.removeIf(group -> !Json.text(group, "name").contains(call.query("name")));
        groups.forEach(group -> group.withArrayProperty("scopes").add("com.cloudflare.api.account"));
        return call.ok(groups);
    }

    private ServiceReply list() {
        boolean withExpired = call.choice("include_expired", "false", "true").equals("true");
        List<ObjectNode> tokens = call.account().tokens.rows().stream()
                .filter(token -> withExpired || !issued.status(token).equals("expired"))
                .toList();
        return call.page(ListPage.sorted(tokens, "issued_on", call.choice("direction", "asc", "desc")), 50, this::view);
    }

    private ServiceReply create() {
        ObjectNode token = Json.object()
                .put("id", Ids.hex())
                .put("status", "active")
                .put("issued_on", call.context().now());
        call.account().tokens.put(write(token, NEW_TOKEN));
        return call.ok(view(token).put("value", issued.issue(token)));
    }

    private ServiceReply roll() {
        call.body("tokens", "roll");
        return call.ok(TextNode.valueOf(
                issued.issue(token().put("modified_on", call.context().now()))));
    }

    private ObjectNode write(ObjectNode token, RequestSchema schema) {
        ObjectNode fields = schema.known(call.body(schema));
        fields.path("policies").forEach(policy -> resolve((ObjectNode) policy));
        return token.remove(NEW_TOKEN.names())
                .put("modified_on", call.context().now())
                .setAll(fields);
    }

    private static void resolve(ObjectNode policy) {
        JsonNode resources = policy.path("resources");
        if (resources.isEmpty() || !Json.names(resources).stream().allMatch(ACCOUNT_RESOURCE.asMatchPredicate())) {
            throw new ApiError(400, 1001, "A policy's resources must name the account");
        }
        ArrayNode groups = Json.array();
        for (JsonNode reference : policy.path("permission_groups")) {
            JsonNode group = Json.first(Json.items(GROUPS), "id", Json.text(reference, "id"))
                    .orElseThrow(() -> new ApiError(400, 1001, "Permission group not found"));
            if (Json.text(group, "name").equals("Account API Tokens Write")) {
                throw new ApiError(400, 1001, "A token created through the API cannot manage tokens");
            }
            groups.add(group.deepCopy());
        }
        policy.put("id", Ids.hex()).set("permission_groups", groups);
    }

    private ObjectNode token() {
        return call.account().tokens.find(call.id(0)).orElseThrow(() -> new ApiError(404, 1003, "Token not found"));
    }

    private ObjectNode view(ObjectNode token) {
        return Table.shown(token).put("status", issued.status(token));
    }
}
