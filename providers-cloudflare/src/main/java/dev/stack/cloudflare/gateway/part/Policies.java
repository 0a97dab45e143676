package dev.stack.cloudflare.gateway.part;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.account.Rows;
import dev.stack.cloudflare.api.Api;
import dev.stack.cloudflare.api.ApiException;
import dev.stack.cloudflare.api.Call;
import dev.stack.cloudflare.api.Fault;
import dev.stack.core.diagnostic.Diagnostics;
import dev.stack.core.diagnostic.Position;
import dev.stack.core.diagnostic.SourceFile;
import dev.stack.core.plan.Difference;
import dev.stack.core.resource.Resource;
import dev.stack.core.resource.Values;
import dev.stack.core.schema.Property;
import dev.stack.core.schema.Shape;
import dev.stack.core.value.Json;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/**
 * A gateway's policies. Cloudflare documents this beta in two conflicting ways, so only the calls that both have are
 * used: list, create with {@code ?commit=true}, and delete. A gateway with any policy denies every request that no
 * policy allows, so the writes are ordered to keep allowed traffic flowing throughout.
 */
public final class Policies extends GatewayCollection {
    private static final int MOST_POLICIES = 100;
    public static final Property PROPERTY = Property.optional(
                    "policies",
                    new Shape.MapOf(SettingShapes.ENTRY_NAME, Policy.SHAPE),
                    "Budgets and model rules by name (beta). With any policy, the gateway denies what no policy allows.")
            .alsoCalled("budget", "limit", "quota", "spend", "rule", "model", "allowedModel");
    /**
     * A temporary policy that allows everything. If one policy allows OpenAI and another Google, creating the first
     * would block Google until the second exists, and likewise when deleting the last two. See {@code
     * GatewayRulesTest.allowedTrafficStaysAllowedThroughEveryWrite}.
     */
    private static final String BRIDGE = "stack-transition";

    private static final String NEXT = "-next";

    public Policies() {
        super(PROPERTY, "policies");
    }

    @Override
    public void check(Resource gateway, Diagnostics diagnostics) {
        Values values = gateway.values();
        List<Policy> policies = Policy.allOf(values.get(PROPERTY));
        for (Policy policy : policies) {
            String named = "the policy '" + policy.name() + "'";
            Position at = values.position(PROPERTY, policy.name());
            policy.mistake().ifPresent(mistake -> diagnostics.error(at, named + ": " + mistake, "Correct the policy."));
            for (String field : policy.actorFields()) {
                if (policy.allows() && policies.stream().noneMatch(other -> other.isFallbackFor(policy, field))) {
                    diagnostics.warn(
                            values.position(PROPERTY, policy.name(), "actor"),
                            named + " is skipped for a request without " + field
                                    + ", and the gateway then denies that request",
                            "Unless that is meant, add a policy with a fixed actor, such as company:all, that allows it.");
                }
            }
            for (String name : policy.condition().unknownVariables()) {
                diagnostics.warn(
                        values.position(PROPERTY, policy.name(), "condition"),
                        "the condition of " + named + " reads " + SourceFile.quote(name)
                                + ", which no request has, so the policy "
                                + (policy.allows() ? "is skipped" : "blocks all that it covers"),
                        "A condition reads metadata.<key> and cf.<field>, and a text needs quotes. Models and providers go under 'resource'.");
            }
            policy.condition()
                    .mistake()
                    .ifPresent(mistake -> diagnostics.error(
                            values.position(PROPERTY, policy.name(), "condition"),
                            "the condition of " + named + " does not parse, " + mistake,
                            "Write it in CEL, such as metadata.plan == 'pro' && metadata.team in ['a', 'b']."));
        }
        if (policies.size() > MOST_POLICIES) {
            diagnostics.error(
                    values.position(PROPERTY),
                    "Cloudflare allows " + MOST_POLICIES + " policies",
                    "Use a templated actor, such as user:{metadata.user_id}.");
        }
        boolean open = policies.stream().anyMatch(policy -> policy.allows() && policy.isUnconditional())
                && policies.stream().noneMatch(policy -> !policy.allows() && policy.coversEverything());
        if (!policies.isEmpty() && !open) {
            diagnostics.warn(
                    values.position(PROPERTY),
                    "no policy lets ordinary traffic through, and a gateway with policies denies by default",
                    "Unless that is meant, add a policy with no condition whose action is no-limit or limit.");
        }
    }

    @Override
    public Optional<String> lossIn(JsonNode row) {
        return Rows.lossIn(row, Policy.of(row).body());
    }

    @Override
    public ObjectNode describe(List<JsonNode> live) {
        return byName(live.stream().map(Policy::of).toList());
    }

    @Override
    public boolean compare(JsonNode declared, List<JsonNode> live, Traffic traffic, Difference difference) {
        List<Policy> wanted = Policy.allOf(declared);
        boolean differs = difference.tree(PROPERTY.name(), describe(live), byName(wanted));
        if (traffic == Traffic.POSSIBLE && needsBridge(wanted, live)) {
            difference.field(PROPERTY.name() + "." + BRIDGE, "", "allows all traffic until the other writes are done");
        }
        return differs;
    }

