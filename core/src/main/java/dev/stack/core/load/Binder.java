package dev.stack.core.load;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.diagnostic.LimitPassed;
import dev.stack.core.diagnostic.Position;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.resource.Resource;
import dev.stack.core.resource.Values;
import dev.stack.core.schema.Property;
import dev.stack.core.schema.Shape;
import dev.stack.core.value.Json;
import dev.stack.core.value.Words;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Checks the properties of one resource against their shapes, and turns them into {@link Values}. */
final class Binder {
    /** Finds the resource that a reference names. */
    interface Targets {
        /** Empty where the shape allows other text and no such resource is declared. */
        Optional<Resource> find(String address, Shape.Reference shape);
    }

    private static final Pattern POINT_OR_THOUSANDS = Pattern.compile("[-+]?[1-9]\\d{0,2}\\.\\d{3}");

    private final LoadContext loading;
    private final Interpolator.@Nullable Each each;
    private final Targets declared;
    private final Map<String, Position> positions = new HashMap<>();
    private final Map<String, Resource> targets = new LinkedHashMap<>();
    private final ObjectNode bound = Json.object();

    Binder(LoadContext loading, Interpolator.@Nullable Each each, Targets declared) {
        this.loading = loading;
        this.each = each;
        this.declared = declared;
    }

    /** The misspelt properties are already reported, and so count as faulty rather than as absent. */
    Values bind(Node.Mapping body, List<Property> properties, Set<String> misspelt, Position position) {
        positions.put("", position);
        Set<String> faulty = new HashSet<>(misspelt);
        ObjectNode values = members("", body, properties, position, faulty);
        return new Values(values, faulty, targets, positions);
    }

    private ObjectNode members(
            String prefix, Node.Mapping body, List<Property> properties, Position around, Set<String> faulty) {
        ObjectNode values = prefix.isEmpty() ? bound : Json.object();
        for (Property property : properties) {
            String path = prefix + property.name();
            Node.Entry entry = body.entries().get(property.name());
            if (entry == null && (!property.required() || faulty.contains(property.name()))) {
                continue;
            }
            Optional<JsonNode> value = loading.attempt(entry == null ? around : entry.position(), () -> {
                if (entry != null && !follow(entry.value()).isNull()) {
                    return value(path, property.shape(), entry.value());
                }
                if (property.required()) {
                    throw new StackException(
                            path + " is required", "Add '" + property.name() + "'. " + property.description());
                }
                return MissingNode.getInstance();
            });
            if (value.isEmpty()) {
                faulty.add(property.name());
            } else if (!value.get().isMissingNode()) {
                values.set(property.name(), value.get());
            }
        }
        return values;
    }

    /** Throws {@link Values.Unavailable} once its mistakes are reported. */
    JsonNode value(String path, Shape shape, Node written) {
        positions.put(path, written.position());
        loading.interpolator().spend(written, path.length());
        if (path.chars().filter(letter -> letter == '.').count() > 2L * Limits.NESTING) {
            throw new StackException(
                    "cyclic reference: this value contains itself", "Change it so that it no longer refers to itself.");
        }
        return loading.attempt(written.position(), () -> read(path, shape, follow(written)))
                .orElseThrow(Values.Unavailable::new);
    }

    private JsonNode read(String path, Shape shape, Node node) {
        if (shape instanceof Shape.Either either) {
            return read(path, node instanceof Node.Scalar ? either.scalar() : either.structured(), node);
        }
        if (shape instanceof Shape.Struct struct) {
            return struct(path, struct, mapping(path, shape, node));
        }
        if (shape instanceof Shape.MapOf map) {
            return map(path, map, mapping(path, shape, node));
        }
        if (shape instanceof Shape.ListOf list) {
            return list(path, list, node);
        }
        if (shape instanceof Shape.Sensitive sensitive) {
            return new SecretReader(loading, path, sensitive)
                    .read(node, each, bound)
                    .toJson();
        }
        if (shape instanceof Shape.Free) {
            return free(path, node);
        }
        InterpolatedText value = loading.openValue(path, node, each);
        try {
            return shape instanceof Shape.Reference reference
                    ? reference(path, reference, value.text())
                    : warnIfThousands(path, Scalars.read(path, shape, value.text()), value, node);
        } catch (LimitPassed limit) {
            throw limit;
        } catch (StackException mistake) {
            Diagnostic first = mistake.diagnostics().get(0);
            throw new StackException(first.message(), first.remedy() + value.provenance());
        }
    }

