package dev.stack.cloudflare.crosscheck;

import dev.stack.cloudflare.CloudflareCatalog;
import dev.stack.cloudflare.account.Account;
import dev.stack.cloudflare.account.CloudflareType;
import dev.stack.cloudflare.account.CopiedMarks;
import dev.stack.cloudflare.account.ProviderConfig;
import dev.stack.cloudflare.account.StoredSecret;
import dev.stack.cloudflare.customprovider.CustomProviderType;
import dev.stack.cloudflare.customprovider.LiveProvider;
import dev.stack.cloudflare.gateway.GatewayType;
import dev.stack.cloudflare.key.OrphanedKeys;
import dev.stack.cloudflare.secret.Notes;
import dev.stack.cloudflare.token.OrphanedTokens;
import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.mark.Mark;
import dev.stack.core.mark.Owner;
import dev.stack.core.mark.Ownership;
import dev.stack.core.plan.Change;
import dev.stack.core.plan.Holding;
import dev.stack.core.plan.PlanOptions.Goal;
import dev.stack.core.resource.Resource;
import dev.stack.core.resource.Stack;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Says what concerns a stage and is left as it is, because nothing proves that it is the stage's. */
public final class UnmanagedWarnings {

    private final CloudflareCatalog catalog;
    private final Stack stack;
    private final Owner owner;
    private final Goal goal;
    private final List<Change> changes;
    private final Account account;
    private final Set<String> declaredSecrets = new HashSet<>();
    private final List<Diagnostic> warnings = new ArrayList<>();

    public UnmanagedWarnings(CloudflareCatalog catalog, Stack stack, Goal goal, List<Change> changes, Account account) {
        this.catalog = catalog;
        this.stack = stack;
        this.owner = stack.owner();
        this.goal = goal;
        this.changes = changes;
        this.account = account;
        for (Resource resource : stack.resources()) {
            ((CloudflareType) resource.kind()).secretName(resource).ifPresent(declaredSecrets::add);
        }
    }

    public List<Diagnostic> warnings() {
        for (StoredSecret secret : account.secrets()) {
            if (!(secret.ownership() instanceof Mark)
                    && !(goal == Goal.APPLY && declaredSecrets.contains(secret.name()))) {
                warnOfBrokenMark(secret);
            }
        }
        for (Holding holding : catalog.holdings(account)) {
            if (holding.ownership() instanceof Ownership.Damaged damaged
                    && damaged.mayBelongTo(owner)
                    && (goal != Goal.APPLY
                            || stack.resources().stream()
                                    .noneMatch(resource -> resource.key().equals(holding.key())))) {
                warnOfDamage(holding.type() + " '" + holding.id() + "'");
            }
        }
        warnings.addAll(OrphanedTokens.warnings(stack, changes, account));
        if (goal == Goal.DESTROY) {
            warnings.addAll(OrphanedKeys.warnings(stack.resources(), account));
        }
        if (goal == Goal.APPLY) {
            warnOfUndeclaredKeys();
        } else if (changes.isEmpty()) {
            StageSuggestions.of(owner, account, true).ifPresent(warnings::add);
        }
        warnOfUnmarked(goal == Goal.APPLY ? stack.directives().removed() : stack.resources());
        if (account.couldNotRead(LiveProvider.READ.call())
                && (goal != Goal.APPLY
                        || changes.stream().anyMatch(change -> change.action().isRemoval()))) {
            List<String> declared = stack.ofType(CustomProviderType.NAME).stream()
                    .map(Resource::id)
                    .toList();
            warn(
                    "Cloudflare did not list the custom providers, so any that this stage owns are left"
                            + (declared.isEmpty() ? "" : ": " + String.join(", ", declared)),
                    "If the stage has any, run the command again once they can be listed.");
        }
        return warnings;
    }

    private void warnOfBrokenMark(StoredSecret secret) {
        if (secret.ownership() instanceof Ownership.Damaged damaged && damaged.mayBelongTo(owner)) {
            warnOfDamage("the secret '" + secret.name() + "'");
        } else if (secret.copiedFrom().filter(owner::equals).isPresent()) {
            warn(
                    "the secret '" + secret.name()
                            + "' has a copy of this stage's mark, which owns nothing, so it is left as it is",
                    "Take the mark out of its comment before the original goes, or declare it and apply with --adopt.");
        }
    }

    private void warnOfDamage(String what) {
        warn(
                "the mark of " + what + " is damaged, so it is left as it is",
                "Declare it and apply with --adopt to mend the mark, or delete it in the dashboard.");
    }

    /** A key whose mark was erased looks like one that was made by hand, and both go on serving. */
    private void warnOfUndeclaredKeys() {
        for (Resource gateway : stack.ofType(GatewayType.NAME)) {
            for (ProviderConfig config : catalog.type(GatewayType.NAME).isShared(gateway)
                    ? List.<ProviderConfig>of()
                    : account.configs(gateway.id())) {
                if (!declaredSecrets.contains(config.secretName())
                        && account.secretsBehind(config).stream().anyMatch(UnmanagedWarnings::isUnaccountedFor)) {
                    warn(
                            "the key '" + config.secretName() + "' serves from the gateway '" + gateway.id()
                                    + "', but it is not in the file and has no mark, so it is left",
                            "Declare it and apply with --adopt --without-secrets, or delete it in the dashboard.");
                }
            }
        }
    }

    private static boolean isUnaccountedFor(StoredSecret secret) {
        return secret.ownership() == Ownership.Nobody.UNMARKED && !Notes.saysReleased(secret.comment());
    }

    private void warnOfUnmarked(List<Resource> resources) {
        for (Resource resource : resources) {
            CloudflareType type = (CloudflareType) resource.kind();
            try {
                if (!type.isShared(resource)
                        && stack.covers(resource)
                        && type.find(resource, account) == Ownership.Nobody.UNMARKED) {
                    warnOfUnmarked(type.name(), resource.id());
                }
            } catch (StackException ofNoUseHere) {
                // What is wrong with a declaration is for an apply to report.
            }
        }
        String usual = owner.stack() + "-" + owner.stage();
        if (goal != Goal.APPLY
                && stack.resources().isEmpty()
                && account.gateway(usual).isPresent()
                && account.secretsNamed(CopiedMarks.CLAIM_PREFIX + usual).isEmpty()) {
            warnOfUnmarked(GatewayType.NAME, usual);
        }
    }

    private void warnOfUnmarked(String type, String id) {
        warn(
                type + " '" + id + "' exists without a mark, so it is left",
                "If it is this stage's, apply with --adopt --without-secrets first, or delete it in the dashboard.");
    }

    private void warn(String message, String remedy) {
        warnings.add(Diagnostic.warning(message, remedy));
    }
}
