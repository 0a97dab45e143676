package dev.stack.core.load;

import dev.stack.core.diagnostic.Diagnostics;
import dev.stack.core.diagnostic.SourceFile;
import dev.stack.core.diagnostic.Suggestions;
import dev.stack.core.schema.Property;
import dev.stack.core.schema.Shape;
import dev.stack.core.value.Words;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Leads from a property that is unknown, or written in the wrong form, to the right one. */
final class PropertyHints {
    private PropertyHints() {}

    /** Reports each unknown property, and returns the absent ones that were probably meant. */
    static Set<String> reportUnknown(Node.Mapping body, List<Property> known, String what, Diagnostics diagnostics) {
        List<String> names = known.stream().map(Property::name).toList();
        Set<String> misspelt = new HashSet<>();
        for (Node.Entry entry : body.entries().values()) {
            String typed = entry.key();
            if (names.contains(typed)) {
                continue;
            }
            List<Property> meant = meant(typed, known);
            if (meant.isEmpty() || meant.stream().anyMatch(property -> holdsSecret(property.shape()))) {
                entry.value().forEachScalar(Node.Scalar::hideAsPossibleSecret);
            }
            String remedy = meant.isEmpty() ? Suggestions.remedy(typed, names) : didYouMean(typed, meant);
            diagnostics.error(entry.position(), "unknown " + what + " " + SourceFile.quote(typed), remedy);
            meant.stream()
                    .filter(property -> !leadsInside(typed, property) || property.required())
                    .forEach(property -> misspelt.add(property.name()));
        }
        misspelt.removeIf(body.entries()::containsKey);
        return misspelt;
    }

    /** The remedy for something else in place of a map. */
    static String howToWrite(Shape map) {
        List<String> fields = fields(map).stream().map(Property::name).toList();
        if (fields.isEmpty()) {
            return "Write it as indented 'name: value' lines.";
        }
        return (map instanceof Shape.MapOf ? "Give each entry a name, and" : "Write") + " indented 'field: value' lines"
                + " below it. The fields are " + String.join(", ", fields) + ".";
    }

    static boolean holdsSecret(Shape shape) {
        return shape instanceof Shape.Sensitive
                || items(shape).anyMatch(PropertyHints::holdsSecret)
                || (shape instanceof Shape.Struct struct
                        && struct.properties().stream().anyMatch(field -> holdsSecret(field.shape())));
    }

    /** By a usual word for it, or else by spelling, or else because it has a field of that name. */
    private static List<Property> meant(String typed, List<Property> known) {
        List<String> names = known.stream().map(Property::name).toList();
        String nearest = Suggestions.nearest(typed, names).orElse(null);
        return Stream.of(
                        known.stream().filter(property -> isAmong(typed, property.usualWords())),
                        known.stream().filter(property -> property.name().equals(nearest)),
                        known.stream().filter(property -> leadsInside(typed, property)))
                .map(Stream::toList)
                .filter(found -> !found.isEmpty())
                .findFirst()
                .orElse(List.of());
    }

    private static String didYouMean(String typed, List<Property> meant) {
        List<String> names =
                meant.stream().map(property -> "'" + property.name() + "'").toList();
        if (meant.stream().allMatch(property -> leadsInside(typed, property))) {
            return "Did you mean to write it under " + Words.either(names) + "? "
                    + howToWrite(meant.get(0).shape());
        }
        return "Did you mean " + Words.either(names) + "?";
    }

    private static boolean leadsInside(String typed, Property property) {
        return isAmong(
                typed, fields(property.shape()).stream().map(Property::name).toList());
    }

    private static boolean isAmong(String typed, List<String> words) {
        String singular = Suggestions.fold(typed).replaceFirst("s$", "");
        return words.stream()
                .anyMatch(word -> Suggestions.fold(word).replaceFirst("s$", "").equals(singular));
    }

    /** Those of the shape, or of each of its items. */
    private static List<Property> fields(Shape shape) {
        return shape instanceof Shape.Struct struct
                ? struct.properties()
                : items(shape).flatMap(item -> fields(item).stream()).toList();
    }

    private static Stream<Shape> items(Shape shape) {
        if (shape instanceof Shape.Either either) {
            return Stream.of(either.scalar(), either.structured());
        }
        if (shape instanceof Shape.ListOf list) {
            return Stream.of(list.item());
        }
        return shape instanceof Shape.MapOf map ? Stream.of(map.value()) : Stream.empty();
    }
}
