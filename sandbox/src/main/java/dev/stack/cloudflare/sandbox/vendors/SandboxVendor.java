package dev.stack.cloudflare.sandbox.vendors;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.sandbox.SandboxRequest;
import dev.stack.cloudflare.sandbox.storage.Ids;
import dev.stack.cloudflare.sandbox.wire.ServiceReply;
import dev.stack.core.value.Json;
import java.util.List;

/**
 * A model vendor as {@code vendors.json} describes it: the path of its free key check, its models and its error replies.
 *
 * @param slug "" for any provider that the file does not describe
 */
public record SandboxVendor(String slug) {
    static final SandboxVendor ANTHROPIC = new SandboxVendor("anthropic");
    static final SandboxVendor GOOGLE = new SandboxVendor("google-ai-studio");
    static final SandboxVendor OPENROUTER = new SandboxVendor("openrouter");

    static final SandboxVendor OTHER = new SandboxVendor("");

    private static final JsonNode FILE = Json.resource(SandboxVendor.class, "vendors.json");

    static List<String> slugs() {
        return Json.names(FILE.path("vendors"));
    }

    public static boolean isProvider(String slug) {
        return FILE.path("vendors").has(slug)
                || Json.texts(FILE.path("providersWithDefaultReplies")).contains(slug);
    }

    static SandboxVendor of(String slug) {
        return FILE.path("vendors").has(slug) ? new SandboxVendor(slug) : OTHER;
    }

    /** The vendor's own entry of this name, or else the default. */
    JsonNode fact(String name) {
        JsonNode own = FILE.path("vendors").path(slug);
        return (own.has(name) ? own : FILE.path("defaults")).required(name);
    }

    boolean isCheck(String path, VendorCall.Way way) {
        if (equals(OTHER)) {
            return path.endsWith("models");
        }
        return way == VendorCall.Way.DIRECT
                ? path.equals(fact("directCheck").asText())
                : Json.texts(fact("gatewayChecks")).contains(path);
    }

    /** The key in this vendor's own header, and "" if there is none. */
    String keyIn(SandboxRequest request) {
        // Anthropic's SDK used to send x-api-key, and now sends a bearer token.
        if (equals(ANTHROPIC) && !request.header("x-api-key").isEmpty()) {
            return request.header("x-api-key");
        }
        return equals(GOOGLE) ? request.header("x-goog-api-key") : request.bearer("Authorization");
    }

    /** The answer to a bad key. Three vendors quote a part of the key. */
    ServiceReply rejection(String key) {
        String head = key.substring(0, Math.min(8, key.length()));
        String tail = key.substring(Math.max(0, key.length() - 4));
        return reply(
                "rejectedKey", Json.object().put("head", head).put("tail", tail).put("id", Ids.uuid()));
    }

    ServiceReply badRequest(String message) {
        return reply("badRequest", Json.object().put("message", message));
    }

    ServiceReply noSuchModel(String name) {
        return reply("noSuchModel", Json.object().put("name", name));
    }

    ServiceReply reply(String name, ObjectNode values) {
        int status = fact(name).path("status").asInt();
        JsonNode body = Templates.fill(fact(name).path("body"), values);
        return body.isTextual()
                ? new ServiceReply(status, "text/plain", body.asText())
                : ServiceReply.json(status, body);
    }
}
