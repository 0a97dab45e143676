package dev.stack.core.mark;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.apiguardian.api.API;

/**
 * One typed field of a mark, written as {@code name=value}. A value that cannot be parsed, as after an edit by hand,
 * counts as absent.
 */
@API(status = API.Status.INTERNAL)
public record Fact<T>(String name, Function<String, Optional<T>> parse, Function<T, String> format) {
    private static final int LONGEST_NUMBER = 8;

    /** Letters, digits, '_', '-' and '.'. */
    public static Fact<String> word(String name) {
        return new Fact<>(name, Optional::of, text -> text);
    }

    /** Present or absent. */
    public static Fact<Boolean> flag(String name) {
        return new Fact<>(name, text -> Optional.of(true), set -> set ? "1" : "");
    }

    /** In base 36, to save characters. */
    public static Fact<Long> number(String name) {
        return new Fact<>(name, Fact::parseNumber, Mark::compact);
    }

    /** Words that are joined by dots. */
    public static Fact<List<String>> words(String name) {
        return new Fact<>(name, text -> Optional.of(List.of(text.split("\\.", -1))), words -> String.join(".", words));
    }

    /** A constant, stored as its place in the list. Constants may be appended, but never moved or removed. */
    public static <E> Fact<E> oneOf(String name, List<E> constants) {
        Function<String, Optional<E>> parse = text -> parseNumber(text)
                .filter(index -> index >= 0 && index < constants.size())
                .map(index -> constants.get(index.intValue()));
        return new Fact<>(name, parse, constant -> Mark.compact(constants.indexOf(constant)));
    }

    private static Optional<Long> parseNumber(String digits) {
        try {
            return digits.length() > LONGEST_NUMBER
                    ? Optional.empty()
                    : Optional.of(Long.parseLong(digits, Character.MAX_RADIX));
        } catch (NumberFormatException edited) {
            return Optional.empty();
        }
    }
}
