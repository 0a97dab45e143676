package dev.stack.cloudflare.mint;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.stack.cloudflare.account.Facts;
import dev.stack.cloudflare.api.Api;
import dev.stack.cloudflare.api.Vendor;
import dev.stack.cloudflare.credential.IssuedKey;
import dev.stack.cloudflare.credential.Issuer;
import dev.stack.cloudflare.credential.IssuerFailure;
import dev.stack.cloudflare.credential.Revoker;
import dev.stack.cloudflare.credential.Terms;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.mark.Owner;
import java.time.Duration;
import java.time.Instant;
import java.util.Locale;
import java.util.Optional;
import java.util.UUID;

/** A vendor as the issuer of one provider key. A further vendor is one subclass, and one case in {@link #of}. */
public abstract sealed class Minter implements Issuer permits OpenAiMinter, OpenRouterMinter {
    /** With the rest of a name, 64 characters: the lowest limit that anyone reports. */
    private static final int READABLE = 43;

    private static final int OF_ACCOUNT = 6;
    private static final int OF_HASH = 10;

    private final Vendor vendor;
    private final String prefix;

    Minter(Vendor vendor, String prefix) {
        this.vendor = vendor;
        this.prefix = prefix;
    }

    /** Empty for a provider at which stack cannot mint. */
    public static Optional<Issuer> of(String provider, String account, Owner owner, String secretName, String alias) {
        return switch (provider) {
            case "openai" -> Optional.of(new OpenAiMinter(prefix(account, owner, secretName, alias)));
            case "openrouter" -> Optional.of(new OpenRouterMinter(prefix(account, owner, secretName, alias)));
            default -> Optional.empty();
        };
    }

    /**
     * A key is named {@code stack-ACCOUNT-STACK-STAGE-ALIAS-HASH-GENERATION}. The readable part is cut to fit, and the
     * hash is of the whole. Old keys are found by this name, so it never changes.
     */
    private static String prefix(String account, Owner owner, String secretName, String alias) {
        String id = account.toLowerCase(Locale.ROOT);
        String readable = String.join(
                        "-",
                        "stack",
                        id.substring(0, Math.min(OF_ACCOUNT, id.length())),
                        owner.stack(),
                        owner.stage(),
                        alias)
                .replaceAll("[-_]+", "-");
        String hash = UUID.nameUUIDFromBytes((id + " " + owner + " " + secretName).getBytes(UTF_8))
                .toString()
                .replace("-", "")
                .substring(0, OF_HASH);
        return readable.substring(0, Math.min(READABLE, readable.length())).replaceFirst("-$", "") + "-" + hash + "-";
    }

    /** Sent once: no vendor can tell a repeated request from a new one. */
    abstract NewKey mint(VendorApi api, Terms terms, String name, Instant now);

    @Override
    public String name() {
        return vendor.name();
    }

    @Override
    public Optional<String> adminVariable() {
        return vendor.keyManagement().map(Vendor.KeyManagement::credential);
    }

    @Override
    public Duration listLag() {
        return Duration.ofMinutes(2);
    }

    @Override
    public String prefix() {
        return prefix;
    }

    @Override
    public boolean isOurs(IssuedKey key) {
        return key.name().equals(prefix + key.generation())
                && Facts.timeOf(key.generation()).isPresent();
    }

    @Override
    public NewKey issue(Api api, Terms terms) {
        Instant now = api.serverTime();
        String name = prefix + Facts.newGeneration(now);
        NewKey minted;
        try {
            minted = mint(at(api), terms, name, now);
        } catch (IssuerFailure failure) {
            if (failure.isUnclear()) {
                // Nobody knows the value of a key whose answer was lost.
                Revoker.ifPossible(
                        api,
                        () -> list(api, terms.project()).stream()
                                .filter(key -> key.name().equals(name))
                                .forEach(key -> revoke(api, key)));
            }
            throw failure;
        }
        try {
            at(api).awaitAccepted(minted.value());
        } catch (StackException failure) {
            Revoker.ifPossible(api, () -> revoke(api, minted.key()));
            throw failure;
        }
        return minted;
    }

    /** Asks with the key itself, which spends none of the admin credential's few requests. */
    @Override
    public boolean stillWorks(Api api, NewKey key) {
        return !at(api).rejects(key.value());
    }

    VendorApi at(Api api) {
        return new VendorApi(vendor, api);
    }
}
