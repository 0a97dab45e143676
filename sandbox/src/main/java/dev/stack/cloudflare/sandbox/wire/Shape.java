package dev.stack.cloudflare.sandbox.wire;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The type and range that a JSON value must have. */
public sealed interface Shape {
    /** The first fault, if there is one. */
    Optional<Fault> check(JsonNode value);

    default Shape orNull() {
        return new OrNull(this);
    }

    default Shape list() {
        return new ListOf(this, 0, Integer.MAX_VALUE);
    }

    static Shape oneOf(String... choices) {
        return new Choice(List.of(choices));
    }

    /** An object with no members so far, which tolerates unknown ones. */
    static Members object() {
        return new Members(List.of(), false);
    }

    record Text(int min, int max) implements Shape {
        @Override
        public Optional<Fault> check(JsonNode value) {
            int length = value.asText().length();
            return Fault.unless(value.isTextual(), "Expected string")
                    .or(() -> Fault.unless(length >= min, "Must have at least " + min + " character(s)"))
                    .or(() -> Fault.unless(length <= max, "Must have at most " + max + " character(s)"));
        }
    }

    record Matching(Pattern pattern, int max) implements Shape {
        @Override
        public Optional<Fault> check(JsonNode value) {
            return new Text(1, max)
                    .check(value)
                    .or(() -> Fault.unless(pattern.matcher(value.asText()).matches(), "Must match " + pattern));
        }
    }

    record Choice(List<String> choices) implements Shape {
        @Override
        public Optional<Fault> check(JsonNode value) {
            return Fault.unless(value.isTextual() && choices.contains(value.asText()), "Expected one of " + choices);
        }
    }

    record Flag() implements Shape {
        @Override
        public Optional<Fault> check(JsonNode value) {
            return Fault.unless(value.isBoolean(), "Expected boolean");
        }
    }

    record Whole(long min, long max) implements Shape {
        @Override
        public Optional<Fault> check(JsonNode value) {
            return Fault.unless(value.canConvertToExactIntegral() && value.canConvertToLong(), "Expected integer")
                    .or(() -> Fault.unless(value.asLong() >= min, "Must be at least " + min))
                    .or(() -> Fault.unless(value.asLong() <= max, "Must be at most " + max));
        }
    }

    record Amount() implements Shape {
        @Override
        public Optional<Fault> check(JsonNode value) {
            return Fault.unless(value.isNumber() && value.asDouble() > 0, "Expected a number above 0");
        }
    }

    record Moment() implements Shape {
        @Override
        public Optional<Fault> check(JsonNode value) {
            return Fault.unless(Timestamps.parse(value.asText()).isPresent(), "Expected date-time");
        }
    }

    /** An object whose {@code type} chooses its shape. */
    record ByType(Map<String, Shape> shapes) implements Shape {
        @Override
        public Optional<Fault> check(JsonNode value) {
            Shape unknown = object().with(
                            "type", new Choice(shapes.keySet().stream().sorted().toList()));
            return shapes.getOrDefault(value.path("type").asText(), unknown).check(value);
        }
    }

    record OrNull(Shape shape) implements Shape {
        @Override
        public Optional<Fault> check(JsonNode value) {
            return value.isNull() ? Optional.empty() : shape.check(value);
        }
    }

    record Either(Shape first, Shape second) implements Shape {
        @Override
        public Optional<Fault> check(JsonNode value) {
            return first.check(value).flatMap(unused -> second.check(value));
        }
    }

    record ListOf(Shape item, int min, int max) implements Shape {
        @Override
        public Optional<Fault> check(JsonNode value) {
            Optional<Fault> fault = Fault.unless(value.isArray(), "Expected array")
                    .or(() -> Fault.unless(value.size() >= min, "Must have at least " + min + " item(s)"))
                    .or(() -> Fault.unless(value.size() <= max, "Must have at most " + max + " item(s)"));
            for (int i = 0; fault.isEmpty() && i < value.size(); i++) {
                int index = i;
                fault = item.check(value.path(index)).map(found -> found.under(index));
            }
            return fault;
        }
    }

    record MapOf(Shape member) implements Shape {
        @Override
        public Optional<Fault> check(JsonNode value) {
            return Fault.unless(value.isObject(), "Expected object")
                    .or(() -> value.properties().stream()
                            .flatMap(entry ->
                                    member.check(entry.getValue()).map(found -> found.under(entry.getKey())).stream())
                            .findFirst());
        }
    }

    /** A map whose keys have a form. */
    record Keyed(Pattern key, Shape member) implements Shape {
        @Override
        public Optional<Fault> check(JsonNode value) {
            return new MapOf(member)
                    .check(value)
                    .or(() -> value.propertyStream()
                            .filter(entry -> !key.matcher(entry.getKey()).matches())
                            .map(entry -> Fault.of("Unrecognized key").under(entry.getKey()))
                            .findFirst());
        }
    }

    record Member(String name, Shape shape, boolean required) {
        Optional<Fault> checkIn(JsonNode object) {
            Optional<Fault> fault =
                    object.has(name) ? shape.check(object.path(name)) : Fault.unless(!required, "Required");
            return fault.map(found -> found.under(name));
        }
    }

    record Members(List<Member> members, boolean refusesUnknown) implements Shape {
        public Members with(String name, Shape shape) {
            return plus(new Member(name, shape, true));
        }

        public Members maybe(String name, Shape shape) {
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
        public Optional<Fault> check(JsonNode value) {
            return Fault.unless(value.isObject(), "Expected object")
                    .or(() -> members.stream()
                            .flatMap(member -> member.checkIn(value).stream())
                            .findFirst())
                    .or(() -> refusesUnknown ? unknownIn(value) : Optional.empty());
        }

        private Optional<Fault> unknownIn(JsonNode object) {
            List<String> names = names();
            return object.properties().stream()
                    .filter(entry -> !names.contains(entry.getKey()))
                    .map(entry -> Fault.of("Unrecognized key").under(entry.getKey()))
                    .findFirst();
        }

        private Members plus(Member member) {
            return new Members(
                    Stream.concat(members.stream(), Stream.of(member)).toList(), refusesUnknown);
        }
    }
}
