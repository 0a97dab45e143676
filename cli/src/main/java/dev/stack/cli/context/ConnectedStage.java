package dev.stack.cli.context;

import dev.stack.cli.terminal.Console;
import dev.stack.cloudflare.Cloudflare;
import dev.stack.cloudflare.CloudflareCatalog;
import dev.stack.cloudflare.account.Account;
import dev.stack.cloudflare.api.Api;
import dev.stack.cloudflare.inventory.Inventory;
import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.mark.Owner;
import dev.stack.core.plan.PlanOptions;
import dev.stack.core.plan.StageSuggestions;
import dev.stack.core.resource.Stack;
import java.util.ArrayList;
import java.util.List;

/**
 * A loaded stage and its account. Reading it warns where the run may have reached another stage than the user has in
 * mind, as when it names none.
 */
public record ConnectedStage(Stack stack, Cloudflare cloudflare, StackSource source, Console console) {
    public Owner owner() {
        return stack.owner();
    }

    public Api api() {
        return cloudflare.api();
    }

    /** Says which stages the stack has, if this one is empty. A named stage may be misspelt, and reading one that is not there is of no use. */
    public Account warnIfEmpty(Account account) {
        StageSuggestions.of(owner(), CloudflareCatalog.INSTANCE.holdings(account), /* mayBeMisspelt= */ true)
                .ifPresent(console::warn);
        return account;
    }

    public Account observe() {
        return warnIfEmpty(cloudflare.observe(stack));
    }

    public Inventory inventory() {
        Inventory inventory = Inventory.ofStage(api(), stack);
        warnIfEmpty(inventory.account());
        return inventory;
    }

    /** A plan has these warnings among its own. That of a destroy names the other stages by itself. */
    public Cloudflare.Planned plan(PlanOptions options) {
        Cloudflare.Planned planned = cloudflare.plan(stack, options);
        if (options.goal() != PlanOptions.Goal.APPLY || source.namedStage().isPresent()) {
            return planned;
        }
        List<Diagnostic> warnings = new ArrayList<>(planned.plan().warnings());
        StageSuggestions.of(owner(), CloudflareCatalog.INSTANCE.holdings(planned.account()), /* mayBeMisspelt= */ false)
                .ifPresent(warnings::add);
        if (options.has(PlanOptions.Consent.ADOPT)) {
            warnings.add(Diagnostic.warning(
                    "no stage is named, so what is adopted becomes part of " + owner()
                            + ", and a plain 'stack destroy' would delete it",
                    "Name the stage with --stage, as in --stage prod."));
        }
        return new Cloudflare.Planned(planned.plan().withWarnings(warnings), planned.account());
    }
}
