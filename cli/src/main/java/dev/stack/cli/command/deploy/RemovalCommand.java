package dev.stack.cli.command.deploy;

import dev.stack.cli.arguments.Flags;
import dev.stack.cli.arguments.Usage;
import dev.stack.cli.command.Command;
import dev.stack.cli.context.CommandContext;
import dev.stack.cli.context.ConnectedStage;
import dev.stack.core.plan.PlanOptions;

/** {@code stack destroy} and {@code stack release}, which both go by the marks at Cloudflare alone. */
public record RemovalCommand(PlanOptions.Goal goal, CommandContext context) implements Command {
    public static final Usage DESTROY = Usage.of(
                    "destroy",
                    "Delete a stage's resources, except the Secrets Store. Needs no provider keys.",
                    "stack destroy --stage dev",
                    "stack destroy --stack chat --stage pr-42 --yes")
            .onStage(Flags.STACK, Flags.YES, Flags.ALLOW_PROTECTED, Flags.FORCE, Flags.EVENTS, Flags.PLAN_FORMAT);

    public static final Usage RELEASE = Usage.of(
                    "release",
                    "Stop managing a stage's resources without deleting them, so that another stack can adopt them.",
                    "stack release --stack chat --stage prod")
            .onStage(Flags.STACK, Flags.YES, Flags.EVENTS, Flags.PLAN_FORMAT);

    @Override
    public int run() {
        PlanExecution execution = PlanExecution.of(context);
        ConnectedStage stage = context.connectToOutline();
        return execution.carryOut(stage.cloudflare(), stage.plan(context.planOptions(goal)));
    }
}
