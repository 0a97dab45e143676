package dev.stack.core.value;

import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Patterns in which a {@code *} stands for any text without a slash. */
public final class Globs {
    private Globs() {}

    public static boolean matches(String pattern, String text) {
        return text.matches(
                Stream.of(pattern.split("\\*+", -1)).map(Pattern::quote).collect(Collectors.joining("[^/]*")));
    }
}
