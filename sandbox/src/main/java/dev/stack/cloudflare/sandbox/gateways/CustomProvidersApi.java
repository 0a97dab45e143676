package dev.stack.cloudflare.sandbox.gateways;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.sandbox.Quirk;
import dev.stack.cloudflare.sandbox.storage.CredentialFields;
import dev.stack.cloudflare.sandbox.storage.Table;
import dev.stack.cloudflare.sandbox.wire.ApiError;
import dev.stack.cloudflare.sandbox.wire.RequestSchema;
import dev.stack.cloudflare.sandbox.wire.ServiceReply;
import dev.stack.cloudflare.sandbox.wire.ServiceRequest;
import dev.stack.core.value.Json;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The account's custom providers. */
record CustomProvidersApi(ServiceRequest call, Table providers) {
    private static final Pattern ID = Pattern.compile("[0-9a-f-]{36}");
    private static final Pattern HTTPS_URL = Pattern.compile("https://[^\\s/]+\\S*");
    private static final RequestSchema PROVIDER = RequestSchema.of("custom-providers", "provider");

    ServiceReply answer() {
        return switch (call.route()) {
            case "GET custom-providers" -> list();
            case "POST custom-providers" -> call.ok(view(create()));
            case "GET custom-providers/{}" -> call.ok(view(provider()));
            case "PATCH custom-providers/{}" -> call.ok(view(save(provider(), call.body(PROVIDER.partial()))));
            case "DELETE custom-providers/{}" -> call.ok(view(providers.remove(provider())));
            default -> throw ApiError.noRoute();
        };
    }

    private ServiceReply list() {
        List<ObjectNode> found = providers.rows().stream()
                .filter(row -> Stream.of("id", "name", "slug")
                        .anyMatch(name -> Json.text(row, name).contains(call.query("search"))))
                .filter(row -> Stream.of("enable", "beta")
                        .allMatch(flag ->
                                call.query(flag).isEmpty() || call.query(flag).equals(Json.text(row, flag))))
                .toList();
        return call.page(found, 100, this::view);
    }

    private ObjectNode create() {
        return save(AiGatewayApi.defaults("customProvider").setAll(call.newRow()), call.body(PROVIDER));
    }

    private ObjectNode save(ObjectNode provider, JsonNode fields) {
        if (fields.has("base_url")
                && !HTTPS_URL.matcher(Json.text(fields, "base_url")).matches()) {
            throw new ApiError(400, 1002, "base_url must be an HTTPS URL");
        }
        String headers = Json.text(fields, "headers");
        if (!headers.isEmpty() && Json.parse(headers).filter(JsonNode::isObject).isEmpty()) {
            throw call.invalidMember("headers", "Expected a JSON object inside a string");
        }
        if (providers.isTaken("slug", Json.text(fields, "slug"), provider)) {
            throw new ApiError(409, 1003, "A custom provider with this slug already exists");
        }
        return providers.put(provider.put("modified_at", call.context().now()).setAll(PROVIDER.known(fields)));
    }

    private ObjectNode provider() {
        if (!ID.matcher(call.id(0)).matches()) {
            throw ApiError.invalid("Invalid uuid");
        }
        return providers.find(call.id(0)).orElseThrow(() -> new ApiError(404, 1004, "Custom provider not found"));
    }

    private ObjectNode view(ObjectNode provider) {
        ObjectNode view = provider.deepCopy();
        if (call.has(Quirk.CREDENTIALS_MASKED)) {
            CredentialFields.maskCustomProvider(view);
        }
        return view;
    }
}
