package dev.stack.core.diagnostic;

import dev.stack.core.value.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** Finds the name that was probably meant. */
public final class Suggestions {
    private static final int MOST_LISTED = 40;
    private static final int FAR = 16;
    private static final int SHORT = 4;

    private Suggestions() {}

    /** Case, hyphens and underscores do not count, so {@code rate_limit} finds {@code rateLimit}. */
    public static Optional<String> nearest(String typed, Collection<String> names) {
        String wanted = fold(typed);
        int tolerance = wanted.length() <= SHORT ? 1 : Math.max(2, Math.min(4, wanted.length() / 4));

        String best = null;
        int bestEdits = Integer.MAX_VALUE;
        for (String name : names) {
            String folded = fold(name);
            int edits = edits(wanted, folded, tolerance);
            if (edits < 0 && resemble(wanted, folded)) {
                edits = tolerance + Math.abs(folded.length() - wanted.length());
            }
            if (edits >= 0 && edits < bestEdits) {
                best = name;
                bestEdits = edits;
            }
        }
        return Optional.ofNullable(best);
    }

    public static String didYouMean(String name) {
        return "Did you mean '" + name + "'?";
    }

    /** A remedy: the nearest name, or else the choices. */
    public static String remedy(String typed, Collection<String> names) {
        Optional<String> nearest = nearest(typed, names);
        if (nearest.isPresent()) {
            return didYouMean(nearest.get());
        }
        if (names.isEmpty()) {
            return "None is declared.";
        }
        return names.size() <= MOST_LISTED
                ? "Use " + Words.either(names) + "."
                : "Use one of " + String.join(", ", likeliest(typed, names)) + ", ...";
    }

    private static List<String> likeliest(String typed, Collection<String> names) {
        Map<Integer, List<String>> byEdits = new TreeMap<>(Integer::compareUnsigned); // -1 comes last
        for (String name : names) {
            byEdits.computeIfAbsent(edits(fold(typed), fold(name), FAR), first -> new ArrayList<>())
                    .add(name);
        }
        return byEdits.values().stream()
                .flatMap(List::stream)
                .limit(MOST_LISTED)
                .toList();
    }

    /** Two short names with their letters swapped, one name within the other, or a long start with one slip. */
    private static boolean resemble(String typed, String name) {
        if (typed.length() <= SHORT && typed.length() == name.length()) {
            return Arrays.equals(
                    typed.chars().sorted().toArray(), name.chars().sorted().toArray());
        }
        if (Math.min(typed.length(), name.length()) >= SHORT && (typed.contains(name) || name.contains(typed))) {
            return true;
        }
        return typed.length() >= 2 * SHORT
                && name.length() > typed.length()
                && edits(typed, name.substring(0, typed.length()), 1) >= 0;
    }

    /** The Levenshtein distance, or -1 where it is more than the most. Only the band that can matter is worked out. */
    public static int edits(String from, String to, int most) {
        if (Math.abs(from.length() - to.length()) > most) {
            return -1;
        }
        int[] row = new int[to.length() + 1];
        Arrays.setAll(row, column -> column);
        for (int i = 1; i <= from.length(); i++) {
            int first = Math.max(1, i - most);
            int diagonal = row[first - 1];
            row[first - 1] = i;
            for (int j = first; j <= Math.min(to.length(), i + most); j++) {
                int replaced = diagonal + (from.charAt(i - 1) == to.charAt(j - 1) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.min(replaced, 1 + Math.min(row[j], row[j - 1]));
            }
        }
        return row[to.length()] > most ? -1 : row[to.length()];
    }

    /** Without case, hyphens and underscores. */
    public static String fold(String name) {
        return name.toLowerCase(Locale.ROOT).replace("_", "").replace("-", "");
    }
}
