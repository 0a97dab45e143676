package dev.stack.cli.simulator;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * From every state, the remedies in the errors lead to a settled stage, and a destroy then succeeds. This promise needs
 * further commands, and the other checkers rule on each of them, so this is also where a leftover key shows.
 */
final class NoDeadEnd {
    private static final int ATTEMPTS = 5;
    private static final Command APPLY = Command.parse("apply");

    private final Simulator simulator;
    private final Set<String> broken = new LinkedHashSet<>();
    private final List<String> passed = new ArrayList<>();
    private World world;

    private NoDeadEnd(Simulator simulator, World world) {
        this.simulator = simulator;
        this.world = world.copy();
    }

    /** @param known the states that are known to settle, to which this adds */
    static List<String> check(Simulator simulator, World start, Set<String> known) {
        NoDeadEnd user = new NoDeadEnd(simulator, start);
        user.settle(known);
        if (user.broken.isEmpty()) {
            known.addAll(user.passed);
        }
        return List.copyOf(user.broken);
    }

    private void settle(Set<String> known) {
        // The remedy for a file that names an archived project is another project, which no error can choose.
        if (world.history.archivedProjects.contains(world.file.get("project"))) {
            world.file = world.file.with("project", "proj_b");
        }
        world.olderJob = null;
        world.lastJob = null;
        world.savedPlan = null;
        if (isKnown(known, "start") || succeed(APPLY).isEmpty()) {
            return;
        }
        world.clock.sleep(Duration.ofHours(2));
        if (isKnown(known, "applied")) {
            return;
        }
        // An apply may have to replace a key before the overlap of the old one can start.
        for (int round = 1; ; round++) {
            Optional<Run> run = succeed(APPLY);
            if (run.isEmpty()) {
                return;
            }
            if (run.get().report().changes().isEmpty()) {
                break;
            }
            if (round == ATTEMPTS) {
                broken.add("NoDeadEnd: every apply has changes, so the stage never settles");
                return;
            }
            world.clock.sleep(Duration.ofHours(2));
        }
        if (!isKnown(known, "settled")) {
            succeed(Command.parse("destroy"));
        }
    }

    private boolean isKnown(Set<String> known, String phase) {
        String state = phase + StateKey.ofAccount(world) + world.file;
        passed.add(state);
        return known.contains(state);
    }

    private Optional<Run> succeed(Command first) {
        Command command = first;
        for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
            Simulator.Step step = simulator.step(world, command);
            Run run = step.run().orElseThrow();
            world = step.world();
            broken.addAll(step.broken());
            if (run.succeeded()) {
                return Optional.of(run);
            }
            Optional<Command> remedy = Remedy.of(run);
            command = remedy.orElse(command);
            if (remedy.isEmpty()) {
                editFileAsTold(run.report().errors());
                world.clock.sleep(Duration.ofMinutes(2));
            }
        }
        broken.add("NoDeadEnd: no remedy lets '" + first + "' succeed");
        return Optional.empty();
    }

    private void editFileAsTold(String errors) {
        if (errors.contains("'version'")) {
            world.file = world.file.with("version", "remedy");
        }
    }
}
