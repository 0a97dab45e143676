package dev.stack.cli.simulator;

import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** An event outside {@code stack}: the file changes, a person acts, or time passes. */
record Change(String name, Predicate<World> isPossible, Consumer<World> effect) implements Event {
    /** A change of the file or the environment, such as {@code budget=50} or {@code budget=none}. */
    static Change ofFile(String assignment) {
        String[] sides = assignment.split("=", 2);
        return new Change(
                assignment,
                world -> !world.file.get(sides[0]).equals(sides[1]),
                world -> world.file = world.file.with(sides[0], sides[1]));
    }

    /** @param text such as {@code 2m}, {@code 2h} or {@code 25d} */
    static Change waiting(String text) {
        Duration duration = Duration.parse((text.endsWith("d") ? "P" : "PT") + text);
        return new Change("wait " + text, world -> true, world -> world.clock.sleep(duration));
    }

    @Override
    public String toString() {
        return name;
    }
}
