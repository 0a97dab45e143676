package dev.stack.core.load;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.LongNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.stack.core.diagnostic.SourceFile;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.diagnostic.Suggestions;
import dev.stack.core.schema.Shape;
import dev.stack.core.value.Durations;
import dev.stack.core.value.Json;
import dev.stack.core.value.WholeNumbers;
import dev.stack.core.value.Words;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;

/** Reads text as a scalar shape. */
final class Scalars {
    private static final Pattern NUMBER_OR_BOOLEAN =
            Pattern.compile("true|false|-?(?:0|[1-9]\\d{0,17})(?:\\.\\d{1,18})?");
    private static final Pattern AMOUNT = Pattern.compile("\\d{0,12}\\.?\\d{1,12}");
    private static final Map<String, Pattern> PATTERNS = new ConcurrentHashMap<>();

    private Scalars() {}

    /**
     * The value, normalised.
     *
     * @throws StackException without a position, where the text does not fit
     */
    static JsonNode read(String name, Shape shape, String text) {
        if (shape instanceof Shape.Text rule) {
            return TextNode.valueOf(text(name, rule, text));
        }
        String word = text.strip();
        if (shape instanceof Shape.Choice choice) {
            if (!choice.options().contains(word)) {
                throw wrong(name, Words.either(choice.options()), text, Suggestions.remedy(word, choice.options()));
            }
            return TextNode.valueOf(word);
        }
        if (shape instanceof Shape.Whole range) {
            String wanted = "a whole number from " + range.min() + " to " + range.max();
            long number = WholeNumbers.parse(word).orElse(Long.MIN_VALUE);
            if (number < range.min() || number > range.max()) {
                throw wrong(name, wanted, text, "Write a number in that range, with no fraction or unit.");
            }
            return LongNode.valueOf(number);
        }
        if (shape instanceof Shape.Seconds range) {
            long seconds = Durations.parse(word).map(Duration::toSeconds).orElse(-1L);
            if (seconds < range.min() || seconds > range.max()) {
                String wanted =
                        "a duration from " + Durations.format(range.min()) + " to " + Durations.format(range.max());
                throw wrong(name, wanted, text, "Write seconds, or a number with a unit: 90s, 5m, 1h, 30d.");
            }
            return LongNode.valueOf(seconds);
        }
        if (shape instanceof Shape.Amount rule) {
            BigDecimal amount = AMOUNT.matcher(word).matches()
                    ? new BigDecimal(word)
                    : BigDecimal.valueOf(WholeNumbers.parse(word).orElse(-1));
            if (amount.signum() < (rule.allowsZero() ? 0 : 1)) {
                String wanted = rule.allowsZero() ? "a number" : "a number above 0";
                throw wrong(name, wanted, text, "Write it with a point and no currency sign, as in 12.50.");
            }
            return DecimalNode.valueOf(amount);
        }
        return BooleanNode.valueOf(flag(name, word));
    }

    static boolean flag(String name, String word) {
        return switch (word.toLowerCase(Locale.ROOT)) {
            case "true", "yes", "on" -> true;
            case "false", "no", "off" -> false;
            default -> throw wrong(name, "true or false", word, "Write true or false.");
        };
    }

    /** Where no shape says otherwise, unquoted text that JSON would read as a number or a boolean is one. */
    static JsonNode guess(String text, boolean quoted) {
        boolean typed = !quoted && NUMBER_OR_BOOLEAN.matcher(text).matches();
        return typed ? Json.parse(text).orElseThrow() : TextNode.valueOf(text);
    }

    static String text(String name, Shape.Text rule, String text) {
        if (text.isEmpty() && rule.minLength() > 0) {
            throw new StackException(name + " is empty", "Give it a value, or leave it out.");
        }
        if (text.length() < rule.minLength() || text.length() > rule.maxLength()) {
            throw new StackException(
                    name + " must have " + rule.minLength() + " to " + rule.maxLength() + " characters, but has "
                            + text.length(),
                    text.length() < rule.minLength() ? "Check that the value is complete." : "Shorten it.");
        }
        Pattern pattern = PATTERNS.computeIfAbsent(rule.pattern(), Pattern::compile);
        if (!rule.pattern().isEmpty() && !pattern.matcher(text).matches()) {
            throw new StackException(SourceFile.quote(text) + " is not valid as " + name, "Use " + rule.rule() + ".");
        }
        return text;
    }

    /** Also drops the invisible characters that come along when a key is copied from a web page. */
    static String trim(String text) {
        int start = 0;
        int end = text.length();
        while (start < end && isInvisible(text.charAt(start))) {
            start++;
        }
        while (end > start && isInvisible(text.charAt(end - 1))) {
            end--;
        }
        return text.substring(start, end);
    }

    private static boolean isInvisible(char letter) {
        return Character.isWhitespace(letter)
                || Character.isSpaceChar(letter)
                || Character.getType(letter) == Character.FORMAT;
    }

    private static StackException wrong(String name, String wanted, String text, String remedy) {
        return new StackException(name + " must be " + wanted + ", not " + SourceFile.quote(text), remedy);
    }
}
