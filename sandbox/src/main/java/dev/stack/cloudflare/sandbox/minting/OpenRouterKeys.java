package dev.stack.cloudflare.sandbox.minting;

import static dev.stack.cloudflare.sandbox.minting.MintedKeys.BUDGET;
import static dev.stack.cloudflare.sandbox.minting.MintedKeys.CREATED;
import static dev.stack.cloudflare.sandbox.minting.MintedKeys.EXPIRES;
import static dev.stack.cloudflare.sandbox.minting.MintedKeys.REVOKED;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.sandbox.storage.Ids;
import dev.stack.cloudflare.sandbox.wire.ServiceReply;
import dev.stack.core.value.Json;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** OpenRouter's keys, below {@code /api/v1/keys}. */
record OpenRouterKeys(AdminCall call) {
    static final String SLUG = "openrouter";
    static final Pattern NO_ADMIN_KEY = Pattern.compile("sk-(admin|proj|svcacct|ant)-");

    private static final Map<String, String> STORED_AS = Map.of("limit", BUDGET, "expires_at", EXPIRES);
    private static final int PAGE = 100;
    private static final String WORKSPACE = "workspace_id";
    private static final String DEFAULT_WORKSPACE = "00000000-0000-4000-8000-000000000000";
    private static final Pattern UTC_WITH_SECONDS = Pattern.compile(".*T\\d\\d:\\d\\d:\\d\\d(\\.\\d+)?Z");

    static ServiceReply error(int status, String message) {
        return ServiceReply.json(
                status,
                Json.object().set("error", Json.object().put("code", status).put("message", message)));
    }

    ServiceReply answer() {
        return switch (call.request().method() + call.target().path().replaceFirst("[^/]+", " {}")) {
            case "POST" -> create();
            case "GET" -> data(Json.array().addAll(list()));
            case "GET {}" -> data(view(key()));
            case "PATCH {}" -> data(view(update(key())));
            case "DELETE {}" -> {
                call.keys().revoke(key());
                yield ServiceReply.ok(Json.object().put("deleted", true));
            }
            default -> throw call.refuse(404, "Not Found");
        };
    }

    private ServiceReply create() {
        JsonNode body = call.body(SLUG, "newKey");
        ObjectNode key = Json.object().put("id", Ids.hex() + Ids.hex()).put(WORKSPACE, DEFAULT_WORKSPACE);
        if (call.isFromOtherOrganisation()) {
            key.put(AdminCall.OTHER_ORGANISATION, true);
        }
        write(key, body);
        if (key.hasNonNull(EXPIRES)
                && !(UTC_WITH_SECONDS.matcher(Json.text(key, EXPIRES)).matches()
                        && call.keys().isLive(key))) {
            throw call.refuse(400, "expires_at: Expected a future time in UTC, with seconds");
        }
        String value = call.keys().mint(SLUG, "sk-or-v1-", key);
        return ServiceReply.json(201, Json.object().put("key", value).set("data", view(key)));
    }

    private ObjectNode update(ObjectNode key) {
        write(key, call.body(SLUG, "keyChange"));
        return key.put("updated_at", call.context().now());
    }

    private static void write(ObjectNode key, JsonNode body) {
        body.forEachEntry((name, value) -> key.set(STORED_AS.getOrDefault(name, name), value));
    }

    private List<ObjectNode> list() {
        boolean disabledToo = call.includesDisabled();
        String workspace = call.query(WORKSPACE, ".+", DEFAULT_WORKSPACE);
        List<ObjectNode> newestFirst = new ArrayList<>(keys());
        Collections.reverse(newestFirst);
        return newestFirst.stream()
                .filter(key ->
                        call.keys().isListed(key) && Json.text(key, WORKSPACE).equals(workspace))
                .filter(key -> disabledToo || !key.path("disabled").asBoolean())
                .skip(Long.parseLong(call.query("offset", "\\d{1,9}", "0")))
                .limit(PAGE)
                .map(OpenRouterKeys::view)
                .toList();
    }

    private ObjectNode key() {
        return call.find(keys(), call.target().segment(0), key -> !key.has(REVOKED), "API key not found");
    }

    private List<ObjectNode> keys() {
        return call.keys().of(SLUG).stream()
                .filter(key -> key.has(AdminCall.OTHER_ORGANISATION) == call.isFromOtherOrganisation())
                .toList();
    }

    private static ObjectNode view(ObjectNode key) {
        ObjectNode view = Json.object()
                .put("hash", Json.text(key, "id"))
                .put("label", Json.text(key, "hint"))
                .put("disabled", key.path("disabled").asBoolean())
                .put("include_byok_in_limit", key.path("include_byok_in_limit").asBoolean())
                .put("created_at", Json.text(key, CREATED));
        List.of("name", "limit_reset", "updated_at", WORKSPACE).forEach(name -> view.set(name, key.get(name)));
        List.of("limit", "limit_remaining").forEach(name -> view.set(name, key.get(BUDGET)));
        List.of("usage", "usage_daily", "usage_weekly", "usage_monthly").forEach(name -> view.put(name, 0));
        return view.set("expires_at", key.get(EXPIRES));
    }

    private static ServiceReply data(JsonNode data) {
        return ServiceReply.ok(Json.object().set("data", data));
    }
}
