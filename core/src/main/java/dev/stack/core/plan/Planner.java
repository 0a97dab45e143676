package dev.stack.core.plan;

import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.diagnostic.Diagnostics;
import dev.stack.core.diagnostic.LimitPassed;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.mark.Lifecycle;
import dev.stack.core.mark.Mark;
import dev.stack.core.mark.Owner;
import dev.stack.core.mark.Ownership;
import dev.stack.core.plan.PlanOptions.Consent;
import dev.stack.core.plan.PlanOptions.Goal;
import dev.stack.core.resource.Resource;
import dev.stack.core.resource.Stack;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The diff: a pure function of the desired and the observed state, and the one place that rules on ownership. */
public final class Planner<O> {
    private final Catalog<O, ?> catalog;
    private final O observed;
    private final Stack stack;
    private final PlanOptions options;
    private final PlanContext planning;

    private Planner(Catalog<O, ?> catalog, Stack stack, O observed, PlanOptions options) {
        this.catalog = catalog;
        this.observed = observed;
        this.stack = stack;
        this.options = options;
        this.planning = new PlanContext(stack, options);
    }

    /**
     * Plans one stage.
     *
     * @throws StackException with every reason for which the plan may not run
     */
    public static <O> Plan plan(Catalog<O, ?> catalog, Stack stack, O observed, PlanOptions options) {
        Plan plan = survey(catalog, stack, observed, options);
        if (plan.warnings().stream().anyMatch(Diagnostic::isError)) {
            throw new StackException(plan.warnings());
        }
        return plan;
    }

    /** For a report, never for an apply: the errors that {@link #plan} throws are among this plan's warnings. */
    public static <O> Plan survey(Catalog<O, ?> catalog, Stack stack, O observed, PlanOptions options) {
        return new Planner<>(catalog, stack, observed, options).plan();
    }

    private Plan plan() {
        Diagnostics diagnostics = planning.diagnostics();
        stack.warnings().forEach(diagnostics::add);
        List<Holding> holdings = catalog.holdings(stack, options, observed);
        if (options.has(Consent.DUE_ONLY)) {
            return planDue(holdings);
        }
        List<RemovalPlanner> removals = removals(holdings);
        List<Change> removing = inOrder(removals);
        List<Change> changes = new ArrayList<>();
        int unchanged = 0;
        for (Resource resource : stack.resources()) {
            if (options.goal() == Goal.APPLY && stack.covers(resource)) {
                Optional<Change> change = converge(resource);
                change.ifPresent(changes::add);
                unchanged += change.isEmpty() ? 1 : 0;
            }
        }
        if (options.goal() == Goal.APPLY) {
            catalog.advise(stack, observed, diagnostics);
        }
        changes.addAll(removing);
        if (!removals.isEmpty()) {
            weighDeletions(holdings, removals);
        }
        catalog.review(changes, observed, diagnostics);
        catalog.leftovers(stack, options, changes, observed).forEach(diagnostics::add);
        return finished(changes, unchanged);
    }

    /** The file only lends its names. Nothing is created, compared with it or deleted. */
    private Plan planDue(List<Holding> holdings) {
        Map<String, String> addresses = new HashMap<>();
        stack.going(true).forEach(resource -> addresses.put(resource.key(), resource.address()));
        List<Change> changes = new ArrayList<>();
        int owned = 0;
        for (Holding holding : holdings) {
            if (holding.ownership() instanceof Ownership.Newer newer
                    && stack.owner().equals(newer.owner())) {
                planning.diagnostics().add(newerMark(holding.id()));
            } else if (holding.ownership() instanceof Mark mark && mark.belongsTo(stack.owner())) {
                Difference difference =
                        new Difference(addresses.getOrDefault(holding.key(), holding.id()), null, planning);
                catalog.type(holding.type()).compareDue(holding.id(), observed, difference);
                difference.toChange(holding.type(), holding.id()).ifPresent(changes::add);
                owned++;
            }
        }
        if (owned == 0) {
            planning.diagnostics()
                    .add(Diagnostic.warning(stack.owner() + " owns nothing", "Check the stage and the account."));
        }
        changes.sort(Comparator.comparing(Change::address));
        return finished(changes, owned - changes.size());
    }

    private Plan finished(List<Change> changes, int unchanged) {
        return new Plan(
                stack,
                options,
                List.copyOf(changes),
                unchanged,
                planning.diagnostics().all(),
                planning.uncompared(),
                List.copyOf(planning.hazards()),
                List.copyOf(planning.obstacles()),
                catalog.destination(observed),
                List.copyOf(planning.editedByHand()));
    }

    /** What is created counts as well, so that a stage may rename all that it has. */
    private void weighDeletions(List<Holding> holdings, List<RemovalPlanner> removals) {
        long held = holdings.stream()
                .filter(holding -> holding.ownership().belongsTo(stack.owner())
                        && catalog.type(holding.type()).holdsValue())
                .count();
        long declared = stack.resources().stream()
                .filter(resource -> catalog.type(resource.kind().name()).holdsValue())
                .count();
        List<RemovalPlanner> ofValues = removals.stream()
                .filter(removal -> catalog.type(removal.holding().type()).holdsValue())
                .toList();
        long lost = ofValues.stream()
                .filter(removal -> removal.action() == Action.DELETE && !removal.announced())
                .count();
        if (lost > 0 && 2 * (declared + ofValues.size() - lost) < held) {
            String cause = "this plan deletes " + lost + " of the stage's " + held + " keys and secrets";
            String remedy =
                    "Check that the file is complete and that no --var-file is missing, or mark what is to go with 'removed: true'.";
            planning.hazard(Hazard.Kind.MASS_DELETION, stack.owner().toString(), cause, remedy);
        }
    }

