package dev.stack.cli.arguments;

import dev.stack.core.diagnostic.SourceFile;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.diagnostic.Suggestions;
import dev.stack.core.value.Durations;
import dev.stack.core.value.WholeNumbers;
import dev.stack.core.value.Words;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParseResult;

/** What was given on the command line. A flag that the command does not take reads as not given. */
public final class Arguments {
    /** In place of the name of a file to read. */
    public static final String STANDARD_INPUT = "-";

    private final Map<String, List<String>> given = new HashMap<>();
    private final List<String> operands = new ArrayList<>();
    private final List<String> readersOfInput = new ArrayList<>();

    Arguments(Usage usage, ParseResult parsed) {
        for (Flag flag : usage.flags()) {
            OptionSpec option = parsed.matchedOption(flag.name());
            // A switch may be written as --yes=false.
            if (option != null && !Boolean.FALSE.equals(option.getValue())) {
                given.put(flag.name(), option.originalStringValues());
                option.originalStringValues().forEach(value -> check(flag, value));
                if (flag.readsFile()) {
                    readersOfInput.addAll(
                            Collections.nCopies(Collections.frequency(texts(flag), STANDARD_INPUT), flag.name()));
                }
            }
        }
        parsed.matchedPositionalsSet().forEach(operand -> operands.addAll(operand.originalStringValues()));
        if (has(Flags.JSON)
                && !given.computeIfAbsent(Flags.FORMAT, unset -> List.of("json"))
                        .contains("json")) {
            throw new StackException("--json cannot go with another --format", "Leave out one of them.");
        }
        if (readersOfInput.size() > 1) {
            throw new StackException(
                    String.join(" and ", readersOfInput) + " cannot share standard input",
                    "Give '-' to one of them only.");
        }
    }

    /** Standard input then holds a file, and no answer to a question. */
    public boolean readsStandardInput() {
        return !readersOfInput.isEmpty();
    }

    public boolean has(Flag flag) {
        return given.containsKey(flag.name());
    }

    public List<String> texts(Flag flag) {
        return given.getOrDefault(flag.name(), List.of());
    }

    public Optional<String> text(Flag flag) {
        return has(flag) ? Optional.of(texts(flag).get(0)) : Optional.empty();
    }

    /** The constants that a repeated flag names, each of whose values may list several. A pipeline's list is often empty. */
    public <E extends Enum<E>> Set<E> constants(Flag flag, Class<E> type) {
        List<String> labels =
                Stream.of(type.getEnumConstants()).map(Words::label).toList();
        Set<E> named = EnumSet.noneOf(type);
        for (String name : String.join(",", texts(flag)).split("[,\\s]+", -1)) {
            if (labels.contains(name)) {
                named.add(type.getEnumConstants()[labels.indexOf(name)]);
            } else if (!name.isEmpty()) {
                throw invalid(flag, name, Suggestions.remedy(name, labels));
            }
        }
        return named;
    }

    public Optional<Duration> duration(Flag flag) {
        return text(flag)
                .map(text -> Durations.parse(text)
                        .orElseThrow(
                                () -> invalid(flag, text, "Write seconds, or a duration such as 90s, 5m, 12h or 7d.")));
    }

    public int whole(Flag flag, int least, int most, int otherwise) {
        if (!has(flag)) {
            return otherwise;
        }
        String text = text(flag).orElseThrow();
        long number = WholeNumbers.parse(text).orElse(Long.MIN_VALUE);
        if (number < least || number > most) {
            throw invalid(flag, text, "Give a whole number from " + least + " to " + most + ".");
        }
        return (int) number;
    }

    /** For a command that takes at most one. */
    public Optional<String> operand() {
        return operands.stream().findFirst();
    }

    public List<String> operands() {
        return operands;
    }

    public Format format() {
        return given.containsKey(Flags.FORMAT)
                ? Format.valueOf(given.get(Flags.FORMAT).get(0).toUpperCase(Locale.ROOT))
                : Format.TEXT;
    }

    public void refuseTogether(Flag one, Flag other, String remedy) {
        if (has(one) && has(other)) {
            throw new StackException(one.name() + " cannot go with " + other.name(), remedy);
        }
    }

    public static StackException invalid(Flag flag, String value, String remedy) {
        return new StackException(SourceFile.quote(value) + " is not a valid value for " + flag.name(), remedy);
    }

    private static void check(Flag flag, String value) {
        if (!flag.label().isEmpty() && value.isBlank()) {
            throw new StackException(
                    flag.name() + " is blank",
                    "Give it a value. If it comes from a variable, check that the variable is set.");
        }
        if (!flag.choices().isEmpty() && !flag.choices().contains(value)) {
            throw invalid(flag, value, Suggestions.remedy(value, flag.choices()));
        }
    }
}
