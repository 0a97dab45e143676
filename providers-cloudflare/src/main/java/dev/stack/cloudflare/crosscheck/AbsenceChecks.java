package dev.stack.cloudflare.crosscheck;

import dev.stack.cloudflare.account.Account;
import dev.stack.cloudflare.account.CloudflareType;
import dev.stack.cloudflare.account.CopiedMarks;
import dev.stack.cloudflare.account.Endpoints;
import dev.stack.cloudflare.account.ProviderConfig;
import dev.stack.cloudflare.account.Read;
import dev.stack.cloudflare.account.StoredSecret;
import dev.stack.cloudflare.key.KeyName;
import dev.stack.core.resource.Stack;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Not listed is not absent. These reads ask again for what a list has left out, before a plan relies on its absence. */
public final class AbsenceChecks {
    private AbsenceChecks() {}

    public static List<Read> reads(Stack stack, Account account) {
        List<Read> reads = new ArrayList<>();
        if (!account.hasAllSecrets()) {
            return reads;
        }
        Set<String> declared = Set.copyOf(CloudflareType.secretNames(stack.resources()));
        Set<String> gatewaysWithRemovals = new HashSet<>();
        for (StoredSecret secret : account.secrets()) {
            if (!secret.ownership().belongsTo(stack.owner())) {
                continue;
            }
            Optional<String> claimed = secret.mark(CopiedMarks.CLAIM_KIND)
                    .map(claim -> secret.name().substring(CopiedMarks.CLAIM_PREFIX.length()));
            if (claimed.isPresent() && account.gateway(claimed.get()).isEmpty()) {
                reads.add(Read.unlisted(Endpoints.GATEWAYS, claimed.get()));
            }
            if (!declared.contains(secret.name())) {
                claimed.or(() -> KeyName.of(secret).map(KeyName::gateway)).ifPresent(gatewaysWithRemovals::add);
            }
        }
        for (ProviderConfig config : account.configs()) {
            if (!config.secretId().isEmpty() && account.secretsBehind(config).isEmpty()) {
                account.stores()
                        .forEach(store -> reads.add(Read.unlisted(Endpoints.secrets(store.id()), config.secretId())));
            }
        }
        for (String gateway : account.gatewayIds()) {
            if (gatewaysWithRemovals.contains(gateway)
                    && account.hasRead(Endpoints.configs(gateway))
                    && hasKeyWithoutConfig(gateway, account)) {
                reads.add(Read.unlistedConfigs(gateway, account));
            }
        }
        return reads;
    }

    private static boolean hasKeyWithoutConfig(String gateway, Account account) {
        List<String> configured = account.configs(gateway).stream()
                .map(ProviderConfig::secretName)
                .toList();
        return account.secrets().stream()
                .anyMatch(secret -> secret.name().startsWith(gateway + "_") && !configured.contains(secret.name()));
    }
}
