package dev.stack.cli.command.stages;

import dev.stack.cli.arguments.Arguments;
import dev.stack.cli.arguments.Flag;
import dev.stack.cli.arguments.Flags;
import dev.stack.cli.arguments.Usage;
import dev.stack.cli.command.Command;
import dev.stack.cli.context.CommandContext;
import dev.stack.cli.context.Connector;
import dev.stack.cli.view.Page;
import dev.stack.cli.view.StagesView;
import dev.stack.cloudflare.Cloudflare;
import dev.stack.cloudflare.api.Api;
import dev.stack.cloudflare.stages.DeployedStage;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** {@code stack stages list}. */
public record StagesListCommand(Arguments arguments, CommandContext context) implements Command {
    private static final Flag ALL = Flag.toggle("--all", "List every stack and stage of the account. Needs no file.");

    public static final Usage USAGE = Usage.of(
                    "stages list",
                    "Show each deployed stage with its resources, last write and protection.",
                    "stack stages list --stack chat",
                    "stack stages list --all")
            .with(Flags.FILE, Flags.STACK, ALL, Flags.VAR, Flags.VAR_FILE, Flags.TEXT_OR_JSON)
            .with(Flags.CONNECTING);

    @Override
    public int run() {
        if (arguments.has(ALL)) {
            arguments.refuseTogether(ALL, Flags.STACK, "Leave out one of them.");
            arguments.refuseTogether(ALL, Flags.FILE, "Leave out one of them.");
            Cloudflare cloudflare = context.connector().connect();
            return print(null, DeployedStage.readAll(cloudflare), DeployedStage::isMarkedProtected, cloudflare.api());
        }
        Connector.Connected<StageGuards> connected = StageGuards.connect(context);
        String stack = connected.loaded().stack();
        Cloudflare cloudflare = connected.cloudflare();
        return print(stack, DeployedStage.read(stack, cloudflare), connected.loaded()::protects, cloudflare.api());
    }

    private int print(@Nullable String stack, List<DeployedStage> stages, Predicate<DeployedStage> guarded, Api api) {
        Page text = StagesView.text(stack, stages, guarded, api.serverTime());
        return print(text, StagesView.json(stack, stages, guarded), List.of());
    }
}
