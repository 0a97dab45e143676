package dev.stack.cloudflare.sandbox.vendors;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.sandbox.SandboxRequest;
import dev.stack.cloudflare.sandbox.storage.Ids;
import dev.stack.cloudflare.sandbox.wire.ServiceReply;
import dev.stack.core.value.Json;
import java.util.Arrays;
import java.util.List;

/** A model vendor: where its free check lives, how it takes a key and how it turns one down. */
public enum SandboxVendor {
    OPENAI("openai", "v1/models", "models"),
    ANTHROPIC("anthropic", "v1/models", "v1/models"),
    GOOGLE("google-ai-studio", "v1beta/models", "v1beta/models"),
    GROQ("groq", "openai/v1/models", "models"),
    MISTRAL("mistral", "v1/models", "v1/models"),
    DEEPSEEK("deepseek", "models", "models"),
    XAI("grok", "v1/models", "v1/models"),
    OPENROUTER("openrouter", "api/v1/key", "v1/key"),
    COHERE("cohere", "v1/models", "v1/models"),
    CEREBRAS("cerebras", "v1/models", "models"),
    /** Any other provider behind a gateway. */
    OTHER("", "", "models");

    private final String slug;
    private final String directCheck;
    private final String gatewayCheck;

    SandboxVendor(String slug, String directCheck, String gatewayCheck) {
        this.slug = slug;
        this.directCheck = directCheck;
        this.gatewayCheck = gatewayCheck;
    }

    public static List<String> slugs() {
        return Arrays.stream(values())
                .filter(vendor -> vendor != OTHER)
                .map(SandboxVendor::slug)
                .toList();
    }

    static SandboxVendor of(String slug) {
        return Arrays.stream(values())
                .filter(vendor -> vendor.slug.equals(slug))
                .findFirst()
                .orElse(OTHER);
    }

    String slug() {
        return slug;
    }

    boolean isCheck(String path, boolean throughGateway) {
        if (!throughGateway) {
            return path.equals(directCheck);
        }
        return switch (this) {
            // Cloudflare's own pages show these both with and without the version.
            case OPENROUTER -> path.equals(gatewayCheck) || path.equals("key");
            case CEREBRAS -> path.equals(gatewayCheck) || path.equals("v1/models");
            case GOOGLE -> path.equals(gatewayCheck) || path.equals("v1/models");
            case OTHER -> path.endsWith(gatewayCheck);
            default -> path.equals(gatewayCheck);
        };
    }

    /** The key in this vendor's own header, and "" if there is none. */
    String keyIn(SandboxRequest request) {
        return switch (this) {
            // Anthropic's SDK used to send the first, and now sends the second.
            case ANTHROPIC ->
                request.header("x-api-key").isEmpty() ? request.bearer("Authorization") : request.header("x-api-key");
            case GOOGLE -> request.header("x-goog-api-key");
            default -> request.bearer("Authorization");
        };
    }

    /** The answer to a bad key. Three vendors quote a part of it. */
    ServiceReply rejection(String key) {
        String head = key.substring(0, Math.min(8, key.length()));
        String tail = key.substring(Math.max(0, key.length() - 4));
        return switch (this) {
            case OPENAI ->
                nested(
                        401,
                        said("Incorrect API key provided: " + head + "****" + tail + ".")
                                .put("type", "invalid_request_error")
                                .put("code", "invalid_api_key"));
            case ANTHROPIC -> nested(401, said("invalid x-api-key").put("type", "authentication_error"));
            case GOOGLE ->
                nested(
                        400,
                        said("API key not valid.")
                                .put("code", 400)
                                .put("status", "INVALID_ARGUMENT")
                                .set("details", Json.array().add(Json.object().put("reason", "API_KEY_INVALID"))));
            case GROQ, OTHER -> nested(401, said("Invalid API Key").put("code", "invalid_api_key"));
            case MISTRAL -> ServiceReply.json(401, Json.object().put("detail", "Invalid API Key"));
            case DEEPSEEK ->
                nested(401, said("Your api key: ****" + tail + " is invalid").put("type", "authentication_error"));
            case XAI -> ServiceReply.json(400, Json.object().put("error", "Incorrect API key provided."));
            case OPENROUTER -> nested(401, said("User not found.").put("code", 401));
            case COHERE ->
                ServiceReply.json(
                        401,
                        said("Incorrect API key provided: ****" + tail + ".").put("id", Ids.uuid()));
            case CEREBRAS -> ServiceReply.json(401, said("Wrong API Key").put("code", "wrong_api_key"));
        };
    }

    ServiceReply missingKey() {
        return switch (this) {
            case DEEPSEEK -> new ServiceReply(401, "text/plain", "Authentication Fails");
            case XAI -> ServiceReply.json(401, Json.object().put("error", "No credentials presented."));
            case CEREBRAS -> ServiceReply.json(403, Json.object().put("detail", "Not authenticated"));
            case GOOGLE ->
                nested(403, said("No API key was sent.").put("code", 403).put("status", "PERMISSION_DENIED"));
            default -> nested(401, said("No API key was sent.").put("type", "authentication_error"));
        };
    }

    /** The answer to a good key that may not list models. */
    ServiceReply restriction() {
        String scopes = this == OPENAI ? " Missing scopes: api.model.read." : "";
        return nested(
                403, said("This key has insufficient permissions." + scopes).put("type", "permission_error"));
    }

    ServiceReply problem(int status, String message) {
        return nested(status, said(message).put("type", "invalid_request_error"));
    }

    ServiceReply noSuchModel(String name) {
        ObjectNode error = said("The model " + name + " does not exist.");
        return nested(
                404,
                switch (this) {
                    case ANTHROPIC -> error.put("type", "not_found_error");
                    case GOOGLE -> error.put("code", 404).put("status", "NOT_FOUND");
                    default -> error.put("type", "invalid_request_error").put("code", "model_not_found");
                });
    }

    private ServiceReply nested(int status, ObjectNode error) {
        ObjectNode body = this == ANTHROPIC ? Json.object().put("type", "error") : Json.object();
        return ServiceReply.json(status, body.set("error", error));
    }

    private static ObjectNode said(String message) {
        return Json.object().put("message", message);
    }
}
