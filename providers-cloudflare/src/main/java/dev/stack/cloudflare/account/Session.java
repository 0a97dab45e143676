package dev.stack.cloudflare.account;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.api.Api;
import dev.stack.cloudflare.api.ApiException;
import dev.stack.cloudflare.api.Fault;
import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.mark.Mark;
import dev.stack.core.plan.Action;
import dev.stack.core.plan.Change;
import dev.stack.core.plan.Plan;
import dev.stack.core.plan.PlanOptions;
import dev.stack.core.reconcile.Outcome;
import dev.stack.core.reconcile.Stop;
import dev.stack.core.resource.Resource;
import dev.stack.core.resource.Stack;
import dev.stack.core.value.Json;
import dev.stack.core.value.Parallel;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/** One apply: the plan, the account as the plan saw it, and what its changes share while they run. */
public final class Session {
    private static final Duration LOOK_LASTS = Duration.ofSeconds(5);

    private final Api api;
    private final Account account;
    private final Plan plan;
    private final SecretBatches batches;
    private final Propagation propagation;
    private final SecretRecheck secondLook;
    private final Map<String, Supplier<?>> shared = new ConcurrentHashMap<>();
    private final Map<String, Runnable> lastChecks = new ConcurrentHashMap<>();
    private final Map<String, Runnable> remainders = new ConcurrentHashMap<>();
    private final Object gap = new Object();
    private boolean gapFailed;

    public Session(Api api, Account account, Plan plan) {
        this.api = api;
        this.account = account;
        this.plan = plan;
        this.batches = new SecretBatches(api, plan);
        this.propagation = new Propagation(api.surroundings());
        this.secondLook = new SecretRecheck(api);
    }

    public Api api() {
        return api;
    }

    public Account account() {
        return account;
    }

    public Stack stack() {
        return plan.stack();
    }

    public PlanOptions options() {
        return plan.options();
    }

    public Propagation propagation() {
        return propagation;
    }

    public SecretRecheck secondLook() {
        return secondLook;
    }

    /** Does a piece of work once for all changes. Each gets its result, or its failure. */
    @SuppressWarnings("unchecked") // A name stands for one piece of work, and so for one type.
    public <T> T once(String name, Supplier<T> work) {
        return (T) requireNonNull(
                shared.computeIfAbsent(name, first -> Parallel.start(work)).get());
    }

    /** Runs steps that leave traffic without a key for a moment: one at a time, and none after a failure. */
    public void withGap(int requests, Runnable steps) {
        synchronized (gap) {
            if (gapFailed) {
                throw new Stop.HeldBack("recreating another key's config failed, so this key was left serving");
            }
            api.surroundings().stop().check();
            gapFailed = true;
            api.indivisibly(requests, steps);
            gapFailed = false;
        }
    }

    /** How many resources of a type the plan deletes. */
    public long deletions(String type) {
        return plan.changes().stream()
                .filter(change ->
                        change.action() == Action.DELETE && change.type().equals(type))
                .count();
    }

    /** Whether the plan deletes the resource with that key. */
    public boolean deletes(String key) {
        return plan.changes().stream()
                .anyMatch(change ->
                        change.action() == Action.DELETE && change.key().equals(key));
    }

    /** Puts the rest of a change off until all else, the removals too, has succeeded. */
    public void leaveUntilLast(Resource resource, Runnable rest) {
        remainders.merge(resource.key(), rest, (first, second) -> () -> {
            first.run();
            second.run();
        });
    }

    Optional<Runnable> remainderOf(Change change) {
        return Optional.ofNullable(remainders.get(change.key()));
    }

    /** Runs once all changes have ended, however they ended. If it fails, the change with that key has failed. */
    public void checkAtEnd(String key, Runnable check) {
        lastChecks.put(key, check);
    }

    /** The outcomes, once the last checks have run. */
    public List<Outcome> checked(List<Outcome> outcomes) {
        return lastChecks.isEmpty() ? outcomes : Parallel.map(outcomes, this::checked);
    }

    private Outcome checked(Outcome outcome) {
        Change change = outcome.change();
        try {
            lastChecks.getOrDefault(change.key(), () -> {}).run();
            return outcome;
        } catch (Stop.Stopped stopped) {
            return change.action().isRemoval() && outcome.isDone()
                    ? new Outcome(
                            change, Outcome.Status.SKIPPED, "interrupted before its end", List.of(), outcome.took())
                    : outcome;
        } catch (StackException failure) {
            List<Diagnostic> errors = new ArrayList<>(outcome.errors());
            failure.diagnostics().forEach(error -> errors.add(error.about(change.address())));
            return new Outcome(change, Outcome.Status.FAILED, "", errors, outcome.took());
        }
    }

    /** A mark of the resource's owner, dated now. */
    public Mark mark(Resource resource, String kind, Map<String, String> facts) {
        return new Mark(resource.owner(), kind, resource.lifecycle(), api.serverTime(), facts);
    }

    /** Creates the account's first store, once. Whoever loses a race for it takes the winner's. */
    public Store firstStore(String name) {
        return once(
                "the first store",
                () -> Store.of(api.create(
                        () -> api.object(
                                Endpoints.STORES.post(() -> Json.object().put("name", name))),
                        () -> api.list(Endpoints.STORES).stream().findFirst())));
    }

