package dev.stack.cloudflare.token;

import dev.stack.cloudflare.account.Account;
import dev.stack.cloudflare.account.CloudflareType;
import dev.stack.cloudflare.account.DescribedType;
import dev.stack.cloudflare.account.Facts;
import dev.stack.cloudflare.account.ReadResult;
import dev.stack.cloudflare.account.Session;
import dev.stack.cloudflare.account.StoredSecret;
import dev.stack.cloudflare.credential.Binding;
import dev.stack.cloudflare.credential.Budget;
import dev.stack.cloudflare.credential.Credential;
import dev.stack.cloudflare.credential.CredentialLookup;
import dev.stack.cloudflare.credential.CredentialWriter;
import dev.stack.cloudflare.credential.Decision;
import dev.stack.cloudflare.credential.Delivery;
import dev.stack.cloudflare.credential.Held;
import dev.stack.cloudflare.credential.IssuedKey;
import dev.stack.cloudflare.credential.Issuer;
import dev.stack.cloudflare.credential.IssuerQuery;
import dev.stack.cloudflare.credential.IssuingType;
import dev.stack.cloudflare.credential.SecretWriter;
import dev.stack.cloudflare.credential.Terms;
import dev.stack.cloudflare.credential.Wanted;
import dev.stack.cloudflare.gateway.GatewayType;
import dev.stack.cloudflare.gateway.part.ModelAliases;
import dev.stack.cloudflare.mint.MintProperties;
import dev.stack.cloudflare.secret.ManagedSecret;
import dev.stack.cloudflare.secret.StoreSecretType;
import dev.stack.cloudflare.store.Stores;
import dev.stack.core.diagnostic.Diagnostics;
import dev.stack.core.mark.Owner;
import dev.stack.core.mark.Ownership;
import dev.stack.core.plan.Action;
import dev.stack.core.plan.Change;
import dev.stack.core.plan.Difference;
import dev.stack.core.plan.Sight;
import dev.stack.core.resource.Resource;
import dev.stack.core.resource.Stack;
import dev.stack.core.resource.Values;
import dev.stack.core.schema.Property;
import dev.stack.core.schema.Shape;
import dev.stack.core.value.Json;
import dev.stack.core.value.Secret;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** An account token that may run gateways. Its value goes straight into a secret, and to the command in {@code deliver}. */
public final class TokenType extends DescribedType implements CloudflareType, IssuingType {
    public static final String NAME = "AiGatewayToken";
    static final Property VERSION = Property.optional(
                    "version",
                    new Shape.Text(1, 20, "[\\w.-]+", "letters, digits, '_', '-' and '.'"),
                    "Any change of it rolls the token.")
            .orElse("1");

    private static final Property SECRET_NAME = Property.required(
            "secretName",
            ManagedSecret.NAME,
            "The secret, with scope `workers`, that gets the token. It is the identity.");

    public static final Property DELIVER = Property.optional(
            "deliver",
            new Shape.ListOf(Shape.TEXT, 1),
            "A command, as a list of words, that gets each new token on standard input. An apply that would run it needs `--allow-commands`.");
    public static final Property BINDING = Property.optional(
                    "binding",
                    new Shape.Text(1, 64, "[A-Za-z_][A-Za-z0-9_]*", "letters, digits and '_', as in a variable's name"),
                    "The name under which `stack outputs --write` binds the token's secret to a Worker.")
            .orElse("CF_AIG_TOKEN");

    private static final Property PERMISSIONS = Property.optional(
            "permissions",
            new Shape.ListOf(Shape.Choice.of(Terms.PERMISSIONS.toArray(String[]::new)), 0),
            "What the token may do beside AI Gateway Run, which it always has. A change issues a new token.");
    private static final Property ROTATE_AFTER = Property.optional(
            "rotateAfter",
            MintProperties.ROTATE_AFTER.shape(),
            "Once the token is older, the plan rolls it. Without this, the token is never due.");
    private static final Property OVERLAP = Property.optional(
            "overlap",
            MintProperties.OVERLAP.shape(),
            "How long the old token stays valid after a roll: by default one hour with `rotateAfter` or `deliver`, and else not at all.");

