package dev.stack.core.value;

import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import org.jspecify.annotations.Nullable;

/** A server's time, from the {@code Date} header. A mark must not depend on a runner's clock being right. */
public final class ServerClock {
    private record Sighting(String date, Instant local) {}

    private final Time time;
    private volatile @Nullable Sighting latest;

    public ServerClock(Time time) {
        this.time = time;
    }

    public void saw(String date) {
        if (!date.isEmpty()) {
            latest = new Sighting(date, time.now());
        }
    }

    public Instant now() {
        Sighting sighting = latest;
        Instant local = time.now();
        try {
            return sighting == null
                    ? local
                    : Instant.from(DateTimeFormatter.RFC_1123_DATE_TIME.parse(sighting.date()))
                            .plus(Duration.between(sighting.local(), local));
        } catch (DateTimeParseException e) {
            return local;
        }
    }
}
