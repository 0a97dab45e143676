package dev.stack.cloudflare.gateway;

import com.fasterxml.jackson.databind.node.MissingNode;
import dev.stack.cloudflare.account.Account;
import dev.stack.cloudflare.account.CloudflareType;
import dev.stack.cloudflare.account.CopiedMarks;
import dev.stack.cloudflare.account.DescribedType;
import dev.stack.cloudflare.account.ProviderConfig;
import dev.stack.cloudflare.account.Read;
import dev.stack.cloudflare.account.Session;
import dev.stack.cloudflare.account.StoredSecret;
import dev.stack.cloudflare.secret.ManagedSecret;
import dev.stack.cloudflare.store.Stores;
import dev.stack.core.diagnostic.Diagnostics;
import dev.stack.core.diagnostic.Suggestions;
import dev.stack.core.mark.Ownership;
import dev.stack.core.plan.Action;
import dev.stack.core.plan.Change;
import dev.stack.core.plan.Difference;
import dev.stack.core.plan.Sight;
import dev.stack.core.resource.Resource;
import dev.stack.core.resource.Stack;
import dev.stack.core.value.Json;
import dev.stack.core.value.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;

/** An AI Gateway, owned through its {@link Claim}. */
public final class GatewayType extends DescribedType implements CloudflareType {
    public static final String NAME = CopiedMarks.GATEWAY_TYPE;

    public GatewayType() {
        super(
                NAME,
                Claim.KIND,
                "An AI Gateway. stack does not touch a setting that you have never declared. If you delete a setting from the file, the next apply resets it to its default.",
                GatewayProperties.ALL,
                List.of("id", "url"));
    }

    @Override
    public String identity(Resource gateway) {
        return gateway.values().has(GatewayProperties.ID)
                ? gateway.values().text(GatewayProperties.ID)
                : gateway.owner().stack() + "-" + gateway.owner().stage();
    }

    @Override
    public String idOf(StoredSecret claim) {
        return claim.name().replaceFirst("^" + CopiedMarks.CLAIM_PREFIX, "");
    }

    @Override
    public Optional<String> secretName(Resource gateway) {
        return isShared(gateway) ? Optional.empty() : Optional.of(Claim.nameFor(gateway.id()));
    }

    @Override
    public List<Check> checks() {
        return GatewayChecks.ALL;
    }

    @Override
    public void checkAmong(Resource gateway, List<Resource> all, Diagnostics diagnostics) {
        GatewayRule.allIn(gateway, all)
                .flatMap(GatewayRule::references)
                .forEach(new ModelNameChecks(all, diagnostics)::check);
    }

    @Override
    public void checkWithoutAccount(Resource gateway, Stack stack, Diagnostics diagnostics) {
        GatewayChecks.keysHaveAStore(gateway, stack, diagnostics);
    }

    @Override
    public boolean isShared(Resource gateway) {
        return gateway.values().flag(GatewayProperties.EXISTING);
    }

    @Override
    public List<Read> reads(Stack stack, Account soFar) {
        List<Read> reads = new ArrayList<>();
        for (Resource gateway : stack.ofType(NAME)) {
            if (soFar.gateway(gateway.id()).isPresent() && !isShared(gateway)) {
                DeclaredGateway managed = DeclaredGateway.of(gateway, soFar, store -> "");
                managed.managedCollections().forEach(collection -> reads.add(collection.read(gateway.id())));
                // A plan that detaches the store names the keys that stop working, and some warnings depend on the
                // keys.
                reads.add(Read.configs(gateway.id()));
            }
        }
        undeclared(stack, soFar).stream()
                .filter(soFar.gatewayIds()::contains)
                .forEach(id -> reads.add(Read.configs(id)));
        return reads;
    }

    @Override
    public Ownership find(Resource gateway, Account account) {
        Optional<StoredSecret> claim = Claim.secretOf(gateway.id(), account);
        if (claim.isEmpty()) {
            return account.gateway(gateway.id()).isPresent() ? Ownership.Nobody.UNMARKED : Ownership.Nobody.ABSENT;
        }
        boolean isForAnotherGateway = claim.get().ownership().belongsTo(gateway.owner())
                && !ClaimTiming.coversLiveGateway(gateway.id(), account);
        return isForAnotherGateway ? Ownership.Nobody.UNMARKED : claim.get().ownership();
    }

