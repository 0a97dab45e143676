package dev.stack.cli.context;

import dev.stack.cli.terminal.Console;
import dev.stack.cloudflare.Cloudflare;
import dev.stack.cloudflare.account.Account;
import dev.stack.cloudflare.crosscheck.StageSuggestions;
import dev.stack.cloudflare.inventory.Inventory;
import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.plan.Plan;
import dev.stack.core.plan.PlanOptions;
import dev.stack.core.resource.Stack;
import java.util.ArrayList;
import java.util.List;

/** The warnings of a run that may have reached another stage than the user has in mind, as when it names none. */
public final class DefaultStageWarnings {
    private DefaultStageWarnings() {}

    /** Says which stages the stack has, if this one is empty. A named stage may be misspelt, and reading one that is not there is of no use. */
    public static void warnIfEmpty(Stack stack, Account account, Console console) {
        StageSuggestions.of(stack.owner(), account, /* mayBeMisspelt= */ true).ifPresent(console::warn);
    }

    /** The stage's keys, after that warning. */
    public static Inventory inventory(Connector.Connected<Stack> connected, Console console) {
        Inventory inventory = Inventory.ofStage(connected.api(), connected.loaded());
        warnIfEmpty(connected.loaded(), inventory.account(), console);
        return inventory;
    }

    /** The plan with these warnings among its own. That of a destroy names the other stages by itself. */
    public static Cloudflare.Planned annotate(StackSource source, Cloudflare.Planned planned) {
        Plan plan = planned.plan();
        if (source.namedStage().isPresent() || plan.options().goal() != PlanOptions.Goal.APPLY) {
            return planned;
        }
        List<Diagnostic> warnings = new ArrayList<>(plan.warnings());
        StageSuggestions.of(plan.owner(), planned.account(), /* mayBeMisspelt= */ false)
                .ifPresent(warnings::add);
        if (plan.options().has(PlanOptions.Consent.ADOPT)) {
            warnings.add(Diagnostic.warning(
                    "no stage is named, so what is adopted becomes part of " + plan.owner()
                            + ", and a plain 'stack destroy' would delete it",
                    "Name the stage with --stage, as in --stage prod."));
        }
        return new Cloudflare.Planned(plan.withWarnings(warnings), planned.account());
    }
}
