package dev.stack.core.schema;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a property may hold. The shape, never YAML's own guess, decides how a scalar is read. */
public sealed interface Shape {
    Text TEXT = new Text(1, 8192, "", "");
    Flag FLAG = new Flag();

    /**
     * Text within a length.
     *
     * @param pattern a regular expression for the whole text, or ""
     * @param rule the pattern in words, to follow "Use"
     */
    record Text(int minLength, int maxLength, String pattern, String rule) implements Shape {}

    /** One of a few words. */
    record Choice(List<String> options) implements Shape {
        public static Choice of(String... options) {
            return new Choice(List.of(options));
        }
    }

    /** True or false. */
    record Flag() implements Shape {}

    /** A whole number. */
    record Whole(long min, long max) implements Shape {}

    /** A number above zero, such as a sum of dollars. */
    record Amount(boolean allowsZero) implements Shape {
        public static final Amount OR_ZERO = new Amount(true);

        public Amount() {
            this(false);
        }
    }

    /** A duration, held as seconds. */
    record Seconds(long min, long max) implements Shape {}

    /**
     * A {@link Secret}.
     *
     * @param maxBytes counted in UTF-8
     */
    record Sensitive(Form form, int maxBytes) implements Shape {
        /** What sort of secret it is. */
        public enum Form {
            /** Trimmed of the white space that comes with pasting. */
            KEY,
            /** Kept byte for byte. */
            EXACT,
            /** Trimmed. Often harmless, so a literal one draws no warning. */
            HEADER
        }

        public boolean exact() {
            return form == Form.EXACT;
        }
    }

    /**
     * The address of another resource.
     *
     * @param otherwise how to read text that names no such resource, where that is allowed
     */
    record Reference(String type, @Nullable Text otherwise) implements Shape {
        public static Reference to(String type) {
            return new Reference(type, null);
        }
    }

    /** A list. One scalar stands for a list of one. */
    record ListOf(Shape item, int minSize) implements Shape {}

    /**
     * A map whose keys the user chooses.
     *
     * @param known the keys whose values have a shape of their own
     */
    record MapOf(Text key, Shape value, Map<String, Shape> known) implements Shape {
        public MapOf(Text key, Shape value) {
            this(key, value, Map.of());
        }
    }

    /** A map with fixed keys. */
    record Struct(List<Property> properties) implements Shape {
        public static Struct of(Property... properties) {
            return new Struct(List.of(properties));
        }
    }

    /** A short form written as a scalar, or a long one written as a map or list. */
    record Either(Shape scalar, Shape structured) implements Shape {}

    /** Any JSON, passed on as written. */
    record Free() implements Shape {}
}
