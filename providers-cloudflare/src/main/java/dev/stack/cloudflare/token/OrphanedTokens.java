package dev.stack.cloudflare.token;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.cloudflare.account.Account;
import dev.stack.cloudflare.account.Read;
import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.plan.Change;
import dev.stack.core.plan.Holding;
import dev.stack.core.resource.Resource;
import dev.stack.core.resource.Stack;
import dev.stack.core.value.Json;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Tokens whose secret, and with it their mark, was deleted by hand. Only their name still ties them to a stage. */
public final class OrphanedTokens {
    private OrphanedTokens() {}

    /** For a destroy that would not otherwise read the tokens, and so may lack the permission. */
    public static List<Read> reads(Stack stack, List<Read> others, Account soFar) {
        boolean needed = soFar.hasAllSecrets()
                && !withoutSecret(stack.ofType(TokenType.NAME), soFar).isEmpty()
                && others.stream().noneMatch(read -> read.call().path().equals(Tokens.LIST.path()));
        return !needed ? List.of() : List.of(new Read(Tokens.LIST, Tokens::list).ifAvailable());
    }

    /** Those that are provably ours: the file declares them, and wants them gone. */
    public static List<Holding> holdings(List<Resource> going, Account account) {
        return withoutSecret(going, account).stream()
                .filter(token -> !token.lifecycle().retain()
                        && !TokenType.tokensOf(token.owner(), token.id(), "", account)
                                .isEmpty())
                .map(token -> Holding.ofLostMark(token, DeclaredToken.KIND))
                .toList();
    }

    /** Names the others. */
    public static List<Diagnostic> warnings(Stack stack, List<Change> changes, Account account) {
        List<Diagnostic> warnings = new ArrayList<>();
        if (account.couldNotRead(Tokens.LIST)) {
            withoutSecret(stack.ofType(TokenType.NAME), account)
                    .forEach(token -> warnings.add(Diagnostic.warning(
                            "the account's tokens cannot be listed, so the token '"
                                    + Tokens.nameFor(stack.owner(), token.id()) + "' is left if it exists",
                            "Look for it in the dashboard.")));
        }
        if (account.rows(Tokens.LIST).isEmpty()) {
            return warnings;
        }
        Set<String> accountedFor = new HashSet<>();
        account.secrets().forEach(secret -> accountedFor.add(Tokens.nameFor(stack.owner(), secret.name())));
        changes.forEach(change -> accountedFor.add(Tokens.nameFor(stack.owner(), change.id())));
        for (JsonNode token : account.rows(Tokens.LIST)) {
            String name = Json.text(token, "name");
            if (name.startsWith(Tokens.prefixFor(stack.owner())) && accountedFor.add(name)) {
                warnings.add(Diagnostic.warning(
                        "the token '" + name + "' has lost its secret, and is left",
                        "Delete it in the dashboard, unless something still uses it."));
            }
        }
        return warnings;
    }

    private static List<Resource> withoutSecret(List<Resource> resources, Account account) {
        return resources.stream()
                .filter(resource -> resource.is(TokenType.NAME)
                        && account.secretsNamed(resource.id()).isEmpty())
                .toList();
    }
}
