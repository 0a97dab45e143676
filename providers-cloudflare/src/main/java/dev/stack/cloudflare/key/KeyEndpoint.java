package dev.stack.cloudflare.key;

import dev.stack.cloudflare.account.Account;
import dev.stack.cloudflare.account.ProviderConfig;
import dev.stack.core.resource.Stack;
import java.util.List;

/** How an application reaches a key. */
public record KeyEndpoint(String address, String url, String alias) {

    /** One for each key of the stack that is in service once the stack is applied. */
    public static List<KeyEndpoint> of(Stack stack, Account account) {
        return DeclaredKey.allOf(stack, account)
                .filter(key -> key.isEnabled() && stack.covers(key.resource()))
                .map(key -> new KeyEndpoint(
                        key.resource().address(), key.url(), key.name().alias()))
                .toList();
    }

    /** Whether a request must name the alias to get this key. */
    public boolean needsAliasHeader() {
        return !alias.equals(ProviderConfig.DEFAULT_ALIAS);
    }
}
