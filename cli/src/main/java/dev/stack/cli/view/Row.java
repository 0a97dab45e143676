package dev.stack.cli.view;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** One row of a table, with each cell under the heading of its column. */
public final class Row {
    private final Map<String, String> cells = new LinkedHashMap<>();

    public Row cell(String heading, String text) {
        cells.put(heading, text);
        return this;
    }

    /** The rows of one table all have the same columns. */
    static Table table(List<Row> rows) {
        return new Table(
                List.copyOf(rows.get(0).cells.keySet()),
                rows.stream().map(row -> List.copyOf(row.cells.values())).toList());
    }
}
