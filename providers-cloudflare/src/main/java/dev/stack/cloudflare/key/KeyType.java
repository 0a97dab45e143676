package dev.stack.cloudflare.key;

import dev.stack.cloudflare.account.Account;
import dev.stack.cloudflare.account.CloudflareType;
import dev.stack.cloudflare.account.DescribedType;
import dev.stack.cloudflare.account.Endpoints;
import dev.stack.cloudflare.account.Facts;
import dev.stack.cloudflare.account.ProviderConfig;
import dev.stack.cloudflare.account.Read;
import dev.stack.cloudflare.account.Session;
import dev.stack.cloudflare.account.StoredSecret;
import dev.stack.cloudflare.credential.CredentialStep;
import dev.stack.cloudflare.credential.CredentialWriter;
import dev.stack.cloudflare.credential.Decision;
import dev.stack.cloudflare.credential.Held;
import dev.stack.cloudflare.credential.Issuer;
import dev.stack.cloudflare.credential.IssuingType;
import dev.stack.cloudflare.credential.SecretWriter;
import dev.stack.cloudflare.credential.Wanted;
import dev.stack.cloudflare.gateway.GatewayType;
import dev.stack.cloudflare.mint.MintProperties;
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
public final class KeyType extends DescribedType implements CloudflareType, IssuingType {
    public static final String NAME = ProviderConfig.KEY_TYPE;

    public KeyType() {
        super(
                NAME,
                KeyName.MARK_KIND,
                "A vendor's key: the secret `<gateway>_<provider>_<alias>`, and the provider config that makes the gateway use it.",
                KeyProperties.ALL,
                List.of("url", "alias", "secretName", "secretId", "configId"));
    }

    @Override
    public List<Property> insteadOfValue() {
        return List.of(MintProperties.MINT);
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
                if (key.values().flag(KeyProperties.ENABLED)
                        && soFar.hasRead(Endpoints.configs(name.gateway()))
                        && soFar.secret("", key.id()).isPresent()
                        && name.configIn(soFar).isEmpty()) {
                    // A secret without its config is rare, and a list that lags looks the same.
                    reads.add(Read.unlistedConfigs(name.gateway(), soFar));
                }
            }
        }
        return reads;
    }

    @Override
    public Optional<Wanted.Issued> issued(Resource key) {
        return MintProperties.terms(key).map(terms -> new Wanted.Issued(terms, Optional.empty()));
    }

    @Override
    public Optional<Issuer> issuer(Resource key, Account account) {
        return KeyName.of(key).issuer(key.owner(), account);
    }

    @Override
    public Optional<Issuer> issuer(StoredSecret secret, Account account) {
        return KeyName.of(secret)
                .flatMap(name -> name.issuer(secret.ownership().holder().orElseThrow(), account));
    }

    @Override
    public boolean serves(StoredSecret secret, Account account) {
        return KeyName.configOf(secret, account).isPresent();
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
        Optional<ProviderConfig> config = secret.flatMap(live -> KeyName.configOf(live, account));
        return List.of(
                StoredSecret.sight("secret", secret, /* restsOn= */ true)
                        .alsoIn(Held.in(secret).has(Facts.CONDEMNED), condemned)
                        .passingThrough(condemned),
                KeyPreconditions.ofConfig(config, secret, /* restsOn= */ true).passingThrough(Sight.ABSENT));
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
        if (change.resource() == null) {
            CredentialWriter.byMark(change.key(), session).write(SecretWriter::sync);
            return;
        }
        DeclaredKey key = new DeclaredKey(change.declared(), session.account());
        key.secret()
                .writer(() -> key.ensureStore(session), session)
                .write(secret -> new KeyWriter(key, secret, session).converge());
    }

    @Override
    public void delete(String id, Session session) {
        session.secrets().requireRemovalsUnmoved();
        CredentialWriter.revokeBeforeDeletion(Resource.key(NAME, id), session);
        // Where the secret was deleted by hand, only the file leads to the config that it left behind.
        session.stack().going(/* destroyed= */ false).stream()
                .filter(removed -> removed.is(NAME) && removed.id().equals(id))
                .flatMap(removed -> KeyName.of(removed).configIn(session.account()).stream())
                .filter(config -> session.account().secretsBehind(config).isEmpty())
                .forEach(config -> session.api().delete(config.call()));
        session.ownedSecrets(id, KeyName.MARK_KIND).forEach(secret -> new KeyRemover(secret, session).delete());
    }

    @Override
    public void release(String id, Session session) {
        Decision decision = Decision.of(Resource.key(NAME, id), session);
        if (decision.step(CredentialStep.Discard.class).isPresent()) {
            ManagedSecret.delete(id, KeyName.MARK_KIND, session);
        } else {
            ManagedSecret.release(id, KeyName.MARK_KIND, session);
        }
    }
}
