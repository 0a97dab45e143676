package dev.stack.cli.simulator;

import java.time.Instant;
import java.util.function.Consumer;

/** If a working key served before a command, and the file still wants it, a working key serves afterwards. */
final class NoOutage implements Promise {

    @Override
    public void check(Run run, Consumer<String> broken) {
        boolean wanted = run.command().has("release")
                || run.command().has("--due")
                || (run.file().wantsService() && !run.command().destroys());
        if (!wanted) {
            return;
        }
        for (String address : run.addresses()) {
            if (run.before().serves(address) && !run.after().serves(address) && !isFailedRecreation(run)) {
                broken.accept(
                        run.after().isBound(address)
                                ? "the key that serves no longer works"
                                : "no key serves any more");
            }
            if (isLeftOverdue(run, address)) {
                broken.accept(
                        "an apply succeeds and leaves a key past its rotation, so the key will expire while it serves");
            }
        }
        if (run.file().has("deliver")
                && run.before().deliveredWorks()
                && !run.after().deliveredWorks()) {
            broken.accept("the token that the application has no longer works");
        }
        boolean knowsOverlap = !run.command().has("--due") || run.isHeldToAppliedTerms();
        if (knowsOverlap && !run.answersLeak() && run.revoked().stream().anyMatch(old -> isWithinOverlap(run, old))) {
            broken.accept("the old key is revoked within the overlap, while it may still be in use");
        }
    }

    /** The one exception. A config cannot be edited, so there is a moment without one. */
    private static boolean isFailedRecreation(Run run) {
        return run.command().fault().isPresent()
                && run.landed("DELETE provider_configs")
                && (run.killed() || (!run.succeeded() && run.report().says("out of service")));
    }

    private static boolean isLeftOverdue(Run run, String address) {
        return run.succeeded()
                && (run.command().isFullApply()
                        || (run.isHeldToAppliedTerms() && run.before().isBound(address)))
                && run.concerns(address)
                && run.file().issues()
                && run.after()
                        .stored(address)
                        .filter(key -> key.live() && run.isPastRotation(key))
                        .isPresent();
    }

    private static boolean isWithinOverlap(Run run, Truth.Credential old) {
        Instant replaced = run.before().isStored(old)
                        || (run.file().has("deliver") && run.before().isDelivered(old))
                ? run.before().now()
                : run.history().replacedAt.get(old.id());
        return replaced != null
                && !run.history().leaked.contains(old.id())
                && !run.history().unrecorded.contains(old.id())
                && run.after().since(replaced).compareTo(run.file().overlap()) < 0;
    }
}