    /** Whether this very run created the secret, rather than one that overlaps it. */
    public boolean made(StoredSecret secret) {
        return batches.made(secret);
    }

    /** Creates a secret, together with others where it can. One that turns out to exist is returned only if it is ours. */
    public StoredSecret createSecret(NewSecret wanted) {
        try {
            StoredSecret secret = batches.create(wanted);
            secondLook.noteWrite(secret);
            return requireOurs(secret, wanted.kind());
        } catch (ApiException e) {
            for (StoredSecret other : account.secrets()) {
                if (e.fault() == Fault.EXISTS
                        && other.name().equalsIgnoreCase(wanted.name())
                        && !other.name().equals(wanted.name())) {
                    throw new StackException(
                            "Cloudflare refuses the secret '" + wanted.name() + "', since '" + other.name()
                                    + "' differs from it only in case",
                            "Choose another name, or remove that one in an apply of its own first.");
                }
            }
            throw e;
        }
    }

    /** Refuses a secret that was taken between the plan and now. */
    private StoredSecret requireOurs(StoredSecret secret, String kind) {
        if (secret.mark(kind).filter(mark -> mark.belongsTo(plan.owner())).isEmpty()) {
            String holder = secret.ownership()
                    .holder()
                    .map(owner -> "it belongs to " + owner)
                    .orElse("it is not ours");
            throw new StackException(
                    "the secret '" + secret.name() + "' appeared while this ran, and " + holder,
                    "It was left as it is. Run 'stack plan' to see how things stand.");
        }
        return secret;
    }

    /** The secret as it is now, for a write of its mark alone. Fails unless it is still the stage's to write. */
    public StoredSecret current(StoredSecret seen, String kind) {
        return secondLook
                .at(seen)
                .map(now -> now.isStill(seen) ? seen : now)
                .filter(now -> now.commentText().equals(seen.commentText())
                        || now.mark(kind)
                                .filter(mark -> mark.belongsTo(plan.owner()))
                                .isPresent())
                .orElseThrow(() -> movedMeanwhile("the secret '" + seen.name() + "'"));
    }

    public static StackException movedMeanwhile(String what) {
        return new StackException(
                what + " was changed or removed while this ran",
                "It was left as it is. Run 'stack plan' to see how things stand.");
    }

    /** Looks again at all that is to go, before the first of it goes. Since the plan, it may have been protected or given away. */
    public void requireRemovalsUnmoved() {
        Optional<String> moved = once("a look before the removals", () -> {
            Set<String> names = new HashSet<>();
            plan.changes().stream()
                    .filter(change -> change.action().isRemoval())
                    .forEach(change -> names.add(
                            change.type().equals(CopiedMarks.GATEWAY_TYPE)
                                    ? CopiedMarks.CLAIM_PREFIX + change.id()
                                    : change.id()));
            Map<String, Map<String, StoredSecret>> byStore = new HashMap<>();
            return account.secrets().stream()
                    .filter(seen ->
                            names.contains(seen.name()) && seen.ownership().belongsTo(plan.owner()))
                    .filter(seen -> !byStore.computeIfAbsent(seen.storeId(), secondLook::list)
                            .getOrDefault(seen.id(), seen)
                            .isStill(seen))
                    .map(StoredSecret::name)
                    .findFirst();
        });
        if (moved.isPresent()) {
            throw new StackException(
                    "the secret '" + moved.get() + "' was changed after the plan was made, so nothing is removed",
                    "Run 'stack plan' to see how things stand.");
        }
    }

    /** Our secrets of that name and kind, as the plan saw them. */
    public List<StoredSecret> ownedSecrets(String name, String kind) {
        return account.secretsNamed(name).stream()
                .filter(secret ->
                        secret.mark(kind).isPresent() && secret.ownership().belongsTo(plan.owner()))
                .toList();
    }

    /**
     * Changes a secret in one request, so that its value and its mark cannot disagree. A mark that goes without a value
     * rests on a look at the secret, which a retry or a long wait for its turn must take again.
     */
    public StoredSecret patchSecret(StoredSecret secret, Supplier<ObjectNode> changes) {
        secondLook.noteWrite(secret);
        ObjectNode sent = Json.object();
        Instant looked = api.surroundings().time().now();
        JsonNode row = api.object(secret.call().patch(() -> {
            boolean late = !sent.isEmpty()
                    || looked.plus(LOOK_LASTS)
                            .isBefore(api.surroundings().time().now());
            String earlier = Json.text(sent, "comment");
            sent.setAll(changes.get());
            if (late
                    && !sent.has("value")
                    && secondLook
                            .singly(secret)
                            .filter(now -> now.vouchesAs(secret.commentText())
                                    || now.vouchesAs(earlier)
                                    || now.vouchesAs(Json.text(sent, "comment")))
                            .isEmpty()) {
                throw movedMeanwhile("the secret '" + secret.name() + "'");
            }
            return sent;
        }));
        StoredSecret written = StoredSecret.of(secret.storeId(), Rows.withSentComment(row, sent));
        Optional<StackException> cut = Rows.cutShort(secret.name(), Json.text(sent, "comment"), written.commentText());
        if (cut.isPresent()) {
            throw cut.get();
        }
        return written;
    }
}
