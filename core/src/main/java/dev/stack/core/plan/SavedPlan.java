package dev.stack.core.plan;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.mark.Fingerprints;
import dev.stack.core.mark.Owner;
import dev.stack.core.plan.PlanOptions.Consent;
import dev.stack.core.plan.PlanOptions.Goal;
import dev.stack.core.resource.Resource;
import dev.stack.core.resource.Stack;
import dev.stack.core.value.Json;
import dev.stack.core.value.Words;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * A plan as it was reviewed. It is never executed: an apply plans again and goes on only if the work is the reviewed
 * work, or the rest of it. So it holds no secret, only a salted fingerprint of those that a change may write.
 */
public final class SavedPlan {
    private static final int VERSION = 1;
    private static final String KIND = "stack-plan";

    private static final String REMEDY = "Run 'stack plan --out' again and review the new plan.";

    private final JsonNode json;

    private SavedPlan(JsonNode json) {
        this.json = json;
    }

    /**
     * Records a plan.
     *
     * @param account where the plan was made
     * @param file the stack file, or "" where there was none
     */
    public static SavedPlan of(Plan plan, String account, String file) {
        ObjectNode json = Json.object()
                .put("kind", KIND)
                .put("formatVersion", VERSION)
                .put("stack", plan.owner().stack())
                .put("stage", plan.owner().stage())
                .put("account", account)
                .put("file", file)
                .put("goal", Words.label(plan.options().goal()));
        json.set("flags", Json.array(reviewed(plan).stream().map(Words::label).toList()));
        Stream<String> accepted = plan.options().accepted().stream().sorted().map(Words::label);
        json.set("accept", Json.array(accepted.toList()));
        Stream<String> hazards = plan.hazards().stream().map(Hazard::kind).map(Hazard.Kind::label);
        json.set("hazards", Json.array(hazards.distinct().toList()));
        json.set("targets", Json.array(new TreeSet<>(plan.stack().directives().targets())));
        ArrayNode changes = json.putArray("changes");
        Fingerprints fingerprints = plan.options().fingerprints();
        plan.changes().forEach(change -> changes.add(ReviewedChange.toJson(change, fingerprints)));
        SavedPlanDisplay.record(plan, json);
        return new SavedPlan(json);
    }

    public static SavedPlan parse(String name, String text) {
        JsonNode json = Json.parse(text).orElse(MissingNode.getInstance());
        boolean isPlan = Json.text(json, "kind").equals(KIND);
        if (isPlan && json.path("formatVersion").asInt() > VERSION) {
            throw new StackException(name + " was saved by a newer release of stack", "Upgrade stack, or plan again.");
        }
        SavedPlan saved = new SavedPlan(json);
        if (!isPlan
                || !json.path("changes").isArray()
                || !Owner.isName(saved.owner().stack())
                || !Owner.isName(saved.owner().stage())) {
            throw new StackException(name + " is not a saved plan", "Save one with 'stack plan --out FILE'.");
        }
        return saved;
    }

    /** Whether the text is a saved plan of any version, or the start of one. */
    public static boolean looksLikeOne(String text) {
        return text.stripLeading().startsWith("{") && text.contains('"' + KIND + '"');
    }

    public String toText() {
        return Json.pretty(json) + "\n";
    }

    /** For a view alone: its changes have no declarations, so it cannot be applied. */
    public Plan toShow() {
        Stack.Directives directives = new Stack.Directives(false, "", List.of(), Set.copyOf(targets()), false);
        Stack stack = new Stack(owner(), false, List.of(), List.of(), List.of(), directives);
        return SavedPlanDisplay.restore(json, stack, new PlanOptions(goal(), consents(), new Fingerprints("")));
    }

    public Owner owner() {
        return new Owner(Json.text(json, "stack"), Json.text(json, "stage"));
    }

    public String file() {
        return Json.text(json, "file");
    }

    public Goal goal() {
        return Stream.of(Goal.values())
                .filter(goal -> Words.label(goal).equals(Json.text(json, "goal")))
                .findFirst()
                .orElse(Goal.APPLY);
    }

    /** The guards that were lifted for the reviewed plan. */
    public Set<Consent> consents() {
        Set<Consent> consents = EnumSet.complementOf(EnumSet.of(Consent.ALLOW_COMMANDS));
        consents.removeIf(consent -> !Json.texts(json.path("flags")).contains(Words.label(consent)));
        return consents;
    }

    /**
     * The hazards that were accepted for the reviewed plan. Deletions that were no mass deletion then do not become one
     * because an earlier attempt has created the new keys beside the old.
     */
    public Set<Hazard.Kind> accepted() {
        Set<Hazard.Kind> accepted = EnumSet.allOf(Hazard.Kind.class);
        accepted.removeIf(kind -> !Json.texts(json.path("accept")).contains(kind.label()));
        if (json.has("hazards") && !Json.texts(json.path("hazards")).contains(Hazard.Kind.MASS_DELETION.label())) {
            accepted.add(Hazard.Kind.MASS_DELETION);
        }
        return accepted;
    }

    /** The addresses that the reviewed plan was limited to; empty for no limit. */
    public List<String> targets() {
        return Json.texts(json.path("targets"));
    }

    /** Refuses another account, stack or stage. */
    public void requireTarget(Owner owner, String account) {
        if (!owner().equals(owner)) {
            throw new StackException("the plan was saved for " + owner() + ", not for " + owner, REMEDY);
        }
        if (!Json.text(json, "account").equals(account)) {
            throw new StackException(
                    "the plan was saved for the account " + Json.text(json, "account") + ", not for " + account,
                    REMEDY);
        }
    }

    /** Whoever runs the apply allows its commands, so that a file from elsewhere cannot. */
    private static List<Consent> reviewed(Plan plan) {
        return plan.options().consents().stream()
                .filter(consent -> consent != Consent.ALLOW_COMMANDS)
                .toList();
    }

    /** Refuses, saying what changed, unless the current plan does the reviewed work or what is left of it. */
    public void requireSameWork(Plan current) {
        Map<String, ReviewedChange> reviewed = new LinkedHashMap<>();
        for (JsonNode saved : json.path("changes")) {
            ReviewedChange change = new ReviewedChange(saved, current.options().fingerprints());
            reviewed.put(change.key(), change);
        }
        boolean sameConsents = consents().containsAll(reviewed(current));
        List<Diagnostic> stale = new ArrayList<>();
        for (Change change : current.changes()) {
            ReviewedChange saved = reviewed.remove(change.key());
            List<String> differences = saved == null
                    ? List.of("it now needs a change that was not reviewed: " + ReviewedChange.describe(change))
                    : saved.against(change, sameConsents);
            differences.forEach(difference -> stale.add(stale(change.address(), difference)));
        }
        Map<String, Resource> declared = new HashMap<>();
        if (current.options().goal() == Goal.APPLY) {
            current.stack().resources().forEach(resource -> declared.put(resource.key(), resource));
        }
        for (ReviewedChange saved : reviewed.values()) {
            saved.whyNotDone(declared.get(saved.key()), current.stack())
                    .forEach(difference -> stale.add(stale(saved.address(), difference)));
        }
        if (!stale.isEmpty()) {
            throw new StackException(stale);
        }
    }

    private static Diagnostic stale(String address, String difference) {
        return Diagnostic.error("the plan is stale: " + difference, REMEDY).about(address);
    }
}
