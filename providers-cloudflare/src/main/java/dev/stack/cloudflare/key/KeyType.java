package dev.stack.cloudflare.key;

import dev.stack.cloudflare.account.Account;
import dev.stack.cloudflare.account.CloudflareType;
import dev.stack.cloudflare.account.Endpoints;
import dev.stack.cloudflare.account.ProviderConfig;
import dev.stack.cloudflare.account.Read;
import dev.stack.cloudflare.account.Session;
import dev.stack.cloudflare.account.StoredSecret;
import dev.stack.cloudflare.gateway.GatewayType;
import dev.stack.cloudflare.mint.MintMark;
import dev.stack.cloudflare.mint.MintTerms;
import dev.stack.cloudflare.mint.RotationPolicy;
import dev.stack.cloudflare.mint.VendorDiff;
import dev.stack.cloudflare.mint.VendorWriter;
import dev.stack.cloudflare.secret.ManagedSecret;
import dev.stack.cloudflare.secret.Notes;
import dev.stack.core.diagnostic.Diagnostics;
import dev.stack.core.mark.Mark;
import dev.stack.core.mark.Ownership;
import dev.stack.core.plan.Change;
import dev.stack.core.plan.Difference;
import dev.stack.core.plan.Sight;
import dev.stack.core.resource.Resource;
import dev.stack.core.resource.Stack;
import dev.stack.core.schema.Property;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** A vendor's key, stored for a gateway to use. */
public final class KeyType implements CloudflareType {
    public static final String NAME = ProviderConfig.KEY_TYPE;

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public String description() {
        return "A vendor's key: the secret `<gateway>_<provider>_<alias>`, and the provider config that makes the gateway use it.";
    }

    @Override
    public List<Property> properties() {
        return KeyProperties.ALL;
    }

    @Override
    public List<Property> insteadOfValue() {
        return List.of(MintTerms.PROPERTY);
    }

    @Override
    public List<String> attributes() {
        return List.of("url", "alias", "secretName", "secretId", "configId");
    }

    @Override
    public String markKind() {
        return KeyName.MARK_KIND;
    }

    @Override
    public boolean holdsValue() {
        return true;
    }

    @Override
    public String identity(Resource key) {
        return KeyName.of(key).secretName();
    }

    @Override
    public Optional<String> secretName(Resource key) {
        return Optional.of(key.id());
    }

    @Override
    public List<Check> checks() {
        return List.of(
                KeyChecks::secretName,
                KeyChecks::valueOrMint,
                KeyChecks::rateLimit,
                StructuredValue::check,
                KeyChecks::slug,
                (key, diagnostics) -> Notes.check(key, ManagedSecret.COMMENT, diagnostics));
    }

    @Override
    public void checkTogether(List<Resource> keys, Diagnostics diagnostics) {
        KeyChecks.defaults(keys, diagnostics);
    }

    @Override
    public List<Read> reads(Stack stack, Account soFar) {
        Set<String> gateways = new LinkedHashSet<>();

        // A key that has lost its mark may still serve from a gateway of ours.
        stack.ofType(GatewayType.NAME).forEach(gateway -> gateways.add(gateway.id()));
        gateways.addAll(KeyName.gatewaysUsedBy(stack.owner(), soFar));
        gateways.retainAll(soFar.gatewayIds());
        List<Read> reads = new ArrayList<>(gateways.stream().map(Read::configs).toList());
        if (soFar.hasAllSecrets()) {
            for (Resource key : stack.ofType(NAME)) {
                KeyName name = KeyName.of(key);
                RotationPolicy.of(
                                stack.owner(),
                                key.id(),
                                name.provider(),
                                name.alias(),
                                MintTerms.of(key),
                                soFar.secret("", key.id()),
                                soFar)
                        .ifPresent(minting -> reads.addAll(minting.reads()));
                if (key.values().flag(KeyProperties.ENABLED)
                        && soFar.hasRead(Endpoints.configs(name.gateway()))
                        && soFar.secret("", key.id()).isPresent()
                        && name.configIn(soFar).isEmpty()) {
                    // A secret without its config is rare, and a list that lags looks the same.
                    reads.add(Read.unlistedConfigs(name.gateway(), soFar));
                }
            }
            soFar.secrets().stream()
                    .filter(secret -> secret.ownership().belongsTo(stack.owner()))
                    .forEach(secret -> minting(secret, soFar).ifPresent(minting -> reads.addAll(minting.reads())));
        }
        return reads;
    }

