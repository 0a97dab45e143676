package dev.stack.core.load;

import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.diagnostic.Position;
import dev.stack.core.diagnostic.SourceFile;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.MarkedYAMLException;

/** Says what is wrong with YAML that does not parse. SnakeYAML's own message speaks of tokens, and quotes the file. */
final class SyntaxErrors {
    /**
     * One kind of mistake.
     *
     * @param sign a part of SnakeYAML's message
     * @param atStart the mistake is where the broken part starts, which may be far above where the parser gave up
     */
    private record Known(String sign, boolean atStart, String message, String remedy) {}

    /** Something that came along with pasted or merged text. The first group of the pattern is where it stands. */
    private record Stray(String pattern, Diagnostic diagnostic) {}

    static final Diagnostic NO_BREAK_SPACE =
            invalid("this line has a no-break space (U+00A0)", "Replace it with an ordinary space.");

    private static final List<Stray> STRAYS = List.of(
            new Stray("^(<{7}) ", invalid("the file holds a merge conflict", "Resolve it.")),
            new Stray(
                    "(?:^|[,{\\[])[ \\t]*(//|/\\*)",
                    invalid("neither YAML nor JSON has this kind of comment", "Remove it, or start it with #.")),
            new Stray("^(```)", invalid("this line is a Markdown fence", "Remove it, and the one that closes it.")),
            new Stray("^ *+(?:[\\w-]++:)?(\u00A0)", NO_BREAK_SPACE));

    private static final String QUOTE_STAR = "Put text that starts with * in quotes.";
    private static final List<Known> KNOWN = List.of(
            new Known("(TAB)", false, "this line is indented with a tab", "Indent with spaces."),
            new Known(
                    "expected ':'", true, "this line is not 'name: value'", "Put a colon and a space after the name."),
            new Known(
                    "end of stream",
                    true,
                    "this quote is never closed",
                    "Close it, or check that the file is complete."),
            new Known(
                    "expected ',' or",
                    true,
                    "this bracket is not closed, or a comma is missing after it",
                    "Check that the file is complete, and put a value that holds brackets in quotes."),
            new Known(
                    "expected <block end>",
                    false,
                    "this does not line up with the lines above it",
                    "Indent the entries of one map or list alike, and put nothing after a closing quote."),
            new Known(
                    "mapping values are not allowed",
                    false,
                    "a ': ' cannot stand here",
                    "Check the indentation and the colon of the line above, or put a value that holds ': ' in quotes."),
            new Known(
                    "cannot start any token",
                    false,
                    "a value cannot start with this character",
                    "Put the value in quotes."),
            new Known("escape", false, "a backslash in double quotes starts an escape", "Use single quotes."),
            new Known(
                    "undefined alias",
                    false,
                    "this alias names no anchor",
                    "Define the anchor with &name above its first use. " + QUOTE_STAR),
            new Known("scanning an alias", true, "* starts an alias", QUOTE_STAR));

    private SyntaxErrors() {}

    static Diagnostic explain(MarkedYAMLException failure, String text, SourceFile source) {
        Mark mark = failure.getProblemMark();
        if (text.startsWith("${", text.offsetByCodePoints(0, mark.getIndex()) - 1)) {
            return Diagnostic.error("${...} must be quoted inside { } or [ ]", "Write it as \"${...}\".")
                    .at(new Position(source, mark.getLine() + 1, mark.getColumn()));
        }
        for (Stray stray : STRAYS) {
            Matcher found = Pattern.compile(stray.pattern(), Pattern.MULTILINE).matcher(text);
            if (found.find()) {
                return stray.diagnostic().at(source.positionOf(found.start(1)));
            }
        }
        String said = failure.getContext() + " " + failure.getProblem();
        for (Known known : KNOWN) {
            if (said.contains(known.sign())) {
                Mark place = known.atStart() && failure.getContextMark() != null ? failure.getContextMark() : mark;
                return invalid(known.message(), known.remedy()).at(positionOf(place, source));
            }
        }
        return invalid(
                        SourceFile.withoutKeys(String.valueOf(failure.getProblem())),
                        "Check the indentation, and put a value that holds ': ', '#' or brackets in quotes.")
                .at(positionOf(mark, source));
    }

    static Position positionOf(Mark mark, SourceFile source) {
        return new Position(source, mark.getLine() + 1, mark.getColumn() + 1);
    }

    private static Diagnostic invalid(String message, String remedy) {
        return Diagnostic.error("invalid YAML: " + message, remedy);
    }
}