    @Override
    public List<Call> sync(String gateway, JsonNode declared, List<JsonNode> live, Traffic traffic, Api api) {
        List<Policy> wanted = Policy.allOf(declared);
        List<Policy> stale = inOrder(live);
        List<Policy> missing = new ArrayList<>();
        for (Policy policy : wanted) {
            stale.stream().filter(policy::sameAs).findFirst().ifPresentOrElse(stale::remove, () -> missing.add(policy));
        }
        if (traffic == Traffic.POSSIBLE && needsBridge(wanted, live)) {
            JsonNode allowAll = Json.object().put("actor", "stack:all").put("action", "no-limit");
            stale.add(create(gateway, Policy.of(BRIDGE, allowAll), api));
        }
        missing.sort(Comparator.comparingInt(Policy::narrowness));
        Set<String> inPlace = new HashSet<>();
        wanted.stream().filter(policy -> !missing.contains(policy)).forEach(policy -> inPlace.add(policy.name()));
        for (Policy policy : missing) {
            if (inPlace.size() + stale.size() >= MOST_POLICIES) {
                makeRoom(gateway, inPlace, stale, api);
            }
            createReplacement(gateway, policy, stale, api);
            inPlace.add(policy.name());
        }
        stale.sort(Comparator.comparingInt(policy -> -policy.narrowness()));
        // These are deleted at once: an old policy, or the bridge, would keep applying to traffic beside the new ones.
        stale.forEach(old -> delete(gateway, old, api));
        if (!missing.isEmpty()) {
            deleteDuplicates(gateway, missing, api);
        }
        return List.of();
    }

    @Override
    public boolean isTemporary(String name) {
        return name.equals(BRIDGE) || name.endsWith(NEXT);
    }

    /**
     * Race: two runs both see that a policy is missing, and both create it, since Cloudflare may allow equal names. See
     * {@code RaceTest.fourAppliesOfTheWholeStackLeaveOneOfEverything}.
     */
    private void deleteDuplicates(String gateway, List<Policy> created, Api api) {
        List<Policy> live = inOrder(api.list(call(gateway)));
        for (Policy policy : created) {
            live.stream().filter(policy::sameAs).skip(1).forEach(duplicate -> delete(gateway, duplicate, api));
        }
    }

    /** Every run keeps the first of equal policies in this order, so two concurrent runs never delete both copies. */
    private static List<Policy> inOrder(List<JsonNode> rows) {
        List<Policy> policies = new ArrayList<>(rows.stream().map(Policy::of).toList());
        policies.sort(Comparator.comparing(Policy::id));
        return policies;
    }

    /** At Cloudflare's limit, deletes one old policy early: one that is already replaced, or else the narrowest. */
    private void makeRoom(String gateway, Set<String> inPlace, List<Policy> stale, Api api) {
        Comparator<Policy> replacedLast = Comparator.comparing(old -> inPlace.contains(old.name()));
        Policy spare = Collections.max(stale, replacedLast.thenComparingInt(Policy::narrowness));
        delete(gateway, spare, api);
        stale.remove(spare);
    }

    /** Creates the new policy before the old is deleted. If names must be unique, a temporary copy covers the gap. */
    private void createReplacement(String gateway, Policy policy, List<Policy> stale, Api api) {
        List<Policy> sameName =
                stale.stream().filter(old -> old.name().equals(policy.name())).toList();
        try {
            create(gateway, policy, api);
        } catch (ApiException e) {
            if (sameName.isEmpty() || (e.fault() != Fault.EXISTS && e.status() != 409)) {
                throw e;
            }
            Policy temporary = create(gateway, new Policy("", policy.name() + NEXT, policy.rule()), api);
            sameName.forEach(old -> delete(gateway, old, api));
            stale.removeAll(sameName);
            create(gateway, policy, api);
            if (!stale.contains(temporary)) {
                stale.add(temporary);
            }
        }
    }

    private Policy create(String gateway, Policy policy, Api api) {
        Predicate<JsonNode> isIt = row -> Policy.of(row).sameAs(policy);
        JsonNode created = api.create(
                () -> api.object(call(gateway).with("commit", "true").post(policy::body)),
                () -> api.list(call(gateway)).stream().filter(isIt).findFirst());
        Rows.warnIfNotKept("policies." + Json.text(created, "name"), policy.body(), created, api);
        return Policy.of(created);
    }

    private void delete(String gateway, Policy policy, Api api) {
        api.delete(call(gateway).below(policy.id()));
    }

    /** Whether the gateway gains its first policies or loses its last, and no single one of them allows everything. */
    private static boolean needsBridge(List<Policy> wanted, List<JsonNode> live) {
        List<Policy> onlySide = live.isEmpty() ? wanted : wanted.isEmpty() ? inOrder(live) : List.of();
        List<Policy> allowing = onlySide.stream().filter(Policy::allows).toList();
        return allowing.size() > 1 && allowing.stream().noneMatch(Policy::coversEverything);
    }

    /** Names need not be unique at Cloudflare. */
    private static ObjectNode byName(List<Policy> policies) {
        ObjectNode byName = Json.object();
        for (Policy policy : policies) {
            String name = policy.name().isEmpty() ? "unnamed" : policy.name();
            byName.set(byName.has(name) ? name + "-" + (byName.size() + 1) : name, policy.rule());
        }
        return byName;
    }
}