    /** By its mark alone. */
    private static Optional<RotationPolicy> minting(StoredSecret secret, Account account) {
        return MintMark.of(Optional.of(secret)).projects().isEmpty()
                ? Optional.empty()
                : KeyName.of(secret)
                        .flatMap(name -> RotationPolicy.of(
                                secret.ownership().holder().orElseThrow(),
                                secret.name(),
                                name.provider(),
                                name.alias(),
                                Optional.empty(),
                                Optional.of(secret),
                                account));
    }

    @Override
    public Ownership find(Resource resource, Account account) {
        DeclaredKey key = new DeclaredKey(resource, account);
        Ownership own = ManagedSecret.find(resource, KeyName.MARK_KIND, key.storeId(), account);
        if (own instanceof Mark mark
                && mark.belongsTo(resource.owner())
                && !mark.facts().entrySet().containsAll(key.name().facts().entrySet())) {
            throw ManagedSecret.takenByAnother(resource);
        }
        Optional<Ownership> stranger = key.strangerBehindConfig().map(StoredSecret::ownership);
        boolean foreign =
                own instanceof Ownership.Newer || (own.holder().isPresent() && !own.belongsTo(resource.owner()));
        if (foreign || stranger.isEmpty()) {
            return own;
        }
        // A config belongs to whoever has the secret behind it.
        return stranger.get().belongsTo(resource.owner()) ? Ownership.Nobody.UNMARKED : stranger.get();
    }

    @Override
    public void compare(Resource key, Account account, Difference difference) {
        new KeyDiff(new DeclaredKey(key, account), difference).compare();
    }

    @Override
    public List<Sight> look(String id, Account account) {
        Optional<StoredSecret> secret = account.secret("", id);
        String condemned = "about to be revoked " + secret.map(StoredSecret::id).orElse("");
        Optional<ProviderConfig> config = secret.flatMap(KeyName::of).flatMap(name -> name.configIn(account));
        return List.of(
                StoredSecret.sight("secret", secret, true)
                        .alsoIn(MintMark.of(secret).isCondemned(), condemned)
                        .passingThrough(true, condemned),
                KeyPreconditions.ofConfig(config, secret, true).passingThrough(true, Sight.ABSENT));
    }

    @Override
    public void compareRemoval(String id, Account account, Difference difference) {
        ManagedSecret.compareRemoval(id, account, difference);
        account.secret("", id)
                .flatMap(secret -> minting(secret, account))
                .or(() -> OrphanedKeys.minting(id, difference.stack(), account))
                .ifPresent(minting -> new VendorDiff(minting, difference).compareRemoval());
    }

    @Override
    public void compareRelease(String id, Account account, Difference difference) {
        account.secret("", id)
                .flatMap(secret -> minting(secret, account))
                .ifPresent(minting -> new VendorDiff(minting, difference).compareRelease());
    }

    @Override
    public Optional<String> attribute(Resource resource, String name, Account account) {
        DeclaredKey key = new DeclaredKey(resource, account);
        return key.liveSecret().flatMap(secret -> switch (name) {
            case "url" -> Optional.of(key.url());
            case "alias" -> Optional.of(key.name().alias());
            case "secretName" -> Optional.of(secret.name());
            case "secretId" -> Optional.of(secret.id());
            default -> key.isEnabled() ? key.liveConfig().map(ProviderConfig::id) : Optional.of("");
        });
    }

    @Override
    public void converge(Change change, Session session) {
        DeclaredKey key = new DeclaredKey(change.declared(), session.account());
        key.minting()
                .ifPresentOrElse(
                        minting -> new MintWriter(change, key, minting, session).converge(),
                        () -> new KeyWriter(key, key.secret(), session).converge(key.liveSecret()));
    }

    @Override
    public void delete(String id, Session session) {
        session.secrets().requireRemovalsUnmoved();
        OrphanedKeys.minting(id, session.stack(), session.account())
                .ifPresent(minting -> new VendorWriter(minting, session).revokeAll());
        for (StoredSecret secret : session.ownedSecrets(id, KeyName.MARK_KIND)) {
            // First, since the mark that leads to the vendor's keys may go with the config.
            minting(secret, session.account()).ifPresent(minting -> {
                VendorWriter vendor = new VendorWriter(minting, session);
                vendor.condemn(secret);
                vendor.revokeAll();
            });
            KeyRemover.delete(secret, session);
        }
    }

    @Override
    public void release(String id, Session session) {
        ManagedSecret.release(id, KeyName.MARK_KIND, session);
    }
}
