package dev.stack.cli.simulator;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** Lets events happen to worlds of one setup, and has the checkers rule on each command. */
final class Simulator {
    /**
     * @param broken the promises that the event broke, and how
     * @param trail the event itself, or for {@code settle} the events that it stood for
     */
    record Step(World world, Optional<Run> run, List<String> broken, List<Event> trail) {}

    private final Runner runner;
    private final World start;
    private final Consumer<String> transcript;
    private final Set<String> knownToSettle = new HashSet<>();

    /** The last step of each life that was replayed. The lives that a shrinker tries share most of their beginnings. */
    private final Map<String, Step> replayed = new HashMap<>();

    Simulator(Setup setup, Path folder, Consumer<String> transcript) {
        this.runner = new Runner(folder);
        this.transcript = transcript;
        start = new World(setup);
        start.file = start.file.with("absent", "true");
        runner.run(start, Command.parse("apply"), "json").report().result().succeeds();
        start.file = StackFile.first(setup.kind());
        start.lastJob = null;
    }

    /** A stage that has its store and its gateway, and a file that adds the credential. */
    World start() {
        return start;
    }

    int commands() {
        return runner.commands();
    }

    static boolean isPossible(World world, Event event) {
        if (event instanceof Change change) {
            return change.isPossible().test(world);
        }
        return !(event instanceof Command command) || command.isPossible(world);
    }

    /** Leaves the given world as it is. */
    Step step(World before, Event event) {
        transcript.accept("\n> " + event);
        if (event instanceof Command command) {
            World world = before.copyWith(
                    command.fault().orElse(null) instanceof Fault.Passing passing ? Set.of(passing.quirk()) : Set.of());
            Run run = runner.run(world, command, "json");
            List<String> broken = Promise.brokenBy(run);
            world.history.record(run);
            Transcript.write(run, broken, transcript);
            return new Step(world, Optional.of(run), broken, List.of(event));
        }
        if (event instanceof Change change) {
            World world = before.copy();
            change.effect().accept(world);
            return new Step(world, Optional.empty(), List.of(), List.of(event));
        }
        return NoDeadEnd.check(this, before, knownToSettle);
    }

    /** As {@link #step}, but a command without a fault is also run with text for its output. */
    Step stepInBothFormats(World before, Event event) {
        Step step = step(before, event);
        Optional<Run> json = step.run()
                .filter(run -> run.command().fault().isEmpty()
                        && !run.report().changes().isEmpty());
        if (json.isEmpty()) {
            return step;
        }
        Run text = runner.run(before.copy(), json.get().command(), "text");
        List<String> broken = new ArrayList<>(step.broken());
        broken.addAll(NoFalseWord.comparedWithText(json.get(), text));
        new NoLeak().check(text, how -> broken.add("NoLeak: " + how));
        return new Step(step.world(), json, broken, step.trail());
    }

    /** The step of each event of a life. An event that is not possible at its turn is skipped, and has an empty trail. */
    List<Step> replay(Life life) {
        List<Step> steps = new ArrayList<>();
        World world = start;
        for (Event event : life.events()) {
            World before = world;
            String prefix = life.events().subList(0, steps.size() + 1).toString();
            Step step = replayed.computeIfAbsent(
                    prefix,
                    unused -> isPossible(before, event)
                            ? stepInBothFormats(before, event)
                            : new Step(before, Optional.empty(), List.of(), List.of()));
            world = step.world();
            steps.add(step);
        }
        return steps;
    }
}
