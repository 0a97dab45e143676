package dev.stack.cloudflare.gateway.part;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.stack.core.diagnostic.Diagnostics;
import dev.stack.core.resource.Resource;
import dev.stack.core.schema.Property;
import dev.stack.core.schema.Shape;
import dev.stack.core.schema.Shape.Choice;
import dev.stack.core.schema.Shape.ListOf;
import dev.stack.core.schema.Shape.MapOf;
import dev.stack.core.schema.Wire;
import dev.stack.core.value.Json;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** Spending rules by id. Cloudflare keeps a rule's counter for as long as its id stays. */
public final class SpendLimits extends Setting {
    private static final int MOST_RULES = 20;
    private static final String METADATA = "metadata";
    private static final String ENABLED = "enabled";
    private static final Shape NAMES = new ListOf(Shape.TEXT, 1);
    private static final Choice SPLIT = Choice.of("split", "partition");
    private static final Shape NAMES_OR_SPLIT = new Shape.Either(Shape.TEXT, NAMES);
    private static final List<Property> FILTERS = List.of(
            Property.optional(
                            "models",
                            NAMES_OR_SPLIT,
                            "Counts only these models, as `provider/model`; or `split` for one budget for each model, a mode that Cloudflare's schema does not list. A `limit` policy for each `resource.model` does the same.")
                    .onWire("model"),
            Property.optional(
                            "providers",
                            NAMES_OR_SPLIT,
                            "Counts only these providers; or `split` for one budget for each provider, a mode that Cloudflare's schema does not list. A `limit` policy for each `resource.provider` does the same.")
                    .onWire("provider"));
    private static final Shape WINDOW =
            new Shape.Seconds(1, Duration.ofDays(366).toSeconds());
    private static final Shape RULE = Shape.Struct.of(
            Property.required("limit", new Shape.Amount(), "The budget, in dollars."),
            Property.required("window", WINDOW, "The time in which the limit applies."),
            Property.optional("technique", Choice.of("fixed", "sliding"), "How the window is measured.")
                    .orElse("sliding"),
            FILTERS.get(0),
            FILTERS.get(1),
            Property.optional(
                    METADATA,
                    new MapOf(SettingShapes.ENTRY_NAME, new Shape.Either(SPLIT, NAMES)),
                    "By metadata key: `split` (or `partition`) for one budget for each value, or a list of the values to count."),
            Property.flag(ENABLED, true, "False keeps the rule without enforcing it."));

    public static final Property PROPERTY = Property.optional(
                    "spendLimits",
                    new MapOf(SettingShapes.ENTRY_NAME, RULE),
                    "Spending rules by id. Counters survive an edit that keeps the id.")
            .alsoCalled("budget", "limit", "spend", "maxCost");

    public SpendLimits() {
        super(PROPERTY);
    }

    public static boolean isEnabled(JsonNode rule) {
        return rule.path(ENABLED).asBoolean(true);
    }

    /** The values that a dimension filters its rule to. Empty if the dimension splits the budget instead. */
    public static JsonNode counted(JsonNode dimension) {
        if (!dimension.isTextual()) {
            return dimension;
        }
        return Json.array(SPLIT.options().contains(dimension.asText()) ? List.of() : List.of(dimension.asText()));
    }

    /** Ignores the top-level {@code enabled}: it is read into each rule, which has the same effect. */
    @Override
    public Optional<String> lossIn(JsonNode wire) {
        return super.lossIn(wire.<ObjectNode>deepCopy().without(ENABLED));
    }

    @Override
    public JsonNode write(JsonNode rules) {
        if (rules.isEmpty()) {
            return NullNode.getInstance();
        }
        ObjectNode byId = Json.object();
        for (Map.Entry<String, JsonNode> entry : rules.properties()) {
            ObjectNode rule = ((ObjectNode) Wire.write(RULE, entry.getValue().deepCopy())).put("limitType", "cost");
            convertDimensions(rule, SpendLimits::toMode);
            byId.set(entry.getKey(), rule);
        }
        return Json.object().put(ENABLED, true).set("rules", SettingShapes.listed(byId));
    }

    @Override
    JsonNode read(JsonNode wire) {
        ObjectNode byId = SettingShapes.byId(wire.path("rules"));
        for (JsonNode entry : byId) {
            if (entry instanceof ObjectNode rule) {
                convertDimensions(rule, SpendLimits::fromMode);
                rule.put(ENABLED, isEnabled(wire) && isEnabled(rule));
            }
        }
        return super.read(byId);
    }

    @Override
    public void check(Resource gateway, Diagnostics diagnostics) {
        int rules = gateway.values().get(property()).size();
        if (rules > MOST_RULES) {
            diagnostics.error(
                    gateway.values().position(property()),
                    "spendLimits has " + rules + " rules, and Cloudflare allows " + MOST_RULES,
                    "Split one rule by a metadata key, rather than writing one for each value.");
        }
        gateway.values().get(PROPERTY).forEachEntry((id, rule) -> warnOfSplits(id, rule, gateway, diagnostics));
    }

    private static void warnOfSplits(String id, JsonNode rule, Resource gateway, Diagnostics diagnostics) {
        for (Property filter : FILTERS) {
            if (SPLIT.options().contains(Json.text(rule, filter.name()))) {
                String by = filter.wireName();
                diagnostics.warn(
                        gateway.values().position(PROPERTY, id, filter.name()),
                        "the spend limit '" + id + "' splits by " + by
                                + ", which sends a mode that Cloudflare's schema does not list, so it may be refused or ignored",
                        "A policy for each " + by + " does the same: {actor: company:all, resource: {" + by
                                + ": NAME}, action: {type: limit, amount: " + Json.text(rule, "limit")
                                + ", period: monthly}}. With any policy, the gateway denies what none allows.");
            }
        }
    }

    /** Converts a rule's model, its provider and each of its metadata keys in place. */
    private static void convertDimensions(ObjectNode rule, UnaryOperator<JsonNode> conversion) {
        for (Property filter : FILTERS) {
            if (rule.hasNonNull(filter.wireName())) {
                rule.set(filter.wireName(), conversion.apply(rule.path(filter.wireName())));
            }
        }
        rule.path(METADATA).properties().forEach(key -> key.setValue(conversion.apply(key.getValue())));
    }

    private static JsonNode toMode(JsonNode dimension) {
        return counted(dimension).isEmpty()
                ? Json.object().put("mode", "partition")
                : Json.object().put("mode", "filter").set("values", counted(dimension));
    }

    /** An unknown mode is kept as it is, so it differs from anything that a file can declare. */
    private static JsonNode fromMode(JsonNode mode) {
        return switch (Json.text(mode, "mode")) {
            case "partition" -> TextNode.valueOf("split");
            case "filter", "" -> mode.path("values");
            default -> mode;
        };
    }
}
