package dev.stack.cli;

import dev.stack.cli.arguments.Arguments;
import dev.stack.cli.arguments.CommandMenu;
import dev.stack.cli.arguments.Usage;
import dev.stack.cli.command.Command;
import dev.stack.cli.command.deploy.ApplyCommand;
import dev.stack.cli.command.deploy.DriftCommand;
import dev.stack.cli.command.deploy.KeysRotateCommand;
import dev.stack.cli.command.deploy.OutputsCommand;
import dev.stack.cli.command.deploy.PlanCommand;
import dev.stack.cli.command.deploy.RemovalCommand;
import dev.stack.cli.command.deploy.ShowCommand;
import dev.stack.cli.command.keys.CallCommand;
import dev.stack.cli.command.keys.KeysListCommand;
import dev.stack.cli.command.keys.KeysTestCommand;
import dev.stack.cli.command.keys.KeysUsageCommand;
import dev.stack.cli.command.models.ModelsCheckCommand;
import dev.stack.cli.command.models.ModelsListCommand;
import dev.stack.cli.command.setup.CompletionCommand;
import dev.stack.cli.command.setup.DoctorCommand;
import dev.stack.cli.command.setup.ImportCommand;
import dev.stack.cli.command.setup.InitCommand;
import dev.stack.cli.command.setup.SandboxServeCommand;
import dev.stack.cli.command.setup.SchemaCommand;
import dev.stack.cli.command.setup.ValidateCommand;
import dev.stack.cli.command.stages.StagesListCommand;
import dev.stack.cli.command.stages.StagesNameCommand;
import dev.stack.cli.command.stages.StagesPruneCommand;
import dev.stack.cli.context.CommandContext;
import dev.stack.core.plan.PlanOptions.Goal;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;

/** The table of commands: each one in the order of the help. */
public final class Commands {
    private record Entry(Usage usage, BiFunction<Arguments, CommandContext, Command> create) {}

    private static final List<Entry> TABLE = List.of(
            new Entry(PlanCommand.USAGE, PlanCommand::new),
            new Entry(ApplyCommand.USAGE, ApplyCommand::new),
            new Entry(RemovalCommand.DESTROY, (arguments, context) -> new RemovalCommand(Goal.DESTROY, context)),
            new Entry(RemovalCommand.RELEASE, (arguments, context) -> new RemovalCommand(Goal.RELEASE, context)),
            new Entry(ShowCommand.USAGE, ShowCommand::new),
            new Entry(DriftCommand.USAGE, DriftCommand::new),
            new Entry(OutputsCommand.USAGE, OutputsCommand::new),
            new Entry(CallCommand.USAGE, CallCommand::new),
            new Entry(KeysListCommand.USAGE, KeysListCommand::new),
            new Entry(KeysTestCommand.USAGE, KeysTestCommand::new),
            new Entry(KeysUsageCommand.USAGE, KeysUsageCommand::new),
            new Entry(KeysRotateCommand.USAGE, KeysRotateCommand::new),
            new Entry(ModelsListCommand.USAGE, ModelsListCommand::new),
            new Entry(ModelsCheckCommand.USAGE, ModelsCheckCommand::new),
            new Entry(StagesListCommand.USAGE, StagesListCommand::new),
            new Entry(StagesPruneCommand.USAGE, StagesPruneCommand::new),
            new Entry(StagesNameCommand.USAGE, StagesNameCommand::new),
            new Entry(InitCommand.USAGE, InitCommand::new),
            new Entry(ImportCommand.USAGE, ImportCommand::new),
            new Entry(ValidateCommand.USAGE, ValidateCommand::new),
            new Entry(DoctorCommand.USAGE, DoctorCommand::new),
            new Entry(SchemaCommand.USAGE, SchemaCommand::new),
            new Entry(CompletionCommand.USAGE, (arguments, context) -> new CompletionCommand(Commands.MENU, context)),
            new Entry(SandboxServeCommand.USAGE, SandboxServeCommand::new));

    private static final Map<String, String> GROUPS = Map.of(
            "keys", "List, test and rotate provider keys, and show their usage.",
            "models", "List available models, and check the models that the file names.",
            "stages", "List, name and clean up the stages of a stack.",
            "sandbox", "Serve the sandbox, a local simulation of Cloudflare.");

    public static final CommandMenu MENU =
            new CommandMenu(TABLE.stream().map(Entry::usage).toList(), GROUPS);

    private Commands() {}

    static Command create(Usage usage, CommandContext context) {
        return TABLE.get(MENU.commands().indexOf(usage)).create().apply(context.arguments(), context);
    }
}
