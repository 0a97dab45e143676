package dev.stack.cli.view;

import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.diagnostic.Position;
import dev.stack.core.value.Words;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Errors and warnings, each with its place, its line of the file and its remedy. */
public final class DiagnosticView {
    private DiagnosticView() {}

    public static Page of(List<Diagnostic> diagnostics) {
        Page page = new Page();
        for (Diagnostic diagnostic : withoutRepeats(diagnostics)) {
            Style style = diagnostic.isError() ? Style.RED : Style.YELLOW;
            String severity = Words.label(diagnostic.severity()) + ":";
            page.cell(style, severity, severity.length() + 1).line(Style.BOLD, diagnostic.headline());
            Position position = diagnostic.position();
            if (position != null) {
                quote(position, style, page);
            }
            if (!diagnostic.remedy().isEmpty()) {
                page.line("  " + diagnostic.remedy());
            }
            page.line();
        }
        return page;
    }

    /** Warnings with the same words become one, which names all of their resources and places. JSON keeps each. */
    static List<Diagnostic> withoutRepeats(List<Diagnostic> diagnostics) {
        Map<Diagnostic, List<Diagnostic>> groups = diagnostics.stream()
                .collect(Collectors.groupingBy(
                        each -> each.isError() ? each : each.at(null).about(null),
                        LinkedHashMap::new,
                        Collectors.toList()));
        return groups.values().stream().map(DiagnosticView::merged).toList();
    }

    private static Diagnostic merged(List<Diagnostic> same) {
        Diagnostic first = same.get(0);
        String addresses = joined(same.stream().map(Diagnostic::address));
        String elsewhere = joined(
                same.stream().map(Diagnostic::position).filter(place -> !Objects.equals(place, first.position())));
        String remedy = elsewhere.isEmpty() ? first.remedy() : (first.remedy() + " Also at " + elsewhere + ".").strip();
        return new Diagnostic(
                first.severity(), first.message(), remedy, first.position(), addresses.isEmpty() ? null : addresses);
    }

    private static String joined(Stream<?> parts) {
        return parts.filter(Objects::nonNull).map(String::valueOf).distinct().collect(Collectors.joining(", "));
    }

    private static void quote(Position position, Style style, Page page) {
        page.unwrapped(Style.CYAN, "  at " + position);
        String excerpt = position.excerpt();
        if (excerpt.isBlank()) {
            return;
        }
        String number = String.valueOf(position.line());
        page.text(Style.FAINT, "  " + number + " | ").unwrapped(Style.PLAIN, excerpt);
        if (position.column() <= excerpt.length() + 1) {
            page.text(Style.FAINT, " ".repeat(number.length() + 2) + " | ")
                    .text(" ".repeat(position.column() - 1))
                    .unwrapped(style, "^");
        }
    }
}
