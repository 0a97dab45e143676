package dev.stack.cli.simulator;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;

/** Searches the lives of one setup for broken promises: every short life, and long ones from seeds. */
final class Explorer {
    /** Where the exhaustive search starts: no credential yet, one that was applied, and one that was made by hand. */
    private static final List<String> OPENINGS = List.of("", "apply", "make-by-hand");

    private static final int COMMANDS_IN_A_LIFE = 4;

    record Finding(String broken, Life life, String foundBy) {
        @Override
        public String toString() {
            return broken + " (" + foundBy + ")\n    " + life;
        }
    }

    private record Node(Life life, World world) {}

    private final Setup setup;
    private final Simulator simulator;
    private final int findingsOfAKind;
    private final List<Change> changes;
    private final List<Command> commands;
    private final Set<String> states = new HashSet<>();
    /** For each state that was expanded, how many further events were explored from it. */
    private final Map<String, Integer> explored = new HashMap<>();

    /** The shortest life that led to each situation. Random lives go on from these. */
    private final Map<List<String>, Node> situations = new LinkedHashMap<>();

    private final List<Finding> findings = new ArrayList<>();
    private int sequences;

    /** @param findingsOfAKind how many different lives to shrink and report for each way of breaking a promise */
    Explorer(Setup setup, Path folder, int findingsOfAKind) {
        this.setup = setup;
        this.simulator = new Simulator(setup, folder, Transcript.NONE);
        this.findingsOfAKind = findingsOfAKind;
        this.changes = Events.changes(setup.kind());
        this.commands = Events.commands(setup.kind());
    }

    List<Finding> findings() {
        return findings;
    }

    String summary() {
        return "%s: %d situations, %d states, %d sequences, %d commands, %d findings"
                .formatted(setup, situations.size(), states.size(), sequences, simulator.commands(), findings.size());
    }

    /** Every sequence of up to this many events after each opening. A fault counts as an event. */
    void exhaust(int depth) {
        for (String opening : OPENINGS) {
            Node node = new Node(new Life(setup, List.of()), simulator.start());
            for (Event event : Life.parse(setup + ":" + opening).events()) {
                node = new Node(
                        node.life().then(event),
                        simulator.step(node.world(), event).world());
            }
            expand(node, depth, "depth " + depth);
        }
    }

    private void expand(Node node, int left, String foundBy) {
        String key = remember(node);
        if (explored.getOrDefault(key, -1) >= left) {
            return;
        }
        if (explored.put(key, left) == null && !(last(node) instanceof Change)) {
            visit(node, new Settle(), foundBy);
        }
        if (left == 0) {
            return;
        }
        for (Command command : commands) {
            if (command.isPossible(node.world())) {
                expandCommand(node, command, left - 1, foundBy);
            }
        }
        for (Change change : changes) {
            // Nothing rules on a sequence that ends without a command.
            if (left > 1 && Simulator.isPossible(node.world(), change)) {
                expand(
                        new Node(
                                node.life().then(change),
                                simulator.step(node.world(), change).world()),
                        left - 1,
                        foundBy);
            }
        }
    }

    private void expandCommand(Node node, Command command, int left, String foundBy) {
        Simulator.Step step = visit(node, command, foundBy);
        Run run = step.run().orElseThrow();
        expand(new Node(node.life().then(command), step.world()), left, foundBy);
        if (left > 0) {
            for (Fault fault : Fault.possibleIn(run)) {
                Command struck = command.with(fault);
                expand(
                        new Node(
                                node.life().then(struck),
                                visit(node, struck, foundBy).world()),
                        left - 1,
                        foundBy);
            }
        }
        // A refusal changes nothing, so the command with its remedy takes its place at no cost in depth.
        if (!run.writes()) {
            Remedy.of(run).ifPresent(remedy -> expandCommand(node, remedy, left, foundBy));
        }
    }

