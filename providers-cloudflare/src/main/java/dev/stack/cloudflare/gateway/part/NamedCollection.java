package dev.stack.cloudflare.gateway.part;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.account.Rows;
import dev.stack.cloudflare.api.Api;
import dev.stack.cloudflare.api.Call;
import dev.stack.core.plan.Difference;
import dev.stack.core.plan.Trees;
import dev.stack.core.schema.Property;
import dev.stack.core.value.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** A collection whose entries have unique names and are updated in place, such as routes and model aliases. */
abstract class NamedCollection extends GatewayCollection {
    private final int limit;

    /** Cloudflare allows {@code limit} entries on one gateway. */
    NamedCollection(Property property, String pathSegment, int limit) {
        super(property, pathSegment);
        this.limit = limit;
    }

    /** The API's form of a declared entry, which is also the request that creates it. */
    abstract ObjectNode body(String name, JsonNode declared);

    /** The file's form, normalised, of a live row or of a {@link #body}. */
    abstract ObjectNode describeEntry(JsonNode row);

    /** Returns the entry as Cloudflare's reply has it. */
    abstract JsonNode update(Call entry, ObjectNode body, Api api);

    /** A reply in the form of a {@link #body}. */
    JsonNode asBody(JsonNode reply) {
        return reply;
    }

    @Override
    public ObjectNode describe(List<JsonNode> live) {
        ObjectNode byName = Json.object();
        live.forEach(row -> byName.set(Json.text(row, "name"), describeEntry(row)));
        return byName;
    }

    @Override
    public boolean compare(JsonNode declared, List<JsonNode> live, Traffic traffic, Difference difference) {
        ObjectNode wanted = Json.object();
        declared.forEachEntry((name, entry) -> wanted.set(name, describeEntry(body(name, entry))));
        return difference.tree(property().name(), describe(live), wanted);
    }

    @Override
    public List<Call> sync(String gateway, JsonNode declared, List<JsonNode> live, Traffic traffic, Api api) {
        List<Call> undeclared = new ArrayList<>();
        live.stream()
                .filter(row -> !declared.has(Json.text(row, "name")))
                .forEach(row -> undeclared.add(call(gateway).below(Json.text(row, "id"))));
        // Deletions come last, except those that make room for the new entries.
        while (declared.size() + undeclared.size() > limit) {
            api.delete(undeclared.remove(0));
        }
        for (Map.Entry<String, JsonNode> entry : declared.properties()) {
            ObjectNode body = body(entry.getKey(), entry.getValue());
            JsonNode row = Json.first(live, "name", entry.getKey()).orElseGet(() -> createOrFind(gateway, body, api));
            if (!Trees.same(describeEntry(row), describeEntry(body))) {
                checkReply(body, update(call(gateway).below(Json.text(row, "id")), body, api), api);
            }
        }
        return undeclared;
    }

    /** Creates the entry and returns its body. If the name turns out to be taken, returns the row that has the name. */
    private JsonNode createOrFind(String gateway, ObjectNode body, Api api) {
        Supplier<JsonNode> post = () -> {
            checkReply(body, api.object(call(gateway).post(() -> body)), api);
            return body;
        };
        return api.create(post, () -> Json.first(read(gateway).fetch().apply(api), "name", Json.text(body, "name")));
    }

    private void checkReply(ObjectNode body, JsonNode reply, Api api) {
        Rows.warnIfNotKept(property().name() + "." + Json.text(body, "name"), body, asBody(reply), api);
    }
}