    @Override
    public void compare(Resource gateway, Account account, Difference difference) {
        if (!isShared(gateway)) {
            new GatewayDiff(DeclaredGateway.planned(gateway, account), account, difference).compare();
        } else if (account.gateway(gateway.id()).isEmpty()) {
            Optional<String> meant = Suggestions.nearest(gateway.id(), account.gatewayIds());
            difference.refuse(
                    "the gateway '" + gateway.id() + "' is declared as existing, but the account has none of that id",
                    meant.map(id -> Suggestions.didYouMean(id) + " ").orElse("")
                            + "To have it created, remove 'existing'.");
        } else if (gateway.values().has(GatewayProperties.STORE)
                && !DeclaredGateway.planned(gateway, account)
                        .storeId()
                        .equals(ExpectedGateway.of(gateway, account).storeId())) {
            difference.refuse(
                    "the existing gateway '" + gateway.id() + "' does not have the declared store attached",
                    "Attach it in the stack that owns the gateway, or in the dashboard.");
        }
    }

    @Override
    public List<Sight> look(String id, Account account) {
        Sight claim = StoredSecret.sight("claim", Claim.secretOf(id, account), /* restsOn= */ true);
        Sight settings = GatewayPreconditions.ofSettings(account.gateway(id), /* restsOn= */ true);
        return List.of(claim, settings.passingThrough(Sight.ABSENT));
    }

    @Override
    public void compareRemoval(String id, Account account, Difference difference) {
        if (!ClaimTiming.coversLiveGateway(id, account)) {
            difference.needs(
                    Action.RELEASE,
                    "only its claim goes, since somebody else created the gateway",
                    "somebody else created the gateway, so it stays and this stage lets go of it");
            difference.warn(
                    "the gateway '" + id + "' was not created by the run that claimed it, so it is left",
                    "If it is this stage's, apply with --adopt first, or delete it in the dashboard.");
            return;
        }
        List<ProviderConfig> configs = account.configs(id);
        configs.forEach(config -> difference.after(config.key()));
        guardKeys(id, configs, "keep the gateway with 'retain: true'", account, difference);
        // A key's own deletion names its config, and guardKeys names the configs that are still in use.
        List<String> others =
                labels(configs, config -> !difference.deletes(config.key()) && !account.staysInUse(config, difference));
        if (!others.isEmpty()) {
            difference.warn(
                    "deleting the gateway '" + id + "' also deletes " + Words.count(others.size(), "provider config")
                            + " without a key of its own (" + String.join(", ", others) + ")",
                    "To keep them, give the gateway 'retain: true'.");
        }
    }

    /**
     * Requires --force if any of these keys outlives the plan. The list is a field, so a saved plan is stale if it
     * grows.
     */
    static void guardKeys(
            String id, List<ProviderConfig> configs, String otherwise, Account account, Difference difference) {
        List<String> kept = labels(configs, config -> account.staysInUse(config, difference));
        if (kept.isEmpty()) {
            return;
        }
        difference.field("keysThatStopWorking", MissingNode.getInstance(), Json.array(kept));
        String message = "the gateway '" + id + "' holds " + Words.count(kept.size(), "key")
                + " that this plan does not delete (" + String.join(", ", kept) + "), which would stop working";
        difference.requireForce(
                message,
                "Move them first, " + otherwise + ", or pass --force.",
                "Cloudflare may delete the secrets of a deleted gateway's keys too.");
    }

    @Override
    public Optional<String> attribute(Resource gateway, String name, Account account) {
        return account.gateway(gateway.id())
                .map(live -> name.equals("id") ? gateway.id() : account.gatewayUrl(gateway.id()));
    }

    @Override
    public void converge(Change change, Session session) {
        Function<Resource, String> ensure = store -> Stores.ensure(store, session);
        new GatewayWriter(change, DeclaredGateway.of(change.declared(), session.account(), ensure), session).converge();
    }

    @Override
    public void delete(String id, Session session) {
        new GatewayRemover(id, session).delete();
    }

    @Override
    public void release(String id, Session session) {
        ManagedSecret.delete(Claim.nameFor(id), Claim.KIND, session);
    }

    private static List<String> labels(List<ProviderConfig> configs, Predicate<ProviderConfig> chosen) {
        return configs.stream()
                .filter(chosen)
                .map(ProviderConfig::label)
                .sorted()
                .toList();
    }
}
