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
import dev.stack.cloudflare.models.AvailableModel;
import dev.stack.cloudflare.models.ModelCatalog;
import dev.stack.core.resource.Stack;
import java.util.List;

/** {@code stack models list}. */
public record ModelsListCommand(Arguments arguments, StackSource source, Connector connector, Console console)
        implements Command {
    public static final Usage USAGE = Usage.of(
                    "models list",
                    "List the models that the stage's keys can call, with price and retirement. Needs CF_AIG_TOKEN.",
                    "stack models list --stage prod")
            .onStage(Flags.STACK, Flags.TEXT_OR_JSON);

    @Override
    public int run() {
        Connector.Connected<Stack> connected = connector.connectWhile(source::outline);
        ModelCatalog catalog = ModelCatalog.of(
                connected.api(), connected.loaded(), DefaultStageWarnings.inventory(connected, console));
        List<AvailableModel> offers = catalog.offers();
        return new ReadOnlyResult(
                        ModelsView.offers(offers, connected.cloudflare().accountId()),
                        ModelsView.offers(connected.loaded().owner(), offers),
                        catalog.gaps())
                .print(arguments.format(), console);
    }
}
