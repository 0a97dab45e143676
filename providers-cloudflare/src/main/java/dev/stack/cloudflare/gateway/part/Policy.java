package dev.stack.cloudflare.gateway.part;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.core.plan.Trees;
import dev.stack.core.schema.Property;
import dev.stack.core.schema.Shape;
import dev.stack.core.schema.Shape.Choice;
import dev.stack.core.schema.Shape.Struct;
import dev.stack.core.schema.Wire;
import dev.stack.core.value.Json;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * One policy of a gateway.
 *
 * @param id Cloudflare's id, or "" for a policy that is not live
 * @param rule in the file's form, normalised
 */
record Policy(String id, String name, JsonNode rule) {
    private static final Pattern PLACEHOLDER = Pattern.compile("\\{\\s*([\\w.-]+)\\s*}");
    private static final Shape NAMES = new Shape.ListOf(Shape.TEXT, 1);
    private static final Shape PERIOD = Choice.of("hourly", "daily", "weekly", "monthly");
    private static final Shape TECHNIQUE = Choice.of("named-interval");
    private static final Shape MODELS_OR_PROVIDERS = Struct.of(
            Property.optional("model", NAMES, "Models, as `provider/model`. A `*` stops at `/`."),
            Property.optional("provider", NAMES, "Providers, by their slugs."));
    private static final Shape RESOURCE = new Shape.Either(Choice.of("*"), MODELS_OR_PROVIDERS);

    private static final Shape ACTION = Struct.of(
            Property.required(
                    "type", Choice.of("no-limit", "limit", "block"), "Allows, allows within a budget, or blocks."),
            Property.optional("amount", new Shape.Amount(), "For `limit`: the budget, in dollars."),
            Property.optional("period", PERIOD, "For `limit`: the UTC calendar period."),
            Property.optional(
                    "technique", TECHNIQUE, "For `limit`: the only technique there is, so it can be left out."),
            Property.optional("except", Shape.FLAG, "For `block`: blocks everything but `resource`."));

    static final Shape SHAPE = Struct.of(
            Property.required(
                    "actor", Shape.TEXT, "Whose budget it is, such as `company:all` or `user:{metadata.user_id}`."),
            Property.optional("resource", RESOURCE, "The models or providers that the policy applies to.")
                    .orElse("*"),
            Property.optional("condition", Shape.TEXT, "A CEL expression that a request must meet.")
                    .orElse("true"),
            Property.required(
                    "action",
                    new Shape.Either(Choice.of("no-limit", "block"), ACTION),
                    "What happens to a request that the policy matches."));

    /** Reads a declared policy, or one that the API returned. */
    static Policy of(String name, JsonNode json) {
        ObjectNode rule = Wire.read(SHAPE, json).deepCopy();
        JsonNode written = rule.path("action");
        ObjectNode action =
                written instanceof ObjectNode object ? object : Json.object().put("type", written.asText());
        action.remove("technique");
        if (!action.path("except").asBoolean()) {
            action.remove("except");
        }
        return new Policy(Json.text(json, "id"), name, rule.set("action", action));
    }

    static Policy of(JsonNode row) {
        return of(Json.text(row, "name"), row);
    }

    static List<Policy> allOf(JsonNode declared) {
        return declared.propertyStream()
                .map(entry -> of(entry.getKey(), entry.getValue()))
                .toList();
    }

    boolean sameAs(Policy other) {
        return name.equals(other.name) && Trees.same(rule, other.rule);
    }

    boolean allows() {
        return !type().equals("block");
    }

    boolean isUnconditional() {
        return condition().isAlways();
    }

    PolicyCondition condition() {
        return new PolicyCondition(Json.text(rule, "condition"));
    }

    boolean coversEverything() {
        boolean namesEveryModel = rule.path("resource").isTextual();
        return isUnconditional() && namesEveryModel && !rule.path("action").has("except");
    }

    /** What a request must carry for the actor to be filled in, such as {@code metadata.user_id}. */
    List<String> actorFields() {
        String actor = Json.text(rule, "actor");
        return PLACEHOLDER.matcher(actor).results().map(field -> field.group(1)).toList();
    }

    /** Whether this policy allows the requests that {@code other} is skipped for because they lack the field. */
    boolean isFallbackFor(Policy other, String field) {
        String condition = Json.text(rule, "condition");
        boolean applies = isUnconditional()
                || condition.replace(" ", "").equals("!has(" + field + ")")
                || (condition.equals(Json.text(other.rule, "condition")) && !condition.contains(field));
        JsonNode resource = rule.path("resource");
        boolean coversItsModels = resource.isTextual() || resource.equals(other.rule.path("resource"));
        return allows() && actorFields().isEmpty() && applies && coversItsModels;
    }

    /** A sort key: 0 allows everything, 1 allows some, 2 blocks. The widest are created first and deleted last. */
    int narrowness() {
        return !allows() ? 2 : coversEverything() ? 0 : 1;
    }

    ObjectNode body() {
        ObjectNode body = Json.object().put("name", name).setAll(rule.<ObjectNode>deepCopy());
        if (type().equals("limit")) {
            body.withObjectProperty("action").put("technique", "named-interval");
        }
        return body;
    }

    Optional<String> mistake() {
        JsonNode action = rule.path("action");
        boolean limits = type().equals("limit");
        if (limits && !(action.has("amount") && action.has("period"))) {
            return Optional.of("a limit needs 'amount' and 'period'");
        }
        if (!limits && (action.has("amount") || action.has("period"))) {
            return Optional.of("'amount' and 'period' belong to the type 'limit' only");
        }
        if (action.has("except") && (allows() || rule.path("resource").isTextual())) {
            return Optional.of("'except' belongs to a 'block' that names models or providers");
        }
        return Optional.empty();
    }

    private String type() {
        return Json.text(rule.path("action"), "type");
    }
}
