package dev.stack.core.plan;

import dev.stack.core.mark.Lifecycle;
import dev.stack.core.mark.Mark;
import dev.stack.core.plan.PlanOptions.Consent;
import dev.stack.core.plan.PlanOptions.Goal;
import dev.stack.core.resource.Resource;
import dev.stack.core.resource.Stack;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The end of something that we own: whether it is deleted or only released, and why.
 *
 * @param announced the file says {@code removed: true}
 */
record RemovalPlanner(
        Holding holding,
        @Nullable Resource resource,
        Action action,
        String reason,
        boolean protect,
        boolean announced) {

    /**
     * Empty where the holding stays ours.
     *
     * @param resource its declaration, if the file still has one
     * @param announced that declaration says {@code removed: true}
     * @param shared the file now uses it without owning it
     */
    static Optional<RemovalPlanner> of(
            Holding holding,
            Mark mark,
            @Nullable Resource resource,
            boolean announced,
            boolean shared,
            PlanContext planning) {
        Goal goal = planning.options().goal();
        Stack stack = planning.stack();
        boolean covered = resource == null ? stack.directives().targets().isEmpty() : stack.covers(resource);
        if (!covered || (goal == Goal.APPLY && resource != null && !announced && !shared)) {
            return Optional.empty();
        }
        // A guard that is in the file holds at once, before an apply has stored it.
        Lifecycle inFile = resource == null ? new Lifecycle(stack.protect(), false) : resource.lifecycle();
        Lifecycle lifecycle = mark.lifecycle().or(inFile);
        String gone = goal == Goal.DESTROY
                ? "the stage is destroyed"
                : announced ? "the file says that it is removed" : "it is no longer declared";
        String kept = goal == Goal.RELEASE
                ? "the stage gives it up"
                : shared
                        ? "the file now uses it without owning it"
                        : lifecycle.retain() ? gone + ", and it is retained" : "";
        if (!kept.isEmpty()) {
            return Optional.of(new RemovalPlanner(holding, resource, Action.RELEASE, kept, false, announced));
        }
        boolean isProtected = lifecycle.protect() && !(announced && goal == Goal.APPLY);
        return Optional.of(new RemovalPlanner(holding, resource, Action.DELETE, gone, isProtected, announced));
    }

    <O> Change toChange(ResourceType<O, ?> type, O observed, PlanContext planning) {
        Difference difference = new Difference(resource == null ? holding.id() : resource.address(), null, planning);
        difference.needs(action, reason);
        if (protect && !planning.options().has(Consent.ALLOW_PROTECTED)) {
            boolean applies = planning.options().goal() == Goal.APPLY;
            String otherwise = applies ? ", or keep it in the file with 'removed: true'." : ".";
            difference.refuse(
                    type.name() + " '" + holding.id() + "' is protected, and this would delete it",
                    "Pass --allow-protected if that is what you want" + otherwise);
        }
        type.look(holding.id(), observed).forEach(difference::saw);
        if (action == Action.DELETE) {
            type.compareRemoval(holding.id(), observed, difference);
        } else {
            type.compareRelease(holding.id(), observed, difference);
        }
        return difference.toChange(type.name(), holding.id()).orElseThrow();
    }
}
