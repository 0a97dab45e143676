package dev.stack.cli.view;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Rows under a heading, in the most compact layout that fits the terminal. No cell is ever cut. */
record Table(List<String> heading, List<List<String>> rows) implements Page.Part {
    private static final int GAP = 2;

    /** The same table with each cell as it will be printed, since masking and escaping change a cell's length. */
    Table printed(UnaryOperator<String> print) {
        return new Table(
                heading,
                rows.stream().map(row -> row.stream().map(print).toList()).toList());
    }

    /**
     * Aligned columns, if they fit. Otherwise the columns that are the same in every row move below the table, and if
     * the rest is still too wide, each row is printed as a record.
     *
     * @param width 0 for no limit
     */
    Page layOut(int width) {
        Page page = new Page();
        List<Integer> all = IntStream.range(0, heading.size()).boxed().toList();
        List<Integer> varying = all.stream().filter(this::varies).toList();
        if (width == 0 || rows.isEmpty() || fits(all, width)) {
            printColumns(all, page);
        } else if (!varying.isEmpty() && fits(varying, width)) {
            printColumns(varying, page);
            page.line().line(Style.FAINT, "In every row:");
            printRecord(
                    rows.get(0), all.stream().filter(column -> !varies(column)).toList(), page);
        } else {
            printRecord(rows.get(0), all, page);
            rows.stream().skip(1).forEach(row -> printRecord(row, all, page.line()));
        }
        return page;
    }

    private boolean varies(int column) {
        return rows.stream().map(row -> row.get(column)).distinct().count() > 1;
    }

    /** The last column may wrap below itself, if it has half of the width and no word of it is longer than that. */
    private boolean fits(List<Integer> columns, int width) {
        int last = columns.get(columns.size() - 1);
        int start = columns.stream()
                .filter(column -> column != last)
                .mapToInt(column -> widthOf(column) + GAP)
                .sum();
        return start + widthOf(last) <= width
                || (start <= width / 2
                        && rows.stream()
                                .flatMap(row -> List.of(row.get(last).split(" ", -1)).stream())
                                .allMatch(word -> start + word.length() <= width));
    }

    private int widthOf(int column) {
        return Math.max(heading.get(column).length(), Page.widest(rows, row -> row.get(column)));
    }

    private void printColumns(List<Integer> columns, Page page) {
        int[] widths = columns.stream().mapToInt(this::widthOf).toArray();
        List<List<String>> lines = new ArrayList<>(List.of(heading));
        lines.addAll(rows);
        Style style = Style.FAINT;
        for (List<String> line : lines) {
            for (int i = 0; i < widths.length - 1; i++) {
                page.cell(style, line.get(columns.get(i)), widths[i] + GAP);
            }
            page.line(style, line.get(columns.get(widths.length - 1)));
            style = Style.PLAIN;
        }
    }

    private void printRecord(List<String> row, List<Integer> columns, Page page) {
        int labels = Page.widest(columns, heading::get) + GAP;
        columns.forEach(
                column -> page.cell(Style.FAINT, heading.get(column), labels).line(row.get(column)));
    }
}
