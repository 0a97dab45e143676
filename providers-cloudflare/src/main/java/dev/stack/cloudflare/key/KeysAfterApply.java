package dev.stack.cloudflare.key;

import dev.stack.cloudflare.account.Account;
import dev.stack.cloudflare.account.ProviderConfig;
import dev.stack.cloudflare.account.StoredSecret;
import dev.stack.cloudflare.gateway.GatewayWarnings;
import dev.stack.core.mark.Mark;
import dev.stack.core.resource.Resource;
import dev.stack.core.resource.Stack;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The keys that gateways will have once a stage is applied: its own, and those that others keep there. */
public record KeysAfterApply(Stack stack, Account account) {
    public List<GatewayWarnings.Key> on(String gateway) {
        List<GatewayWarnings.Key> keys = new ArrayList<>();
        Set<KeyName> declared = new HashSet<>();
        for (Resource key : stack.ofType(KeyType.NAME)) {
            if (KeyName.gatewayOf(key).id().equals(gateway)) {
                KeyName name = KeyName.of(key);
                declared.add(name);
                if (key.values().flag(KeyProperties.ENABLED)) {
                    keys.add(serving(name, KeyName.isCustom(key, account)));
                }
            }
        }
        for (ProviderConfig config : account.configs(gateway)) {
            KeyName name = new KeyName(gateway, config.provider(), config.alias());
            if (!declared.contains(name)
                    && account.secretsBehind(config).stream().anyMatch(this::stays)) {
                keys.add(serving(name, name.isCustomIn(account)));
            }
        }
        return keys;
    }

    private boolean stays(StoredSecret undeclared) {
        return !(undeclared.ownership() instanceof Mark mark
                && mark.belongsTo(stack.owner())
                && !mark.lifecycle().retain());
    }

    private static GatewayWarnings.Key serving(KeyName name, boolean custom) {
        return new GatewayWarnings.Key(
                (custom ? ProviderConfig.CUSTOM_PREFIX : "") + name.provider(), name.hasDefaultAlias());
    }
}