    /** Goes on from a known situation. Each seed draws from a few of the events only, so that some lives repeat a rare one. */
    void live(int seed) {
        Random random =
                new Random(new Random(seed).nextLong() + setup.toString().hashCode());
        List<Change> ownChanges = some(changes, 2 + random.nextInt(10), random);
        List<Command> ownCommands = some(commands, 1 + random.nextInt(4), random);
        ownCommands.add(commands.get(0));
        double faultRate = random.nextInt(3) * 0.25;
        String foundBy = "seed " + seed;
        Node node = pickSituation(random);
        for (int turn = 0; turn < COMMANDS_IN_A_LIFE; turn++) {
            for (int count = random.nextInt(4); count > 0; count--) {
                Change change = pick(ownChanges, random);
                if (Simulator.isPossible(node.world(), change)) {
                    node = new Node(
                            node.life().then(change),
                            simulator.step(node.world(), change).world());
                }
            }
            Command command = pick(ownCommands, random);
            if (command.isPossible(node.world())) {
                node = liveCommand(node, command, faultRate, random, foundBy);
            }
        }
        sequences++;
        note(node.life(), simulator.step(node.world(), new Settle()), foundBy);
    }

    private Node liveCommand(Node node, Command command, double faultRate, Random random, String foundBy) {
        Simulator.Step step = random.nextInt(4) == 0
                ? simulator.stepInBothFormats(node.world(), command)
                : simulator.step(node.world(), command);
        note(node.life(), step, foundBy);
        Run run = step.run().orElseThrow();
        Optional<Command> remedy = Remedy.of(run);
        if (remedy.isPresent() && random.nextInt(3) > 0) {
            return liveCommand(node, remedy.get(), faultRate, random, foundBy);
        }
        List<Fault> faults = Fault.possibleIn(run);
        Command chosen = command;
        if (!faults.isEmpty() && random.nextDouble() < faultRate) {
            chosen = command.with(pickFault(faults, node.life(), random));
            step = simulator.step(node.world(), chosen);
            note(node.life(), step, foundBy);
        }
        Node next = new Node(node.life().then(chosen), step.world());
        remember(next);
        return next;
    }

    /** Returns the key of the node's state. */
    private String remember(Node node) {
        situations.merge(
                StateKey.ofSituation(node.world()),
                node,
                BinaryOperator.minBy(
                        Comparator.comparing(one -> one.life().events().size())));
        String key = StateKey.of(node.world());
        states.add(key);
        return key;
    }

    /** Picks a trait first, so that a rare one, such as four old keys, gets as many lives as a common one. */
    private Node pickSituation(Random random) {
        String trait = pick(
                situations.keySet().stream().flatMap(List::stream).distinct().toList(), random);
        return situations.get(pick(
                situations.keySet().stream().filter(one -> one.contains(trait)).toList(), random));
    }

    /** Trouble tends to last, so half of the time a fault of this life strikes again if it can. */
    private static Fault pickFault(List<Fault> possible, Life life, Random random) {
        List<Fault> again = life.faults().stream().filter(possible::contains).toList();
        return pick(!again.isEmpty() && random.nextBoolean() ? again : possible, random);
    }

    private Simulator.Step visit(Node node, Event event, String foundBy) {
        sequences++;
        Simulator.Step step = simulator.step(node.world(), event);
        note(node.life(), step, foundBy);
        return step;
    }

    private void note(Life before, Simulator.Step step, String foundBy) {
        Life life = before.then(step.trail());
        for (String broken : step.broken()) {
            List<Finding> alike = findings.stream()
                    .filter(known -> known.broken().equals(broken))
                    .toList();
            if (alike.size() < findingsOfAKind && alike.stream().noneMatch(known -> life.contains(known.life()))) {
                Finding finding = new Finding(broken, new Shrinker(simulator, broken).shrink(life), foundBy);
                findings.add(finding);
                // A deep search takes hours, so it does not keep its findings until the end.
                System.out.println(finding);
            }
        }
    }

    private static @Nullable Event last(Node node) {
        List<Event> events = node.life().events();
        return events.isEmpty() ? null : events.get(events.size() - 1);
    }

    private static <T> List<T> some(List<T> all, int count, Random random) {
        List<T> shuffled = new ArrayList<>(all);
        Collections.shuffle(shuffled, random);
        return new ArrayList<>(shuffled.subList(0, Math.min(count, all.size())));
    }

    private static <T> T pick(List<T> all, Random random) {
        return all.get(random.nextInt(all.size()));
    }
}
