package dev.stack.cli.view;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** Text for a terminal. Colours and line breaks come from its methods only, never from the text that it is given. */
public final class Page {
    /** What a piece of text means to the layout of its line. */
    enum Role {
        PROSE,
        /** Never broken. */
        EXACT,
        /** Fills a column, and what follows wraps below itself. */
        CELL,
        /** Its whole line stays as it is, however wide. */
        UNWRAPPED
    }

    sealed interface Part permits Span, Table {}

    record Span(Style style, String text, Role role, boolean endsLine) implements Part {}

    private final List<Part> parts = new ArrayList<>();

    public Page text(String text) {
        return text(Style.PLAIN, text);
    }

    public Page text(Style style, String text) {
        parts.add(new Span(style, text, Role.PROSE, false));
        return this;
    }

    /** Text that someone may copy, such as a command, and that no line break may part. */
    public Page exact(Style style, String text) {
        parts.add(new Span(style, text, Role.EXACT, false));
        return this;
    }

    /** Ends a line that is never wrapped, such as a line of a file. */
    public Page unwrapped(Style style, String text) {
        parts.add(new Span(style, text, Role.UNWRAPPED, true));
        return this;
    }

    /** Text, and the spaces that fill its column. */
    public Page cell(Style style, String text, int width) {
        exact(style, text);
        parts.add(new Span(Style.PLAIN, " ".repeat(Math.max(0, width - text.length())), Role.CELL, false));
        return this;
    }

    /** The length of the longest text, for the width of its column. */
    public static <T> int widest(List<T> rows, Function<T, String> text) {
        return rows.stream().map(text).mapToInt(String::length).max().orElse(0);
    }

    public Page line() {
        return line("");
    }

    public Page line(String text) {
        return line(Style.PLAIN, text);
    }

    public Page line(Style style, String text) {
        parts.add(new Span(style, text, Role.PROSE, true));
        return this;
    }

    /** Rows under a faint heading, which {@link Table} fits to the width. */
    public Page table(List<String> heading, List<List<String>> rows) {
        parts.add(new Table(heading, rows));
        return this;
    }

    /** The same with a row for each item. Without items, nothing is added. */
    public <T> Page table(List<T> items, Function<T, Row> row) {
        if (!items.isEmpty()) {
            parts.add(Row.table(items.stream().map(row).toList()));
        }
        return this;
    }

    /** With no line wrapped. */
    public String render(boolean colour, UnaryOperator<String> scrub) {
        return render(colour, 0, scrub);
    }

    /**
     * Scrubs before it escapes and wraps, since either would disguise a secret.
     *
     * @param width 0 where nothing is wrapped
     */
    public String render(boolean colour, int width, UnaryOperator<String> scrub) {
        StringBuilder rendered = new StringBuilder();
        List<Span> line = new ArrayList<>();
        for (int i = 0; i < parts.size(); i++) {
            if (parts.get(i) instanceof Table table) {
                Page rows =
                        table.printed(cell -> Printable.line(scrub.apply(cell))).layOut(width);
                rendered.append(rows.render(colour, width, UnaryOperator.identity()));
                continue;
            }
            Span span = (Span) parts.get(i);
            line.add(new Span(span.style(), Printable.line(scrub.apply(span.text())), span.role(), span.endsLine()));
            if (span.endsLine() || i == parts.size() - 1) {
                rendered.append(new Line(line, colour).wrapped(span.role() == Role.UNWRAPPED ? 0 : width))
                        .append(span.endsLine() ? "\n" : "");
                line.clear();
            }
        }
        return rendered.toString();
    }
}