    /** A state, for a saved plan. */
    private static final String PLACEHOLDER = "no token yet";

    /** The names of the stage's tokens that no secret and no change accounts for. */
    public static List<String> strays(Owner owner, Set<String> secretNames, Account account) {
        Set<String> known = secretNames.stream()
                .map(name -> new TokenIssuer(owner, name).prefix())
                .collect(Collectors.toSet());
        IssuerQuery list = IssuerQuery.list(new TokenIssuer(owner, ""), "");
        return account.result(list).flatMap(ReadResult::found).orElse(List.of()).stream()
                .map(IssuedKey::name)
                .filter(name -> name.startsWith(TokenIssuer.prefixOfStage(owner)) && !known.contains(name))
                .distinct()
                .toList();
    }

    public TokenType() {
        super(
                NAME,
                Held.TOKEN_KIND,
                "An account token with the permission AI Gateway Run, kept in a secret. It reaches every gateway of the account.",
                List.of(
                        StoreSecretType.STORE,
                        SECRET_NAME,
                        VERSION,
                        PERMISSIONS,
                        ROTATE_AFTER,
                        OVERLAP,
                        DELIVER,
                        BINDING),
                List.of("id", "secretName", "secretId"));
    }

    @Override
    public String identity(Resource token) {
        return token.values().text(SECRET_NAME);
    }

    @Override
    public Optional<String> secretName(Resource token) {
        return Optional.of(token.id());
    }

    @Override
    public List<Check> checks() {
        return List.of(
                (token, diagnostics) -> StoreSecretType.checkName(token, SECRET_NAME, diagnostics),
                (token, diagnostics) -> wanted(token)
                        .delivery()
                        .filter(Delivery::isShellLine)
                        .ifPresent(line -> diagnostics.error(
                                token.values().position(DELIVER),
                                "no shell reads 'deliver', so its first item has to be a program's name alone",
                                "Write a list of words, such as [wrangler, secret, put, CF_AIG_TOKEN].")),
                (token, diagnostics) -> MintProperties.checkOverlap(
                        wanted(token).terms(), token.values().position(OVERLAP), diagnostics));
    }

    /** A model alias is called through Workers AI's API. One token of the stack that may do so is enough. */
    @Override
    public void checkAmong(Resource token, List<Resource> all, Diagnostics diagnostics) {
        String needed = Terms.PERMISSIONS.get(0);
        boolean hasAliases = all.stream()
                .anyMatch(other -> other.is(GatewayType.NAME)
                        && !other.values().get(ModelAliases.PROPERTY).isEmpty());
        if (hasAliases
                && all.stream()
                        .noneMatch(other -> other.is(NAME)
                                && Json.texts(other.values().get(PERMISSIONS)).contains(needed))) {
            diagnostics.warn(
                    token.values().position(PERMISSIONS),
                    "the stack declares a model alias, which the token '" + token.address() + "' may not call",
                    "Give the token 'permissions: [" + needed + "]'.");
        }
    }

    @Override
    public Optional<Wanted.Issued> issued(Resource token) {
        return Optional.of(wanted(token));
    }

    @Override
    public Optional<Issuer> issuer(Resource token, Account account) {
        return Optional.of(new TokenIssuer(token.owner(), token.id()));
    }

    @Override
    public Optional<Issuer> issuer(StoredSecret secret, Account account) {
        return secret.ownership().holder().map(owner -> new TokenIssuer(owner, secret.name()));
    }

    @Override
    public Ownership find(Resource token, Account account) {
        return ManagedSecret.find(
                token, Held.TOKEN_KIND, Stores.plannedId(StoreSecretType.storeOf(token), account), account);
    }

