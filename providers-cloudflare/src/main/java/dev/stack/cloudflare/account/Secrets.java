package dev.stack.cloudflare.account;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.api.ApiException;
import dev.stack.cloudflare.api.Fault;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.mark.Owner;
import dev.stack.core.mark.Ownership;
import dev.stack.core.plan.Plan;
import dev.stack.core.value.Json;
import dev.stack.core.value.Time;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Creates and changes the secrets of one apply, and checks before each write that the secret is still the stage's. */
public final class Secrets {
    /** For how long a read of a secret vouches for a write of its mark. */
    private static final Duration READ_LASTS = Duration.ofSeconds(5);

    private final Session session;
    private final Plan plan;
    private final SecretBatches batches;
    private final SecretRecheck recheck;

    Secrets(Session session, Plan plan) {
        this.session = session;
        this.plan = plan;
        this.recheck = new SecretRecheck(session.api());
        this.batches = new SecretBatches(session.api(), plan);
    }

    public SecretRecheck recheck() {
        return recheck;
    }

    /** A store's secrets by id, from one list for all the changes that ask on the same occasion. */
    public Map<String, StoredSecret> listedOnce(String occasion, String storeId) {
        return session.once(occasion + " in " + storeId, () -> recheck.list(storeId));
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
            if (secret.isOwnedAs(wanted.kind(), plan.owner())) {
                return secret;
            }
            Optional<Owner> holder = secret.ownership().holder();
            throw Session.leftAsItIs("the secret '" + secret.name() + "' appeared while this ran, and it "
                    + holder.map(owner -> "belongs to " + owner).orElse("is not ours"));
        } catch (ApiException e) {
            for (StoredSecret other : session.account().secrets()) {
                String name = other.name();
                if (e.fault() == Fault.EXISTS && name.equalsIgnoreCase(wanted.name()) && !name.equals(wanted.name())) {
                    throw new StackException(
                            "Cloudflare refuses the secret '" + wanted.name() + "', since '" + name
                                    + "' differs from it only in case",
                            "Choose another name, or remove that one in an apply of its own first.");
                }
            }
            throw e;
        }
    }

    /** The secret as it is now, for a write of its mark alone. Fails unless it is still the stage's to write. */
    public StoredSecret current(StoredSecret seen, String kind) {
        return recheck.at(seen)
                .map(now -> now.isStill(seen) ? seen : now)
                .filter(now -> now.commentText().equals(seen.commentText()) || now.isOwnedAs(kind, plan.owner()))
                .orElseThrow(() -> Session.movedMeanwhile("the secret '" + seen.name() + "'"));
    }

    /**
     * Reads every secret that the plan removes again, before the first removal. Race: run A plans a removal, run B
     * protects or releases the resource, and run A would then delete what is no longer its to delete. See RaceTest.
     */
    public void requireRemovalsUnmoved() {
        session.once("the check of the removals", this::checkRemovals);
    }

    private boolean checkRemovals() {
        List<String> names = plan.changes().stream()
                .filter(change -> change.action().isRemoval())
                .map(change ->
                        (change.type().equals(CopiedMarks.GATEWAY_TYPE) ? CopiedMarks.CLAIM_PREFIX : "") + change.id())
                .toList();
        for (StoredSecret seen : session.account().secrets()) {
            if (names.contains(seen.name()) && seen.ownership().belongsTo(plan.owner())) {
                StoredSecret now =
                        listedOnce("before the removals", seen.storeId()).getOrDefault(seen.id(), seen);
                if (!now.isStill(seen)) {
                    throw new StackException(
                            "the secret '" + seen.name()
                                    + "' was changed after the plan was made, so nothing is removed",
                            "Run 'stack plan' to see how things stand.");
                }
            }
        }
        return true;
    }

    /**
     * Changes a secret in one request, so that its value and its mark cannot disagree. A mark that goes without a value
     * rests on a look at the secret, which a retry or a long wait for its turn must take again.
     */
    public StoredSecret patch(StoredSecret secret, Supplier<ObjectNode> changes) {
        recheck.noteWrite(secret);
        ObjectNode sent = Json.object();
        Time time = session.api().surroundings().time();
        Instant lookExpires = time.now().plus(READ_LASTS);
        JsonNode row = session.api().object(secret.call().patch(() -> {
            boolean late = !sent.isEmpty() || lookExpires.isBefore(time.now());
            String earlier = Json.text(sent, "comment");
            sent.setAll(changes.get());
            Predicate<StoredSecret> isUnmoved =
                    now -> Stream.of(secret.commentText(), earlier, Json.text(sent, "comment"))
                            .anyMatch(now::vouchesAs);
            boolean needsAnotherLook = late && !sent.has("value");
            if (needsAnotherLook && recheck.singly(secret).filter(isUnmoved).isEmpty()) {
                throw Session.movedMeanwhile("the secret '" + secret.name() + "'");
            }
            return sent;
        }));
        StoredSecret written = StoredSecret.of(secret.storeId(), Rows.withSentComment(row, sent));
        // No run can find a minted key by a mark that was cut short. The value is unchanged, so the earlier comment
        // holds.
        boolean wasCut = written.ownership() instanceof Ownership.Damaged;
        if (wasCut && !sent.has("value") && !secret.commentText().isEmpty()) {
            session.api().object(secret.call().patch(() -> Json.object().put("comment", secret.commentText())));
        }
        Rows.requireWhole(secret.name(), Json.text(sent, "comment"), written.commentText());
        return written;
    }
}
