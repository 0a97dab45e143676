package dev.stack.cloudflare.token;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.cloudflare.account.Account;
import dev.stack.cloudflare.account.CloudflareType;
import dev.stack.cloudflare.account.Read;
import dev.stack.cloudflare.account.Session;
import dev.stack.cloudflare.account.StoredSecret;
import dev.stack.cloudflare.secret.ManagedSecret;
import dev.stack.cloudflare.secret.StoreSecretType;
import dev.stack.cloudflare.store.Stores;
import dev.stack.core.mark.Owner;
import dev.stack.core.mark.Ownership;
import dev.stack.core.plan.Change;
import dev.stack.core.plan.Difference;
import dev.stack.core.resource.Resource;
import dev.stack.core.resource.Stack;
import dev.stack.core.schema.Property;
import dev.stack.core.schema.Shape;
import dev.stack.core.value.Json;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** An account token that may only run gateways. Its value goes straight into a secret, and nowhere else. */
public final class TokenType implements CloudflareType {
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

    /** By name, and by the id in the mark in case the token was renamed by hand. */
    static List<JsonNode> tokensOf(Owner owner, String secretName, String markedId, Account account) {
        String name = Tokens.nameFor(owner, secretName);
        return account.rows(Tokens.LIST).stream()
                .filter(token -> Json.text(token, "name").equals(name)
                        || Json.text(token, "id").equals(markedId))
                .toList();
    }

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public String description() {
        return "An account token with only the permission AI Gateway Run, kept in a secret. It reaches every gateway of the account.";
    }

    @Override
    public List<Property> properties() {
        return List.of(StoreSecretType.STORE, SECRET_NAME, VERSION, DELIVER, BINDING);
    }

    @Override
    public List<String> attributes() {
        return List.of("id", "secretName", "secretId");
    }

    @Override
    public String markKind() {
        return DeclaredToken.KIND;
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
        return List.of((token, diagnostics) -> StoreSecretType.checkName(token, SECRET_NAME, diagnostics));
    }

    /** Tokens need a permission of their own, so they are read only by a stage that has one. */
    @Override
    public List<Read> reads(Stack stack, Account soFar) {
        boolean concerned = !stack.ofType(NAME).isEmpty()
                || stack.directives().removed().stream().anyMatch(removed -> removed.is(NAME))
                || holdings(soFar).stream()
                        .anyMatch(holding -> holding.ownership().belongsTo(stack.owner()));
        // After the secrets, so that a mark never names a token that another run made since the list was read.
        if (!concerned || !soFar.hasAllSecrets()) {
            return List.of();
        }
        List<Read> reads = new ArrayList<>(List.of(new Read(Tokens.LIST, Tokens::list)));
        for (Resource token : stack.ofType(NAME)) {
            soFar.secretsNamed(token.id())
                    .forEach(secret -> reads.addAll(Tokens.unlisted(soFar, secret.fact(DeclaredToken.TOKEN_FACT))));
        }
        return reads;
    }

    @Override
    public Ownership find(Resource token, Account account) {
        return ManagedSecret.find(
                token, DeclaredToken.KIND, Stores.plannedId(StoreSecretType.storeOf(token), account), account);
    }

    @Override
    public void compare(Resource token, Account account, Difference difference) {
        new DeclaredToken(token, account).compare(difference);
    }

    @Override
    public void compareRemoval(String id, Account account, Difference difference) {
        ManagedSecret.compareRemoval(id, account, difference);
    }

    @Override
    public Optional<String> attribute(Resource resource, String name, Account account) {
        DeclaredToken token = new DeclaredToken(resource, account);
        return token.current()
                .flatMap(live -> token.secret().map(secret -> switch (name) {
                    case "id" -> Json.text(live, "id");
                    case "secretId" -> secret.id();
                    default -> secret.name();
                }));
    }

    @Override
    public void converge(Change change, Session session) {
        new TokenWriter(new DeclaredToken(change.declared(), session.account()), session).converge();
    }

    @Override
    public void delete(String id, Session session) {
        session.secrets().requireRemovalsUnmoved();
        List<StoredSecret> secrets = session.ownedSecrets(id, DeclaredToken.KIND);
        Set<String> ids = new LinkedHashSet<>();
        secrets.forEach(secret -> ids.add(secret.fact(DeclaredToken.TOKEN_FACT)));
        tokensOf(session.stack().owner(), id, "", session.account()).forEach(token -> ids.add(Json.text(token, "id")));
        ids.remove("");
        ids.forEach(new Tokens(session.api())::delete);
        secrets.forEach(secret -> session.api().delete(secret.call()));
    }

    @Override
    public void release(String id, Session session) {
        ManagedSecret.release(id, DeclaredToken.KIND, session);
    }
}