    @Override
    public void compare(Resource token, Account account, Difference difference) {
        Credential credential = credential(token, difference.stack(), account);
        Optional<StoredSecret> secret = credential.held().secret();
        List<IssuedKey> tokens = credential.shown().orElseThrow().keys();
        if (secret.isEmpty()) {
            difference.needs(
                    Action.CREATE,
                    tokens.isEmpty() ? "it does not exist" : "its secret is missing, so a new token replaces it");
        }
        Decision decision = credential.plan(difference);
        ManagedSecret managed = managed(token);
        secret.ifPresent(live -> managed.compareScopes(live, difference));
        if (decision.issues() && token.values().has(DELIVER) && account.isSandbox()) {
            difference.warn(
                    "'deliver' runs for real, with a sandbox token that no gateway accepts",
                    "Do not let it write to a Worker or a vault that is in use.");
        }
        boolean awaitsToken = credential.held().marked() == Held.Kind.PLACEHOLDER;
        difference.saw(
                StoredSecret.sight("secret", secret, managed.isWritten(decision), awaitsToken ? PLACEHOLDER : "a token")
                        .passingThrough(secret.isEmpty(), PLACEHOLDER));
        Stream<String> ids = Stream.concat(
                credential.held().get(Facts.ID).stream(), tokens.stream().map(IssuedKey::id));
        difference.saw(Sight.of("tokens", /* restsOn= */ false, ids.distinct().collect(Collectors.joining(" "))));
    }

    @Override
    public Optional<String> attribute(Resource token, String name, Account account) {
        Credential credential = credential(token, Stack.named(token.owner()), account);
        Held held = credential.held();
        return held.get(Facts.ID)
                .filter(id -> !credential.shown().orElseThrow().lacksStored(held))
                .map(id -> switch (name) {
                    case "id" -> id;
                    case "secretId" -> held.secret().orElseThrow().id();
                    default -> token.id();
                });
    }

    @Override
    public void converge(Change change, Session session) {
        Resource token = change.resource();
        if (token == null) {
            CredentialWriter.byMark(change.key(), session).write(SecretWriter::sync);
        } else {
            managed(token)
                    .writer(() -> Stores.ensure(StoreSecretType.storeOf(token), session), session)
                    .write(SecretWriter::sync);
        }
    }

    @Override
    public void delete(String id, Session session) {
        session.secrets().requireRemovalsUnmoved();
        CredentialWriter.revokeBeforeDeletion(Resource.key(NAME, id), session);
        ManagedSecret.delete(id, Held.TOKEN_KIND, session);
    }

    @Override
    public void release(String id, Session session) {
        ManagedSecret.release(id, Held.TOKEN_KIND, session);
    }

    private Credential credential(Resource token, Stack stack, Account account) {
        return new CredentialLookup(this, stack, account)
                .declared(token, StoreSecretType.live(token, account), wanted(token), Binding.STAYS_ON);
    }

    private static ManagedSecret managed(Resource token) {
        return new ManagedSecret(
                token, Held.TOKEN_KIND, Secret.withheld(), List.of("workers"), /* onlyTheseScopes= */ false, Map.of());
    }

    /** Without 'rotateAfter' and 'deliver' there is no overlap, since earlier releases deleted the old token at once. */
    private static Wanted.Issued wanted(Resource token) {
        Values values = token.values();
        List<String> command = Json.texts(values.get(DELIVER));
        Path folder = Path.of(values.position().file().name()).toAbsolutePath().resolveSibling(".");
        Optional<Delivery> delivery = command.isEmpty() ? Optional.empty() : Optional.of(new Delivery(command, folder));
        Optional<Duration> rotateAfter = MintProperties.duration(values.get(ROTATE_AFTER));
        Optional<Duration> overlap = MintProperties.duration(values.get(OVERLAP))
                .or(() -> Optional.of(Terms.USUAL_OVERLAP)
                        .filter(usual -> rotateAfter.isPresent() || delivery.isPresent()))
                .filter(duration -> !duration.isZero());
        String version = values.text(VERSION);
        Set<String> permissions = Set.copyOf(Json.texts(values.get(PERMISSIONS)));
        String digest = delivery.map(Delivery::digest).orElse("");
        Terms terms = new Terms("", rotateAfter, overlap, Optional.empty(), Budget.NONE, version, permissions, digest);
        return new Wanted.Issued(terms, delivery);
    }
}
