package dev.stack.cli.view;

import dev.stack.cloudflare.key.KeyEndpoint;
import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.diagnostic.Diagnostics;
import dev.stack.core.plan.Plan;
import dev.stack.core.reconcile.Outcome;
import java.time.Duration;
import java.util.List;

/**
 * What came of a plan.
 *
 * @param outcomes one for each change, in the plan's order
 * @param troubles errors that belong to no change
 * @param endpoints the keys that are in service, if all succeeded
 */
public record Report(
        Plan plan, List<Outcome> outcomes, List<Diagnostic> troubles, List<KeyEndpoint> endpoints, Duration took) {
    public boolean succeeded() {
        return troubles.isEmpty() && isComplete();
    }

    boolean isComplete() {
        return outcomes.stream().allMatch(Outcome::isDone);
    }

    /** The plan's warnings, and then the errors. */
    List<Diagnostic> diagnostics() {
        return Diagnostics.concat(plan.warnings(), errors());
    }

    public List<Diagnostic> errors() {
        return Diagnostics.concat(
                outcomes.stream().flatMap(each -> each.errors().stream()).toList(), troubles);
    }
}
