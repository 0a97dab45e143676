package dev.stack.cloudflare.sandbox.gateways;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.sandbox.Quirk;
import dev.stack.cloudflare.sandbox.storage.CredentialFields;
import dev.stack.cloudflare.sandbox.storage.Ids;
import dev.stack.cloudflare.sandbox.storage.Table;
import dev.stack.cloudflare.sandbox.wire.ApiError;
import dev.stack.cloudflare.sandbox.wire.EndpointContext;
import dev.stack.cloudflare.sandbox.wire.ListPage;
import dev.stack.cloudflare.sandbox.wire.RequestSchema;
import dev.stack.cloudflare.sandbox.wire.ServiceReply;
import dev.stack.cloudflare.sandbox.wire.ServiceRequest;
import dev.stack.core.value.Json;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The account's custom providers. */
public record CustomProvidersApi(EndpointContext context) {
    private static final Pattern ID = Pattern.compile("[0-9a-f-]{36}");
    private static final Pattern HTTPS_URL = Pattern.compile("https://[^\\s/]+\\S*");
    private static final RequestSchema PROVIDER = RequestSchema.of("custom-providers", "provider");

    ServiceReply handle(ServiceRequest call) {
        return switch (call.route()) {
            case "GET custom-providers" -> list(call);
            case "POST custom-providers" -> save(call, blank(), call.body(PROVIDER));
            case "GET custom-providers/{}" -> ServiceReply.bare(view(provider(call)));
            case "PATCH custom-providers/{}" -> save(call, provider(call), call.body(PROVIDER.partial()));
            case "DELETE custom-providers/{}" -> delete(provider(call));
            default -> throw ApiError.noRoute();
        };
    }

    public Optional<ObjectNode> withSlug(String slug) {
        return providers().rows().stream()
                .filter(provider -> Json.text(provider, "slug").equals(slug))
                .findFirst();
    }

    private ServiceReply list(ServiceRequest call) {
        List<ObjectNode> found = providers().rows().stream()
                .filter(row -> Stream.of("id", "name", "slug")
                        .anyMatch(name -> Json.text(row, name).contains(call.query("search"))))
                .filter(row -> Stream.of("enable", "beta")
                        .allMatch(flag ->
                                call.query(flag).isEmpty() || call.query(flag).equals(Json.text(row, flag))))
                .toList();
        return ListPage.of(context, call, 100).reply(found, this::view);
    }

    private ObjectNode blank() {
        return AiGatewayApi.defaults("customProvider").put("id", Ids.uuid()).put("created_at", context.now());
    }

    private ServiceReply save(ServiceRequest call, ObjectNode provider, JsonNode fields) {
        if (fields.has("base_url")
                && !HTTPS_URL.matcher(Json.text(fields, "base_url")).matches()) {
            throw new ApiError(400, 1002, "base_url must be an HTTPS URL");
        }
        String headers = Json.text(fields, "headers");
        if (!headers.isEmpty() && Json.parse(headers).filter(JsonNode::isObject).isEmpty()) {
            throw call.invalidMember("headers", "Expected a JSON object inside a string");
        }
        if (withSlug(Json.text(fields, "slug"))
                .filter(other -> !other.equals(provider))
                .isPresent()) {
            throw new ApiError(409, 1003, "A custom provider with this slug already exists");
        }
        provider.put("modified_at", context.now()).setAll(PROVIDER.known(fields));
        providers().put(provider);
        return ServiceReply.bare(view(provider));
    }

    private ServiceReply delete(ObjectNode provider) {
        providers().remove(provider);
        return ServiceReply.bare(view(provider));
    }

    private ObjectNode provider(ServiceRequest call) {
        if (!ID.matcher(call.id(0)).matches()) {
            throw ApiError.invalid("Invalid uuid");
        }
        return providers().find(call.id(0)).orElseThrow(() -> new ApiError(404, 1004, "Custom provider not found"));
    }

    private ObjectNode view(ObjectNode provider) {
        ObjectNode view = provider.deepCopy();
        if (context.has(Quirk.CREDENTIALS_MASKED)) {
            CredentialFields.maskCustomProvider(view);
        }
        return view;
    }

    private Table providers() {
        return context.account().customProviders();
    }
}
