package dev.stack.cloudflare.secret;

import com.fasterxml.jackson.databind.node.MissingNode;
import dev.stack.cloudflare.account.Account;
import dev.stack.cloudflare.account.CloudflareType;
import dev.stack.cloudflare.account.CopiedMarks;
import dev.stack.cloudflare.account.DescribedType;
import dev.stack.cloudflare.account.Session;
import dev.stack.cloudflare.account.StoredSecret;
import dev.stack.cloudflare.credential.Binding;
import dev.stack.cloudflare.credential.Credential;
import dev.stack.cloudflare.credential.Decision;
import dev.stack.cloudflare.credential.Held;
import dev.stack.cloudflare.credential.SecretWriter;
import dev.stack.cloudflare.credential.Wanted;
import dev.stack.cloudflare.store.StoreType;
import dev.stack.cloudflare.store.Stores;
import dev.stack.core.diagnostic.Diagnostics;
import dev.stack.core.load.CommonProperties;
import dev.stack.core.mark.Fingerprints;
import dev.stack.core.mark.Ownership;
import dev.stack.core.plan.Action;
import dev.stack.core.plan.Change;
import dev.stack.core.plan.Difference;
import dev.stack.core.plan.Hazard;
import dev.stack.core.resource.Resource;
import dev.stack.core.schema.Property;
import dev.stack.core.schema.Shape;
import dev.stack.core.value.Json;
import dev.stack.core.value.NotAKey;
import dev.stack.core.value.Secret;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Supplier;

/** Any secret other than a provider key. */
public final class StoreSecretType extends DescribedType implements CloudflareType {
    public static final String CLAIM_PREFIX = CopiedMarks.CLAIM_PREFIX;
    public static final Property STORE =
            Property.required("store", Shape.Reference.to(StoreType.NAME), "The store that holds the secret.");

    private static final String KIND = "secret";

    /** Below this, a value may be a password that trying candidates against its fingerprint would find. */
    private static final int GUESSABLE_LENGTH = 20;

    private static final Property NAME =
            Property.required("name", ManagedSecret.NAME, "The secret's name, which is its identity.");
    private static final Property VALUE = Property.required(
            "value",
            new Shape.Sensitive(Shape.Sensitive.Form.EXACT, ManagedSecret.MAX_BYTES),
            "The value, kept byte for byte.");
    private static final Shape SCOPE =
            Shape.Choice.of("workers", "ai_gateway", "dex", "access", "containers", "websearch");
    static final Property SCOPES = Property.optional(
                    "scopes", new Shape.ListOf(SCOPE, 1), "The services that may read it.")
            .orElse(Json.array(List.of("workers")));

    /** Refuses a name that would pass for a gateway's claim. */
    public static void checkName(Resource resource, Property name, Diagnostics diagnostics) {
        if (resource.values().text(name).toUpperCase(Locale.ROOT).startsWith(CLAIM_PREFIX)) {
            diagnostics.error(
                    resource.values().position(name),
                    "names that start with " + CLAIM_PREFIX + " are kept for the claims of gateways",
                    "Choose another name.");
        }
    }

    /** The store that a resource names. */
    public static Resource storeOf(Resource resource) {
        return resource.values().target(STORE).orElseThrow();
    }

    /** The secret of a resource that names its store. */
    public static Optional<StoredSecret> live(Resource resource, Account account) {
        return account.secret(Stores.plannedId(storeOf(resource), account), resource.id());
    }

    public StoreSecretType() {
        super(
                "StoreSecret",
                KIND,
                "Any other secret in the store, marked and rotated as a provider key is.",
                List.of(STORE, NAME, VALUE, CommonProperties.OPTIONAL, SCOPES, ManagedSecret.COMMENT),
                List.of("id", "name"));
    }

    @Override
    public boolean holdsValue() {
        return true;
    }

    @Override
    public String identity(Resource secret) {
        return secret.values().text(NAME);
    }

    @Override
    public Optional<String> secretName(Resource secret) {
        return Optional.of(secret.id());
    }

    @Override
    public List<Check> checks() {
        return List.of(
                (secret, diagnostics) -> checkName(secret, NAME, diagnostics),
                (secret, diagnostics) -> Notes.check(secret, ManagedSecret.COMMENT, diagnostics));
    }

    @Override
    public Ownership find(Resource secret, Account account) {
        return ManagedSecret.find(secret, KIND, Stores.plannedId(storeOf(secret), account), account);
    }

    @Override
    public void compare(Resource secret, Account account, Difference difference) {
        ManagedSecret wanted = wanted(secret);
        Optional<StoredSecret> live = live(secret, account);
        if (live.isEmpty() && difference.skipsUnset()) {
            return;
        }
        if (live.isEmpty()) {
            difference.needs(Action.CREATE, "it does not exist");
        }
        Decision decision = wanted.compare(wanted.declared(live), difference);
        if (live.isEmpty()) {
            difference.field(SCOPES.name(), MissingNode.getInstance(), Json.array(wanted.scopes()));
        }
        difference.saw(StoredSecret.sight("secret", live, wanted.isWritten(decision)));
        Secret value = wanted.value();
        if (value.isKnown() && decision.writesValue()) {
            NotAKey.unresolved(value.reveal())
                    .ifPresent(kind -> difference.hazard(Hazard.Kind.NOT_A_KEY, kind.cause(value), kind.remedy()));
        }
        boolean isShort = value.isKnown() && value.reveal().length() < GUESSABLE_LENGTH;
        if (isShort && !difference.options().fingerprints().isKeyed()) {
            difference.warn(
                    "the value is short, so whoever can read the secret's comment could guess it from its fingerprint",
                    "Set " + Fingerprints.KEY_VARIABLE + " to a long random text, the same for every run.");
        }
    }

    @Override
    public void compareRemoval(String id, Account account, Difference difference) {
        new Credential(id, Held.in(account.secret("", id)), new Wanted.Removed(), Binding.STAYS_ON, Optional.empty())
                .plan(difference);
    }

    @Override
    public Optional<String> attribute(Resource secret, String name, Account account) {
        return live(secret, account).map(live -> name.equals("id") ? live.id() : live.name());
    }

    @Override
    public void converge(Change change, Session session) {
        Resource secret = change.declared();
        Supplier<String> storeId = () -> Stores.ensure(storeOf(secret), session);
        wanted(secret).writer(storeId, session).write(SecretWriter::sync);
    }

    @Override
    public void delete(String id, Session session) {
        ManagedSecret.delete(id, KIND, session);
    }

    @Override
    public void release(String id, Session session) {
        ManagedSecret.release(id, KIND, session);
    }

    private static ManagedSecret wanted(Resource secret) {
        List<String> scopes =
                List.copyOf(new TreeSet<>(Json.texts(secret.values().get(SCOPES))));
        return new ManagedSecret(secret, KIND, secret.values().secret(VALUE), scopes, true, Map.of());
    }
}
