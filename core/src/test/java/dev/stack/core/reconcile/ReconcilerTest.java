package dev.stack.core.reconcile;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stack.core.diagnostic.StackException;
import dev.stack.core.plan.Action;
import dev.stack.core.plan.Change;
import dev.stack.core.plan.FollowUp;
import dev.stack.core.value.Parallel;
import dev.stack.core.value.Time;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Phaser;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReconcilerTest {
    private final List<String> performed = new CopyOnWriteArrayList<>();

    @Test
    void aFailureSkipsItsDependentsAndEveryRemovalButNothingElse() {
        List<String> outcomes = run(
                change -> {
                    if (change.id().equals("a")) {
                        throw new StackException("no", "");
                    }
                },
                change("a", Action.CREATE),
                change("b", Action.CREATE, "a"),
                change("c", Action.CREATE, "b"),
                change("d", Action.UPDATE),
                change("e", Action.DELETE));

        assertThat(outcomes).containsExactly("a FAILED", "b SKIPPED", "c SKIPPED", "d DONE", "e SKIPPED");
    }

    @Test
    void independentChangesRunSideBySide() {
        Phaser both = new Phaser(2);

        List<String> outcomes = run(
                change -> assertThat(
                                Parallel.await(CompletableFuture.supplyAsync(both::arriveAndAwaitAdvance, Parallel::run)
                                        .orTimeout(1, TimeUnit.MINUTES)))
                        .isOne(),
                change("a", Action.CREATE),
                change("b", Action.CREATE));

        assertThat(outcomes).containsExactly("a DONE", "b DONE");
    }

    @Test
    void removalsComeLastAndInTheirOwnOrder() {
        run(
                change -> performed.add(change.id()),
                change("gateway", Action.DELETE, "key"),
                change("key", Action.DELETE),
                change("new", Action.CREATE));

        assertThat(performed).containsExactly("new", "key", "gateway");
    }

    @Test
    void aRemainderRunsAfterTheRemovalsAndItsChangeIsReportedOnce() {
        Reconciler.run(
                List.of(change("a", Action.UPDATE), change("b", Action.DELETE)),
                new Reconciler.Work() {
                    @Override
                    public void perform(Change change) {}

                    @Override
                    public Optional<Runnable> followUp(FollowUp kind, Change change) {
                        return kind == FollowUp.REMAINDER && change.id().equals("a")
                                ? Optional.of(() -> performed.add("rest of a"))
                                : Optional.empty();
                    }
                },
                outcome -> performed.add(outcome.change().id() + " reported"),
                new Stop(),
                Time.SYSTEM);

        assertThat(performed).containsExactly("b reported", "rest of a", "a reported");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aCheckThatFailsIsInTheOneOutcomeThatIsReported(boolean atTheEnd) {
        Optional<Runnable> failing = Optional.of(() -> {
            throw new StackException("it came back", "Run it again.");
        });
        List<Outcome> reported = new ArrayList<>();

        List<Outcome> outcomes = Reconciler.run(
                List.of(change("a", Action.CREATE), change("b", Action.DELETE)),
                new Reconciler.Work() {
                    @Override
                    public void perform(Change change) {}

                    @Override
                    public Optional<Runnable> followUp(FollowUp kind, Change change) {
                        FollowUp asked = atTheEnd ? FollowUp.FINAL_CHECK : FollowUp.CONFIRMATION;
                        return failing.filter(
                                check -> kind == asked && change.id().equals("a"));
                    }
                },
                reported::add,
                new Stop(),
                Time.SYSTEM);

        assertThat(reported).containsExactlyInAnyOrderElementsOf(outcomes);
        assertThat(outcomes)
                .extracting(Outcome::status)
                .containsExactly(Outcome.Status.FAILED, atTheEnd ? Outcome.Status.DONE : Outcome.Status.SKIPPED);
    }

    @Test
    void aBugFailsItsChangeWithoutItsMessage() {
        List<Outcome> outcomes = Reconciler.run(
                List.of(change("a", Action.CREATE)),
                change -> {
                    throw new IllegalStateException("sk-secret");
                },
                outcome -> {},
                new Stop(),
                Time.SYSTEM);

        assertThat(outcomes.get(0).errors().get(0).message())
                .contains("IllegalStateException")
                .doesNotContain("sk-secret");
    }

    private static List<String> run(Consumer<Change> perform, Change... changes) {
        return Reconciler.run(List.of(changes), perform::accept, outcome -> {}, new Stop(), Time.SYSTEM).stream()
                .map(outcome -> outcome.change().id() + " " + outcome.status())
                .toList();
    }

    private static Change change(String id, Action action, String... after) {
        return new Change(
                id,
                "T",
                id,
                action,
                "",
                List.of(),
                Stream.of(after).map(other -> "T:" + other).collect(Collectors.toSet()),
                null);
    }
}
