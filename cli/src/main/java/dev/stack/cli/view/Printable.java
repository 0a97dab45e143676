package dev.stack.cli.view;

import java.util.HexFormat;
import java.util.regex.Pattern;

/** Makes text from a file or from Cloudflare harmless to a terminal and to a CI log. */
public final class Printable {
    /**
     * The second character of what a runner takes for a command: {@code ##[error]}, {@code ##vso[...]} and
     * {@code ##teamcity[...]} anywhere in a line, and GitHub's {@code ::error::}.
     */
    private static final Pattern COMMAND = Pattern.compile(
            "(?<=#)#(?=[A-Za-z]{0,20}\\[)|(?<=(?<!\\w):):(?=[A-Za-z])|(?<=:):(?=[A-Za-z][\\w-]{0,40}+(?:::| \\w{1,20}=))");

    private Printable() {}

    /** Spells out escapes, line breaks, the controls that reorder text and the commands of CI runners. */
    public static String line(String text) {
        return spellOut(text, false);
    }

    /** JSON escapes the ASCII controls by itself, but not the rest. */
    public static String json(String document) {
        return spellOut(document, true);
    }

    private static String spellOut(String text, boolean keepLineBreaks) {
        StringBuilder printable = new StringBuilder(text.length());
        for (int i = 0; i < text.length(); i++) {
            char letter = text.charAt(i);
            if (letter == '\n') {
                printable.append(keepLineBreaks ? "\n" : "\\n");
            } else if (isControl(letter)) {
                printable.append("\\u").append(HexFormat.of().toHexDigits(letter));
            } else {
                printable.append(letter);
            }
        }
        String spelt = printable.toString();
        return spelt.contains("##") || spelt.contains("::")
                ? COMMAND.matcher(spelt).replaceAll(sign -> sign.group().equals("#") ? "\\\\u0023" : "\\\\u003a")
                : spelt;
    }

    private static boolean isControl(char letter) {
        boolean altersLayout = (letter >= 0x2028 && letter <= 0x202e) || (letter >= 0x2066 && letter <= 0x2069);
        return Character.isISOControl(letter) || altersLayout;
    }
}
