package dev.stack.core.schema;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.core.value.Json;
import dev.stack.core.value.Secret;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Converts between a value as the file has it and as the API has it, by its shape. */
public final class Wire {
    private Wire() {}

    /** Gives each member its name in the API. */
    public static JsonNode write(Shape shape, JsonNode value) {
        if (shape instanceof Shape.Struct struct) {
            ObjectNode wire = Json.object();
            for (Property property : struct.properties()) {
                if (value.has(property.name())) {
                    wire.set(property.wireName(), write(property.shape(), value.path(property.name())));
                }
            }
            return wire;
        }
        if (shape instanceof Shape.ListOf list) {
            ArrayNode wire = Json.array();
            value.forEach(item -> wire.add(write(list.item(), item)));
            return wire;
        }
        return shape instanceof Shape.Either either && value.isContainerNode()
                ? write(either.structured(), value)
                : value;
    }

    /**
     * Normalises what the API returned, so that equal meanings compare equal: defaults are filled in, lists are sorted,
     * unknown members are dropped, credentials become secrets, and whatever is empty becomes a missing node.
     */
    public static JsonNode read(Property property, JsonNode wire) {
        JsonNode value = read(property.shape(), wire);
        return value.isMissingNode() ? property.fallback() : value;
    }

    public static JsonNode read(Shape shape, JsonNode wire) {
        if (wire.isMissingNode() || wire.isNull()) {
            return MissingNode.getInstance();
        }
        if (shape instanceof Shape.Sensitive) {
            return wire.isPojo() ? wire : Secret.of(wire.asText()).toJson();
        }
        JsonNode value = readPresent(shape, wire);
        boolean empty = value.isContainerNode()
                ? value.isEmpty()
                : value.isTextual() && value.asText().isEmpty();
        return empty ? MissingNode.getInstance() : value;
    }

    private static JsonNode readPresent(Shape shape, JsonNode wire) {
        if (shape instanceof Shape.Either either) {
            return read(wire.isContainerNode() ? either.structured() : either.scalar(), wire);
        }
        ObjectNode members = Json.object();
        if (shape instanceof Shape.Struct struct) {
            struct.properties().forEach(each -> put(members, each.name(), read(each, wire.path(each.wireName()))));
            return members;
        }
        if (shape instanceof Shape.MapOf map) {
            Map<String, JsonNode> sorted = new TreeMap<>();
            wire.properties().forEach(entry -> sorted.put(entry.getKey(), read(map.value(), entry.getValue())));
            sorted.forEach((name, value) -> put(members, name, value));
            return members;
        }
        if (shape instanceof Shape.ListOf list) {
            List<JsonNode> items = new ArrayList<>();
            (wire.isArray() ? wire : List.of(wire)).forEach(item -> items.add(read(list.item(), item)));
            items.removeIf(JsonNode::isMissingNode);
            items.sort(Comparator.comparing(Json::compact));
            return Json.array().addAll(items);
        }
        if (shape instanceof Shape.Whole range && range.min() > 0 && wire.asLong() == 0) {
            return MissingNode.getInstance();
        }
        return shape instanceof Shape.Flag ? BooleanNode.valueOf(wire.asBoolean()) : wire;
    }

    private static void put(ObjectNode object, String name, JsonNode value) {
        if (!value.isMissingNode()) {
            object.set(name, value);
        }
    }
}
