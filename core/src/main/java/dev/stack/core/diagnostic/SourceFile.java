package dev.stack.core.diagnostic;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The text of an input file, kept to quote from. A file may hold a literal key, so what is quoted is masked. */
public final class SourceFile {
    private static final String MASK = "********";

    /** YAML's line breaks. Were one missed, the wrong line would be hidden. */
    private static final String LINE_BREAK = "\r\n|[\n\r\u0085\u2028\u2029]";

    private final String name;
    private final String text;
    private final Map<Integer, Integer> hiddenFromColumn = new HashMap<>();
    private List<String> lines = List.of();

    public SourceFile(String name, String text) {
        this.name = name;
        this.text = text;
    }

    /** A source that is all secrets or has no lines, such as an env file or a flag. */
    public static SourceFile unquoted(String name) {
        return new SourceFile(name, "");
    }

    public String name() {
        return name;
    }

    /** Never quotes the text from this place to the end of the last line. */
    public void hide(int line, int column, int lastLine) {
        hiddenFromColumn.merge(line, column, Math::min);
        for (int next = line + 1; next <= lastLine; next++) {
            hiddenFromColumn.put(next, 1);
        }
    }

    /** The place of the character at this index of the text. */
    public Position positionOf(int offset) {
        String[] before = text.substring(0, offset).split(LINE_BREAK, -1);
        return new Position(this, before.length, before[before.length - 1].length() + 1);
    }

    String excerpt(int line) {
        if (lines.isEmpty()) {
            lines = List.of(text.split(LINE_BREAK, -1));
        }
        String quoted = line > lines.size() ? "" : lines.get(line - 1).replace('\t', ' ');
        Integer hidden = hiddenFromColumn.get(line);
        if (hidden != null && hidden <= quoted.length()) {
            quoted = quoted.substring(0, hidden - 1) + MASK;
        }
        return KeyMasking.line(quoted, MASK).stripTrailing();
    }

    /** A piece of input as a message may show it: in quotes, short, and without what looks like a key. */
    public static String quote(String input) {
        return "'" + KeyMasking.line(input, MASK) + "'";
    }

    public static String withoutKeys(String input) {
        return KeyMasking.words(input, MASK);
    }

    /** A guess, from a vendor's prefix or a run of random characters. */
    public static boolean holdsKey(String input) {
        return KeyMasking.holdsKey(input);
    }

    /** A guess at whether a value of this name, such as {@code x-api-key}, is a credential. */
    public static boolean isSensitiveName(String name) {
        return KeyMasking.isSensitiveName(name);
    }
}
