package dev.stack.cloudflare.crosscheck;

import dev.stack.cloudflare.CloudflareCatalog;
import dev.stack.cloudflare.account.Account;
import dev.stack.cloudflare.account.CloudflareType;
import dev.stack.cloudflare.account.CopiedMarks;
import dev.stack.cloudflare.account.ProviderConfig;
import dev.stack.cloudflare.account.StoredSecret;
import dev.stack.cloudflare.credential.CredentialLookup;
import dev.stack.cloudflare.credential.Issuer;
import dev.stack.cloudflare.customprovider.CustomProviderType;
import dev.stack.cloudflare.customprovider.LiveProvider;
import dev.stack.cloudflare.gateway.GatewayType;
import dev.stack.cloudflare.key.KeyName;
import dev.stack.cloudflare.secret.Notes;
import dev.stack.cloudflare.token.TokenType;
import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.mark.Mark;
import dev.stack.core.mark.Owner;
import dev.stack.core.mark.Ownership;
import dev.stack.core.plan.Action;
import dev.stack.core.plan.Change;
import dev.stack.core.plan.Holding;
import dev.stack.core.plan.PlanOptions.Goal;
import dev.stack.core.plan.StageSuggestions;
import dev.stack.core.resource.Resource;
import dev.stack.core.resource.Stack;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** Warns of objects that may be a stage's and that the plan leaves alone, because no intact mark proves it. */
public record UnmanagedWarnings(
        Stack stack, Goal goal, List<Change> changes, Account account, Consumer<Diagnostic> warnings) {
    public void report() {
        Owner owner = stack.owner();
        Set<String> applied =
                Set.copyOf(CloudflareType.secretNames(goal == Goal.APPLY ? stack.resources() : List.of()));
        for (StoredSecret secret : account.secrets()) {
            if (!(secret.ownership() instanceof Mark) && !applied.contains(secret.name())) {
                warnOfBrokenMark(secret);
            }
        }
        List<Holding> holdings = CloudflareCatalog.INSTANCE.holdings(account);
        for (Holding holding : holdings) {
            if (holding.ownership() instanceof Ownership.Damaged damaged
                    && damaged.mayBelongTo(owner)
                    && !isApplied(holding)) {
                warnOfDamage(holding.type() + " '" + holding.id() + "'");
            }
        }
        warnOfOrphans();
        if (goal == Goal.APPLY) {
            warnOfUndeclaredKeys(applied);
        } else if (changes.isEmpty()) {
            StageSuggestions.of(owner, holdings, /* mayBeMisspelt= */ true).ifPresent(warnings);
        }
        warnOfUnmarked(goal == Goal.APPLY ? stack.directives().removed() : stack.resources());
        boolean removes =
                goal != Goal.APPLY || changes.stream().map(Change::action).anyMatch(Action::isRemoval);
        if (removes && account.couldNotRead(LiveProvider.READ.call())) {
            List<String> declared = stack.ofType(CustomProviderType.NAME).stream()
                    .map(Resource::id)
                    .toList();
            warn(
                    "Cloudflare did not list the custom providers, so any that this stage owns are left"
                            + (declared.isEmpty() ? "" : ": " + String.join(", ", declared)),
                    "If the stage has any, run the command again once they can be listed.");
        }
    }

    /** Tokens and minted keys whose secret is gone, so that only their name ties them to the stage. */
    private void warnOfOrphans() {
        for (CredentialLookup lookup : CloudflareCatalog.INSTANCE.lookups(stack, account)) {
            lookup.orphans(goal).forEach((resource, shown) -> {
                Issuer issuer = shown.issuer();
                if (!shown.answered() && !issuer.isVendor()) {
                    warn(
                            "the account's tokens cannot be listed, so the token '" + issuer.prefix()
                                    + "' is left if it exists",
                            "Look for it in the dashboard.");
                } else if (!shown.answered()
                        && account.gateway(KeyName.of(resource).gateway()).isPresent()) {
                    String message = "it has no secret, and " + issuer.name()
                            + " was not asked, so a key that was minted for it may be left";
                    String remedy = "Run the command again with "
                            + issuer.adminVariable().orElseThrow() + ". Such a key is named " + issuer.prefix() + "*.";
                    warnings.accept(Diagnostic.warning(message, remedy).about(resource.address()));
                }
            });
        }
        Set<String> accountedFor = new HashSet<>();
        account.secrets().forEach(secret -> accountedFor.add(secret.name()));
        changes.forEach(change -> accountedFor.add(change.id()));
        TokenType.strays(stack.owner(), accountedFor, account)
                .forEach(name -> warn(
                        "the token '" + name + "' has lost its secret, and is left",
                        "Delete it in the dashboard, unless something still uses it."));
    }

    /** The plan itself reports on what the file declares. */
    private boolean isApplied(Holding holding) {
        return goal == Goal.APPLY
                && stack.resources().stream().map(Resource::key).anyMatch(holding.key()::equals);
    }

    private void warnOfBrokenMark(StoredSecret secret) {
        if (secret.ownership() instanceof Ownership.Damaged damaged && damaged.mayBelongTo(stack.owner())) {
            warnOfDamage("the secret '" + secret.name() + "'");
        } else if (secret.copiedFrom().filter(stack.owner()::equals).isPresent()) {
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
    private void warnOfUndeclaredKeys(Set<String> declaredSecrets) {
        for (Resource gateway : stack.ofType(GatewayType.NAME)) {
            for (ProviderConfig config : account.configs(gateway.id())) {
                if (!CloudflareType.of(gateway).isShared(gateway)
                        && !declaredSecrets.contains(config.secretName())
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
            CloudflareType type = CloudflareType.of(resource);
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
        String usual = stack.owner().stack() + "-" + stack.owner().stage();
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
        warnings.accept(Diagnostic.warning(message, remedy));
    }
}
