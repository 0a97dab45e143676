package dev.stack.cloudflare.sandbox.gateways;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.sandbox.Quirk;
import dev.stack.cloudflare.sandbox.storage.Credentials;
import dev.stack.cloudflare.sandbox.storage.Ids;
import dev.stack.cloudflare.sandbox.storage.Table;
import dev.stack.cloudflare.sandbox.wire.Call;
import dev.stack.cloudflare.sandbox.wire.Context;
import dev.stack.cloudflare.sandbox.wire.Fault;
import dev.stack.cloudflare.sandbox.wire.Page;
import dev.stack.cloudflare.sandbox.wire.Refusal;
import dev.stack.cloudflare.sandbox.wire.Reply;
import dev.stack.cloudflare.sandbox.wire.Shape;
import dev.stack.cloudflare.sandbox.wire.Shapes;
import dev.stack.core.value.Json;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The account's custom providers. */
public record CustomProvidersApi(Context context) {
    private static final Pattern ID = Pattern.compile("[0-9a-f-]{36}");
    private static final Pattern HTTPS_URL = Pattern.compile("https://[^\\s/]+\\S*");
    private static final Shape.Members PROVIDER = Shape.object()
            .with("name", Shapes.NAME)
            .with("slug", new Shape.Matching(Pattern.compile("[a-zA-Z0-9_-]+"), Integer.MAX_VALUE))
            .with("base_url", Shapes.NAME)
            .maybe("enable", Shapes.FLAG)
            .maybe("beta", Shapes.FLAG)
            .maybe("description", Shapes.TEXT)
            .maybe("link", Shapes.TEXT)
            .maybe("curl_example", Shapes.TEXT)
            .maybe("js_example", Shapes.TEXT)
            .maybe("position", Shapes.COUNT)
            .maybe("headers", new Shape.Text(0, 8192))
            .closed();

    Reply handle(Call call) {
        return switch (call.route()) {
            case "GET custom-providers" -> list(call);
            case "POST custom-providers" -> save(call, blank(), call.body(PROVIDER));
            case "GET custom-providers/{}" -> Reply.bare(view(provider(call)));
            case "PATCH custom-providers/{}" -> save(call, provider(call), call.body(PROVIDER.partial()));
            case "DELETE custom-providers/{}" -> delete(provider(call));
            default -> throw Refusal.noRoute();
        };
    }

    public Optional<ObjectNode> withSlug(String slug) {
        return providers().rows().stream()
                .filter(provider -> Json.text(provider, "slug").equals(slug))
                .findFirst();
    }

    private Reply list(Call call) {
        List<ObjectNode> found = providers().rows().stream()
                .filter(row -> Stream.of("id", "name", "slug")
                        .anyMatch(name -> Json.text(row, name).contains(call.query("search"))))
                .filter(row -> Stream.of("enable", "beta")
                        .allMatch(flag ->
                                call.query(flag).isEmpty() || call.query(flag).equals(Json.text(row, flag))))
                .toList();
        return Page.of(context, call, 100).reply(found, this::view);
    }

    private ObjectNode blank() {
        return Json.object()
                .put("id", Ids.uuid())
                .put("created_at", context.now())
                .put("enable", false)
                .put("beta", false)
                .putNull("description")
                .putNull("headers")
                .putNull("logo");
    }

    private Reply save(Call call, ObjectNode provider, JsonNode fields) {
        if (fields.has("base_url")
                && !HTTPS_URL.matcher(Json.text(fields, "base_url")).matches()) {
            throw new Refusal(400, 1002, "base_url must be an HTTPS URL");
        }
        String headers = Json.text(fields, "headers");
        if (!headers.isEmpty() && Json.parse(headers).filter(JsonNode::isObject).isEmpty()) {
            throw call.service()
                    .refuse(
                            "body",
                            Fault.of("Expected a JSON object inside a string").under("headers"));
        }
        if (withSlug(Json.text(fields, "slug"))
                .filter(other -> !other.equals(provider))
                .isPresent()) {
            throw new Refusal(409, 1003, "A custom provider with this slug already exists");
        }
        provider.put("modified_at", context.now()).setAll(PROVIDER.known(fields));
        providers().put(provider);
        return Reply.bare(view(provider));
    }

    private Reply delete(ObjectNode provider) {
        providers().remove(provider);
        return Reply.bare(view(provider));
    }

    private ObjectNode provider(Call call) {
        if (!ID.matcher(call.id(0)).matches()) {
            throw Refusal.invalid("Invalid uuid");
        }
        return providers().find(call.id(0)).orElseThrow(() -> new Refusal(404, 1004, "Custom provider not found"));
    }

    private ObjectNode view(ObjectNode provider) {
        ObjectNode view = provider.deepCopy();
        if (context.has(Quirk.CREDENTIALS_MASKED)) {
            Credentials.maskCustomProvider(view);
        }
        return view;
    }

    private Table providers() {
        return context.account().customProviders();
    }
}
