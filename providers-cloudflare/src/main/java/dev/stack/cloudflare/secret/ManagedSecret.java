package dev.stack.cloudflare.secret;

import dev.stack.cloudflare.account.Account;
import dev.stack.cloudflare.account.CopiedMarks;
import dev.stack.cloudflare.account.Session;
import dev.stack.cloudflare.account.StoredSecret;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.mark.Mark;
import dev.stack.core.mark.Ownership;
import dev.stack.core.plan.Difference;
import dev.stack.core.plan.Hazard;
import dev.stack.core.plan.PlanOptions;
import dev.stack.core.plan.Sight;
import dev.stack.core.resource.Resource;
import dev.stack.core.schema.Property;
import dev.stack.core.schema.Shape;
import dev.stack.core.value.Json;
import dev.stack.core.value.Secret;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;

/**
 * A secret whose value the file declares, with its mark.
 *
 * @param onlyTheseScopes other scopes are taken away, rather than left
 * @param facts what the resource type adds to the mark; "" takes a fact out
 * @param issued a vendor or Cloudflare made the value, so the mark knows it by its id and has no fingerprint
 */
public record ManagedSecret(
        Resource resource,
        String kind,
        Secret value,
        List<String> scopes,
        boolean onlyTheseScopes,
        Map<String, String> facts,
        boolean issued) {
    public static final int MAX_BYTES = 65_536;
    public static final Shape.Text NAME = new Shape.Text(1, 255, "[\\w-]+", "letters, digits, '_' and '-'");
    public static final Property COMMENT = Property.optional(
            "comment", Notes.SHAPE, "Shown in the dashboard, after the mark. It is left alone unless it is declared.");

    public static final Secret PLACEHOLDER = Secret.of("not issued yet");

    public ManagedSecret(
            Resource resource,
            String kind,
            Secret value,
            List<String> scopes,
            boolean onlyTheseScopes,
            Map<String, String> facts) {
        this(resource, kind, value, scopes, onlyTheseScopes, facts, false);
    }

    /** The same secret with an issued value, which is withheld where it stays as it is, and further facts. */
    public ManagedSecret issuing(Secret issuedValue, Map<String, String> further) {
        Map<String, String> all = new HashMap<>(facts);
        all.putAll(further);
        return new ManagedSecret(resource, kind, issuedValue, scopes, onlyTheseScopes, all, true);
    }

    /** Whose the secret of a resource is, if it can be that resource's at all. */
    public static Ownership find(Resource resource, String kind, String storeId, Account account) {
        Optional<StoredSecret> live = account.secret(storeId, resource.id());
        if (live.isPresent() && live.get().ownership() instanceof Mark mark && mark.belongsTo(resource.owner())) {
            if (!mark.kind().equals(kind)) {
                throw takenByAnother(resource);
            }
            if (!live.get().storeId().equals(storeId) && !storeId.isEmpty()) {
                throw new StackException(
                        "the secret '" + resource.id() + "' is in the store "
                                + live.get().storeId() + ", and a secret cannot move",
                        "Keep it in that store, or remove it from the file and apply before declaring it in the other.");
            }
        }
        return live.isPresent() ? live.get().ownership() : Ownership.Nobody.ABSENT;
    }

    public static StackException takenByAnother(Resource resource) {
        return new StackException(
                "the secret '" + resource.id() + "' still serves another resource of this stage",
                "Remove that resource in an apply of its own first, or choose another name.");
    }

    public static void compareRemoval(String name, Account account, Difference difference) {
        if (account.secret("", name)
                .filter(secret -> secret.isEditedByHand() && !secret.lostHandEdit())
                .isPresent()) {
            difference.hazard(
                    Hazard.Kind.HAND_EDITED,
                    "the secret '" + name
                            + "' was edited by hand, so deleting it may lose a value that exists nowhere else",
                    "Find out who edited it, and declare that value first.");
        }
    }

    public static void delete(String name, String kind, Session session) {
        session.secrets().requireRemovalsUnmoved();
        session.ownedSecrets(name, kind).forEach(secret -> session.api().delete(secret.call()));
    }

    public static void release(String name, String kind, Session session) {
        session.secrets().requireRemovalsUnmoved();
        for (StoredSecret secret : session.ownedSecrets(name, kind)) {
            session.patchSecret(secret, () -> Json.object().put("comment", Notes.released(secret.comment())));
        }
    }

    /** Shows what a new secret gets. */
    public void describe(Difference difference) {
        new SecretDiff(this, difference).describe();
    }

    public void compare(StoredSecret live, Difference difference) {
        new SecretDiff(this, difference).compare(live);
    }

    /** What a saved plan keeps of the secret. */
    public Sight sight(Optional<StoredSecret> live, PlanOptions options) {
        return StoredSecret.sight("secret", live, live.isEmpty() || needsWrite(live.get(), options));
    }

    /** Whether this plan writes the declared value over the live one. */
    public boolean writesValue(StoredSecret live, PlanOptions options) {
        return stateOf(live, options).writesValue();
    }

    /** Whether the mark vouches for a value other than the declared one, or cannot tell. */
    public boolean holdsAnother(StoredSecret live, PlanOptions options) {
        return writesValue(live, options) && stateOf(live, options) != ValueState.REWRITTEN;
    }

    /** Whether the live secret may hold a value that exists nowhere else, and this plan keeps it. */
    public boolean keepsHandEdit(StoredSecret live, PlanOptions options) {
        return live.isEditedByHand() && !writesValue(live, options);
    }

    /** Creates the secret if the plan saw none, then syncs it. */
    public StoredSecret ensure(String storeId, Session session) {
        return new SecretWriter(this, session).ensure(storeId);
    }

    /** Looks again at a secret that something may have taken along, and puts it back if so. */
    public StoredSecret confirm(StoredSecret secret, Session session) {
        return new SecretWriter(this, session).confirm(secret);
    }

    /** Writes whatever of its value, mark and scopes is not as declared. */
    public StoredSecret sync(StoredSecret live, Session session) {
        return new SecretWriter(this, session).sync(live);
    }

    /**
     * Writes the mark and the scopes without the value. A mark must never vouch for a value that it was not written
     * with, so what it says of the value is taken from the secret as it is now.
     */
    public StoredSecret remark(StoredSecret seen, Session session) {
        return new SecretWriter(this, session).remark(seen);
    }

    /** Changes some facts, chosen by the secret as it is now, and leaves all else of the mark. */
    public void note(StoredSecret seen, Function<StoredSecret, Map<String, String>> changes, Session session) {
        new SecretWriter(this, session).note(seen, changes);
    }

    /** A secret that only holds the mark, until a value is issued. Another run may have been first. */
    public StoredSecret createPlaceholder(String storeId, Session session) {
        return new SecretWriter(this, session).createPlaceholder(storeId);
    }

    ValueState stateOf(StoredSecret live, PlanOptions options) {
        if (!issued) {
            return ValueState.of(value, live, options);
        }
        boolean stored = !value.isKnown()
                || live.fact(CopiedMarks.TOKEN_FACT).equals(facts.getOrDefault(CopiedMarks.TOKEN_FACT, ""));
        return stored ? ValueState.SAME : ValueState.CHANGED;
    }

    private boolean needsWrite(StoredSecret live, PlanOptions options) {
        ValueState state = stateOf(live, options);
        return state.writesValue() || !isMarked(live, state);
    }

    boolean isMarked(StoredSecret live, ValueState state) {
        return state != ValueState.UNKEYED
                && live.ownership() instanceof Mark mark
                && mark.lifecycle().sameAs(resource.lifecycle())
                && Notes.current(live.comment()).equals(Notes.wanted(resource, COMMENT, live.comment()))
                && !lacksScopes(live);
    }

    /** Scopes that are inherited from the store may have other readers, so only the file's own list replaces them. */
    boolean lacksScopes(StoredSecret live) {
        return live.inheritsScopes()
                ? resource.values().has(StoreSecretType.SCOPES)
                : live.listsScopes() && !wantedScopes(live).equals(new TreeSet<>(live.scopes()));
    }

    Set<String> wantedScopes(StoredSecret live) {
        Set<String> wanted = new TreeSet<>(scopes);
        wanted.addAll(onlyTheseScopes ? List.of() : live.scopes());
        return wanted;
    }
}
