package dev.stack.cli.command.stages;

import dev.stack.cli.arguments.Arguments;
import dev.stack.cli.arguments.Flag;
import dev.stack.cli.arguments.Flags;
import dev.stack.cli.arguments.Usage;
import dev.stack.cli.command.Command;
import dev.stack.cli.context.Approval;
import dev.stack.cli.context.CommandContext;
import dev.stack.cli.context.Connector;
import dev.stack.cli.terminal.Console;
import dev.stack.cli.view.Page;
import dev.stack.cli.view.PlanView;
import dev.stack.cli.view.PruneView;
import dev.stack.cli.view.Pruned;
import dev.stack.cloudflare.Cloudflare;
import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.plan.Plan;
import dev.stack.core.plan.PlanOptions;
import dev.stack.core.plan.SavedPlan;
import dev.stack.core.value.Words;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** {@code stack stages prune}. */
public record StagesPruneCommand(Arguments arguments, CommandContext context) implements Command {
    private static final Flag DRY_RUN = Flag.toggle("--dry-run", "Show what would be destroyed, and stop.");

    public static final Usage USAGE = Usage.of(
                    "stages prune",
                    "Destroy the stages that match, except protected ones. Needs no provider keys.",
                    "stack stages prune --match 'pr-*' --older-than 7d --dry-run",
                    "stack stages prune --stack chat --match 'pr-*' --keep pr-42 --yes")
            .with(StageSelection.MATCH, StageSelection.KEEP, StageSelection.OLDER_THAN, DRY_RUN, Flags.YES, Flags.FORCE)
            .with(Flags.FILE, Flags.STACK, Flags.VAR, Flags.VAR_FILE, Flags.EVENTS, Flags.TEXT_OR_JSON)
            .with(Flags.CONNECTING);

    @Override
    public int run() {
        Console console = context.console();
        StageSelection selection = StageSelection.of(arguments);
        boolean dryRun = arguments.has(DRY_RUN);
        boolean asks = !dryRun && Approval.of(arguments, console) == Approval.TO_ASK;
        boolean document = arguments.format().isDocument();
        Connector.Connected<StageGuards> connected = StageGuards.connect(context);
        String stack = connected.loaded().stack();
        PlanOptions options = context.planOptions(PlanOptions.Goal.DESTROY);
        PrunePlanner planner =
                new PrunePlanner(selection, connected.loaded(), connected.cloudflare(), options, context.connector());
        List<Pruned> results = planner.survey(every -> true).stream()
                .map(PrunePlanner.Verdict::stage)
                .toList();
        List<Plan> plans =
                results.stream().map(Pruned::plan).filter(Objects::nonNull).toList();
        results.forEach(stage -> console.report(stage.diagnostics()));
        if (!document || asks) {
            Consumer<Page> show = document ? console::note : console::result;
            plans.forEach(plan -> show.accept(PlanView.of(plan).line()));
            if (asks && !plans.isEmpty()) {
                show.accept(PruneView.summary(stack, results));
            }
        }

        if (!dryRun && !plans.isEmpty()) {
            List<Diagnostic> refusals =
                    plans.stream().flatMap(plan -> plan.refusals().stream()).toList();
            if (!refusals.isEmpty()) {
                throw new StackException(refusals);
            }
            if (asks) {
                Approval.ask("Destroy " + Words.count(plans.size(), "stage") + " of " + stack + "?", console);
            }

            results = results.stream()
                    .map(stage -> stage.plan() == null ? stage : destroy(stage.plan(), planner))
                    .toList();
            console.note("");
        }
        if (document) {
            console.result(PruneView.json(stack, dryRun, results), arguments.format());
        } else {
            console.result(PruneView.summary(stack, results));
        }
        return results.stream().anyMatch(Pruned::wentWrong) ? FAILURE : SUCCESS;
    }

    /** The answer and the earlier stages may take any time, in which this stage may be protected or deployed again. */
    private Pruned destroy(Plan approved, PrunePlanner planner) {
        Cloudflare cloudflare = planner.cloudflare();
        Pruned result;
        try {
            Cloudflare.Planned planned = planner.survey(approved.owner()::equals).stream()
                    .flatMap(verdict -> verdict.planned().stream())
                    .filter(now -> isSameWork(approved, now.plan(), cloudflare))
                    .findFirst()
                    .orElseThrow(() ->
                            new StackException("the stage changed after its plan was shown", "Run the command again."));
            result = Pruned.ran(context.applier().apply(cloudflare, planned));
        } catch (StackException refusal) {
            result = Pruned.refused(approved.owner(), refusal);
        }
        Stream<Diagnostic> errors = result.diagnostics().stream().filter(Diagnostic::isError);
        context.console().report(errors.toList());
        return result;
    }

    private static boolean isSameWork(Plan approved, Plan current, Cloudflare cloudflare) {
        try {
            SavedPlan.of(approved, cloudflare.accountId(), "").requireSameWork(current);
            return true;
        } catch (StackException stale) {
            return false;
        }
    }
}
