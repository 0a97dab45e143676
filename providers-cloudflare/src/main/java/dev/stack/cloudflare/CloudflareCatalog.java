package dev.stack.cloudflare;

import dev.stack.cloudflare.account.Account;
import dev.stack.cloudflare.account.CloudflareType;
import dev.stack.cloudflare.account.Quota;
import dev.stack.cloudflare.account.Read;
import dev.stack.cloudflare.account.Session;
import dev.stack.cloudflare.account.StoredSecret;
import dev.stack.cloudflare.crosscheck.AbsenceChecks;
import dev.stack.cloudflare.crosscheck.UnmanagedWarnings;
import dev.stack.cloudflare.customprovider.CustomProviderType;
import dev.stack.cloudflare.gateway.GatewayType;
import dev.stack.cloudflare.gateway.GatewayWarnings;
import dev.stack.cloudflare.key.KeyType;
import dev.stack.cloudflare.key.KeysAfterApply;
import dev.stack.cloudflare.key.OrphanedKeys;
import dev.stack.cloudflare.secret.StoreSecretType;
import dev.stack.cloudflare.store.StoreType;
import dev.stack.cloudflare.token.OrphanedTokens;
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
        List<Resource> going = going(stack, options.goal());
        holdings.addAll(OrphanedTokens.holdings(going, account));
        holdings.addAll(OrphanedKeys.holdings(going, account));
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
        List<Resource> written = changes.stream()
                .filter(change -> !change.action().isRemoval())
                .map(Change::declared)
                .toList();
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

    /** What a plan for the stack needs to read, given what is read so far. */
    List<Read> reads(Stack stack, Account soFar) {
        List<Read> reads = new ArrayList<>();
        types.forEach(type -> reads.addAll(type.reads(stack, soFar)));
        reads.addAll(AbsenceChecks.reads(stack, soFar));
        reads.addAll(OrphanedKeys.reads(stack.directives().removed(), soFar));
        if (soFar.hasAllSecrets() && missingSecrets(stack.resources(), soFar) > 0) {
            reads.add(Quota.readBeside(soFar));
        }
        return reads;
    }

    /** The same for a destroy or a release, which goes by the marks. The file can only tell of tokens and minted keys that have lost theirs. */
    List<Read> readsToRemove(Stack stack, Account soFar) {
        List<Read> reads = reads(Stack.named(stack.owner()), soFar);
        reads.addAll(OrphanedTokens.reads(stack, reads, soFar));
        reads.addAll(OrphanedKeys.reads(stack.going(/* destroyed= */ true), soFar));
        return reads;
    }

    /** The declared resources that a plan deletes. */
    @API(status = API.Status.INTERNAL)
    public static List<Resource> going(Stack stack, PlanOptions.Goal goal) {
        return goal == PlanOptions.Goal.RELEASE
                ? List.of()
                : stack.going(goal == PlanOptions.Goal.DESTROY).stream()
                        .filter(stack::covers)
                        .toList();
    }

    private int missingSecrets(List<Resource> resources, Account account) {
        return (int) CloudflareType.secretNames(resources).stream()
                .filter(name -> account.secretsNamed(name).isEmpty())
                .count();
    }
}
