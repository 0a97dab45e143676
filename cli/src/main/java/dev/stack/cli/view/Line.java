package dev.stack.cli.view;

import java.util.BitSet;
import java.util.List;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** One line of a page, broken to a width. It breaks at spaces only, so a URL or an id stays whole, however long. */
record Line(List<Page.Span> spans, boolean colour, String text) {
    /** Compiled only once a line is too wide. */
    private static final class Copyable {
        /** A command or another short text in quotes, and a flag with the word after it. */
        static final Pattern STRETCH =
                Pattern.compile("(?<!\\S)(?:'stack [^']*'|'[^']{1,60}'(?!\\w)|--[a-z-]+ (?=[^\\s-]))");
    }

    Line(List<Page.Span> spans, boolean colour) {
        this(spans, colour, spans.stream().map(Page.Span::text).collect(Collectors.joining()));
    }

    /** With 0 for no limit. */
    String wrapped(int width) {
        if (width == 0 || text.length() <= width) {
            return painted(0, text.length());
        }
        BitSet breaks = breaks();
        int margin = text.length() - text.stripLeading().length();
        int hang = hang(margin, width);
        StringJoiner rows = new StringJoiner("\n");
        int start = 0;
        int indent = 0;
        while (start < text.length()) {
            int shortest = endOfWord(breaks, Math.max(start, margin));
            // A long word gives up the indent that it has no room for.
            int needed = shortest - start;
            indent = Math.min(indent, needed <= width ? width - needed : margin + 2);
            int limit = start + width - indent;
            int end = limit >= text.length() ? text.length() : Math.max(shortest, breaks.previousSetBit(limit));
            int last = end;
            while (last > start && text.charAt(last - 1) == ' ') {
                last--;
            }
            rows.add(" ".repeat(indent) + painted(start, last));
            start = breaks.nextClearBit(end);
            indent = hang;
        }
        return rows.toString();
    }

    private int endOfWord(BitSet breaks, int from) {
        int next = breaks.nextSetBit(from);
        return next < 0 ? text.length() : next;
    }

    /** The spaces at which the line may break. */
    private BitSet breaks() {
        BitSet breaks = new BitSet();
        int at = 0;
        for (Page.Span span : spans) {
            for (int i = 0; i < span.text().length(); i++, at++) {
                breaks.set(at, text.charAt(at) == ' ' && span.role() != Page.Role.EXACT);
            }
        }
        Copyable.STRETCH.matcher(text).results().forEach(stretch -> breaks.clear(stretch.start(), stretch.end()));
        return breaks;
    }

    /** Below the last column, unless that leaves too little room; and without columns, below the first word. */
    private int hang(int margin, int width) {
        int hang = margin;
        int at = 0;
        for (Page.Span span : spans) {
            at += span.text().length();
            if (span.role() == Page.Role.CELL) {
                hang = at <= width / 2 ? at : margin + 2;
            }
        }
        return hang;
    }

    private String painted(int from, int to) {
        StringBuilder painted = new StringBuilder();
        int at = 0;
        for (Page.Span span : spans) {
            int start = Math.max(from, at);
            at += span.text().length();
            String part = start < Math.min(to, at) ? text.substring(start, Math.min(to, at)) : "";
            painted.append(colour ? span.style().paint(part) : part);
        }
        return painted.toString();
    }
}
