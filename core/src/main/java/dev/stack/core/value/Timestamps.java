package dev.stack.core.value;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads timestamps as APIs and people write them. */
public final class Timestamps {
    /** Not a {@code DateTimeFormatter}, with which reading the time of each secret took a tenth of a large plan. */
    private static final Pattern TIMESTAMP = Pattern.compile(
            "(\\d{4})-(\\d\\d)-(\\d\\d)(?:[T ](\\d\\d):(\\d\\d)(?::(\\d\\d)(?:\\.(\\d+))?)?(Z|[+-]\\d\\d(?::?\\d\\d)?)?)?");

    private Timestamps() {}

    /** A timestamp, with or without its zone or its time of day; empty where there is none that can be read. */
    public static Optional<Instant> parse(String text) {
        Matcher parts = TIMESTAMP.matcher(text);
        if (!parts.matches()) {
            return Optional.empty();
        }
        int[] fields = new int[6];
        for (int i = 0; i < fields.length && parts.group(i + 1) != null; i++) {
            fields[i] = Integer.parseInt(parts.group(i + 1));
        }
        int nanos = parts.group(7) == null ? 0 : Integer.parseInt((parts.group(7) + "00000000").substring(0, 9));
        try {
            ZoneOffset zone = parts.group(8) == null ? ZoneOffset.UTC : ZoneOffset.of(parts.group(8));
            return Optional.of(LocalDateTime.of(fields[0], fields[1], fields[2], fields[3], fields[4], fields[5], nanos)
                    .toInstant(zone));
        } catch (DateTimeException outOfRange) {
            return Optional.empty();
        }
    }
}
