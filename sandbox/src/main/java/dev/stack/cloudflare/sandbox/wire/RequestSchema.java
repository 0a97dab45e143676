package dev.stack.cloudflare.sandbox.wire;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.stack.core.value.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What a request must look like. The schemas are the files in {@code schemas/}, written in the part of OpenAPI's JSON
 * Schema that {@link #checkKeyword} lists. Keywords are checked in the order of the file.
 *
 * @param file the document in which a {@code $ref} is resolved
 */
public record RequestSchema(JsonNode file, JsonNode keywords) {
    public static RequestSchema of(String file, String name) {
        JsonNode document = Json.resource(RequestSchema.class, "schemas/" + file + ".json");
        return new RequestSchema(document, document.required(name));
    }

    /** The same schema with no member required, for a PATCH. */
    public RequestSchema partial() {
        return nested(keywords.<ObjectNode>deepCopy().without("required"));
    }

    /** The names of the members that an object may have. */
    public List<String> names() {
        List<String> names =
                keywords.has("$ref") ? referenced(keywords.path("$ref")).names() : new ArrayList<>();
        names.addAll(Json.names(keywords.path("properties")));
        return names;
    }

    /** A copy of an object without the members that the schema does not name. */
    public ObjectNode known(JsonNode object) {
        return object.<ObjectNode>deepCopy().retain(names());
    }

    /** Throws the first violation. The path says where the value stands. */
    public void check(JsonNode value, List<?> path) {
        if (value.isNull() && keywords.path("nullable").asBoolean()) {
            return;
        }
        keywords.forEachEntry((keyword, rule) -> checkKeyword(keyword, rule, value, path));
    }

    private void checkKeyword(String keyword, JsonNode rule, JsonNode value, List<?> path) {
        String text = value.asText();
        long bound = rule.asLong();
        switch (keyword) {
            case "description", "nullable" -> {}
            case "$ref" -> referenced(rule).check(value, path);
            case "type" -> require(hasType(value, rule.asText()), "Expected " + rule.asText(), path);
            case "enum" -> require(Json.items(rule).contains(value), "Expected one of " + Json.texts(rule), path);
            case "minLength" -> require(text.length() >= bound, "Must have at least " + bound + " character(s)", path);
            case "maxLength" -> require(text.length() <= bound, "Must have at most " + bound + " character(s)", path);
            case "pattern" -> require(text.matches(rule.asText()), "Must match " + rule.asText(), path);
            case "format" -> require(Timestamps.parse(text).isPresent(), "Expected date-time", path);
            case "minimum" -> require(value.asLong() >= bound, "Must be at least " + bound, path);
            case "maximum" -> require(value.asLong() <= bound, "Must be at most " + bound, path);
            case "exclusiveMinimum" -> require(value.asDouble() > bound, "Expected a number above " + bound, path);
            case "minItems" -> require(value.size() >= bound, "Must have at least " + bound + " item(s)", path);
            case "maxItems" -> require(value.size() <= bound, "Must have at most " + bound + " item(s)", path);
            case "items" ->
                IntStream.range(0, value.size()).forEach(i -> nested(rule).check(value.path(i), below(path, i)));
            case "required" ->
                Json.texts(rule).forEach(name -> require(value.has(name), "Required", below(path, name)));
            case "properties", "propertyNames", "additionalProperties" ->
                Json.names(value)
                        .forEach(name -> checkMember(keyword, rule, name, value.path(name), below(path, name)));
            case "anyOf" -> checkAlternatives(Json.items(rule), value, path);
            case "discriminator" -> {
                String member = Json.text(rule, "propertyName");
                JsonNode variants = rule.path("mapping");
                JsonNode variant = variants.path(Json.text(value, member));
                require(variant.isTextual(), "Expected one of " + Json.names(variants), below(path, member));
                referenced(variant).check(value, path);
            }
            default -> throw new IllegalStateException("unknown keyword " + keyword);
        }
    }

    private void checkMember(String keyword, JsonNode rule, String name, JsonNode member, List<?> path) {
        require(rule.isObject() || names().contains(name), "Unrecognized key", path);
        nested(keyword.equals("properties") ? rule.path(name) : rule)
                .check(keyword.equals("propertyNames") ? TextNode.valueOf(name) : member, path);
    }

    /** If no alternative fits, the violation is that of the last. */
    private void checkAlternatives(List<JsonNode> alternatives, JsonNode value, List<?> path) {
        try {
            nested(alternatives.get(0)).check(value, path);
        } catch (ShapeViolation violation) {
            if (alternatives.size() == 1) {
                throw violation;
            }
            checkAlternatives(alternatives.subList(1, alternatives.size()), value, path);
        }
    }

    private static boolean hasType(JsonNode value, String type) {
        return type.equals("integer")
                ? value.canConvertToExactIntegral() && value.canConvertToLong()
                : value.getNodeType().name().equalsIgnoreCase(type);
    }

    private static void require(boolean fine, String message, List<?> path) {
        if (!fine) {
            throw new ShapeViolation(message, path);
        }
    }

    private static List<?> below(List<?> path, Object step) {
        return Stream.concat(path.stream(), Stream.of(step)).toList();
    }

    private RequestSchema referenced(JsonNode reference) {
        return nested(file.required(reference.asText().substring("#/".length())));
    }

    private RequestSchema nested(JsonNode schema) {
        return new RequestSchema(file, schema);
    }
}
