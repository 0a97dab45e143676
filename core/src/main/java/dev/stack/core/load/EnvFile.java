package dev.stack.core.load;

import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.diagnostic.Diagnostics;
import dev.stack.core.diagnostic.Position;
import dev.stack.core.diagnostic.SourceFile;
import dev.stack.core.diagnostic.StackException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apiguardian.api.API;

/** Reads a dotenv file. Values are never expanded, since a key may hold a {@code $}, and never quoted in an error. */
@API(status = API.Status.STABLE)
public final class EnvFile {
    /** A variable is read that an env file has an odd line for. */
    @API(status = API.Status.INTERNAL)
    public static final class OddLine extends StackException {
        private OddLine(Diagnostic mistake) {
            super(mistake);
        }
    }

    /** A variable, with the offsets at which its value, quotes included, starts and ends. */
    @API(status = API.Status.INTERNAL)
    public record Assignment(String name, int start, int end) {}

    private record Mistake(int offset, String message, String remedy) {}

    private static final Pattern ASSIGNMENT = Pattern.compile("(?:export\\h+)?([A-Za-z_][\\w.-]*)\\h*=");

    /** A line that is no assignment, yet stands by itself: a command, another syntax, a bare name or a section. */
    private static final Pattern STATEMENT =
            Pattern.compile("[\\w$.:+-]++(?:\\h.*|=[^=].*)|[A-Z][A-Z\\d]*+_\\w*+|\\[[\\w .-]++]|fi|else|done|esac");

    private static final String QUOTES = "\"'`";
    private static final Pattern NAME = Pattern.compile("[A-Za-z_]\\w*");

    private final SourceFile source;
    private final boolean damaged;
    private final String text;
    private final Map<String, String> variables = new LinkedHashMap<>();
    private final List<Mistake> mistakes = new ArrayList<>();
    private final Map<String, Mistake> byVariable = new HashMap<>();
    private final List<Assignment> assignments = new ArrayList<>();
    private int at;

    private EnvFile(Path path, TextFile file) {
        this.source = SourceFile.unquoted(path.toString());
        this.damaged = file.damaged();
        this.text = file.text().replace("\r\n", "\n").replace('\r', '\n') + "\n";
        parse();
    }

    /** The variables; of two with one name, the later wins. Any odd line is an error. */
    public static Map<String, String> read(Path path) {
        return new EnvFile(path, TextFile.read(path)).requireNoMistake().variables;
    }

    /** For a file that other tools share: an odd line is an error only once its variable is asked for. */
    @API(status = API.Status.INTERNAL)
    public static EnvFile open(Path path, Inputs inputs) {
        EnvFile file = new EnvFile(path, TextFile.read(path, inputs));
        // Without a single assignment, it is most likely the wrong file.
        return file.variables.isEmpty() ? file.requireNoMistake() : file;
    }

    /** For an edit of this text in place. Any odd line is an error. */
    @API(status = API.Status.INTERNAL)
    public static List<Assignment> assignments(Path path, String text) {
        // A space in place of each carriage return keeps the offsets those of the text.
        return new EnvFile(path, new TextFile(text.replace("\r\n", " \n"), false)).requireNoMistake().assignments;
    }

    /** Of a variable with an odd line, as much as could be read. */
    @API(status = API.Status.INTERNAL)
    public Map<String, String> variables() {
        return variables;
    }

    /** Throws an {@link OddLine} where the file has one for this variable. */
    @API(status = API.Status.INTERNAL)
    public void requireSound(String name) {
        Mistake mistake = byVariable.get(name);
        if (mistake != null) {
            throw new OddLine(diagnosticOf(mistake));
        }
    }

    private EnvFile requireNoMistake() {
        Diagnostics diagnostics = new Diagnostics();
        mistakes.forEach(mistake -> diagnostics.add(diagnosticOf(mistake)));
        diagnostics.throwIfErrors();
        return this;
    }

