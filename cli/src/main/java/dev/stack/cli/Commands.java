package dev.stack.cli;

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
import dev.stack.cli.command.setup.InitPipelineCommand;
import dev.stack.cli.command.setup.SandboxServeCommand;
import dev.stack.cli.command.setup.SchemaCommand;
import dev.stack.cli.command.setup.ValidateCommand;
import dev.stack.cli.command.stages.StagesListCommand;
import dev.stack.cli.command.stages.StagesNameCommand;
import dev.stack.cli.command.stages.StagesPruneCommand;
import dev.stack.core.plan.PlanOptions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** The table of commands: each one in the order of the help, with what it is handed. */
public final class Commands {
    private record Entry(Usage usage, Function<Wiring, Command> create) {}

    private static final List<Entry> TABLE = List.of(
            new Entry(
                    PlanCommand.USAGE,
                    run -> new PlanCommand(
                            run.arguments, run.folder, run.source, run.connector, run.choices, run.console)),
            new Entry(
                    ApplyCommand.USAGE,
                    run -> new ApplyCommand(
                            run.arguments, run.folder, run.source, run.connector, run.choices, run.execution)),
            new Entry(
                    RemovalCommand.DESTROY,
                    run -> new RemovalCommand(
                            PlanOptions.Goal.DESTROY, run.source, run.connector, run.choices, run.execution)),
            new Entry(
                    RemovalCommand.RELEASE,
                    run -> new RemovalCommand(
                            PlanOptions.Goal.RELEASE, run.source, run.connector, run.choices, run.execution)),
            new Entry(
                    ShowCommand.USAGE,
                    run -> new ShowCommand(run.arguments, run.folder, run.source, run.connector, run.console)),
            new Entry(
                    DriftCommand.USAGE,
                    run -> new DriftCommand(run.arguments, run.source, run.connector, run.choices, run.console)),
            new Entry(
                    OutputsCommand.USAGE,
                    run -> new OutputsCommand(run.arguments, run.folder, run.source, run.connector, run.console)),
            new Entry(CallCommand.USAGE, run -> new CallCommand(run.arguments, run.source, run.connector, run.console)),
            new Entry(
                    KeysListCommand.USAGE,
                    run -> new KeysListCommand(run.arguments, run.source, run.connector, run.console)),
            new Entry(
                    KeysTestCommand.USAGE,
                    run -> new KeysTestCommand(run.arguments, run.source, run.connector, run.console)),
            new Entry(
                    KeysUsageCommand.USAGE,
                    run -> new KeysUsageCommand(run.arguments, run.source, run.connector, run.console)),
            new Entry(
                    KeysRotateCommand.USAGE,
                    run -> new KeysRotateCommand(run.arguments, run.source, run.connector, run.choices, run.execution)),
            new Entry(
                    ModelsListCommand.USAGE,
                    run -> new ModelsListCommand(run.arguments, run.source, run.connector, run.console)),
            new Entry(
                    ModelsCheckCommand.USAGE,
                    run -> new ModelsCheckCommand(run.arguments, run.source, run.connector, run.console)),
            new Entry(
                    StagesListCommand.USAGE,
                    run -> new StagesListCommand(run.arguments, run.source, run.connector, run.console)),
            new Entry(
                    StagesPruneCommand.USAGE,
                    run -> new StagesPruneCommand(
                            run.arguments, run.source, run.connector, run.choices, run.applier, run.console)),
            new Entry(StagesNameCommand.USAGE, run -> new StagesNameCommand(run.arguments, run.console)),
            new Entry(
                    InitCommand.USAGE,
                    run -> run.arguments.has(InitPipelineCommand.CI)
                            ? new InitPipelineCommand(run.arguments, run.folder, run.source, run.console)
                            : new InitCommand(run.arguments, run.folder, run.console)),
            new Entry(
                    ImportCommand.USAGE,
                    run -> new ImportCommand(run.arguments, run.source, run.connector, run.console)),
            new Entry(
                    ValidateCommand.USAGE,
                    run -> new ValidateCommand(run.arguments, run.folder, run.source, run.console)),
            new Entry(
                    DoctorCommand.USAGE,
                    run -> new DoctorCommand(
                            run.arguments, run.source, run.connector, run.host.hasBegunWriting(), run.console)),
            new Entry(SchemaCommand.USAGE, run -> new SchemaCommand(run.arguments, run.console)),
            new Entry(CompletionCommand.USAGE, run -> new CompletionCommand(Commands.MENU, run.arguments, run.console)),
            new Entry(
                    SandboxServeCommand.USAGE,
                    run -> new SandboxServeCommand(run.arguments, run.host.time(), run.host.stop(), run.console)));

    private static final Map<String, String> GROUPS = Map.of(
            "keys", "List, test and rotate provider keys, and show their usage.",
            "models", "List available models, and check the models that the file names.",
            "stages", "List, name and clean up the stages of a stack.",
            "sandbox", "Serve the sandbox, a local simulation of Cloudflare.");

    public static final CommandMenu MENU = new CommandMenu(usages(), GROUPS);

    private Commands() {}

    static Command create(Usage usage, Wiring wiring) {
        for (Entry entry : TABLE) {
            if (entry.usage().name().equals(usage.name())) {
                return entry.create().apply(wiring);
            }
        }
        throw new IllegalArgumentException("no command " + usage.name());
    }

    private static List<Usage> usages() {
        List<Usage> usages = new ArrayList<>();
        for (Entry entry : TABLE) {
            usages.add(entry.usage());
        }
        return List.copyOf(usages);
    }
}
