package dev.stack.cli.simulator;

import java.time.Duration;
import java.util.function.Consumer;

/** A run leaves no credential alive that it should have revoked, unless it names that credential. */
final class NothingLeft implements Promise {
    /** A key of this age that no secret has held may be another run's, which is about to store it. */
    private static final Duration ANOTHER_RUNS = Duration.ofMinutes(15);

    /** The overlap of an old key may count from a later write of the mark, by up to this much. */
    private static final Duration SLACK = Duration.ofMinutes(30);

    @Override
    public void check(Run run, Consumer<String> broken) {
        if (!run.succeeded()) {
            return;
        }
        for (Truth.Credential alive : run.after().live()) {
            if (run.command().destroys()
                    && !run.command().has("--force")
                    && !run.plans("release")
                    && run.couldRevoke(alive)) {
                broken.accept("a destroy succeeds, and leaves a credential alive that it could have revoked");
            }
            if (run.names(alive)
                    || !run.history().isOwed(alive, run.file())
                    || mayBeAnotherRuns(run, alive)
                    || isInvisible(run, alive)) {
                continue;
            }
            boolean recorded = !run.history().unrecorded.contains(alive.id());
            if (run.plans("release")) {
                if (recorded) {
                    broken.accept("a release does not name a credential that stays alive");
                }
            } else if (run.command().destroys()
                    || (run.plans("delete") && run.after().secrets().isEmpty())) {
                // Without a record, only the file and the right account lead to a key, and only while the stage exists.
                boolean findable = run.command().has("destroy")
                        && run.before().hasGateway()
                        && run.after().secrets().isEmpty()
                        && !run.command().has("other-admin");
                if (recorded || findable) {
                    broken.accept("the secret is deleted, and a credential stays alive without being named");
                }
            } else if (run.command().has("--revoke-old") && run.olderSiblings().contains(alive)) {
                broken.accept("--revoke-old succeeds, and an older key stays alive without being named");
            } else if ((run.command().isFullApply() || (run.isHeldToAppliedTerms() && recorded))
                    && !run.command().has("--target")
                    && run.command().fault().isEmpty()
                    && !run.after().isStored(alive)
                    && !run.after().isDelivered(alive)) {
                checkOldKey(run, alive, broken);
            }
        }
    }

    private static void checkOldKey(Run run, Truth.Credential alive, Consumer<String> broken) {
        if (run.history().leaked.contains(alive.id())) {
            broken.accept("an apply succeeds, and a leaked key stays alive without being named");
        }
        Duration quiet = run.file().overlap().plus(SLACK);
        boolean overlapHasPassed = run.before().secrets().values().stream()
                        .allMatch(
                                secret -> run.before().since(secret.modified()).compareTo(quiet) > 0)
                && run.before().since(alive.created()).compareTo(quiet) > 0
                && run.addresses().stream().noneMatch(run::changedValue);
        // A pasted value or an old comment hides which key the gateway had before, so that key may be kept.
        if (overlapHasPassed && !run.after().holds(StackFile.FIRST, Truth.Origin.BY_HAND) && !run.warnsOfOldComment()) {
            broken.accept("the overlap has passed, and an apply leaves an old credential alive without naming it");
        }
    }

    /** No mark tells of a key that was never stored, and neither another account nor an archived project lists it. */
    private static boolean isInvisible(Run run, Truth.Credential alive) {
        boolean unlisted = run.command().has("other-admin") != alive.isInOtherOrganisation()
                || run.history().archivedProjects.contains(alive.project());
        return unlisted && !run.history().everStored.contains(alive.id());
    }

    private static boolean mayBeAnotherRuns(Run run, Truth.Credential alive) {
        boolean isLastChance = run.command().destroys() || run.plans("delete");
        return !run.history().everStored.contains(alive.id())
                && !run.after().isStored(alive)
                && run.after().since(alive.created()).compareTo(ANOTHER_RUNS) < 0
                && (!isLastChance || run.hasPassingFault());
    }
}
