package dev.stack.cli.command.deploy;

import dev.stack.cli.arguments.Flag;
import dev.stack.cli.arguments.Flags;
import dev.stack.cli.arguments.Usage;
import dev.stack.cli.command.Command;
import dev.stack.cli.context.Approval;
import dev.stack.cli.context.Connector;
import dev.stack.cli.context.PlanFlags;
import dev.stack.cli.context.StackSource;
import dev.stack.cloudflare.Cloudflare;
import dev.stack.core.plan.PlanOptions;
import dev.stack.core.resource.Stack;
import java.util.List;

/** {@code stack destroy} and {@code stack release}, which both go by the marks at Cloudflare alone. */
public record RemovalCommand(
        PlanOptions.Goal goal, StackSource source, Connector connector, PlanFlags choices, PlanExecution execution)
        implements Command {
    public static final Usage DESTROY = withFlags(
            Usage.of(
                    "destroy",
                    "Delete a stage's resources, except the Secrets Store. Needs no provider keys.",
                    "stack destroy --stage dev",
                    "stack destroy --stack chat --stage pr-42 --yes"),
            List.of(Flags.ALLOW_PROTECTED, Flags.FORCE));
    public static final Usage RELEASE = withFlags(
            Usage.of(
                    "release",
                    "Stop managing a stage's resources without deleting them, so that another stack can adopt them.",
                    "stack release --stack chat --stage prod"),
            List.of());

    @Override
    public int run() {
        Approval approval = execution.approval();
        Connector.Connected<Stack> connected = connector.connectWhile(source::outline);
        Cloudflare.Planned planned = connected.cloudflare().plan(connected.loaded(), choices.options(goal));
        return execution.carryOut(connected.cloudflare(), planned, approval);
    }

    private static Usage withFlags(Usage usage, List<Flag> guards) {
        return usage.with(Flags.LOADING)
                .with(Flags.STACK, Flags.YES)
                .with(guards)
                .with(Flags.EVENTS, Flags.PLAN_FORMAT)
                .with(Flags.CONNECTING);
    }
}
