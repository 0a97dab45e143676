package dev.stack.core.reconcile;

import static java.util.Objects.requireNonNull;

import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.plan.Catalog;
import dev.stack.core.plan.Change;
import dev.stack.core.plan.FollowUp;
import dev.stack.core.plan.Plan;
import dev.stack.core.plan.ResourceType;
import dev.stack.core.reconcile.Outcome.Status;
import dev.stack.core.value.Parallel;
import dev.stack.core.value.Time;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Function;
import java.util.function.Predicate;
import org.apiguardian.api.API;

/** Runs independent changes side by side. A failure skips its dependents, and holds back every removal. */
public final class Reconciler {
    private static final int WIDTH = 100;

    /** Told of each change as it goes, always from the thread that called {@link #run}. */
    @API(status = API.Status.STABLE)
    public interface Progress {
        default void started(Change change) {}

        void finished(Outcome outcome);
    }

    /** What a change consists of. A change asks for the later parts while it is performed. */
    interface Work {
        void perform(Change change);

        default Optional<Runnable> followUp(FollowUp kind, Change change) {
            return Optional.empty();
        }
    }

    private record CatalogWork<S>(Catalog<?, S> catalog, S session) implements Work {
        @Override
        public void perform(Change change) {
            ResourceType<?, S> type = catalog.type(change.type());
            switch (change.action()) {
                case DELETE -> type.delete(change.id(), session);
                case RELEASE -> type.release(change.id(), session);
                default -> type.converge(change, session);
            }
        }

        @Override
        public Optional<Runnable> followUp(FollowUp kind, Change change) {
            return catalog.type(change.type()).followUp(kind, change, session);
        }
    }

    private static final String HELD_BACK = "nothing is removed unless all else succeeded";

    private final Work work;
    private final Progress progress;
    private final Stop stop;
    private final Time time;
    private final Map<String, Outcome> outcomes = new HashMap<>();

    private Reconciler(Work work, Progress progress, Stop stop, Time time) {
        this.work = work;
        this.progress = progress;
        this.stop = stop;
        this.time = time;
    }

    /** Returns one outcome for each change, in the order of the plan. */
    public static <S> List<Outcome> run(
            Plan plan, Catalog<?, S> catalog, S session, Progress progress, Stop stop, Time time) {
        return run(plan.changes(), new CatalogWork<>(catalog, session), progress, stop, time);
    }

    /** Four phases: the writes, the removals, what the writes left until last, and the final checks. */
    static List<Outcome> run(List<Change> changes, Work work, Progress progress, Stop stop, Time time) {
        Reconciler reconciler = new Reconciler(work, progress, stop, time);
        Predicate<Change> isRemoval = change -> change.action().isRemoval();
        Function<Change, Outcome> outcome = change -> requireNonNull(reconciler.outcomes.get(change.key()));
        Predicate<Change> hasRest = change -> reconciler.hasRest(outcome.apply(change));
        reconciler.walk(changes.stream().filter(isRemoval.negate()).toList(), HELD_BACK);
        reconciler.walk(changes.stream().filter(isRemoval).toList(), HELD_BACK);
        reconciler.walk(changes.stream().filter(hasRest).toList(), "partly done: " + HELD_BACK);
        reconciler.runFinalChecks(changes);
        return changes.stream().map(outcome).toList();
    }

    /** Runs one phase, or skips each of its changes with that reason if an earlier phase fell short. */
    private void walk(List<Change> changes, String whyHeldBack) {
        boolean heldBack = outcomes.values().stream().anyMatch(outcome -> !outcome.isDone());
        Set<String> unfinished = new HashSet<>();
        changes.forEach(change -> unfinished.add(change.key()));
        Map<String, Outcome> performed = new HashMap<>();
        BlockingQueue<Outcome> ended = new LinkedBlockingQueue<>();
        List<Change> waiting = changes;
        int running = 0;
        Outcome unreported = null;
        while (!unfinished.isEmpty()) {
            List<Change> stillWaiting = new ArrayList<>();
            for (Change change : waiting) {
                if (running < WIDTH && Collections.disjoint(unfinished, change.after())) {
                    running++;
                    start(change, heldBack ? whyHeldBack : obstacle(change, performed), ended);
                } else {
                    stillWaiting.add(change);
                }
            }
            if (running == 0) {
                throw new IllegalStateException("these changes wait for each other: " + unfinished);
            }
            waiting = stillWaiting;
            // The dependents of the last change have started by now, so its confirmation does not delay them.
            if (unreported != null) {
                record(unreported);
            }
            unreported = take(ended);
            running--;
            unfinished.remove(unreported.change().key());
            performed.put(unreported.change().key(), unreported);
        }
        if (unreported != null) {
            record(unreported);
        }
    }

