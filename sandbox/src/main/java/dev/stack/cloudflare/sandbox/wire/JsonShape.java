package dev.stack.cloudflare.sandbox.wire;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The type and range that a JSON value must have. */
public sealed interface JsonShape {
    /** The first fault, if there is one. */
    Optional<ShapeViolation> check(JsonNode value);

    default JsonShape orNull() {
        return new OrNull(this);
    }

    default JsonShape list() {
        return new ListOf(this, 0, Integer.MAX_VALUE);
    }

    static JsonShape oneOf(String... choices) {
        return new Choice(List.of(choices));
    }

    /** An object with no members so far, which tolerates unknown ones. */
    static Members object() {
        return new Members(List.of(), false);
    }

    record Text(int min, int max) implements JsonShape {
        @Override
        public Optional<ShapeViolation> check(JsonNode value) {
            int length = value.asText().length();
            return ShapeViolation.unless(value.isTextual(), "Expected string")
                    .or(() -> ShapeViolation.unless(length >= min, "Must have at least " + min + " character(s)"))
                    .or(() -> ShapeViolation.unless(length <= max, "Must have at most " + max + " character(s)"));
        }
    }

    record Matching(Pattern pattern, int max) implements JsonShape {
        @Override
        public Optional<ShapeViolation> check(JsonNode value) {
            return new Text(1, max)
                    .check(value)
                    .or(() -> ShapeViolation.unless(
                            pattern.matcher(value.asText()).matches(), "Must match " + pattern));
        }
    }

    record Choice(List<String> choices) implements JsonShape {
        @Override
        public Optional<ShapeViolation> check(JsonNode value) {
            return ShapeViolation.unless(
                    value.isTextual() && choices.contains(value.asText()), "Expected one of " + choices);
        }
    }

    record Flag() implements JsonShape {
        @Override
        public Optional<ShapeViolation> check(JsonNode value) {
            return ShapeViolation.unless(value.isBoolean(), "Expected boolean");
        }
    }

    record Whole(long min, long max) implements JsonShape {
        @Override
        public Optional<ShapeViolation> check(JsonNode value) {
            return ShapeViolation.unless(
                            value.canConvertToExactIntegral() && value.canConvertToLong(), "Expected integer")
                    .or(() -> ShapeViolation.unless(value.asLong() >= min, "Must be at least " + min))
                    .or(() -> ShapeViolation.unless(value.asLong() <= max, "Must be at most " + max));
        }
    }

    record Amount() implements JsonShape {
        @Override
        public Optional<ShapeViolation> check(JsonNode value) {
            return ShapeViolation.unless(value.isNumber() && value.asDouble() > 0, "Expected a number above 0");
        }
    }

    record Moment() implements JsonShape {
        @Override
        public Optional<ShapeViolation> check(JsonNode value) {
            return ShapeViolation.unless(Timestamps.parse(value.asText()).isPresent(), "Expected date-time");
        }
    }

    /** An object whose {@code type} chooses its shape. */
    record ByType(Map<String, JsonShape> shapes) implements JsonShape {
        @Override
        public Optional<ShapeViolation> check(JsonNode value) {
            JsonShape unknown = object().with(
                            "type", new Choice(shapes.keySet().stream().sorted().toList()));
            return shapes.getOrDefault(value.path("type").asText(), unknown).check(value);
        }
    }

    record OrNull(JsonShape shape) implements JsonShape {
        @Override
        public Optional<ShapeViolation> check(JsonNode value) {
            return value.isNull() ? Optional.empty() : shape.check(value);
        }
    }

    record Either(JsonShape first, JsonShape second) implements JsonShape {
        @Override
        public Optional<ShapeViolation> check(JsonNode value) {
            return first.check(value).flatMap(unused -> second.check(value));
        }
    }

    record ListOf(JsonShape item, int min, int max) implements JsonShape {
        @Override
        public Optional<ShapeViolation> check(JsonNode value) {
            Optional<ShapeViolation> fault = ShapeViolation.unless(value.isArray(), "Expected array")
                    .or(() -> ShapeViolation.unless(value.size() >= min, "Must have at least " + min + " item(s)"))
                    .or(() -> ShapeViolation.unless(value.size() <= max, "Must have at most " + max + " item(s)"));
            for (int i = 0; fault.isEmpty() && i < value.size(); i++) {
                int index = i;
                fault = item.check(value.path(index)).map(found -> found.under(index));
            }
            return fault;
        }
    }

    record MapOf(JsonShape member) implements JsonShape {
        @Override
        public Optional<ShapeViolation> check(JsonNode value) {
            return ShapeViolation.unless(value.isObject(), "Expected object")
                    .or(() -> value.properties().stream()
                            .flatMap(entry ->
                                    member.check(entry.getValue()).map(found -> found.under(entry.getKey())).stream())
                            .findFirst());
        }
    }

    /** A map whose keys have a form. */
    record Keyed(Pattern key, JsonShape member) implements JsonShape {
        @Override
        public Optional<ShapeViolation> check(JsonNode value) {
            return new MapOf(member)
                    .check(value)
                    .or(() -> value.propertyStream()
                            .filter(entry -> !key.matcher(entry.getKey()).matches())
                            .map(entry -> ShapeViolation.of("Unrecognized key").under(entry.getKey()))
                            .findFirst());
        }
    }

    record Member(String name, JsonShape shape, boolean required) {
        Optional<ShapeViolation> checkIn(JsonNode object) {
            Optional<ShapeViolation> fault =
                    object.has(name) ? shape.check(object.path(name)) : ShapeViolation.unless(!required, "Required");
            return fault.map(found -> found.under(name));
        }
    }

    record Members(List<Member> members, boolean refusesUnknown) implements JsonShape {
        public Members with(String name, JsonShape shape) {
            return plus(new Member(name, shape, true));
        }

        public Members maybe(String name, JsonShape shape) {
            return plus(new Member(name, shape, false));
        }

        public Members closed() {
            return new Members(members, true);
        }

        /** The same members, none of them required. */
        public Members partial() {
            return new Members(
                    members.stream()
                            .map(m -> new Member(m.name(), m.shape(), false))
                            .toList(),
                    refusesUnknown);
        }

        public List<String> names() {
            return members.stream().map(Member::name).toList();
        }

        /** A copy of an object with only the members named here. */
        public ObjectNode known(JsonNode object) {
            return object.<ObjectNode>deepCopy().retain(names());
        }

        @Override
        public Optional<ShapeViolation> check(JsonNode value) {
            return ShapeViolation.unless(value.isObject(), "Expected object")
                    .or(() -> members.stream()
                            .flatMap(member -> member.checkIn(value).stream())
                            .findFirst())
                    .or(() -> refusesUnknown ? unknownIn(value) : Optional.empty());
        }

        private Optional<ShapeViolation> unknownIn(JsonNode object) {
            List<String> names = names();
            return object.properties().stream()
                    .filter(entry -> !names.contains(entry.getKey()))
                    .map(entry -> ShapeViolation.of("Unrecognized key").under(entry.getKey()))
                    .findFirst();
        }

        private Members plus(Member member) {
            return new Members(
                    Stream.concat(members.stream(), Stream.of(member)).toList(), refusesUnknown);
        }
    }
}
