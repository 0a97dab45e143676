package dev.stack.cloudflare.sandbox.vendors;

import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** How a model stands with its vendor and with Cloudflare. As with a key, its name decides. */
public enum ModelAvailability {
    CURRENT,
    /** It ends thirty days from now. */
    RETIRING,
    /** It ended thirty days ago. */
    RETIRED,
    /** The vendor serves it, and Cloudflare has no price for it. */
    UNPRICED;

    private static final int DAYS = 30;

    static ModelAvailability of(String name) {
        return Arrays.stream(values())
                .filter(standing -> name.equals(standing.example()))
                .findFirst()
                .orElse(CURRENT);
    }

    /** The name of the made-up model that every vendor lists with this standing. */
    String example() {
        return "sandbox-" + (this == CURRENT ? "model" : name().toLowerCase(Locale.ROOT));
    }

    Optional<LocalDate> end(Instant now) {
        LocalDate today = LocalDate.ofInstant(now, ZoneOffset.UTC);
        return switch (this) {
            case RETIRING -> Optional.of(today.plusDays(DAYS));
            case RETIRED -> Optional.of(today.minusDays(DAYS));
            default -> Optional.empty();
        };
    }
}
