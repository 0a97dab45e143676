package dev.stack.core.schema;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.LongNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.stack.core.value.Words;
import java.util.List;

/**
 * One property of a resource type.
 *
 * @param fallback the value where the file gives none; a missing node where there is no default
 * @param wireName its name in the provider's API
 * @param usualWords what people write when they look for it. An error leads from each of them to the property
 */
public record Property(
        String name,
        Shape shape,
        String description,
        boolean required,
        JsonNode fallback,
        String wireName,
        List<String> usualWords) {

    public Property(
            String name, Shape shape, String description, boolean required, JsonNode fallback, String wireName) {
        this(name, shape, description, required, fallback, wireName, List.of());
    }

    public static Property optional(String name, Shape shape, String description) {
        return new Property(name, shape, description, false, MissingNode.getInstance(), Words.snakeCase(name));
    }

    public static Property required(String name, Shape shape, String description) {
        return new Property(name, shape, description, true, MissingNode.getInstance(), Words.snakeCase(name));
    }

    public static Property flag(String name, boolean fallback, String description) {
        return optional(name, Shape.FLAG, description).orElse(fallback);
    }

    public Property orElse(JsonNode value) {
        return new Property(name, shape, description, required, value, wireName, usualWords);
    }

    public Property orElse(String value) {
        return orElse(TextNode.valueOf(value));
    }

    public Property orElse(long value) {
        return orElse(LongNode.valueOf(value));
    }

    public Property orElse(boolean value) {
        return orElse(BooleanNode.valueOf(value));
    }

    public Property onWire(String apiName) {
        return new Property(name, shape, description, required, fallback, apiName, usualWords);
    }

    public Property alsoCalled(String... words) {
        return new Property(name, shape, description, required, fallback, wireName, List.of(words));
    }
}
