package dev.stack.core.diagnostic;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Collects everything that is wrong, so that one run reports it all. */
public final class Diagnostics {
    private static final int MOST_ERRORS = 200;

    private final Map<String, Diagnostic> found = new LinkedHashMap<>();
    private int errors;

    /** The same mistake met twice, as through an anchor or a {@code forEach}, is kept once. */
    public void add(Diagnostic diagnostic) {
        String identity = diagnostic.position() + " " + diagnostic.headline();
        if (found.putIfAbsent(identity, diagnostic) == null && diagnostic.isError() && ++errors == MOST_ERRORS) {
            found.put("", Diagnostic.error("stopped after " + MOST_ERRORS + " errors", "Fix these and run again."));
            throw new LimitPassed(all());
        }
    }

    /** Adds an error in place of all else that was said about its position. */
    public void supersede(Position position, String message, String remedy) {
        found.values().removeIf(each -> position.equals(each.position()));
        errors = (int) found.values().stream().filter(Diagnostic::isError).count();
        error(position, message, remedy);
    }

    public void error(Position position, String message, String remedy) {
        add(Diagnostic.error(message, remedy).at(position));
    }

    public void warn(Position position, String message, String remedy) {
        add(Diagnostic.warning(message, remedy).at(position));
    }

    public List<Diagnostic> all() {
        return inOrder(found.values());
    }

    /** In the order of each file, then those that have no place in it. */
    public static List<Diagnostic> inOrder(Collection<Diagnostic> diagnostics) {
        List<Diagnostic> sorted = new ArrayList<>(diagnostics);
        if (sorted.size() > 1) {
            Comparator<Position> byFile =
                    Comparator.comparing(place -> place.file().name());
            Comparator<Position> byPlace =
                    byFile.thenComparingInt(Position::line).thenComparingInt(Position::column);
            sorted.sort(Comparator.comparing(Diagnostic::position, Comparator.nullsLast(byPlace)));
        }
        return sorted;
    }

    public static List<Diagnostic> concat(List<Diagnostic> first, List<Diagnostic> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }

    public boolean hasErrors() {
        return errors > 0;
    }

    public void throwIfErrors() {
        if (hasErrors()) {
            throw new StackException(all());
        }
    }
}
