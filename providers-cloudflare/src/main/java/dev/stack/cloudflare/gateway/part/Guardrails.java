package dev.stack.cloudflare.gateway.part;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.core.diagnostic.Diagnostics;
import dev.stack.core.resource.Resource;
import dev.stack.core.schema.Property;
import dev.stack.core.schema.Shape;
import dev.stack.core.value.Json;
import java.util.Map;

/** What to do with harmful content, by hazard category. */
public final class Guardrails extends Setting {
    private static final String KNOWN = "P1|S[1-9]|S1[0-4]";
    private static final Shape CATEGORIES = new Shape.MapOf(
            new Shape.Text(2, 3, "[PS][1-9][0-9]?", "a hazard category: P1, or S1 to S14"), SettingShapes.VERDICT);

    private static final Shape SHAPE = Shape.Struct.of(
            Property.optional(
                            "prompt", CATEGORIES, "What to do with a prompt, by hazard category (`P1`, `S1` to `S14`).")
                    .orElse(Json.object()),
            Property.optional("response", CATEGORIES, "What to do with a response, by the same categories.")
                    .orElse(Json.object()));

    public Guardrails() {
        super(Property.optional("guardrails", SHAPE, "Flags or blocks harmful content."));
    }

    /** An unknown category is only a warning, because Cloudflare adds new ones. */
    @Override
    public void check(Resource gateway, Diagnostics diagnostics) {
        for (Map.Entry<String, JsonNode> side : gateway.values().get(property()).properties()) {
            Json.names(side.getValue()).stream()
                    .filter(category -> !category.matches(KNOWN))
                    .forEach(category -> diagnostics.warn(
                            gateway.values().position(property(), side.getKey(), category),
                            "'" + category + "' is not a hazard category that stack knows",
                            "It is sent as written. The known ones are P1, and S1 to S14."));
        }
    }
}
