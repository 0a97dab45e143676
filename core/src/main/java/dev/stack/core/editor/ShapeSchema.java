package dev.stack.core.editor;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.core.schema.Property;
import dev.stack.core.schema.Shape;
import dev.stack.core.value.Durations;
import dev.stack.core.value.Json;
import dev.stack.core.value.WholeNumbers;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;

/** The JSON Schema of a shape. It errs towards accepting, since the loader has the last word. */
final class ShapeSchema {
    private static final String MERGE_KEY = "<<";

    // The names of definitions in top-level.json.
    private static final String EXPRESSION = "expression";
    private static final String VARIABLE = "variable";
    private static final String FLAG = "flag";

    private ShapeSchema() {}

    /** A map with these keys and no others. A required one may come through a merge key. */
    static ObjectNode struct(List<Property> properties) {
        ObjectNode schema = type("object").put("additionalProperties", false);
        ObjectNode members = schema.putObject("properties");
        properties.forEach(property -> members.set(property.name(), of(property)));
        members.put(MERGE_KEY, true);
        List<String> required = properties.stream()
                .filter(Property::required)
                .map(Property::name)
                .toList();
        if (!required.isEmpty()) {
            schema.set("if", requiring(List.of(MERGE_KEY)));
            schema.set("else", requiring(required));
        }
        return schema;
    }

    static ObjectNode of(Property property) {
        List<JsonNode> forms = forms(property.shape());
        if (!property.required()) {
            forms.add(type("null"));
        }
        ObjectNode schema = Json.object().put("description", property.description());
        if (property.fallback().isValueNode()) {
            schema.set("default", property.fallback());
        }
        return schema.setAll(anyOf(forms));
    }

    /** A map whose keys the user chooses. */
    private static ObjectNode map(String keyPattern, JsonNode value) {
        ObjectNode schema = type("object");
        if (!keyPattern.isEmpty()) {
            schema.set("propertyNames", keys(keyPattern));
        }
        schema.putObject("properties").put(MERGE_KEY, true);
        return schema.set("additionalProperties", value);
    }

    private static ObjectNode type(String... names) {
        return names.length == 1
                ? Json.object().put("type", names[0])
                : Json.object().set("type", Json.array(List.of(names)));
    }

    static ObjectNode reference(String definition) {
        return Json.object().put("$ref", "#/definitions/" + definition);
    }

    static ObjectNode requiring(List<String> names) {
        return Json.object().set("required", Json.array(names));
    }

    static ObjectNode keys(String pattern) {
        return type("string").put("pattern", "^(?:" + MERGE_KEY + "|" + pattern + ")$");
    }

    private static ObjectNode anyOf(List<JsonNode> forms) {
        List<JsonNode> distinct = forms.stream().distinct().toList();
        return distinct.size() == 1
                ? (ObjectNode) distinct.get(0)
                : Json.object().set("anyOf", Json.array().addAll(distinct));
    }

    /** Each way to write it. A variable may stand for a whole map or list, and any expression for a scalar. */
    private static List<JsonNode> forms(Shape shape) {
        List<JsonNode> forms = new ArrayList<>();
        if (shape instanceof Shape.Either either) {
            forms.addAll(forms(either.scalar()));
            forms.addAll(forms(either.structured()));
        } else if (shape instanceof Shape.Struct struct) {
            forms.addAll(List.of(struct(struct.properties()), reference(VARIABLE)));
        } else if (shape instanceof Shape.MapOf map) {
            ObjectNode schema = map(map.key().pattern(), anyOf(forms(map.value())));
            new TreeMap<>(map.known())
                    .forEach((name, known) ->
                            schema.withObjectProperty("properties").set(name, anyOf(forms(known))));
            forms.addAll(List.of(schema, reference(VARIABLE)));
        } else if (shape instanceof Shape.ListOf list) {
            List<JsonNode> item = forms(list.item());
            forms.add(type("array").put("minItems", list.minSize()).set("items", anyOf(item)));
            forms.addAll(list.item() instanceof Shape.Struct ? List.of(reference(VARIABLE)) : item);
        } else if (shape instanceof Shape.Free) {
            forms.add(Json.object());
        } else if (shape instanceof Shape.Sensitive || shape instanceof Shape.Reference || shape.equals(Shape.TEXT)) {
            forms.add(type("string", "number", "boolean"));
        } else {
            forms.addAll(literals(shape));
            forms.add(reference(EXPRESSION));
        }
        return forms;
    }

    /** An editor guesses the type of a scalar, where the loader goes by the shape: text may arrive as a number, and a number as text. */
    private static List<JsonNode> literals(Shape shape) {
        if (shape instanceof Shape.Text text) {
            ObjectNode schema = type("string", "number", "boolean")
                    .put("minLength", text.minLength())
                    .put("maxLength", text.maxLength());
            return List.of(text.pattern().isEmpty() ? schema : schema.put("pattern", "^(?:" + text.pattern() + ")$"));
        }
        if (shape instanceof Shape.Choice choice) {
            return List.of(Json.object().set("enum", Json.array(choice.options())));
        }
        if (shape instanceof Shape.Whole range) {
            return List.of(number(range.min(), range.max(), "[-+]?(?:" + WholeNumbers.SYNTAX + ")"));
        }
        if (shape instanceof Shape.Seconds range) {
            return List.of(number(range.min(), range.max(), Durations.SYNTAX));
        }
        if (shape instanceof Shape.Amount amount) {
            String bound = amount.allowsZero() ? "minimum" : "exclusiveMinimum";
            return List.of(type("number", "string").put(bound, 0).put("pattern", "^\\d*\\.?\\d+$"));
        }
        return List.of(reference(FLAG));
    }

    private static ObjectNode number(long min, long max, String asText) {
        return type("integer", "string").put("minimum", min).put("maximum", max).put("pattern", "^" + asText + "$");
    }
}
