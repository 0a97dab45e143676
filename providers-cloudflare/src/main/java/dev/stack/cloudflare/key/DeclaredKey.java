package dev.stack.cloudflare.key;

import dev.stack.cloudflare.account.Account;
import dev.stack.cloudflare.account.Facts;
import dev.stack.cloudflare.account.ProviderConfig;
import dev.stack.cloudflare.account.Session;
import dev.stack.cloudflare.account.StoredSecret;
import dev.stack.cloudflare.credential.Binding;
import dev.stack.cloudflare.credential.Credential;
import dev.stack.cloudflare.credential.CredentialLookup;
import dev.stack.cloudflare.credential.Held;
import dev.stack.cloudflare.credential.IssuingType;
import dev.stack.cloudflare.credential.Wanted;
import dev.stack.cloudflare.gateway.ExpectedGateway;
import dev.stack.cloudflare.mint.MintProperties;
import dev.stack.cloudflare.secret.ManagedSecret;
import dev.stack.cloudflare.store.StoreType;
import dev.stack.cloudflare.store.Stores;
import dev.stack.core.resource.Resource;
import dev.stack.core.resource.Stack;
import dev.stack.core.resource.Values;
import dev.stack.core.value.Secret;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** A provider key of the file, beside what the account has of it. */
record DeclaredKey(Resource resource, KeyName name, String storeId, Account account) {

    DeclaredKey(Resource resource, Account account) {
        this(resource, KeyName.of(resource), storeOf(resource, account), account);
    }

    static Stream<DeclaredKey> allOf(Stack stack, Account account) {
        return stack.ofType(KeyType.NAME).stream().map(key -> new DeclaredKey(key, account));
    }

    Values values() {
        return resource.values();
    }

    boolean isCustom() {
        return KeyName.isCustom(resource, account);
    }

    boolean isEnabled() {
        return resource.values().flag(KeyProperties.ENABLED) && !awaitsValue();
    }

    /** An optional key whose value is not at hand, and that has no stored value to serve with. */
    boolean awaitsValue() {
        return resource.lacksOptionalValue()
                && liveConfig().isEmpty()
                && Set.of(Held.Kind.ABSENT, Held.Kind.PLACEHOLDER)
                        .contains(Held.in(liveSecret()).marked());
    }

    String url() {
        return name.url(account, isCustom());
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
        facts.put(Facts.OFF.name(), isEnabled() ? "" : "1");
        Secret value =
                resource.values().has(MintProperties.MINT) ? Secret.withheld() : StructuredValue.stored(resource);
        return new ManagedSecret(
                resource, KeyName.MARK_KIND, value, List.of(ProviderConfig.SCOPE), /* onlyTheseScopes= */ false, facts);
    }

    Credential credential(Stack stack) {
        IssuingType type = (IssuingType) resource.kind();
        Wanted wanted = type.issued(resource)
                .<Wanted>map(issued -> issued)
                .orElseGet(() -> new Wanted.Declared(secret().value(), StructuredValue.equivalents(resource)));
        return new CredentialLookup(type, stack, account).declared(resource, liveSecret(), wanted, binding());
    }

    private Binding binding() {
        Optional<ProviderConfig> config = liveConfig();
        if (config.isEmpty()) {
            return isEnabled() ? Binding.BIND : Binding.STAYS_OFF;
        }
        if (!isEnabled()) {
            return Binding.UNBIND;
        }
        boolean pointsToIt = liveSecret().filter(config.get()::pointsTo).isPresent();
        return pointsToIt && settings().matches(config.get()) ? Binding.STAYS_ON : Binding.REBIND;
    }

    String ensureStore(Session session) {
        return storeId.equals(StoreType.NOT_YET) ? Stores.ensure(null, session) : storeId;
    }

    Optional<StoredSecret> liveSecret() {
        return account.secret(storeId(), name.secretName());
    }

    Optional<ProviderConfig> liveConfig() {
        return name.configIn(account);
    }

    /** The provider's default configs, where this key is to become its default. */
    List<ProviderConfig> formerDefaults() {
        boolean isDefaultAlready = liveConfig().map(ProviderConfig::isDefault).orElse(false);
        if (!isEnabled() || !settings().isDefault() || isDefaultAlready) {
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
