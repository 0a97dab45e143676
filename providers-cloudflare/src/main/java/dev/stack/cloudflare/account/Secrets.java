package dev.stack.cloudflare.account;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.api.Api;
import dev.stack.cloudflare.api.ApiException;
import dev.stack.cloudflare.api.Fault;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.plan.Plan;
import dev.stack.core.value.Json;
import dev.stack.core.value.Parallel;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** Creates and changes the secrets of one apply, and checks before each write that the secret is still the stage's. */
@API(status = API.Status.INTERNAL)
public final class Secrets {
    /** For how long a read of a secret vouches for a write of its mark. */
    private static final Duration READ_LASTS = Duration.ofSeconds(5);

    private final Api api;
    private final Account account;
    private final Plan plan;
    private final SecretBatches batches;
    private final SecretRecheck recheck;
    private @Nullable Supplier<Optional<String>> changedRemoval;

    Secrets(Api api, Account account, Plan plan) {
        this.api = api;
        this.account = account;
        this.plan = plan;
        this.batches = new SecretBatches(api, plan);
        this.recheck = new SecretRecheck(api);
    }

    public SecretRecheck recheck() {
        return recheck;
    }

    /** Whether this very run created the secret, rather than one that overlaps it. */
    public boolean made(StoredSecret secret) {
        return batches.made(secret);
    }

    /** Creates a secret, together with others where it can. One that turns out to exist is returned only if it is ours. */
    public StoredSecret create(NewSecret wanted) {
        try {
            StoredSecret secret = batches.create(wanted);
            recheck.noteWrite(secret);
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
        return recheck.at(seen)
                .map(now -> now.isStill(seen) ? seen : now)
                .filter(now -> now.commentText().equals(seen.commentText())
                        || now.mark(kind)
                                .filter(mark -> mark.belongsTo(plan.owner()))
                                .isPresent())
                .orElseThrow(() -> Session.movedMeanwhile("the secret '" + seen.name() + "'"));
    }

    /**
     * Reads every secret that the plan removes again, before the first removal. Race: run A plans a removal, run B
     * protects or releases the resource, and run A would then delete what is no longer its to delete. See RaceTest.
     */
    public void requireRemovalsUnmoved() {
        Optional<String> moved = startCheckOfRemovals().get();
        if (moved.isPresent()) {
            throw new StackException(
                    "the secret '" + moved.get() + "' was changed after the plan was made, so nothing is removed",
                    "Run 'stack plan' to see how things stand.");
        }
    }

    private synchronized Supplier<Optional<String>> startCheckOfRemovals() {
        if (changedRemoval == null) {
            changedRemoval = Parallel.start(this::findChangedRemoval);
        }
        return changedRemoval;
    }

    private Optional<String> findChangedRemoval() {
        Set<String> names = new HashSet<>();
        plan.changes().stream()
                .filter(change -> change.action().isRemoval())
                .forEach(change -> names.add(
                        change.type().equals(CopiedMarks.GATEWAY_TYPE)
                                ? CopiedMarks.CLAIM_PREFIX + change.id()
                                : change.id()));
        Map<String, Map<String, StoredSecret>> byStore = new HashMap<>();
        return account.secrets().stream()
                .filter(seen -> names.contains(seen.name()) && seen.ownership().belongsTo(plan.owner()))
                .filter(seen -> !byStore.computeIfAbsent(seen.storeId(), recheck::list)
                        .getOrDefault(seen.id(), seen)
                        .isStill(seen))
                .map(StoredSecret::name)
                .findFirst();
    }

    /**
     * Changes a secret in one request, so that its value and its mark cannot disagree. A mark that goes without a value
     * rests on a look at the secret, which a retry or a long wait for its turn must take again.
     */
    public StoredSecret patch(StoredSecret secret, Supplier<ObjectNode> changes) {
        recheck.noteWrite(secret);
        ObjectNode sent = Json.object();
        Instant looked = api.surroundings().time().now();
        JsonNode row = api.object(secret.call().patch(() -> {
            boolean late = !sent.isEmpty()
                    || looked.plus(READ_LASTS)
                            .isBefore(api.surroundings().time().now());
            String earlier = Json.text(sent, "comment");
            sent.setAll(changes.get());
            if (late
                    && !sent.has("value")
                    && recheck.singly(secret)
                            .filter(now -> now.vouchesAs(secret.commentText())
                                    || now.vouchesAs(earlier)
                                    || now.vouchesAs(Json.text(sent, "comment")))
                            .isEmpty()) {
                throw Session.movedMeanwhile("the secret '" + secret.name() + "'");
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
