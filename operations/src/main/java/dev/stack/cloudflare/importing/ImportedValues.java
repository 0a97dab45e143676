package dev.stack.cloudflare.importing;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.core.diagnostic.UrlCredentials;
import dev.stack.core.load.StackLoader;
import dev.stack.core.plan.Trees;
import dev.stack.core.schema.Property;
import dev.stack.core.schema.Shape;
import dev.stack.core.value.Durations;
import dev.stack.core.value.Json;
import dev.stack.core.value.Secret;
import java.util.List;
import java.util.stream.Stream;

/** A live value as a person would write it: no defaults, durations with units, and a variable for each credential. */
final class ImportedValues {
    private ImportedValues() {}

    static boolean isDefault(Property property, JsonNode value) {
        return value.isMissingNode() || Trees.same(property.fallback(), value);
    }

    /**
     * Converts a normalised value.
     *
     * @param path the words that lead to the value, of which a variable's name is made
     */
    static JsonNode of(Shape shape, JsonNode value, List<String> path, UniqueNames variables) {
        if (shape instanceof Shape.Sensitive
                || (value.isTextual() && !UrlCredentials.in(value.asText()).isEmpty())) {
            return YamlPrinter.verbatim("${env." + variables.variable(path) + "}");
        }
        if (shape instanceof Shape.Free && value.isContainerNode()) {
            Shape container = value.isArray() ? new Shape.ListOf(shape, 0) : new Shape.MapOf(Shape.TEXT, shape);
            return of(container, value, path, variables);
        }
        if (shape instanceof Shape.Seconds) {
            return YamlPrinter.verbatim(Durations.format(value.asLong()));
        }
        if (shape instanceof Shape.Either either) {
            boolean onlyAType =
                    value.size() == 1 && value.has("type") && StackLoader.accepts(either.scalar(), value.path("type"));
            return onlyAType
                    ? value.path("type")
                    : of(value.isContainerNode() ? either.structured() : either.scalar(), value, path, variables);
        }
        if (shape instanceof Shape.ListOf list) {
            ArrayNode items = Json.array();
            for (JsonNode item : value) {
                List<String> itemPath = value.size() == 1 ? path : below(path, String.valueOf(items.size() + 1));
                items.add(of(list.item(), item, itemPath, variables));
            }
            return items;
        }
        ObjectNode members = Json.object();
        if (shape instanceof Shape.MapOf map) {
            value.properties().stream()
                    .filter(entry -> !isBlankSecret(entry.getValue()))
                    .forEach(entry -> members.set(
                            entry.getKey(), of(map.value(), entry.getValue(), below(path, entry.getKey()), variables)));
            return members;
        }
        if (shape instanceof Shape.Struct struct) {
            for (Property property : struct.properties()) {
                JsonNode member = value.path(property.name());
                if (property.required() || !(isDefault(property, member) || isBlankSecret(member))) {
                    members.set(property.name(), of(property.shape(), member, below(path, property.name()), variables));
                }
            }
            return members;
        }
        return value;
    }

    static List<String> below(List<String> path, String word) {
        return Stream.concat(path.stream(), Stream.of(word)).toList();
    }

    private static boolean isBlankSecret(JsonNode value) {
        return Secret.in(value).filter(secret -> secret.reveal().isBlank()).isPresent();
    }
}
