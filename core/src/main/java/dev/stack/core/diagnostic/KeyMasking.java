package dev.stack.core.diagnostic;

import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Guesses at keys in text that could not be understood, such as a line with a syntax error. */
final class KeyMasking {
    private static final int LONGEST = 160;
    private static final int SHORTEST_KEY = 20;
    private static final int SHORTEST_RANDOM_RUN = 8;
    private static final Pattern WORD = Pattern.compile("[\\w+/-]+=*");
    private static final Pattern VENDOR_PREFIX = Pattern.compile("-*(?:sk-|sk_|rk_|gsk_|xai-|csk-|AIza|cfat_).{3,}");
    private static final Pattern READABLE_RUN =
            Pattern.compile("(?:(?:[A-Z]?[a-z]{1,20}+){1,6}+|[A-Z]{1,20}+)?\\d{0,14}");
    private static final Pattern SENSITIVE_NAME =
            Pattern.compile("(?i)(?:value|key|token|secret|password|auth|authorization|cookie)[\"']?\\s*(?::-?|=)\\s*");
    private static final Pattern EXPRESSION_ONLY =
            Pattern.compile("([\"']?(?:Bearer )?\\$\\{(?:[a-z]+[.:])?[\\w./*-]*}?[\"']?[\\s,}\\]]*)(?:#.*)?");

    /** In a map on one line: an expression that the next property follows, or a resource with a name like "key". */
    private static final Pattern HARMLESS_START = Pattern.compile(
            "([\"']?)(?:Bearer )?\\$\\{[a-z]+[.:][\\w./*-]*}\\1\\s*,\\s*(?=\\w+: )|\\{\\s*type: (?=[A-Z])");

    private KeyMasking() {}

    /** Also hides whatever follows a name such as {@code value:}, unless that only says where the value comes from. */
    static String line(String line, String mask) {
        return maskAfterNames(words(line, mask), mask);
    }

    private static String maskAfterNames(String shown, String mask) {
        Matcher name = SENSITIVE_NAME.matcher(shown);
        if (!name.find() || name.end() == shown.length()) {
            return shown;
        }
        Matcher harmless = HARMLESS_START.matcher(shown).region(name.end(), shown.length());
        if (harmless.lookingAt()) {
            return shown.substring(0, harmless.end()) + maskAfterNames(shown.substring(harmless.end()), mask);
        }
        Matcher expression = EXPRESSION_ONLY.matcher(shown.substring(name.end()));
        return shown.substring(0, name.end()) + (expression.matches() ? expression.group(1) : mask);
    }

    static String words(String text, String mask) {
        // Cutting comes last: the stump of a key might no longer look like one.
        int examined = Math.min(text.length(), 4 * LONGEST);
        String masked = WORD.matcher(text.substring(0, examined)).replaceAll(word -> {
            boolean isStump = word.end() == examined && examined < text.length();
            return Matcher.quoteReplacement(isStump || looksLikeKey(word.group()) ? mask : word.group());
        });
        return masked.length() > LONGEST ? masked.substring(0, LONGEST) + "..." : masked;
    }

    static boolean holdsKey(String text) {
        return WORD.matcher(text).results().anyMatch(word -> looksLikeKey(word.group()));
    }

    static boolean isSensitiveName(String name) {
        return SENSITIVE_NAME.matcher(name + ":").find();
    }

    /** A long name such as {@code feature/JIRA-1234-new-gateway} is made of words and numbers, and a key is not. */
    private static boolean looksLikeKey(String word) {
        return VENDOR_PREFIX.matcher(word).matches()
                || (word.length() >= SHORTEST_KEY
                        && Arrays.stream(word.split("[-_/=]", -1))
                                .anyMatch(run -> run.length() >= SHORTEST_RANDOM_RUN
                                        && !READABLE_RUN.matcher(run).matches()));
    }
}