    private Optional<Change> converge(Resource resource) {
        ResourceType<O, ?> type = catalog.type(resource.kind().name());
        Difference difference = new Difference(resource.address(), resource, planning);
        try {
            Ownership ownership = type.isShared(resource) ? Ownership.Nobody.SHARED : type.find(resource, observed);
            if (!mayWrite(resource, ownership, difference)) {
                return Optional.empty();
            }
            type.compare(resource, observed, difference);
            boolean isSkipped = ownership == Ownership.Nobody.ABSENT && resource.lacksOptionalValue();
            if (ownership != Ownership.Nobody.SHARED && !isSkipped) {
                compareLifecycle(ownership.mark().map(Mark::lifecycle).orElse(Lifecycle.PLAIN), resource, difference);
            }
        } catch (LimitPassed limit) {
            throw limit;
        } catch (StackException refusal) {
            refusal.diagnostics().forEach(difference::report);
        }
        waitForTargets(resource, difference);
        return difference.toChange(type.name(), resource.id());
    }

    private boolean mayWrite(Resource resource, Ownership ownership, Difference difference) {
        String named = resource.kind().name() + " '" + resource.id() + "'";
        if (ownership instanceof Ownership.Newer) {
            planning.diagnostics().add(newerMark(resource.id()));
            return false;
        }
        if (ownership instanceof Ownership.Damaged damaged && damaged.mayBelongTo(stack.owner())) {
            if (!options.has(Consent.ADOPT)) {
                difference.refuse(
                        "the mark of " + named + " is damaged, so nothing is known of what it holds",
                        "Pass --adopt to mark it again and write what the file declares. Add --without-secrets to keep a stored value.");
                return false;
            }
            difference.needs(Action.ADOPT, "its mark is damaged", "the comment that names its owner is damaged");
            return true;
        }
        Owner other = ownership.holder().orElse(stack.owner());
        if (!other.equals(stack.owner())) {
            difference.refuse(
                    named + " belongs to stack '" + other.stack() + "', stage '" + other.stage() + "' (" + other + ")",
                    "Give this one another name, or move it here. To move it, give it 'retain: true' and 'removed: true' in the file of "
                            + other + ", apply there, and then apply here with --adopt. 'stack release --stack "
                            + other.stack() + " --stage " + other.stage() + "' gives up that whole stage.");
            return false;
        }
        if (ownership == Ownership.Nobody.UNMARKED) {
            if (!options.has(Consent.ADOPT)) {
                difference.refuse(
                        named + " already exists, and no stack manages it",
                        "Pass --adopt to take it over and write what the file declares, or give this one another name.");
                return false;
            }
            difference.needs(Action.ADOPT, "it exists without a mark", "it exists, and no stack manages it yet");
        }
        return true;
    }

    private static void compareLifecycle(Lifecycle stored, Resource resource, Difference difference) {
        compareFlag("protect", stored.protect(), resource.lifecycle().protect(), difference);
        compareFlag("retain", stored.retain(), resource.lifecycle().retain(), difference);
    }

    private static void compareFlag(String name, boolean stored, boolean declared, Difference difference) {
        if (stored != declared) {
            difference.field(name, stored, declared);
            difference.needs(Action.UPDATE, name + (declared ? " is switched on" : " is switched off"));
        }
    }

    private static void waitForTargets(Resource resource, Difference difference) {
        for (Resource target : resource.values().targets()) {
            difference.after(target.key());
            waitForTargets(target, difference);
        }
    }

    /** What we own and no longer want. */
    private List<RemovalPlanner> removals(List<Holding> holdings) {
        Map<String, Resource> declared = new HashMap<>();
        for (Resource resource : stack.resources()) {
            declared.put(resource.key(), resource);
        }
        Map<String, Resource> removed = new HashMap<>();
        for (Resource resource : stack.directives().removed()) {
            removed.put(resource.key(), resource);
        }
        List<RemovalPlanner> removals = new ArrayList<>();
        for (Holding holding : holdings) {
            Resource resource = removed.getOrDefault(holding.key(), declared.get(holding.key()));
            if (holding.ownership() instanceof Ownership.Newer newer
                    && stack.owner().equals(newer.owner())) {
                planning.diagnostics().add(newerMark(holding.id()));
            } else if (holding.ownership() instanceof Mark mark && mark.belongsTo(stack.owner())) {
                boolean shared =
                        resource != null && catalog.type(holding.type()).isShared(resource);
                RemovalPlanner.of(holding, mark, resource, removed.containsKey(holding.key()), shared, planning)
                        .ifPresent(removals::add);
            }
        }
        for (RemovalPlanner removal : removals) {
            if (removal.action() == Action.DELETE) {
                planning.deletions().add(removal.holding().key());
            }
        }
        return removals;
    }

    /** Dependents first. */
    private List<Change> inOrder(List<RemovalPlanner> removals) {
        List<Change> changes = new ArrayList<>();
        for (ResourceType<O, ?> type : catalog.types()) {
            int front = 0;
            for (RemovalPlanner removal : removals) {
                if (removal.holding().type().equals(type.name())) {
                    changes.add(front++, removal.toChange(type, observed, planning));
                }
            }
        }
        return changes;
    }

    private static Diagnostic newerMark(String id) {
        return Diagnostic.error(
                "'" + id + "' carries a mark that a newer release of stack wrote", "Upgrade stack and run again.");
    }
}
