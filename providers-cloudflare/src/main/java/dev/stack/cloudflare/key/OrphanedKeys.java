package dev.stack.cloudflare.key;

import dev.stack.cloudflare.account.Account;
import dev.stack.cloudflare.account.Read;
import dev.stack.cloudflare.mint.MintTerms;
import dev.stack.cloudflare.mint.RotationPolicy;
import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.plan.Holding;
import dev.stack.core.resource.Resource;
import dev.stack.core.resource.Stack;
import dev.stack.core.resource.Values;
import java.util.List;
import java.util.Optional;

/**
 * Minted keys whose secret, and with it their mark, is gone: deleted by hand, or along with a config by a run that was
 * then killed. The file still leads to them, by their names.
 */
public final class OrphanedKeys {
    private OrphanedKeys() {}

    public static List<Read> reads(List<Resource> going, Account soFar) {
        return soFar.hasAllSecrets()
                ? going.stream()
                        .flatMap(key -> minting(key, soFar).stream())
                        .flatMap(minting -> minting.reads().stream())
                        .toList()
                : List.of();
    }

    public static List<Holding> holdings(List<Resource> going, Account account) {
        return going.stream()
                .filter(key -> minting(key, account)
                        .filter(RotationPolicy::hasListedKeys)
                        .isPresent())
                .map(key -> Holding.ofLostMark(key, KeyName.MARK_KIND))
                .toList();
    }

    /** Where the vendor could not be asked, but the stage is there. */
    public static List<Diagnostic> warnings(List<Resource> going, Account account) {
        return going.stream()
                .filter(key -> key.is(KeyType.NAME)
                        && account.gateway(KeyName.of(key).gateway()).isPresent())
                .flatMap(key -> minting(key, account).filter(minting -> !minting.wasVendorAsked()).stream()
                        .map(minting -> Diagnostic.warning(
                                        "it has no secret, and "
                                                + minting.minter().vendor().name()
                                                + " was not asked, so a key that was minted for it may be left",
                                        "Run the command again with "
                                                + minting.minter().vendor().credential() + ".")
                                .about(key.address())))
                .toList();
    }

    static Optional<RotationPolicy> minting(String id, Stack stack, Account account) {
        return stack.going(true).stream()
                .filter(key -> key.id().equals(id))
                .flatMap(key -> minting(key, account).stream())
                .findFirst();
    }

    private static Optional<RotationPolicy> minting(Resource key, Account account) {
        try {
            if (!key.is(KeyType.NAME)
                    || key.lifecycle().retain()
                    || !account.secretsNamed(key.id()).isEmpty()) {
                return Optional.empty();
            }
            KeyName name = KeyName.of(key);
            return RotationPolicy.of(
                    key.owner(), key.id(), name.provider(), name.alias(), MintTerms.of(key), Optional.empty(), account);
        } catch (Values.Unavailable mistakeInTheFile) {
            return Optional.empty();
        }
    }
}
