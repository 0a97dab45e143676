package dev.stack.cli.view;

import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.diagnostic.Position;
import dev.stack.core.value.Words;
import java.util.List;

/** Errors and warnings, each with its place, its line of the file and its remedy. */
public final class DiagnosticView {
    private DiagnosticView() {}

    public static Page of(List<Diagnostic> diagnostics) {
        Page page = new Page();
        for (Diagnostic diagnostic : diagnostics) {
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
