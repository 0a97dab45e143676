package dev.stack.cli.simulator;

import java.util.ArrayList;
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
    private static final Change OVERLAP_PASSES = Change.waiting("2h");

    private final Simulator simulator;
    private final List<String> broken = new ArrayList<>();
    private final List<Event> trail = new ArrayList<>();
    private final List<String> passed = new ArrayList<>();
    private World world;

    private NoDeadEnd(Simulator simulator, World world) {
        this.simulator = simulator;
        this.world = world;
    }

    /**
     * Stops at the first broken promise.
     *
     * @param known the states that are known to settle, to which this adds
     */
    static Simulator.Step check(Simulator simulator, World start, Set<String> known) {
        NoDeadEnd user = new NoDeadEnd(simulator, start);
        user.settle(known);
        if (user.broken.isEmpty()) {
            known.addAll(user.passed);
        }
        return new Simulator.Step(start, Optional.empty(), user.broken, user.trail);
    }

    private void settle(Set<String> known) {
        // The remedy for a file that names an archived project is another project, which no error can choose.
        if (world.history.archivedProjects.contains(world.file.get("project"))) {
            take(Change.ofFile("project=proj_b"));
        }
        if (isKnown(known, "start") || succeed(APPLY).isEmpty()) {
            return;
        }
        take(OVERLAP_PASSES);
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
                giveUp("every apply has changes, so the stage never settles");
                return;
            }
            take(OVERLAP_PASSES);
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
            Run run = take(command).run().orElseThrow();
            if (!broken.isEmpty()) {
                return Optional.empty();
            }
            if (run.succeeded()) {
                return Optional.of(run);
            }
            Optional<Command> remedy = Remedy.of(run);
            command = remedy.orElse(command);
            if (remedy.isEmpty()) {
                editFileAsTold(run.report().errors());
                take(Change.waiting("2m"));
            }
        }
        giveUp("no remedy lets '" + first + "' succeed");
        return Optional.empty();
    }

    private void editFileAsTold(String errors) {
        if (errors.contains("'version'")) {
            take(Change.ofFile("version=remedy"));
        }
        if (errors.contains(StackFile.VARIABLE) && world.file.has("optional")) {
            take(Change.ofFile("optional=set"));
        }
    }

    private Simulator.Step take(Event event) {
        Simulator.Step step = simulator.step(world, event);
        world = step.world();
        trail.add(event);
        broken.addAll(step.broken());
        return step;
    }

    /** No single command is at fault, so the life that shows it ends in {@code settle}. */
    private void giveUp(String how) {
        broken.add("NoDeadEnd: " + how);
        trail.clear();
        trail.add(new Settle());
    }
}
