package dev.stack.cli.view;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.mark.Owner;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.regex.Pattern;

/** A stage's outputs, in each form that something reads them in. */
public final class OutputsView {
    private static final String BARE = "[\\w./:@+,=%-]+";
    private static final Pattern INERT = Pattern.compile(BARE + "|'[^']*'(?: #.*)?|\"[^\"$`\\\\]*\"");

    private OutputsView() {}

    public static Page text(Map<String, String> values) {
        Page page = new Page();
        values.forEach((name, value) -> page.text(Style.BOLD, name).text(" = ").unwrapped(Style.PLAIN, value));
        return page;
    }

    public static ObjectNode json(Owner owner, Map<String, String> values, List<Diagnostic> warnings) {
        ObjectNode json = JsonView.document(owner);
        ObjectNode outputs = json.putObject("outputs");
        values.forEach(outputs::put);
        return JsonView.withDiagnostics(json, warnings);
    }

    /** For the file that {@code GITHUB_OUTPUT} or {@code GITHUB_ENV} names. */
    public static String github(Map<String, String> values) {
        return lines(values, (name, value) -> name + (lacks(value, "\n", "\r") ? "=" + value : heredoc(value)));
    }

    /** As Wrangler reads {@code .dev.vars}. */
    public static String dotenv(Map<String, String> values) {
        return lines(values, (name, value) -> name + "=" + quoted(name, value));
    }

    /** A warning for each line of {@link #dotenv} in which a shell would run or expand something. */
    public static List<Diagnostic> unsafeToSource(Map<String, String> values) {
        return values.keySet().stream()
                .filter(name -> !INERT.matcher(quoted(name, values.getOrDefault(name, "")))
                        .matches())
                .map(name -> Diagnostic.warning(
                        "a shell that sources this file would run or change the value of " + name,
                        "Read this output with a dotenv library only. To source it in a shell, use --format shell."))
                .toList();
    }

    /** For a POSIX shell to source. Nothing is special inside single quotes. */
    public static String shell(Map<String, String> values) {
        return lines(values, (name, value) -> {
            if (!name.matches("[A-Za-z_]\\w*") || value.contains("\0")) {
                throw new StackException(
                        "a shell variable cannot hold the output " + name,
                        "Use only letters, digits and '_' in its name, and no NUL character in its value.");
            }
            return "export " + name + "='" + value.replace("'", "'\\''") + "'";
        });
    }

    private static String lines(Map<String, String> values, BinaryOperator<String> line) {
        StringBuilder text = new StringBuilder();
        values.forEach((name, value) -> text.append(line.apply(name, value)).append('\n'));
        return text.toString();
    }

    private static String heredoc(String value) {
        int number = 1;
        while (value.contains("STACK_OUTPUT_" + number)) {
            number++;
        }
        return "<<STACK_OUTPUT_" + number + "\n" + value + "\nSTACK_OUTPUT_" + number;
    }

    /**
     * The format cannot escape a quote, so this picks one that the value lacks. Only double quotes can carry a carriage
     * return. Forms that a shell reads alike come first.
     */
    public static String quoted(String name, String value) {
        if (value.matches(BARE)) {
            return value;
        }
        if (lacks(value, "'", "\r")) {
            return enclosed(value, "'");
        }
        if (lacks(value, "`", "\r") && !lacks(value, "\"", "\\", "$")) {
            return enclosed(value, "`");
        }
        if (lacks(value, "\"", "\\n", "\\r")) {
            return enclosed(value.replace("\r", "\\r").replace("\n", "\\n"), "\"");
        }
        if (lacks(value, "#", "\n", "\r") && value.matches("(?U)[^'\"`\\s].*(?<!\\s)")) {
            return value;
        }
        throw new StackException(
                "the output " + name
                        + " mixes quotes, backslashes or line breaks in a way that no dotenv file can hold",
                "Use --format json, or simplify the value.");
    }

    /** After a final backslash the reader looks on for a later closing quote. One inside a comment ends that search. */
    private static String enclosed(String value, String quote) {
        return quote + value + quote + (value.endsWith("\\") ? " # the " + quote + " is not escaped" : "");
    }

    private static boolean lacks(String value, String... pieces) {
        return Arrays.stream(pieces).noneMatch(value::contains);
    }
}
