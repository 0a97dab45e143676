package dev.stack.cli.view;

import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.mark.Owner;
import dev.stack.core.plan.Plan;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a prune makes of one stage that it matched.
 *
 * @param reason why it is spared, or ""
 * @param plan null where it is spared or refused
 * @param report null until the plan has run
 */
public record Pruned(
        Owner owner,
        Status status,
        String reason,
        @Nullable Plan plan,
        @Nullable Report report,
        List<Diagnostic> diagnostics) {
    /** How far it got. */
    public enum Status {
        SPARED,
        PLANNED,
        DESTROYED,
        REFUSED,
        FAILED
    }

    public static Pruned spared(Owner owner, String reason) {
        return new Pruned(owner, Status.SPARED, reason, null, null, List.of());
    }

    public static Pruned planned(Plan plan) {
        return new Pruned(plan.owner(), Status.PLANNED, "", plan, null, named(plan.owner(), plan.warnings()));
    }

    /** Nothing of it was touched. */
    public static Pruned refused(Owner owner, StackException refusal) {
        return new Pruned(owner, Status.REFUSED, "", null, null, named(owner, refusal.diagnostics()));
    }

    public static Pruned ran(Report report) {
        Plan plan = report.plan();
        Status status = report.succeeded() ? Status.DESTROYED : Status.FAILED;
        return new Pruned(plan.owner(), status, "", plan, report, named(plan.owner(), report.diagnostics()));
    }

    public boolean wentWrong() {
        return status == Status.REFUSED || status == Status.FAILED;
    }

    /** Several stages report at once, so each message says which one it is about. */
    private static List<Diagnostic> named(Owner owner, List<Diagnostic> diagnostics) {
        return diagnostics.stream()
                .map(each -> each.inStages(List.of(owner.stage())))
                .toList();
    }
}
