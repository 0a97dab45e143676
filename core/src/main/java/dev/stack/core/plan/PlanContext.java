package dev.stack.core.plan;

import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.diagnostic.Diagnostics;
import dev.stack.core.resource.Stack;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** What the comparisons of one plan share, and the one place that rules on hazards and on {@code --force}. */
record PlanContext(
        Stack stack,
        PlanOptions options,
        Set<String> deletions,
        Diagnostics diagnostics,
        List<String> uncompared,
        List<String> editedByHand,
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
                new ArrayList<>(),
                new ArrayList<>());
    }

    /** Refused in a strict stack, and a warning in any other. */
    void hazard(Hazard.Kind kind, String address, String cause, String remedy) {
        add(kind, address, cause, remedy, stack.directives().strict() ? Hazard.Ruling.REFUSED : Hazard.Ruling.WARNED);
    }

    /** Refused in every stack. */
    void graveHazard(Hazard.Kind kind, String address, String cause, String remedy) {
        add(kind, address, cause, remedy, Hazard.Ruling.REFUSED);
    }

    Diagnostic ruleOnForce(String message, String remedy, String consequence) {
        return options.has(PlanOptions.Consent.FORCE)
                ? Diagnostic.warning(message, consequence)
                : Diagnostic.error(message, remedy);
    }

    /** Only an apply has hazards: a user who destroys or releases a stage has already said that this is the aim. */
    private void add(Hazard.Kind kind, String address, String cause, String remedy, Hazard.Ruling unlessAccepted) {
        if (options.goal() == PlanOptions.Goal.APPLY) {
            Hazard.Ruling ruling = options.accepted().contains(kind) ? Hazard.Ruling.ACCEPTED : unlessAccepted;
            hazards.add(new Hazard(kind, address, cause, remedy, ruling));
        }
    }
}