    private void parse() {
        // The variable whose value the next line may continue, for lack of quotes.
        String open = "";
        for (skipBlanks(); at < text.length(); skipBlanks()) {
            int start = at;
            Matcher assignment = ASSIGNMENT.matcher(text).region(at, text.length());
            if (assignment.lookingAt()) {
                String name = assignment.group(1);
                at = assignment.end();
                skipBlanks();
                open = QUOTES.indexOf(text.charAt(at)) < 0 ? name : "";
                at = assignment.end();
                String value = value(name, start);
                if (damaged && value.indexOf(TextFile.REPLACEMENT) >= 0) {
                    error(name, start, "the value of " + name + " is not valid UTF-8", TextFile.SAVE_AS_UTF8);
                }
                variables.put(name, value);
                continue;
            }
            String line = restOfLine().strip();
            if (isBlankOrComment(line)) {
                open = "";
                continue;
            }
            open = STATEMENT.matcher(line).matches() ? "" : open;
            String remedy = "Put a value of several lines in quotes, and # before a comment.";
            Mistake mistake = error(open, start, "this line is not NAME=value", remedy);
            NAME.matcher(line.split("=", 2)[0])
                    .results()
                    .limit(3)
                    .forEach(word -> byVariable.putIfAbsent(word.group(), mistake));
        }
    }

    private String value(String name, int start) {
        int afterEquals = at;
        skipBlanks();
        int first = at;
        char quote = text.charAt(at);
        if (QUOTES.indexOf(quote) < 0) {
            at = afterEquals;
            String bare = restOfLine().replaceFirst("\\h#.*", "").replaceAll("^\\h++|(?<!\\h)\\h++$", "");
            int from = text.indexOf(bare, afterEquals);
            assignments.add(new Assignment(name, from, from + bare.length()));
            return bare;
        }
        StringBuilder value = new StringBuilder();
        for (at++; at < text.length() && text.charAt(at) != quote; at++) {
            int escape = quote == '"' && text.charAt(at) == '\\' ? "nrt\"\\$".indexOf(text.charAt(at + 1)) : -1;
            value.append(escape < 0 ? text.charAt(at) : "\n\r\t\"\\$".charAt(escape));
            at += escape < 0 ? 0 : 1;
        }
        assignments.add(new Assignment(name, first, at + 1));
        if (at == text.length()) {
            String remedy = "Close it with " + quote + ".";
            error(name, start, "the quote that opens the value of " + name + " is never closed", remedy);
        } else if (!isBlankOrComment(restOfLine().substring(1))) {
            String remedy = "Put a value that holds \" in single quotes.";
            error(name, start, "text follows the closing quote of " + name, remedy);
        } else {
            return value.toString();
        }
        // The quote that seemed to close it may belong to a later line, which must be read by itself.
        at = text.indexOf('\n', start) + 1;
        return "";
    }

    private String restOfLine() {
        int end = text.indexOf('\n', at);
        String rest = text.substring(at, end);
        at = end + 1;
        return rest;
    }

    private void skipBlanks() {
        while (at < text.length() && " \t\u00A0\uFEFF".indexOf(text.charAt(at)) >= 0) {
            at++;
        }
    }

    private static boolean isBlankOrComment(String rest) {
        return rest.isBlank() || rest.stripLeading().startsWith("#");
    }

    private Mistake error(String name, int offset, String message, String remedy) {
        Mistake mistake = new Mistake(offset, message, remedy);
        mistakes.add(mistake);
        byVariable.putIfAbsent(name, mistake);
        return mistake;
    }

    private Diagnostic diagnosticOf(Mistake mistake) {
        String[] before = text.substring(0, mistake.offset()).split("\n", -1);
        Position position = new Position(source, before.length, before[before.length - 1].length() + 1);
        return Diagnostic.error(mistake.message(), mistake.remedy()).at(position);
    }
}
