package dev.stack.cli.command.models;

import dev.stack.cli.arguments.Arguments;
import dev.stack.cli.arguments.Flags;
import dev.stack.cli.arguments.Usage;
import dev.stack.cli.command.Command;
import dev.stack.cli.context.CommandContext;
import dev.stack.cli.context.ConnectedStage;
import dev.stack.cli.view.ModelsView;
import dev.stack.cli.view.Page;
import dev.stack.cloudflare.models.ModelCatalog;
import dev.stack.cloudflare.models.ModelCatalog.AvailableModel;
import java.util.List;

/** {@code stack models list}. */
public record ModelsListCommand(Arguments arguments, CommandContext context) implements Command {
    public static final Usage USAGE = Usage.of(
                    "models list",
                    "List the models that the stage's keys can call, with price and retirement. Needs CF_AIG_TOKEN.",
                    "stack models list --stage prod")
            .onStage(Flags.STACK, Flags.TEXT_OR_JSON);

    @Override
    public int run() {
        ConnectedStage stage = context.connectToOutline();
        ModelCatalog catalog = ModelCatalog.of(stage.api(), stage.stack(), stage.inventory());
        List<AvailableModel> offers = catalog.offers();
        Page text = ModelsView.offers(offers, stage.cloudflare().accountId());
        return print(text, ModelsView.offers(stage.owner(), offers), catalog.gaps());
    }
}
