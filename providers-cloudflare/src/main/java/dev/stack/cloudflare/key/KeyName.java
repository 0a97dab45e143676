package dev.stack.cloudflare.key;

import dev.stack.cloudflare.account.Account;
import dev.stack.cloudflare.account.CopiedMarks;
import dev.stack.cloudflare.account.ProviderConfig;
import dev.stack.cloudflare.account.ProviderSlugs;
import dev.stack.cloudflare.account.StoredSecret;
import dev.stack.cloudflare.credential.Issuer;
import dev.stack.cloudflare.customprovider.CustomProviderType;
import dev.stack.cloudflare.mint.Minter;
import dev.stack.core.mark.Owner;
import dev.stack.core.resource.Resource;
import dev.stack.core.resource.Values;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The identity of a provider key. */
public record KeyName(String gateway, String provider, String alias) {
    public static final String MARK_KIND = CopiedMarks.KEY_KIND;

    public static KeyName of(Resource key) {
        Values values = key.values();
        String gateway = gatewayOf(key).id();
        String provider =
                values.target(KeyProperties.PROVIDER).map(Resource::id).orElse(values.text(KeyProperties.PROVIDER));
        return new KeyName(gateway, provider, values.text(KeyProperties.ALIAS));
    }

    /** Empty unless the secret carries the mark of a key. */
    public static Optional<KeyName> of(StoredSecret secret) {
        return secret.mark(MARK_KIND)
                .map(mark -> CopiedMarks.partsOf(secret.name(), mark))
                .filter(parts -> !parts.isEmpty())
                .map(parts -> new KeyName(parts.get(0), parts.get(1), parts.get(2)));
    }

    /** The config of the key whose mark the secret carries. */
    static Optional<ProviderConfig> configOf(StoredSecret secret, Account account) {
        return of(secret).flatMap(name -> name.configIn(account));
    }

    /** The gateways on which the marks show keys of this owner. */
    public static List<String> gatewaysUsedBy(Owner owner, Account account) {
        return account.secrets().stream()
                .filter(secret -> secret.ownership().belongsTo(owner))
                .flatMap(secret -> of(secret).map(KeyName::gateway).stream())
                .toList();
    }

    public static boolean isCustom(Resource key, Account account) {
        return key.values().target(KeyProperties.PROVIDER).isPresent() || of(key).isCustomIn(account);
    }

    public static Resource gatewayOf(Resource key) {
        return key.values().target(KeyProperties.GATEWAY).orElseThrow();
    }

    public String secretName() {
        return ProviderConfig.secretName(gateway, provider, alias);
    }

    public boolean hasDefaultAlias() {
        return alias.equals(ProviderConfig.DEFAULT_ALIAS);
    }

    public Optional<ProviderConfig> configIn(List<ProviderConfig> configs) {
        return configs.stream()
                .filter(config ->
                        config.provider().equals(provider) && config.alias().equals(alias))
                .findFirst();
    }

    public Optional<ProviderConfig> configIn(Account account) {
        return configIn(account.configs(gateway));
    }

    /** Whether the slug can only mean one of the account's custom providers. Anyone may give one a vendor's slug. */
    public boolean isCustomIn(Account account) {
        return !ProviderSlugs.BUILT_IN.contains(provider) && CustomProviderType.isLive(provider, account);
    }

    /** Where an application sends its requests for this provider. */
    public String url(Account account, boolean custom) {
        return account.gatewayUrl(gateway) + "/" + (custom ? ProviderConfig.CUSTOM_PREFIX : "") + provider;
    }

    /** Empty for a provider at which stack cannot mint. */
    Optional<Issuer> issuer(Owner owner, Account account) {
        return Minter.of(provider, account.id(), owner, secretName(), alias);
    }

    Map<String, String> facts() {
        return Map.of(CopiedMarks.LENGTHS_FACT, gateway.length() + "." + provider.length());
    }
}
