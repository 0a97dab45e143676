package dev.stack.cli.simulator;

import dev.stack.core.value.Time;
import java.time.Duration;
import java.time.Instant;

/** A clock that sleeping moves on. Unlike the other tests' clock it can be copied, and never parks a thread. */
final class Clock implements Time {
    private Instant now;

    Clock(Instant now) {
        this.now = now;
    }

    @Override
    public synchronized Instant now() {
        return now;
    }

    @Override
    public void sleep(Duration duration) {
        Instant until = now().plus(duration);
        // Threads that sleep at the same time overlap.
        Thread.yield();
        synchronized (this) {
            now = until.isAfter(now) ? until : now;
        }
    }
}
