package dev.stack.core.plan;

import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.mark.Owner;
import dev.stack.core.resource.Stack;
import java.util.ArrayList;
import java.util.List;
import org.apiguardian.api.API;

/**
 * What it takes to bring a stage to its goal.
 *
 * @param changes each after those that it waits for, removals last
 * @param unchanged how many declared resources need nothing; negative where a saved plan does not say
 * @param uncompared the secret values that were not at hand, as {@code address.property}
 * @param obstacles what lets the plan be shown but not applied, such as a value that is not at hand
 * @param destination where it is for, in words, such as "the account 0123"; or ""
 * @param editedByHand the addresses of the resources that somebody edited by hand, and that the plan leaves as they are
 */
@API(status = API.Status.STABLE)
public record Plan(
        Stack stack,
        PlanOptions options,
        List<Change> changes,
        int unchanged,
        List<Diagnostic> warnings,
        List<String> uncompared,
        List<Hazard> hazards,
        List<Diagnostic> obstacles,
        String destination,
        @API(status = API.Status.INTERNAL) List<String> editedByHand) {

    @API(status = API.Status.INTERNAL)
    public Plan {}

    public Plan(
            Stack stack,
            PlanOptions options,
            List<Change> changes,
            int unchanged,
            List<Diagnostic> warnings,
            List<String> uncompared,
            List<Hazard> hazards,
            List<Diagnostic> obstacles,
            String destination) {
        this(stack, options, changes, unchanged, warnings, uncompared, hazards, obstacles, destination, List.of());
    }

    public Plan(
            Stack stack,
            PlanOptions options,
            List<Change> changes,
            int unchanged,
            List<Diagnostic> warnings,
            List<String> uncompared) {
        this(stack, options, changes, unchanged, warnings, uncompared, List.of(), List.of(), "");
    }

    public Plan withWarnings(List<Diagnostic> others) {
        return new Plan(
                stack, options, changes, unchanged, others, uncompared, hazards, obstacles, destination, editedByHand);
    }

    /** Why it may not be applied; empty where it may. */
    public List<Diagnostic> refusals() {
        List<Diagnostic> refusals = new ArrayList<>(obstacles);
        for (Hazard hazard : hazards) {
            if (hazard.ruling() == Hazard.Ruling.REFUSED) {
                refusals.add(hazard.toDiagnostic());
            }
        }
        return refusals;
    }

    public Owner owner() {
        return stack.owner();
    }

    public boolean isEmpty() {
        return changes.isEmpty();
    }

    public int count(Action action) {
        int count = 0;
        for (Change change : changes) {
            count += change.action() == action ? 1 : 0;
        }
        return count;
    }
}
