package dev.stack.cloudflare.key;

import dev.stack.cloudflare.account.Account;
import dev.stack.cloudflare.account.ProviderConfig;
import dev.stack.cloudflare.account.StoredSecret;
import dev.stack.core.mark.Mark;
import dev.stack.core.resource.Resource;
import dev.stack.core.resource.Stack;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** The keys that gateways will have once a stage is applied: its own, and those that others keep there. */
public record KeysAfterApply(Stack stack, Account account) {
    /** The aliases of the enabled keys, by provider as a URL names it. */
    public Map<String, Set<String>> on(String gateway) {
        Map<String, Set<String>> keys = new HashMap<>();
        Set<KeyName> declared = new HashSet<>();
        for (Resource key : stack.ofType(KeyType.NAME)) {
            if (KeyName.gatewayOf(key).id().equals(gateway)) {
                KeyName name = KeyName.of(key);
                declared.add(name);
                if (key.values().flag(KeyProperties.ENABLED)) {
                    add(keys, name, KeyName.isCustom(key, account));
                }
            }
        }
        for (ProviderConfig config : account.configs(gateway)) {
            KeyName name = new KeyName(gateway, config.provider(), config.alias());
            if (!declared.contains(name)
                    && account.secretsBehind(config).stream().anyMatch(this::stays)) {
                add(keys, name, name.isCustomIn(account));
            }
        }
        return keys;
    }

    private boolean stays(StoredSecret undeclared) {
        return !(undeclared.ownership() instanceof Mark mark
                && mark.belongsTo(stack.owner())
                && !mark.lifecycle().retain());
    }

    private static void add(Map<String, Set<String>> keys, KeyName name, boolean custom) {
        String provider = (custom ? ProviderConfig.CUSTOM_PREFIX : "") + name.provider();
        keys.computeIfAbsent(provider, first -> new HashSet<>()).add(name.alias());
    }
}
