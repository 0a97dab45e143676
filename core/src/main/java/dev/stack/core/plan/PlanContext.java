package dev.stack.core.plan;

import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.diagnostic.Diagnostics;
import dev.stack.core.resource.Stack;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** What the comparisons of one plan share. */
record PlanContext(
        Stack stack,
        PlanOptions options,
        Set<String> deletions,
        Diagnostics diagnostics,
        List<String> uncompared,
        List<Hazard> hazards,
        List<Diagnostic> obstacles) {

    PlanContext(Stack stack, PlanOptions options) {
        this(
                stack,
                options,
                new HashSet<>(),
                new Diagnostics(),
                new ArrayList<>(),
                new ArrayList<>(),
                new ArrayList<>());
    }

    /**
     * The one place that rules on a hazard. Whoever destroys or releases a stage has said what they mean.
     *
     * @param grave it is refused even where the file is not strict
     */
    void hazard(Hazard.Kind kind, String address, String cause, String remedy, boolean grave) {
        if (options.goal() != PlanOptions.Goal.APPLY) {
            return;
        }
        Hazard.Ruling ruling = options.accepted().contains(kind)
                ? Hazard.Ruling.ACCEPTED
                : grave || stack.directives().strict() ? Hazard.Ruling.REFUSED : Hazard.Ruling.WARNED;
        hazards.add(new Hazard(kind, address, cause, remedy, ruling));
    }
}
