package dev.stack.cli.simulator;

import dev.stack.cloudflare.sandbox.Quirk;
import dev.stack.cloudflare.sandbox.Sandbox;
import java.time.Instant;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One moment of a life: Cloudflare, the vendor, the user's files and what has happened so far. A copy goes its own way. */
final class World {
    record SavedPlan(StackFile file, String text, String reviewed) {}

    final Setup setup;
    final Clock clock;
    final Sandbox sandbox;
    final History history;

    StackFile file;
    /** What the last successful apply was given. */
    @Nullable
    StackFile lastJob;
    /** What the last successful apply before that was given, of those that differ. */
    @Nullable
    StackFile olderJob;

    @Nullable
    SavedPlan savedPlan;

    /** The token that the application has. */
    Truth.@Nullable Value delivered;

    World(Setup setup) {
        this.setup = setup;
        clock = new Clock(Instant.parse("2026-12-21T10:00:00Z"));
        sandbox = new Sandbox(setup.options(Set.of()), clock);
        history = new History();
        file = StackFile.first(setup.kind());
    }

    private World(World original, Set<Quirk> passing) {
        setup = original.setup;
        clock = new Clock(original.clock.now());
        sandbox = original.sandbox.copy(setup.options(passing), clock);
        history = original.history.copy();
        file = original.file;
        lastJob = original.lastJob;
        olderJob = original.olderJob;
        savedPlan = original.savedPlan;
        delivered = original.delivered;
    }

    World copy() {
        return copyWith(Set.of());
    }

    /** The quirks hold for this copy, and not for copies of it. */
    World copyWith(Set<Quirk> passing) {
        return new World(this, passing);
    }

    Truth truth() {
        return Truth.of(this);
    }
}
