package dev.stack.core.load;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.core.diagnostic.Diagnostics;
import dev.stack.core.diagnostic.Position;
import dev.stack.core.diagnostic.SourceFile;
import dev.stack.core.diagnostic.Suggestions;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** YAML with its positions, aliases followed and merge keys merged. No scalar is interpreted yet. */
sealed interface Node {
    Position position();

    /** A value that was read elsewhere, as a file would have it. A secret stands as its mask. */
    static Node of(JsonNode value, Position position) {
        if (value.isObject()) {
            Map<String, Entry> entries = new LinkedHashMap<>();
            value.forEachEntry((key, member) -> entries.put(key, new Entry(key, position, of(member, position))));
            return new Mapping(entries, position);
        }
        if (value.isArray()) {
            return new Sequence(
                    value.valueStream().map(item -> of(item, position)).toList(), position);
        }
        String text =
                value.isNumber() ? value.decimalValue().stripTrailingZeros().toPlainString() : value.asText();
        return new Scalar(text, value.isNull() ? Style.PLAIN : Style.VERBATIM, position, position.line());
    }

    /** What it is, for a message. */
    default String noun() {
        return this instanceof Mapping
                ? "a map"
                : this instanceof Sequence ? "a list" : isNull() ? "empty" : "a single value";
    }

    default boolean isNull() {
        return this instanceof Scalar scalar
                && scalar.style() == Style.PLAIN
                && List.of("", "~", "null", "Null", "NULL").contains(scalar.text());
    }

    /** Where a list may stand, anything else is a list of one. */
    default List<Node> items() {
        return List.of(this);
    }

    /** How a scalar was written. */
    enum Style {
        PLAIN,
        QUOTED,
        /** Given on the command line, and so never searched for expressions. */
        VERBATIM
    }

    record Scalar(String text, Style style, Position position, int lastLine) implements Node {
        /** Keeps it out of excerpts, unless it only names where a value comes from. */
        void hide() {
            if (Template.holdsLiteralValue(text)) {
                position.file().hide(position.line(), position.column(), lastLine);
            }
        }

        /** For a value whose meaning is unknown. A few characters, or a model's id, are no secret. */
        void hideAsPossibleSecret() {
            if (!text.matches(".{0,3}|[a-z-]{2,20}/[a-z]{1,12}(?:[-.][a-z\\d]{1,8}){1,6}")) {
                hide();
            }
        }

        @Override
        public String toString() {
            return "scalar at " + position;
        }
    }

    record Sequence(List<Node> items, Position position) implements Node {}

    record Entry(String key, Position position, Node value) {}

    record Mapping(Map<String, Entry> entries, Position position) implements Node {
        static Mapping empty(Position position) {
            return new Mapping(Map.of(), position);
        }

        /** A null value counts as absent. */
        Optional<Node> get(String key) {
            Entry entry = entries.get(key);
            return entry == null || entry.value().isNull() ? Optional.empty() : Optional.of(entry.value());
        }

        /** Reports each key that is not among the known ones. */
        void allowOnly(Collection<String> known, String what, Diagnostics diagnostics) {
            for (Entry entry : entries.values()) {
                if (!known.contains(entry.key())) {
                    // It may be a misspelt 'vars', which can hold secrets.
                    entry.value().forEachScalar(Scalar::hideAsPossibleSecret);
                    String remedy = Suggestions.remedy(entry.key(), known);
                    diagnostics.error(
                            entry.position(), "unknown " + what + " " + SourceFile.quote(entry.key()), remedy);
                }
            }
        }
    }

    default void forEachScalar(Consumer<Scalar> action) {
        if (this instanceof Scalar scalar) {
            action.accept(scalar);
        } else if (this instanceof Sequence sequence) {
            sequence.items().forEach(item -> item.forEachScalar(action));
        } else if (this instanceof Mapping mapping) {
            mapping.entries().values().forEach(entry -> entry.value().forEachScalar(action));
        }
    }

    /** This as a map; an empty one where it is null, or after reporting that it is something else. */
    default Mapping asMapping(String what, Diagnostics diagnostics) {
        return asMapping(what, "Write it as indented 'name: value' lines.", diagnostics);
    }

    default Mapping asMapping(String what, String remedy, Diagnostics diagnostics) {
        if (this instanceof Mapping mapping) {
            return mapping;
        }
        if (!isNull()) {
            if (this instanceof Scalar scalar) {
                scalar.hideAsPossibleSecret();
            }
            diagnostics.error(position(), what + " must be a map, but is " + noun(), remedy);
        }
        return Mapping.empty(position());
    }
}
