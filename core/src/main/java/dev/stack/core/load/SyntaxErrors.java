package dev.stack.core.load;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.diagnostic.Position;
import dev.stack.core.diagnostic.SourceFile;
import dev.stack.core.value.Json;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.MarkedYAMLException;

/** Says what is wrong with YAML that does not parse. SnakeYAML's own message speaks of tokens, and quotes the file. */
final class SyntaxErrors {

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
        // An entry's sign is a part of SnakeYAML's message. With atStart, the mistake is where the broken part starts,
        // which may be far above where the parser gave up.
        for (JsonNode known : Json.resource(SyntaxErrors.class, "syntax-errors.json")) {
            if (said.contains(Json.text(known, "sign"))) {
                Mark place = known.has("atStart") && failure.getContextMark() != null ? failure.getContextMark() : mark;
                return invalid(Json.text(known, "message"), Json.text(known, "remedy"))
                        .at(positionOf(place, source));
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
