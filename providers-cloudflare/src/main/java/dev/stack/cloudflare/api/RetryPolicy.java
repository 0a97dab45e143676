package dev.stack.cloudflare.api;

import java.time.Duration;

/** When {@link VendorClient} sends a request again. */
public enum RetryPolicy {
    /** Trying a declared key. After ten seconds, as after a timeout, a verdict is not worth the wait. */
    KEY_CHECK(3, Duration.ofSeconds(10)),
    /** No vendor can tell a repeated create from a new one, so only one that was surely not carried out is resent. */
    CREATE(4, Duration.ofMinutes(4)),
    IDEMPOTENT(4, Duration.ofMinutes(4)),
    /** Trying a key that was just minted, which may take a while to reach the servers that check it. */
    NEW_KEY(Integer.MAX_VALUE, Duration.ofSeconds(60));

    private final int attempts;
    private final Duration patience;

    RetryPolicy(int attempts, Duration patience) {
        this.attempts = attempts;
        this.patience = patience;
    }

    /** No attempt starts later than this after the first, not counting the waits for a rate limit. */
    public Duration patience() {
        return patience;
    }

    boolean waitsOutRateLimit() {
        return this != KEY_CHECK;
    }

    boolean resendsAfter(Fault fault, int failedAttempts) {
        return failedAttempts < attempts
                && switch (fault) {
                    case UNSENT, THROTTLED -> true;
                    case UNCLEAR -> this != CREATE;
                    default -> this == NEW_KEY;
                };
    }
}
