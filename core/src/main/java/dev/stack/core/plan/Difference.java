package dev.stack.core.plan;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.resource.Resource;
import dev.stack.core.resource.Stack;
import dev.stack.core.value.Secret;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The diff builder of one resource: its type records here the fields, steps, hazards and warnings that it finds. */
public final class Difference {
    private final String address;
    private final @Nullable Resource resource;
    private final PlanContext planning;
    private final Set<Action> actions = EnumSet.noneOf(Action.class);
    private final Map<String, String> explanationsByReason = new LinkedHashMap<>();
    private final List<Step> steps = new ArrayList<>();
    private final List<FieldChange> fields = new ArrayList<>();
    private final Set<String> after = new LinkedHashSet<>();
    private final List<Sight> sights = new ArrayList<>();

    Difference(String address, @Nullable Resource resource, PlanContext planning) {
        this.address = address;
        this.resource = resource;
        this.planning = planning;
    }

    public Stack stack() {
        return planning.stack();
    }

    public PlanOptions options() {
        return planning.options();
    }

    /** Whether this plan deletes the resource with that key. */
    public boolean deletes(String key) {
        return planning.deletions().contains(key);
    }

    public void needs(Action action, String reason) {
        needs(action, reason, reason);
    }

    /**
     * For a reason whose released wording is hard to read.
     *
     * @param reason what the JSON output says
     * @param explanation what a person reads
     */
    public void needs(Action action, String reason, String explanation) {
        actions.add(action);
        explanationsByReason.put(reason, explanation);
    }

    /** Adds a step for the writer. A step alone makes no change: {@link #needs} does. */
    public void step(Step step) {
        steps.add(step);
    }

    /** Shows a field that changes. A missing node stands for "not set". */
    public void field(String name, JsonNode before, JsonNode after) {
        fields.add(new FieldChange(name, orNull(before), orNull(after), false));
    }

    /** Shows a text field that changes. "" stands for "not set". */
    public void field(String name, String before, String after) {
        field(name, textOrNull(before), textOrNull(after));
    }

    public void field(String name, boolean before, boolean after) {
        field(name, BooleanNode.valueOf(before), BooleanNode.valueOf(after));
    }

    /** Shows each part of a value that changes, and tells whether any does. */
    public boolean tree(String name, JsonNode before, JsonNode after) {
        List<FieldChange> parts = Trees.diff(name, before, after);
        parts.forEach(part -> field(part.name(), part.before(), part.after()));
        return !parts.isEmpty();
    }

    public void sensitiveField(String name) {
        fields.add(new FieldChange(name, NullNode.getInstance(), NullNode.getInstance(), true));
    }

    /** Whether a field of that name, or a part of one, is shown as changing. */
    public boolean shows(String name) {
        return fields.stream().anyMatch(field -> field.isPartOf(name));
    }

    public void saw(Sight sight) {
        sights.add(sight);
    }

    /** Says that the change sends this secret to the provider. */
    public void writes(Secret value) {
        if (!value.isKnown()) {
            obstruct(
                    "this change needs " + missingValue(value),
                    "Apply with that value" + (value.unsetVariables().isEmpty() ? " and without --without-secrets" : "")
                            + ", or limit the run with --target.");
            return;
        }
        for (String variable : value.variables()) {
            String file = options().shadowed().get(variable);
            if (file != null) {
                hazard(
                        Hazard.Kind.SHADOWED,
                        "the value to write comes from " + variable + " in the real environment, and " + file
                                + " has another",
                        "To write the file's value, unset " + variable + ".");
            }
        }
    }

    /** Names a value that is not at hand, and says why it is not. */
    public static String missingValue(Secret value) {
        return value.unsetVariables().isEmpty()
                ? "the value of " + value.origin() + ", and secrets are left out"
                : "the value of " + String.join(" and ", value.unsetVariables()) + ", which is not set";
    }

    /** For a resource that has no stored value. If it is optional and its value is not at hand, says that it is skipped. */
    public boolean skipsUnset() {
        if (resource == null || !resource.lacksOptionalValue()) {
            return false;
        }
        String unset = String.join(" and ", resource.unsetVariables());
        String why = unset.isEmpty() ? "secrets are left out" : unset + " is not set";
        warn("it is optional and " + why + ", so it is skipped", "Apply with its value to have it created.");
        return true;
    }

    public void hazard(Hazard.Kind kind, String cause, String remedy) {
        planning.hazard(kind, address, cause, remedy);
    }

    /** A hazard that is refused even where the file is not strict. */
    public void graveHazard(Hazard.Kind kind, String cause, String remedy) {
        planning.graveHazard(kind, address, cause, remedy);
    }

    /** Lets the plan be shown, and keeps it from being applied. */
    public void obstruct(String message, String remedy) {
        planning.obstacles().add(Diagnostic.error(message, remedy).about(address));
    }

    /** Notes a secret that could not be compared because its value is withheld. */
    public void uncompared(String name) {
        planning.uncompared().add(address + "." + name);
    }

    /** Notes that somebody changed the resource by hand in a way that no plan can compare, and that this plan leaves it so. */
    public void keepsEditByHand() {
        planning.editedByHand().add(address);
    }

    /** Makes this change wait for the one with that key, if the plan has one. */
    public void after(String key) {
        after.add(key);
    }

    public void refuse(String message, String remedy) {
        report(Diagnostic.error(message, remedy));
    }

    /**
     * A guard that {@code --force} lifts. Without the flag the plan is refused, and with the flag it warns.
     *
     * @param remedy the ways on, of which one is to pass the flag
     * @param consequence what the user should know once the guard is lifted
     */
    public void requireForce(String message, String remedy, String consequence) {
        report(planning.ruleOnForce(message, remedy, consequence));
    }

    public void warn(String message, String remedy) {
        report(Diagnostic.warning(message, remedy));
    }

    void report(Diagnostic diagnostic) {
        Diagnostic placed = diagnostic.position() == null && resource != null
                ? diagnostic.at(resource.values().position())
                : diagnostic;
        planning.diagnostics().add(placed.address() == null ? placed.about(address) : placed);
    }

    boolean creates() {
        return actions.contains(Action.CREATE);
    }

    Optional<Change> toChange(String type, String id) {
        if (actions.isEmpty()) {
            return Optional.empty();
        }
        Action action = actions.iterator().next();

        return Optional.of(new Change(
                address,
                type,
                id,
                action,
                joined(explanationsByReason.keySet()),
                List.copyOf(fields),
                after,
                action.isRemoval() ? null : resource,
                List.copyOf(sights),
                joined(explanationsByReason.values()),
                List.copyOf(steps)));
    }

    /** A resource that is created needs no further reason. */
    private String joined(Collection<String> reasons) {
        return creates() ? reasons.iterator().next() : String.join("; ", reasons);
    }

    private static JsonNode orNull(JsonNode node) {
        return node.isMissingNode() ? NullNode.getInstance() : node;
    }

    private static JsonNode textOrNull(String text) {
        return text.isEmpty() ? NullNode.getInstance() : TextNode.valueOf(text);
    }
}
