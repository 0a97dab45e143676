package dev.stack.cloudflare.sandbox.wire;

import static dev.stack.cloudflare.sandbox.wire.ShapeViolation.unless;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.stack.core.value.Json;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;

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
        keywords.path("properties").fieldNames().forEachRemaining(names::add);
        return names;
    }

    /** A copy of an object without the members that the schema does not name. */
    public ObjectNode known(JsonNode object) {
        return object.<ObjectNode>deepCopy().retain(names());
    }

    /** The first violation, if there is one. */
    public Optional<ShapeViolation> check(JsonNode value) {
        if (value.isNull() && keywords.path("nullable").asBoolean()) {
            return Optional.empty();
        }
        return first(keywords.properties(), keyword -> checkKeyword(keyword.getKey(), keyword.getValue(), value));
    }

    private Optional<ShapeViolation> checkKeyword(String keyword, JsonNode rule, JsonNode value) {
        String text = value.asText();
        long bound = rule.asLong();
        return switch (keyword) {
            case "description", "nullable" -> Optional.empty();
            case "$ref" -> referenced(rule).check(value);
            case "type" -> unless(hasType(value, rule.asText()), "Expected " + rule.asText());
            case "enum" -> unless(Json.items(rule).contains(value), "Expected one of " + Json.texts(rule));
            case "minLength" -> unless(text.length() >= bound, "Must have at least " + bound + " character(s)");
            case "maxLength" -> unless(text.length() <= bound, "Must have at most " + bound + " character(s)");
            case "pattern" -> unless(text.matches(rule.asText()), "Must match " + rule.asText());
            case "format" -> unless(Timestamps.parse(text).isPresent(), "Expected date-time");
            case "minimum" -> unless(value.asLong() >= bound, "Must be at least " + bound);
            case "maximum" -> unless(value.asLong() <= bound, "Must be at most " + bound);
            case "exclusiveMinimum" -> unless(value.asDouble() > bound, "Expected a number above " + bound);
            case "minItems" -> unless(value.size() >= bound, "Must have at least " + bound + " item(s)");
            case "maxItems" -> unless(value.size() <= bound, "Must have at most " + bound + " item(s)");
            case "items" ->
                first(
                        IntStream.range(0, value.size()).boxed().toList(),
                        index -> nested(rule).check(value.path(index)).map(fault -> fault.under(index)));
            case "required" ->
                first(
                        Json.texts(rule),
                        name -> unless(value.has(name), "Required").map(fault -> fault.under(name)));
            case "properties" ->
                checkMembers(value, (name, member) -> nested(rule.path(name)).check(member));
            case "propertyNames" ->
                checkMembers(value, (name, member) -> nested(rule).check(TextNode.valueOf(name)));
            case "additionalProperties" ->
                checkMembers(
                        value,
                        (name, member) -> rule.isObject()
                                ? nested(rule).check(member)
                                : unless(names().contains(name), "Unrecognized key"));
            case "anyOf" -> checkAlternatives(rule, value);
            case "discriminator" -> checkVariant(Json.text(rule, "propertyName"), rule.path("mapping"), value);
            default -> throw new IllegalStateException("unknown keyword " + keyword);
        };
    }

    /** If no alternative fits, the violation is that of the last. */
    private Optional<ShapeViolation> checkAlternatives(JsonNode alternatives, JsonNode value) {
        return alternatives
                .valueStream()
                .map(alternative -> nested(alternative).check(value))
                .reduce((earlier, later) -> earlier.isEmpty() ? earlier : later)
                .orElseThrow();
    }

    /** One member of the object chooses the schema. */
    private Optional<ShapeViolation> checkVariant(String member, JsonNode variants, JsonNode value) {
        JsonNode variant = variants.path(Json.text(value, member));
        List<String> choices = variants.propertyStream().map(Map.Entry::getKey).toList();
        return variant.isTextual()
                ? referenced(variant).check(value)
                : Optional.of(ShapeViolation.of("Expected one of " + choices).under(member));
    }

    private static boolean hasType(JsonNode value, String type) {
        return type.equals("integer")
                ? value.canConvertToExactIntegral() && value.canConvertToLong()
                : value.getNodeType().name().equalsIgnoreCase(type);
    }

    private static Optional<ShapeViolation> checkMembers(
            JsonNode object, BiFunction<String, JsonNode, Optional<ShapeViolation>> check) {
        return first(
                object.properties(),
                member -> check.apply(member.getKey(), member.getValue()).map(fault -> fault.under(member.getKey())));
    }

    private static <T> Optional<ShapeViolation> first(
            Collection<T> items, Function<T, Optional<ShapeViolation>> check) {
        return items.stream().map(check).flatMap(Optional::stream).findFirst();
    }

    private RequestSchema referenced(JsonNode reference) {
        return nested(file.required(reference.asText().substring("#/".length())));
    }

    private RequestSchema nested(JsonNode schema) {
        return new RequestSchema(file, schema);
    }
}
