package dev.stack.cli.command.models;

import dev.stack.cli.arguments.Arguments;
import dev.stack.cli.arguments.Flags;
import dev.stack.cli.arguments.Usage;
import dev.stack.cli.command.Command;
import dev.stack.cli.command.ReadOnlyResult;
import dev.stack.cli.context.Connector;
import dev.stack.cli.context.DefaultStageWarnings;
import dev.stack.cli.context.StackSource;
import dev.stack.cli.terminal.Console;
import dev.stack.cli.view.traffic.ModelsView;
import dev.stack.cloudflare.models.ModelCheck;
import dev.stack.cloudflare.models.ModelStatus;
import dev.stack.core.resource.Stack;
import java.util.List;

/** {@code stack models check}. */
public record ModelsCheckCommand(Arguments arguments, StackSource source, Connector connector, Console console)
        implements Command {
    public static final Usage USAGE = Usage.of(
                    "models check",
                    "Check that the file's models are not being retired and have a price. Needs CF_AIG_TOKEN.",
                    "stack models check --stage prod")
            .onStage(Flags.TEXT_OR_JSON);

    @Override
    public int run() {
        Connector.Connected<Stack> connected = connector.connectWhile(source::outline);
        List<ModelStatus> models =
                ModelCheck.run(connected.api(), connected.loaded(), DefaultStageWarnings.inventory(connected, console));
        return new ReadOnlyResult(
                        ModelsView.checked(models),
                        ModelsView.checked(connected.loaded().owner(), models),
                        models.stream()
                                .flatMap(model -> model.diagnostic().stream())
                                .toList())
                .print(arguments.format(), console);
    }
}
