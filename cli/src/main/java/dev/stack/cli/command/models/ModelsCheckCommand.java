package dev.stack.cli.command.models;

import dev.stack.cli.arguments.Arguments;
import dev.stack.cli.arguments.Flags;
import dev.stack.cli.arguments.Usage;
import dev.stack.cli.command.Command;
import dev.stack.cli.context.CommandContext;
import dev.stack.cli.context.ConnectedStage;
import dev.stack.cli.view.ModelsView;
import dev.stack.cloudflare.models.ModelCheck;
import dev.stack.cloudflare.models.ModelStatus;
import dev.stack.core.diagnostic.Diagnostic;
import java.util.List;

/** {@code stack models check}. */
public record ModelsCheckCommand(Arguments arguments, CommandContext context) implements Command {
    public static final Usage USAGE = Usage.of(
                    "models check",
                    "Check that the file's models are not being retired and have a price. Needs CF_AIG_TOKEN.",
                    "stack models check --stage prod")
            .onStage(Flags.TEXT_OR_JSON);

    @Override
    public int run() {
        ConnectedStage stage = context.connectToOutline();
        List<ModelStatus> models = ModelCheck.run(stage.api(), stage.stack(), stage.inventory());
        List<Diagnostic> diagnostics =
                models.stream().flatMap(model -> model.diagnostic().stream()).toList();
        return print(ModelsView.checked(models), ModelsView.checked(stage.owner(), models), diagnostics);
    }
}
