package dev.stack.cloudflare.key;

import dev.stack.cloudflare.account.Account;
import dev.stack.cloudflare.account.ProviderConfig;
import dev.stack.cloudflare.account.Session;
import dev.stack.cloudflare.account.StoredSecret;
import dev.stack.cloudflare.gateway.ExpectedGateway;
import dev.stack.cloudflare.mint.MintMark;
import dev.stack.cloudflare.mint.MintTerms;
import dev.stack.cloudflare.mint.RotationPolicy;
import dev.stack.cloudflare.secret.ManagedSecret;
import dev.stack.cloudflare.secret.MarkText;
import dev.stack.cloudflare.store.StoreType;
import dev.stack.cloudflare.store.Stores;
import dev.stack.core.resource.Resource;
import dev.stack.core.value.Secret;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A provider key of the file, beside what the account has of it. */
record DeclaredKey(Resource resource, KeyName name, String storeId, Account account) {

    DeclaredKey(Resource resource, Account account) {
        this(resource, KeyName.of(resource), storeOf(resource, account), account);
    }

    Resource gateway() {
        return KeyName.gatewayOf(resource);
    }

    boolean isEnabled() {
        return resource.values().flag(KeyProperties.ENABLED);
    }

    String url() {
        return name.url(account, KeyName.isCustom(resource, account));
    }

    ConfigSettings settings() {
        return ConfigSettings.of(resource);
    }

    /** The key's own store, or else the one that its gateway has once the plan is applied; "" where there is neither. */
    private static String storeOf(Resource resource, Account account) {
        return resource.values()
                .target(KeyProperties.STORE)
                .map(store -> Stores.plannedId(store, account))
                .orElseGet(() -> ExpectedGateway.storeOf(KeyName.gatewayOf(resource), account));
    }

    ManagedSecret secret() {
        Map<String, String> facts = new HashMap<>(name.facts());
        facts.put(MarkText.OFF_FACT, isEnabled() ? "" : "1");

        boolean mints = resource.values().has(MintTerms.PROPERTY);
        Secret value = mints ? Secret.withheld() : StructuredValue.stored(resource);
        if (value.isKnown()) {
            facts.putAll(MintMark.of(liveSecret()).retiring());
        }
        return new ManagedSecret(
                resource, KeyName.MARK_KIND, value, List.of(ProviderConfig.SCOPE), false, facts, mints);
    }

    String ensureStore(Session session) {
        return storeId.equals(StoreType.NOT_YET) ? Stores.ensure(null, session) : storeId;
    }

    /** Empty for a key that neither is nor was minted. */
    Optional<RotationPolicy> minting() {
        return RotationPolicy.of(
                resource.owner(),
                name.secretName(),
                name.provider(),
                name.alias(),
                MintTerms.of(resource),
                liveSecret(),
                account);
    }

    Optional<StoredSecret> liveSecret() {
        return account.secret(storeId(), name.secretName());
    }

    Optional<ProviderConfig> liveConfig() {
        return name.configIn(account);
    }

    /** The provider's default configs, where this key is to become its default. */
    List<ProviderConfig> formerDefaults() {
        if (!isEnabled()
                || !settings().isDefault()
                || liveConfig().filter(ProviderConfig::isDefault).isPresent()) {
            return List.of();
        }
        return account.configs(name.gateway()).stream()
                .filter(other -> other.isDefault() && other.provider().equals(name.provider()))
                .toList();
    }

    /** The secret that the live config points to, where that is a live one other than the key's own. */
    Optional<StoredSecret> strangerBehindConfig() {
        String own = liveSecret().map(StoredSecret::id).orElse("");
        return liveConfig()
                .flatMap(config -> account.secretWithId(config.secretId()))
                .filter(secret -> !secret.id().equals(own));
    }
}
