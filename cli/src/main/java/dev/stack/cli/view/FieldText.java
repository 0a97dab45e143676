package dev.stack.cli.view;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.cloudflare.CloudflareCatalog;
import dev.stack.cloudflare.account.CloudflareType;
import dev.stack.core.plan.Action;
import dev.stack.core.plan.Change;
import dev.stack.core.plan.FieldChange;
import dev.stack.core.schema.Property;
import dev.stack.core.schema.Shape;
import dev.stack.core.value.Durations;
import dev.stack.core.value.Secret;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Collectors;

/** Values, written as the stack file would have them. */
final class FieldText {
    private static final Shape ANY = new Shape.Free();
    private static final String UNSET = "(not set)";

    private FieldText() {}

    /** On one line: {@code before -> after}, or only what a new resource gets. */
    static String of(Change change, FieldChange field) {
        if (field.sensitive()) {
            return Secret.MASK;
        }
        Shape shape = shapeOf(change.type(), field.name());
        String after = write(shape, field.after());
        return change.action() == Action.CREATE ? after : write(shape, field.before()) + " -> " + after;
    }

    /** Whether it is a map, or a list of more than plain values. */
    static boolean isNested(JsonNode value) {
        return value.isObject() ? !value.isEmpty() : value.valueStream().anyMatch(JsonNode::isContainerNode);
    }

    /** The shape of a property, or of a part of one that a dotted path names; "" for the whole resource. */
    static Shape shapeOf(String type, String path) {
        Shape shape = ANY;
        for (CloudflareType known : CloudflareCatalog.INSTANCE.types()) {
            shape = known.name().equals(type) ? new Shape.Struct(known.properties()) : shape;
        }
        for (String step :
                path.isEmpty() ? new String[0] : path.replace('[', '.').split("\\.", -1)) {
            shape = member(shape, step);
        }
        return shape;
    }

    /** Adds a value as indented YAML. The lead comes before the first line, and ends in the dash where the value is an item of a list. */
    static void block(Shape shape, JsonNode value, String lead, Style style, Page page) {
        String margin = " ".repeat(lead.length());
        String next = lead;
        if (!isNested(value)) {
            page.cell(style, lead, lead.length()).line(style, plainly(shape, value));
            return;
        }
        if (value.isArray()) {
            for (JsonNode item : value) {
                block(member(shape, ""), item, next + "- ", style, page);
                next = margin;
            }
        }
        for (Map.Entry<String, JsonNode> entry : value.properties()) {
            String name = next + plainly(entry.getKey()) + ":";
            Shape inner = member(shape, entry.getKey());
            if (isNested(entry.getValue())) {
                page.exact(style, name).line();
                block(inner, entry.getValue(), margin + "  ", style, page);
            } else {
                page.cell(style, name, name.length() + 1).line(style, plainly(inner, entry.getValue()));
            }
            next = margin;
        }
    }

    private static String plainly(Shape shape, JsonNode value) {
        if (value.isArray()) {
            return value.valueStream()
                    .map(item -> plainly(member(shape, ""), item))
                    .collect(Collectors.joining(", ", "[", "]"));
        }
        return value.isTextual() && !isMask(value) ? plainly(value.asText()) : write(shape, value);
    }

    /** In quotes only where YAML might read it as something else. */
    private static String plainly(String text) {
        boolean isWord = text.matches("(?i)(?!(?:y|n|yes|no|on|off|true|false|null)$)[a-z_][\\w./@+=:-]*(?<!:)");
        return isWord ? text : text.contains("\\") ? "'" + text.replace("'", "''") + "'" : quote(text);
    }

    private static String write(Shape shape, JsonNode value) {
        if (value.isObject()) {
            StringJoiner members = new StringJoiner(", ", "{", "}");
            value.properties()
                    .forEach(each ->
                            members.add(each.getKey() + ": " + write(member(shape, each.getKey()), each.getValue())));
            return members.toString();
        }
        if (value.isArray()) {
            StringJoiner items = new StringJoiner(", ", "[", "]");
            value.forEach(item -> items.add(write(member(shape, ""), item)));
            return items.toString();
        }
        if (isMask(value) || value.isNull()) {
            return value.isNull() ? UNSET : Secret.MASK;
        }
        if (shape instanceof Shape.Seconds && value.isIntegralNumber()) {
            return Durations.format(value.asLong());
        }
        return value.isTextual() ? quote(value.asText()) : value.asText();
    }

    /** A saved plan holds the mask as a text. */
    private static boolean isMask(JsonNode value) {
        return value.isPojo() || Secret.MASK.equals(value.textValue());
    }

    private static String quote(String text) {
        return text.indexOf('"') < 0 ? '"' + text + '"' : "'" + text.replace("'", "''") + "'";
    }

    private static Shape member(Shape shape, String name) {
        if (shape instanceof Shape.Struct struct) {
            for (Property property : struct.properties()) {
                if (property.name().equals(name)) {
                    return property.shape();
                }
            }
        }
        if (shape instanceof Shape.Either either) {
            return member(either.structured(), name);
        }
        return shape instanceof Shape.MapOf map ? map.value() : shape instanceof Shape.ListOf list ? list.item() : ANY;
    }
}
