package dev.stack.cloudflare.sandbox.wire;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.sandbox.Quirk;
import dev.stack.cloudflare.sandbox.SandboxRequest;
import dev.stack.cloudflare.sandbox.storage.AccountData;
import dev.stack.cloudflare.sandbox.storage.Ids;
import dev.stack.cloudflare.sandbox.storage.Table;
import dev.stack.core.value.Json;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.UnaryOperator;

/** A request to one service. Its path, below the service's prefix, alternates between collections and ids. */
public record ServiceRequest(EndpointContext context, Service service, SandboxRequest request, RequestTarget target) {
    public AccountData account() {
        return context.account();
    }

    public boolean has(Quirk quirk) {
        return context.has(quirk);
    }

    /** The start of a row that is created now. */
    public ObjectNode newRow() {
        return Json.object().put("id", Ids.uuid()).put("created_at", context.now());
    }

    /** The method and the path with its ids blanked, as in {@code GET stores/{}/secrets}. */
    public String route() {
        StringJoiner route = new StringJoiner("/", request.method() + " ", "");
        for (int i = 0; i < target.segments().size(); i++) {
            route.add(i % 2 == 0 ? target.segment(i) : "{}");
        }
        return route.toString();
    }

    /** The id that fills the route's blank at this position. */
    public String id(int position) {
        return target.segment(2 * position + 1);
    }

    /** The row that the id at this position names, or AI Gateway's refusal. */
    public ObjectNode row(Table table, int position) {
        return table.find(id(position)).orElseThrow(ApiError::notFound);
    }

    /** The gateway that the path names. */
    public ObjectNode gateway() {
        return row(account().gateways, 0);
    }

    /** One table of the gateway that the path names. */
    public Table table(AccountData.PerGateway tables) {
        return tables.of(Json.text(gateway(), "id"));
    }

    /** A query parameter, and "" where it is absent. */
    public String query(String name) {
        return target.query().getOrDefault(name, "");
    }

    /** A query parameter that must be one of the choices; the first is its default. */
    public String choice(String name, String... choices) {
        String value = target.query().getOrDefault(name, choices[0]);
        if (!List.of(choices).contains(value)) {
            throw invalidQuery(name, "Expected one of " + List.of(choices));
        }
        return value;
    }

    public int number(String name, int min, int max, int fallback) {
        if (!target.query().containsKey(name)) {
            return fallback;
        }
        JsonNode value = Json.parse(query(name)).orElse(NullNode.getInstance());
        boolean whole = value.canConvertToExactIntegral() && value.canConvertToInt();
        if (!whole || value.asInt() < min || value.asInt() > max) {
            throw invalidQuery(name, "Expected an integer from " + min + " to " + max);
        }
        return value.asInt();
    }

    /** The body, which must fit the schema of this name in that file. */
    public JsonNode body(String file, String name) {
        return body(RequestSchema.of(file, name));
    }

    public JsonNode body(RequestSchema schema) {
        // Wrangler sends the Secrets Store its JSON as plain text.
        if (service != Service.SECRETS_STORE && !request.declaresJson()) {
            throw new ShapeViolation("Content-Type must be application/json", List.of("body"));
        }
        JsonNode body =
                Json.parse(request.body()).orElseThrow(() -> new ShapeViolation("Expected JSON", List.of("body")));
        schema.check(body, List.of("body"));
        return body;
    }

    public ShapeViolation invalidMember(String name, String message) {
        return new ShapeViolation(message, List.of("body", name));
    }

    public ShapeViolation invalidQuery(String name, String message) {
        return new ShapeViolation(message, List.of("query", name));
    }

    /** AI Gateway's envelope promises less than that of the rest of the API. */
    public ObjectNode envelope(JsonNode result) {
        return service == Service.AI_GATEWAY
                ? Json.object().put("success", true).set("result", result)
                : ServiceReply.envelope(result);
    }

    public ServiceReply ok(JsonNode result) {
        return ServiceReply.ok(envelope(result));
    }

    /** The page of a list that the request asks for. */
    public ServiceReply page(List<ObjectNode> rows, int maxSize, UnaryOperator<ObjectNode> view) {
        return ListPage.of(this, maxSize, ListPage.USUAL_SIZE).reply(rows, view);
    }
}
