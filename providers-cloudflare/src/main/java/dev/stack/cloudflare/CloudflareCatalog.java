package dev.stack.cloudflare;

import dev.stack.cloudflare.account.Account;
import dev.stack.cloudflare.account.CloudflareType;
import dev.stack.cloudflare.account.Endpoints;
import dev.stack.cloudflare.account.Query;
import dev.stack.cloudflare.account.Quota;
import dev.stack.cloudflare.account.Read;
import dev.stack.cloudflare.account.Session;
import dev.stack.cloudflare.account.StoredSecret;
import dev.stack.cloudflare.credential.CredentialLookup;
import dev.stack.cloudflare.credential.IssuingType;
import dev.stack.cloudflare.crosscheck.AbsenceChecks;
import dev.stack.cloudflare.crosscheck.UnmanagedWarnings;
import dev.stack.cloudflare.customprovider.CustomProviderType;
import dev.stack.cloudflare.gateway.GatewayType;
import dev.stack.cloudflare.gateway.GatewayWarnings;
import dev.stack.cloudflare.key.KeyType;
import dev.stack.cloudflare.key.KeysAfterApply;
import dev.stack.cloudflare.secret.StoreSecretType;
import dev.stack.cloudflare.store.StoreType;
import dev.stack.cloudflare.token.TokenType;
import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.diagnostic.Diagnostics;
import dev.stack.core.mark.Mark;
import dev.stack.core.mark.Ownership;
import dev.stack.core.plan.Catalog;
import dev.stack.core.plan.Change;
import dev.stack.core.plan.Holding;
import dev.stack.core.plan.PlanOptions;
import dev.stack.core.resource.Resource;
import dev.stack.core.resource.Stack;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.apiguardian.api.API;

/** The resource types at Cloudflare. */
@API(status = API.Status.STABLE)
public final class CloudflareCatalog implements Catalog<Account, Session> {
    public static final CloudflareCatalog INSTANCE = new CloudflareCatalog();

    /** Each after those that it may depend on. */
    private final List<CloudflareType> types = List.of(
            new StoreType(),
            new CustomProviderType(),
            new GatewayType(),
            new KeyType(),
            new StoreSecretType(),
            new TokenType());

    private CloudflareCatalog() {}

    @Override
    public List<CloudflareType> types() {
        return types;
    }

    @Override
    public List<Holding> holdings(Account account) {
        List<Holding> holdings = new ArrayList<>();
        Set<String> kinds = new HashSet<>();
        for (CloudflareType type : types) {
            holdings.addAll(type.holdings(account));
            kinds.add(type.markKind());
        }
        for (StoredSecret secret : account.secrets()) {
            if (secret.ownership() instanceof Ownership.Newer newer) {
                holdings.add(new Holding("", secret.name(), newer));
            } else if (secret.ownership() instanceof Mark mark && !kinds.contains(mark.kind())) {
                holdings.add(new Holding("", secret.name(), new Ownership.Newer(mark.owner())));
            }
        }
        return holdings;
    }

    @Override
    @API(status = API.Status.INTERNAL)
    public List<Holding> holdings(Stack stack, PlanOptions options, Account account) {
        List<Holding> holdings = holdings(account);
        for (CredentialLookup lookup : lookups(stack, account)) {
            lookup.orphans(options.goal()).forEach((resource, shown) -> {
                if (!shown.keys().isEmpty()) {
                    holdings.add(Holding.ofLostMark(resource, lookup.type().markKind()));
                }
            });
        }
        return holdings;
    }

    @Override
    @API(status = API.Status.INTERNAL)
    public List<Diagnostic> leftovers(Stack stack, PlanOptions options, List<Change> changes, Account account) {
        List<Diagnostic> warnings = new ArrayList<>();
        new UnmanagedWarnings(stack, options.goal(), changes, account, warnings::add).report();
        return warnings;
    }

    @Override
    @API(status = API.Status.INTERNAL)
    public String destination(Account account) {
        return account.destination();
    }

    @Override
    public void review(List<Change> changes, Account account, Diagnostics diagnostics) {
        List<Resource> written =
                changes.stream().map(Change::resource).filter(Objects::nonNull).toList();
        Quota.check(account, missingSecrets(written, account), diagnostics);
        GatewayWarnings.ofChangedId(changes, diagnostics);
    }

    @Override
    @API(status = API.Status.INTERNAL)
    public void advise(Stack stack, Account account, Diagnostics diagnostics) {
        KeysAfterApply keys = new KeysAfterApply(stack, account);
        for (Resource gateway : stack.ofType(GatewayType.NAME)) {
            if (stack.covers(gateway)) {
                new GatewayWarnings(gateway, stack, account, diagnostics).report(() -> keys.on(gateway.id()));
            }
        }
    }

    /** One for each type whose value an issuer may make. */
    @API(status = API.Status.INTERNAL)
    public List<CredentialLookup> lookups(Stack stack, Account account) {
        return types.stream()
                .filter(IssuingType.class::isInstance)
                .map(type -> new CredentialLookup((IssuingType) type, stack, account))
                .toList();
    }

    /** What a plan needs to read, given what is read so far. A destroy or a release goes by the marks. */
    List<Query<?>> reads(Stack file, PlanOptions.Goal goal, Account soFar) {
        Stack stack = goal == PlanOptions.Goal.APPLY ? file : Stack.named(file.owner());
        List<Query<?>> reads = new ArrayList<>();
        types.forEach(type -> reads.addAll(type.reads(stack, soFar)));
        reads.addAll(AbsenceChecks.reads(stack, soFar));
        // Only the file can tell of tokens and minted keys that have lost their mark.
        lookups(file, soFar).forEach(lookup -> reads.addAll(lookup.queries(goal)));
        if (soFar.hasAllSecrets() ? missingSecrets(stack.resources(), soFar) > 0 : lacksGateway(stack, soFar)) {
            reads.addAll(Quota.reads(soFar));
        }
        // The marks will most likely name the file's gateways, so their configs are read beside the secrets.
        file.ofType(GatewayType.NAME).stream()
                .map(Resource::id)
                .filter(soFar.gatewayIds()::contains)
                .forEach(id -> reads.add(Read.configs(id)));
        return reads;
    }

    /** Shows, a round trip before the secrets are listed, that the plan is likely to create some. */
    private static boolean lacksGateway(Stack stack, Account soFar) {
        return soFar.hasRead(Endpoints.GATEWAYS)
                && stack.ofType(GatewayType.NAME).stream()
                        .anyMatch(gateway -> soFar.gateway(gateway.id()).isEmpty());
    }

    private int missingSecrets(List<Resource> resources, Account account) {
        List<Resource> withValues =
                resources.stream().filter(each -> !each.lacksOptionalValue()).toList();
        return (int) CloudflareType.secretNames(withValues).stream()
                .filter(name -> account.secretsNamed(name).isEmpty())
                .count();
    }
}