    /** A change is reported once, after its last part, so that the progress, the events and the report agree. */
    private void record(Outcome ended) {
        Change change = ended.change();
        boolean wasRemainder = outcomes.containsKey(change.key());
        Outcome outcome = wasRemainder ? ended : checked(ended, work.followUp(FollowUp.CONFIRMATION, change));
        outcomes.put(change.key(), outcome);
        if ((wasRemainder || !hasRest(outcome))
                && work.followUp(FollowUp.FINAL_CHECK, change).isEmpty()) {
            progress.finished(outcome);
        }
    }

    private void runFinalChecks(List<Change> changes) {
        List<Change> unchecked = changes.stream()
                .filter(change -> work.followUp(FollowUp.FINAL_CHECK, change).isPresent())
                .toList();
        Function<Change, Outcome> check = change ->
                checked(requireNonNull(outcomes.get(change.key())), work.followUp(FollowUp.FINAL_CHECK, change));
        for (Outcome outcome : Parallel.map(unchecked, check)) {
            outcomes.put(outcome.change().key(), outcome);
            progress.finished(outcome);
        }
    }

    private Outcome checked(Outcome before, Optional<Runnable> check) {
        Outcome after = check.map(steps -> attempt(before.change(), steps)).orElse(before);
        if (check.isEmpty() || after.isDone() || (after.status() == Status.SKIPPED && !before.isDone())) {
            return before;
        }
        List<Diagnostic> errors = new ArrayList<>(before.errors());
        errors.addAll(after.errors());
        return new Outcome(before.change(), after.status(), after.detail(), errors, before.took());
    }

    private boolean hasRest(Outcome outcome) {
        return outcome.isDone()
                && work.followUp(FollowUp.REMAINDER, outcome.change()).isPresent();
    }

    private String obstacle(Change change, Map<String, Outcome> performed) {
        if (stop.isRequested()) {
            return "interrupted before it began";
        }
        for (String key : change.after()) {
            Outcome needed = performed.get(key);
            if (needed != null && !needed.isDone()) {
                return "it needs " + needed.change().address();
            }
        }
        return "";
    }

    private void start(Change change, String obstacle, BlockingQueue<Outcome> ended) {
        if (obstacle.isEmpty()) {
            progress.started(change);
            Runnable steps = outcomes.containsKey(change.key())
                    ? work.followUp(FollowUp.REMAINDER, change).orElseThrow()
                    : () -> work.perform(change);
            Parallel.run(() -> ended.add(attempt(change, steps)));
        } else {
            ended.add(Outcome.skipped(change, obstacle));
        }
    }

    private Outcome attempt(Change change, Runnable steps) {
        Instant began = time.now();
        List<Diagnostic> errors = List.of();
        try {
            steps.run();
        } catch (Stop.Stopped stopped) {
            return Outcome.skipped(change, "interrupted before its end");
        } catch (Stop.HeldBack held) {
            return Outcome.skipped(change, held.getMessage());
        } catch (StackException failure) {
            errors = failure.diagnostics();
        } catch (RuntimeException | Error bug) {
            // Whatever it is, the walk must hear of it, or it would wait for ever.
            errors = List.of(Diagnostic.ofBug(bug));
        }
        Status status = errors.isEmpty() ? Status.DONE : Status.FAILED;
        List<Diagnostic> placed =
                errors.stream().map(error -> error.about(change.address())).toList();
        return new Outcome(change, status, "", placed, Duration.between(began, time.now()));
    }

    private static Outcome take(BlockingQueue<Outcome> ended) {
        try {
            return ended.take();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException(e);
        }
    }
}
