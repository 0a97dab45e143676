package dev.stack.cloudflare.secret;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import dev.stack.cloudflare.account.Account;
import dev.stack.cloudflare.account.Session;
import dev.stack.cloudflare.account.StoredSecret;
import dev.stack.cloudflare.credential.Binding;
import dev.stack.cloudflare.credential.Credential;
import dev.stack.cloudflare.credential.CredentialPlanner;
import dev.stack.cloudflare.credential.CredentialWriter;
import dev.stack.cloudflare.credential.Decision;
import dev.stack.cloudflare.credential.Held;
import dev.stack.cloudflare.credential.SecretLayout;
import dev.stack.cloudflare.credential.SecretWriter;
import dev.stack.cloudflare.credential.Wanted;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.mark.Comment;
import dev.stack.core.mark.Mark;
import dev.stack.core.mark.Ownership;
import dev.stack.core.plan.Action;
import dev.stack.core.plan.Difference;
import dev.stack.core.plan.PlanOptions;
import dev.stack.core.resource.Resource;
import dev.stack.core.schema.Property;
import dev.stack.core.schema.Shape;
import dev.stack.core.value.Json;
import dev.stack.core.value.Secret;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * A secret as the file declares it. What happens to its value is for {@link CredentialPlanner} to decide.
 *
 * @param onlyTheseScopes other scopes are taken away, rather than left
 * @param facts what the resource type adds to the mark; "" takes a fact out
 */
public record ManagedSecret(
        Resource resource,
        String kind,
        Secret value,
        List<String> scopes,
        boolean onlyTheseScopes,
        Map<String, String> facts) {
    public static final int MAX_BYTES = 65_536;
    public static final Shape.Text NAME = new Shape.Text(1, 255, "[\\w-]+", "letters, digits, '_' and '-'");
    public static final Property COMMENT = Property.optional(
            "comment", Notes.SHAPE, "Shown in the dashboard, after the mark. It is left alone unless it is declared.");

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
        compare(declared(Optional.empty()), difference);
    }

    public void compare(StoredSecret live, Difference difference) {
        compare(declared(Optional.of(live)), difference);
    }

    /** Plans the credential's steps, and shows how the secret's scopes and note differ. */
    public Decision compare(Credential credential, Difference difference) {
        Decision decision = credential.plan(difference);
        Optional<StoredSecret> live = credential.held().secret();
        live.ifPresent(secret -> compareScopes(secret, difference));
        Notes.compare(resource, COMMENT, live.map(StoredSecret::comment).orElse(Comment.parse("")), difference);
        return decision;
    }

    public void compareScopes(StoredSecret live, Difference difference) {
        layout(live::storeId).scopesToWrite(live).ifPresent(wanted -> {
            JsonNode before = live.inheritsScopes() ? NullNode.getInstance() : Json.array(new TreeSet<>(live.scopes()));
            difference.field("scopes", before, Json.array(wanted));
            difference.needs(Action.UPDATE, "the secret's scopes differ");
        });
    }

    /** Whether the change writes the secret, so that a saved plan rests on its being as it was seen. */
    public boolean isWritten(Decision decision) {
        Optional<StoredSecret> live = decision.credential().held().secret();
        boolean isLaidOut = live.isPresent() && layout(live.get()::storeId).matches(live.get());
        return decision.writesSecret() || !isLaidOut;
    }

    public CredentialWriter writer(Supplier<String> storeId, Session session) {
        return new CredentialWriter(resource.key(), Decision.of(resource.key(), session), layout(storeId), session);
    }

    /** Whether the live secret may hold a value that exists nowhere else, and this plan keeps it. */
    public boolean keepsHandEdit(StoredSecret live, PlanOptions options) {
        return live.isEditedByHand()
                && !CredentialPlanner.decide(declared(Optional.of(live)), options, /* withoutValues= */ false)
                        .writesValue();
    }

    /** Creates the secret if the plan saw none, then syncs it. */
    public StoredSecret ensure(String storeId, Session session) {
        return write(session.account().secret(storeId, resource.id()), storeId, session, SecretWriter::sync);
    }

    /** Looks again at a secret that something may have taken along, and puts it back if so. */
    public StoredSecret confirm(StoredSecret secret, Session session) {
        return write(Optional.of(secret), secret.storeId(), session, SecretWriter::restoreIfGone);
    }

    /** Writes whatever of its value, mark and scopes is not as declared. */
    public StoredSecret sync(StoredSecret live, Session session) {
        return write(Optional.of(live), live.storeId(), session, SecretWriter::sync);
    }

    /** For the released methods, whose callers have no planned steps. */
    private StoredSecret write(
            Optional<StoredSecret> live, String storeId, Session session, Consumer<SecretWriter> work) {
        Decision decision = CredentialPlanner.decide(
                declared(live), session.options(), session.stack().directives().withoutValues());
        return new CredentialWriter(resource.key(), decision, layout(() -> storeId), session).write(work);
    }

    Credential declared(Optional<StoredSecret> live) {
        Wanted wanted = new Wanted.Declared(value, List.of());
        return new Credential(resource.id(), Held.in(live), wanted, Binding.STAYS_ON, Optional.empty());
    }

    private SecretLayout layout(Supplier<String> storeId) {
        return new DeclaredLayout(this, resource, storeId);
    }
}