    /** Much of the world writes six thousand as 6.000. */
    private JsonNode warnIfThousands(String path, JsonNode read, InterpolatedText value, Node node) {
        String text = value.text().strip();
        if (read.isNumber() && POINT_OR_THOUSANDS.matcher(text).matches()) {
            String number = read.decimalValue().stripTrailingZeros().toPlainString();
            String remedy = "For thousands, write " + text.replace(".", "") + ". Otherwise write "
                    + (number.equals(text) ? text + "0" : number) + "." + value.provenance();
            loading.diagnostics()
                    .warn(node.position(), path + " is '" + text + "', which is read as " + number, remedy);
        }
        return read;
    }

    private JsonNode struct(String path, Shape.Struct struct, Node.Mapping body) {
        Set<String> faulty = PropertyHints.reportUnknown(body, struct.properties(), "property", loading.diagnostics());
        ObjectNode values = members(path + ".", body, struct.properties(), body.position(), faulty);
        if (!faulty.isEmpty()) {
            throw new Values.Unavailable();
        }
        for (Property property : struct.properties()) {
            if (!property.fallback().isMissingNode()) {
                values.putIfAbsent(property.name(), property.fallback());
            }
        }
        return values;
    }

    private JsonNode map(String path, Shape.MapOf map, Node.Mapping body) {
        ObjectNode values = Json.object();
        for (Node.Entry entry : body.entries().values()) {
            loading.attempt(entry.position(), () -> {
                Scalars.text("a name in " + path, map.key(), entry.key());
                Shape shape = map.known().getOrDefault(entry.key(), map.value());
                return values.set(entry.key(), value(path + "." + entry.key(), shape, entry.value()));
            });
        }
        return complete(values, body.entries().size());
    }

    private JsonNode list(String path, Shape.ListOf list, Node node) {
        if (node instanceof Node.Mapping) {
            throw new StackException(path + " must be a list, but is a map", "Start each item with '- '.");
        }
        List<Node> items = node.items();
        if (items.size() < list.minSize()) {
            throw new StackException(
                    path + " needs at least " + Words.count(list.minSize(), "item"),
                    "Add the missing items to the list.");
        }
        ArrayNode values = Json.array();
        for (int i = 0; i < items.size(); i++) {
            String itemPath = path + "." + i;
            Node item = items.get(i);
            loading.attempt(item.position(), () -> values.add(value(itemPath, list.item(), item)));
        }
        return complete(values, items.size());
    }

    private JsonNode free(String path, Node node) {
        if (node instanceof Node.Mapping mapping) {
            return map(path, new Shape.MapOf(Shape.TEXT, new Shape.Free()), mapping);
        }
        if (node instanceof Node.Scalar scalar) {
            if (node.isNull()) {
                return NullNode.getInstance();
            }
            // A variable keeps the type that it was written with, even where the expression has to be quoted.
            InterpolatedText value = loading.openValue(path, node, each);
            boolean isVariable = Template.soleExpression(scalar.text()).isPresent();
            Node.Scalar written = isVariable ? value.scalars.get(value.scalars.size() - 1) : scalar;
            return warnIfThousands(
                    path, Scalars.guess(value.text(), written.style() == Node.Style.QUOTED), value, node);
        }
        return list(path, new Shape.ListOf(new Shape.Free(), 0), node);
    }

    private JsonNode reference(String path, Shape.Reference shape, String address) {
        Optional<Resource> target = declared.find(address, shape);
        target.ifPresent(resource -> targets.put(path, resource));
        return TextNode.valueOf(
                target.isPresent() ? address : Scalars.text(path, requireNonNull(shape.otherwise()), address));
    }

    private static Node.Mapping mapping(String path, Shape shape, Node node) {
        if (node instanceof Node.Mapping mapping) {
            return mapping;
        }
        if (PropertyHints.holdsSecret(shape)) {
            node.forEachScalar(Node.Scalar::hide);
        }
        throw new StackException(path + " must be a map, but is " + node.noun(), PropertyHints.howToWrite(shape));
    }

    private static JsonNode complete(JsonNode values, int expected) {
        if (values.size() < expected) {
            throw new Values.Unavailable();
        }
        return values;
    }

    private Node follow(Node node) {
        return loading.interpolator().follow(node, each);
    }
}
