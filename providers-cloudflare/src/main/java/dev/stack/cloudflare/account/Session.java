package dev.stack.cloudflare.account;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.api.Api;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.mark.Mark;
import dev.stack.core.plan.Action;
import dev.stack.core.plan.Change;
import dev.stack.core.plan.FollowUp;
import dev.stack.core.plan.Plan;
import dev.stack.core.plan.PlanOptions;
import dev.stack.core.plan.Step;
import dev.stack.core.reconcile.Stop;
import dev.stack.core.resource.Resource;
import dev.stack.core.resource.Stack;
import dev.stack.core.value.Parallel;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/** The context of one apply: the plan, the account as the plan saw it, and what the changes share while they run. */
public final class Session {
    private final Api api;
    private final Account account;
    private final Plan plan;
    private final Map<String, Change> changes = new HashMap<>();
    private final Secrets secrets;
    private final Propagation propagation;

    private final Map<String, Supplier<?>> shared = new ConcurrentHashMap<>();
    private final Map<String, Runnable> followUps = new ConcurrentHashMap<>();
    private final Object gap = new Object();
    private boolean gapFailed;

    public Session(Api api, Account account, Plan plan) {
        this.api = api;
        this.account = account;
        this.plan = plan;
        plan.changes().forEach(change -> changes.put(change.key(), change));
        this.secrets = new Secrets(this, plan);
        this.propagation = new Propagation(api.surroundings());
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

    public Secrets secrets() {
        return secrets;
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
        return changes.containsKey(key) && changes.get(key).action() == Action.DELETE;
    }

    /** The steps of one kind that the plan holds for the resource with that key. */
    public <T extends Step> List<T> steps(String key, Class<T> kind) {
        return requireNonNull(changes.get(key), key).steps(kind);
    }

    /** Puts the rest of a change off until all else, the removals too, has succeeded. */
    public void leaveUntilLast(Resource resource, Runnable rest) {
        leaveUntilLast(resource.key(), rest);
    }

    /** The same for the change with that key. */
    public void leaveUntilLast(String key, Runnable rest) {
        ask(FollowUp.REMAINDER, key, rest);
    }

    /** Runs once all changes have ended, however they ended. If it fails, the change with that key has failed. */
    public void checkAtEnd(String key, Runnable check) {
        ask(FollowUp.FINAL_CHECK, key, check);
    }

    /** Runs as soon as the change with that key has ended, without delaying the changes that depend on that change. */
    public void confirmWith(String key, Runnable check) {
        ask(FollowUp.CONFIRMATION, key, check);
    }

    private void ask(FollowUp kind, String key, Runnable work) {
        followUps.merge(kind + " " + key, work, (first, second) -> () -> {
            first.run();
            second.run();
        });
    }

    Optional<Runnable> followUp(FollowUp kind, Change change) {
        return Optional.ofNullable(followUps.get(kind + " " + change.key()));
    }

    /** A mark of the resource's owner, dated now. */
    public Mark mark(Resource resource, String kind, Map<String, String> facts) {
        return new Mark(resource.owner(), kind, resource.lifecycle(), api.serverTime(), facts);
    }

    /** Creates the account's first store, once for all changes. */
    public Store firstStore(String name) {
        return once("the first store", () -> Store.createFirst(name, api));
    }

    public StoredSecret createSecret(NewSecret wanted) {
        return secrets.create(wanted);
    }

    public StoredSecret patchSecret(StoredSecret secret, Supplier<ObjectNode> changes) {
        return secrets.patch(secret, changes);
    }

    /** The stage's secrets of that name and kind, as the plan saw them. */
    public List<StoredSecret> ownedSecrets(String name, String kind) {
        return account.secretsNamed(name).stream()
                .filter(secret -> secret.isOwnedAs(kind, plan.owner()))
                .toList();
    }

    /** The error of a write whose precondition failed. */
    public static StackException movedMeanwhile(String what) {
        return leftAsItIs(what + " was changed or removed while this ran");
    }

    /** The error for an object that is not as the plan saw it, and that was therefore not written. */
    public static StackException leftAsItIs(String why) {
        return new StackException(why, "It was left as it is. Run 'stack plan' to see how things stand.");
    }
}
