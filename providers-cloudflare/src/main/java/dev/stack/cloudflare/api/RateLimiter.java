package dev.stack.cloudflare.api;

import dev.stack.core.value.Durations;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Holds requests back before Cloudflare would: passing its limit blocks the token for five minutes. */
final class RateLimiter {
    private static final int PER_SECOND = 199;
    /** Left for others who share the token's limit, such as its owner in the dashboard. */
    private static final int RESERVE = 10;

    private static final Duration SECOND = Duration.ofSeconds(1);
    private static final Duration RECHECK = Duration.ofMillis(200);
    private static final long LONGEST_WINDOW_SECONDS = 300;
    private static final Pattern REMAINING = Pattern.compile(";\\s*r=(\\d{1,9})");
    private static final Pattern RESET = Pattern.compile(";\\s*t=(\\d{1,9})");

    private final Surroundings surroundings;
    private final Deque<Instant> endedInLastSecond = new ArrayDeque<>();
    private final Map<Thread, Integer> promised = new HashMap<>();
    private int inFlight;
    private long answers;
    private long remaining = Long.MAX_VALUE;
    private Instant resetAt = Instant.MIN;
    private Instant blockedUntil = Instant.MIN;
    private Instant announcedUntil = Instant.MIN;

    RateLimiter(Surroundings surroundings) {
        this.surroundings = surroundings;
    }

    /** Waits for a turn. Pass the result to {@link #end}. */
    long begin() {
        await(this::tryBegin);
        synchronized (this) {
            return answers;
        }
    }

    /**
     * Ends a turn.
     *
     * @param limits the {@code Ratelimit} header, or ""
     * @return whether other requests were under way at the same time
     */
    synchronized boolean end(long turn, String limits) {
        Instant now = surroundings.time().now();
        inFlight--;
        // Counted from its end, a request cannot reach the server in the same second as one that takes its place.
        endedInLastSecond.add(now);
        boolean overlapped = answers++ != turn;
        long least = Long.MAX_VALUE;
        for (String limit : limits.split(",", -1)) {
            Matcher left = REMAINING.matcher(limit);
            Matcher reset = RESET.matcher(limit);
            if (left.find() && reset.find() && Long.parseLong(left.group(1)) < least) {
                least = Long.parseLong(left.group(1));
                resetAt = now.plusSeconds(Math.min(Long.parseLong(reset.group(1)), LONGEST_WINDOW_SECONDS));
            }
        }
        // Answers to overlapping requests come in any order, so a higher figure may be an older one.
        remaining = overlapped && remaining > RESERVE && least < Long.MAX_VALUE
                ? Math.min(remaining, least - inFlight)
                : least - inFlight;
        return overlapped || inFlight > 0;
    }

    /** Cloudflare said to wait, which holds for every request of the token. */
    synchronized void block(Duration wait) {
        Instant until = surroundings.time().now().plus(wait);
        blockedUntil = until.isAfter(blockedUntil) ? until : blockedUntil;
        announce(until, "Cloudflare is rate limiting this token");
    }

    /** Sets requests aside first, so that the steps do not have to wait for the limit halfway through. */
    void withRoomFor(int requests, Runnable steps) {
        await(() -> tryPromise(requests));
        try {
            steps.run();
        } finally {
            synchronized (this) {
                promised.remove(Thread.currentThread());
            }
        }
    }

    private void await(Supplier<Duration> attempt) {
        surroundings.stop().check();
        for (Duration wait = attempt.get(); !wait.isZero(); wait = attempt.get()) {
            surroundings.sleep(wait.compareTo(RECHECK) < 0 ? wait : RECHECK);
        }
    }

    private synchronized Duration tryPromise(int requests) {
        Duration wait = untilRoom(requests);
        if (wait.isZero()) {
            promised.put(Thread.currentThread(), requests);
        }
        return wait;
    }

    private synchronized Duration tryBegin() {
        Instant now = surroundings.time().now();
        if (now.isBefore(blockedUntil)) {
            return Duration.between(now, blockedUntil);
        }
        while (!endedInLastSecond.isEmpty()
                && !now.isBefore(endedInLastSecond.getFirst().plus(SECOND))) {
            endedInLastSecond.removeFirst();
        }
        if (inFlight + endedInLastSecond.size() >= PER_SECOND) {
            return endedInLastSecond.isEmpty()
                    ? RECHECK
                    : Duration.between(now, endedInLastSecond.getFirst().plus(SECOND));
        }
        Duration wait = promised.getOrDefault(Thread.currentThread(), 0) > 0 ? Duration.ZERO : untilRoom(1);
        if (wait.isZero()) {
            promised.computeIfPresent(Thread.currentThread(), (thread, left) -> Math.max(0, left - 1));
            inFlight++;
            remaining--;
        }
        return wait;
    }

    private Duration untilRoom(int requests) {
        long free = remaining
                - promised.values().stream().mapToInt(setAside -> setAside).sum();
        Instant now = surroundings.time().now();
        if (free - requests >= RESERVE) {
            return Duration.ZERO;
        }
        if (now.isBefore(resetAt)) {
            announce(
                    resetAt,
                    "this token is close to Cloudflare's rate limit, and passing it means a five-minute block");
            return Duration.between(now, resetAt);
        }
        // One request goes ahead to learn how much room the reset made.
        resetAt = now.plus(SECOND);
        announcedUntil = resetAt;
        return Duration.ZERO;
    }

    private void announce(Instant until, String why) {
        if (until.minus(SECOND).isAfter(announcedUntil)) {
            announcedUntil = until;
            long millis = Duration.between(surroundings.time().now(), until).toMillis();
            long seconds = Math.max(1, Math.round(millis / 1000.0));
            surroundings.notices().accept("Waiting " + Durations.format(seconds) + ": " + why + ".");
        }
    }
}
