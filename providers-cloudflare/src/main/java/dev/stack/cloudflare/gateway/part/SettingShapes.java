package dev.stack.cloudflare.gateway.part;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.core.schema.Property;
import dev.stack.core.schema.Shape;
import dev.stack.core.schema.Shape.Choice;
import dev.stack.core.schema.Shape.ListOf;
import dev.stack.core.schema.Shape.Sensitive;
import dev.stack.core.schema.Shape.Struct;
import dev.stack.core.value.Json;

/** Shapes that several settings share, and the {@code stripe} setting, which needs no conversion. */
public final class SettingShapes {
    /** The name of an entry in a collection. */
    static final Shape.Text ENTRY_NAME = new Shape.Text(1, 128, "[^\\x00-\\x1f\\x7f]+", "one line of text");

    static final Choice VERDICT = Choice.of("FLAG", "BLOCK");

    static final Sensitive CREDENTIAL = new Sensitive(Sensitive.Form.KEY, 8192);

    private static final Shape EVENT = Struct.of(Property.required("payload", Shape.TEXT, "The event's payload."));
    private static final Shape BILLING = Struct.of(
            Property.required("authorization", CREDENTIAL, "The credential for Stripe."),
            Property.required("usageEvents", new ListOf(EVENT, 1), "The meter events to send for each request."));
    public static final Property STRIPE =
            Property.optional("stripe", BILLING, "Reports usage to Stripe's metered billing.");

    private SettingShapes() {}

    /** A map from id to entry, as the API's list of entries that each hold their id. */
    static ArrayNode listed(JsonNode byId) {
        ArrayNode list = Json.array();
        byId.forEachEntry((id, entry) -> list.addObject().put("id", id).setAll((ObjectNode) entry));
        return list;
    }

    /** The reverse of {@link #listed}. An entry without a unique id is named after its position. */
    static ObjectNode byId(JsonNode list) {
        ObjectNode byId = Json.object();
        for (JsonNode entry : Json.items(list)) {
            String id = Json.text(entry, "id");
            byId.set(id.isEmpty() || byId.has(id) ? "entry-" + (byId.size() + 1) : id, entry.deepCopy());
        }
        return byId;
    }
}
