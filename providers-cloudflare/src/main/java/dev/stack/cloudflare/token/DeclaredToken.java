package dev.stack.cloudflare.token;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.LongNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.stack.cloudflare.account.Account;
import dev.stack.cloudflare.account.CopiedMarks;
import dev.stack.cloudflare.account.Rows;
import dev.stack.cloudflare.account.StoredSecret;
import dev.stack.cloudflare.secret.ManagedSecret;
import dev.stack.cloudflare.secret.StoreSecretType;
import dev.stack.core.mark.Mark;
import dev.stack.core.plan.Action;
import dev.stack.core.plan.Difference;
import dev.stack.core.plan.Sight;
import dev.stack.core.resource.Resource;
import dev.stack.core.value.Json;
import dev.stack.core.value.Secret;
import java.time.Instant;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/**
 * A gateway token of the file, beside what the account has of it. The secret's mark names the token whose value it
 * holds. Every other token with our name is what a roll, a failure or a race left behind.
 */
record DeclaredToken(Resource resource, Account account) {
    static final String KIND = "token";
    static final String TOKEN_FACT = CopiedMarks.TOKEN_FACT;

    /** A state, for a saved plan. */
    private static final String PLACEHOLDER = "no token yet";

    static final String VERSION_FACT = "v";
    static final String SCOPE = "workers";

    Optional<StoredSecret> secret() {
        return StoreSecretType.live(resource, account);
    }

    /** The token whose value the secret holds. */
    Optional<JsonNode> current() {
        return Tokens.known(account, fact(TOKEN_FACT)).stream()
                .filter(token -> Json.text(token, "id").equals(fact(TOKEN_FACT)))
                .findFirst();
    }

    void compare(Difference difference) {
        Optional<StoredSecret> secret = secret();
        if (secret.isEmpty()) {
            difference.needs(
                    Action.CREATE,
                    ours().isEmpty() ? "it does not exist" : "its secret is missing, so a new token replaces it");
        } else if (current().isEmpty()) {
            difference.needs(Action.ROTATE, "the secret holds no live token, so one is issued");
        } else if (!Tokens.isSound(current().get())) {
            difference.needs(
                    Action.RECREATE, "the token is not active or has other permissions, so a new one replaces it");
        } else if (needsValue()) {
            difference.needs(Action.ROTATE, "its version changed, so a new token replaces it");
        }
        if (secret.isPresent()
                && secret.get().mark(KIND).isEmpty()
                && difference.stack().directives().withoutValues()) {
            difference.obstruct(
                    "adopting a token issues a new one over the stored value, and secrets are left out",
                    "Adopt it without --without-secrets, for example with --target " + resource.address() + ".");
        }
        if (needsValue()) {
            difference.sensitiveField("value");
            difference.tree(
                    TokenType.VERSION.name(),
                    fact(VERSION_FACT).isEmpty() ? MissingNode.getInstance() : TextNode.valueOf(fact(VERSION_FACT)),
                    TextNode.valueOf(version()));
        } else if (secret.orElseThrow().isEditedByHand() || isModifiedByHand()) {
            difference.warn(
                    "the token or its secret was modified by hand, so the two may no longer match",
                    "Change 'version' to roll it.");
        }
        if (secret.isPresent() && secret.get().lacksScope(SCOPE)) {
            difference.field("scopes", Json.array(secret.get().scopes()), Json.array(scopes(secret.get())));
            difference.needs(Action.UPDATE, "the secret's scopes differ");
        }
        boolean awaitsToken = secret.flatMap(live -> live.mark(KIND)).isPresent()
                && fact(TOKEN_FACT).isEmpty();
        difference.saw(
                StoredSecret.sight("secret", secret, needsValue() || needsMark(), awaitsToken ? PLACEHOLDER : "a token")
                        .passingThrough(secret.isEmpty(), PLACEHOLDER));
        difference.saw(Sight.of("tokens", false, String.join(" ", ids())));
        long spare = ours().stream()
                .filter(token -> !Json.text(token, "id").equals(fact(TOKEN_FACT)))
                .count();
        if (spare > 0 && current().isPresent()) {
            difference.field("duplicates", LongNode.valueOf(spare), LongNode.valueOf(0));
            difference.needs(
                    Action.UPDATE, "duplicates of the token are deleted", "earlier runs left spare tokens behind");
        }
    }

    boolean needsValue() {
        return current().filter(Tokens::isSound).isEmpty()
                || !fact(VERSION_FACT).equals(version());
    }

    private boolean isModifiedByHand() {
        Optional<Instant> modified = current().flatMap(token -> Rows.time(Json.text(token, "modified_on")));
        Optional<Mark> mark = secret().flatMap(secret -> secret.mark(KIND));
        return modified.isPresent() && mark.isPresent() && StoredSecret.isLongAfter(modified.get(), mark.get());
    }

    boolean needsMark() {
        return secret().filter(live -> live.lacksScope(SCOPE)
                        || live.mark(KIND)
                                .filter(mark -> mark.lifecycle().sameAs(resource.lifecycle()))
                                .isEmpty())
                .isPresent();
    }

    /** Its secret, whose value no file declares. */
    ManagedSecret managed() {
        return new ManagedSecret(resource, KIND, Secret.withheld(), List.of(SCOPE), false, Map.of(), true);
    }

    private List<JsonNode> ours() {
        return TokenType.tokensOf(resource.owner(), resource.id(), fact(TOKEN_FACT), account);
    }

    /** The ids of all our tokens that the plan knows of, with the marked one even if no list showed it. */
    Set<String> ids() {
        Set<String> ids = new LinkedHashSet<>(List.of(fact(TOKEN_FACT)));
        ours().forEach(token -> ids.add(Json.text(token, "id")));
        ids.remove("");
        return ids;
    }

    private String fact(String name) {
        return secret().flatMap(secret -> secret.mark(KIND))
                .map(mark -> mark.fact(name))
                .orElse("");
    }

    String version() {
        return resource.values().text(TokenType.VERSION);
    }

    private static Set<String> scopes(StoredSecret secret) {
        Set<String> scopes = new TreeSet<>(secret.scopes());
        scopes.add(SCOPE);
        return scopes;
    }
}
