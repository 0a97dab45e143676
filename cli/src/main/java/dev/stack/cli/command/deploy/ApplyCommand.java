package dev.stack.cli.command.deploy;

import dev.stack.cli.arguments.Arguments;
import dev.stack.cli.arguments.Flag;
import dev.stack.cli.arguments.Flags;
import dev.stack.cli.arguments.Usage;
import dev.stack.cli.command.Command;
import dev.stack.cli.context.Approval;
import dev.stack.cli.context.CommandContext;
import dev.stack.cli.context.ConnectedStage;
import dev.stack.cli.context.PlanFile;
import dev.stack.cli.context.StackSource;
import dev.stack.cloudflare.Cloudflare;
import dev.stack.core.load.StackLoader;
import dev.stack.core.mark.Owner;
import dev.stack.core.plan.PlanOptions;
import dev.stack.core.plan.SavedPlan;
import dev.stack.core.resource.Stack;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** {@code stack apply}. */
public record ApplyCommand(Arguments arguments, CommandContext context) implements Command {
    private static final Flag PLAN = Flag.valued(
            "--plan", "FILE", "Apply a plan that 'stack plan --out' saved, unless it is stale. Needs no --yes.");

    public static final Usage USAGE = Usage.of(
                    "apply", "Show the plan, ask for approval, and make the stage match the file.",
                    "stack apply --stage prod --yes", "stack apply --plan prod.plan")
            .with(Flags.LOADING)
            .with(Flags.YES, PLAN, Flags.TARGET, Flags.WITHOUT_SECRETS)
            .with(KeyVerificationStep.VERIFY, KeyVerificationStep.NO_VERIFY)
            .with(Flags.CONSENTS)
            .with(Flags.ACCEPT, Flags.EVENTS, Flags.PLAN_FORMAT)
            .with(Flags.CONNECTING);

    @Override
    public int run() {
        arguments.refuseTogether(KeyVerificationStep.VERIFY, KeyVerificationStep.NO_VERIFY, "Leave out one of them.");
        arguments.refuseTogether(
                PLAN, Flags.TARGET, "Pass --target to 'stack plan --out' instead. The saved plan remembers it.");
        arguments.refuseTogether(
                PLAN,
                Flags.WITHOUT_SECRETS,
                "Applying a saved plan checks each secret against the plan, so it needs their values.");
        arguments.refuseTogether(Flags.REWRITE_SECRETS, Flags.WITHOUT_SECRETS, "Leave out one of them.");
        Optional<String> saved = arguments.text(PLAN);
        if (saved.isPresent()) {
            return applySaved(PlanFile.read(saved.get(), context.folder()));
        }
        PlanExecution execution = PlanExecution.of(context);
        ConnectedStage stage = context.connect(this::load);
        return execution.carryOut(stage.cloudflare(), stage.plan(context.planOptions(PlanOptions.Goal.APPLY)));
    }

    private int applySaved(PlanFile file) {
        SavedPlan saved = file.saved();
        ConnectedStage stage = context.connect(source -> load(source, saved));
        Cloudflare cloudflare = stage.cloudflare();
        saved.requireTarget(stage.owner(), cloudflare.accountId());
        PlanOptions options = context.planOptions(saved.goal());
        options.consents().addAll(saved.consents());
        options.accepted().addAll(saved.accepted());
        Cloudflare.Planned planned = cloudflare.plan(stage.stack(), options);
        file.unmaskedBy(SavedPlan.of(planned.plan(), cloudflare.accountId(), ""), options.fingerprints())
                .requireSameWork(planned.plan());
        return new PlanExecution(context, Approval.GIVEN).carryOut(cloudflare, planned);
    }

    private Stack load(StackSource source) {
        StackLoader loader = source.loader();
        List<String> targets = arguments.texts(Flags.TARGET);
        return arguments.has(Flags.WITHOUT_SECRETS)
                ? loader.loadWithNoValues(source.stage(), targets)
                : loader.load(source.stage(), targets);
    }

    /** The stage and the file are those of the plan, unless the command names its own. */
    private Stack load(StackSource source, SavedPlan saved) {
        String stage = source.namedStage().orElse(saved.owner().stage());
        boolean named = arguments.has(Flags.FILE);
        Path file = named ? source.file() : source.folder().resolve(saved.file());
        boolean found = named || Files.isRegularFile(file);
        if (saved.goal() != PlanOptions.Goal.APPLY) {
            return found
                    ? source.loader(file).outline(stage)
                    : Stack.named(new Owner(saved.owner().stack(), stage));
        }
        // Another runner may have the checkout in another place.
        return source.loader(found ? file : source.file()).load(stage, saved.targets());
    }
}
