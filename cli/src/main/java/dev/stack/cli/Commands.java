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
import dev.stack.cli.command.setup.InitPipelineCommand;
import dev.stack.cli.command.setup.SandboxServeCommand;
import dev.stack.cli.command.setup.SchemaCommand;
import dev.stack.cli.command.setup.ValidateCommand;
import dev.stack.cli.command.stages.StagesListCommand;
import dev.stack.cli.command.stages.StagesNameCommand;
import dev.stack.cli.command.stages.StagesPruneCommand;
import dev.stack.cli.context.Connector;
import dev.stack.cli.context.PlanFlags;
import dev.stack.cli.context.StackSource;
import dev.stack.cli.terminal.Console;
import dev.stack.core.plan.PlanOptions;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** The table of commands: each one in the order of the help, with what it is handed. */
public final class Commands {
    private record Entry(Usage usage, Function<Wiring, Command> create) {}

    /** The constructor of a command that only reads Cloudflare. */
    private interface Reading {
        Command create(Arguments arguments, StackSource source, Connector connector, Console console);
    }

    /** The constructor of a command that makes a plan, and hands it to the console or to what carries it out. */
    private interface Planning<T> {
        Command create(Arguments arguments, StackSource source, Connector connector, PlanFlags choices, T next);
    }

    private static final List<Entry> TABLE = List.of(
            planning(PlanCommand.USAGE, PlanCommand::new, run -> run.console),
            planning(ApplyCommand.USAGE, ApplyCommand::new, run -> run.execution),
            new Entry(RemovalCommand.DESTROY, run -> removal(PlanOptions.Goal.DESTROY, run)),
            new Entry(RemovalCommand.RELEASE, run -> removal(PlanOptions.Goal.RELEASE, run)),
            reading(ShowCommand.USAGE, ShowCommand::new),
            planning(DriftCommand.USAGE, DriftCommand::new, run -> run.console),
            reading(OutputsCommand.USAGE, OutputsCommand::new),
            reading(CallCommand.USAGE, CallCommand::new),
            reading(KeysListCommand.USAGE, KeysListCommand::new),
            reading(KeysTestCommand.USAGE, KeysTestCommand::new),
            reading(KeysUsageCommand.USAGE, KeysUsageCommand::new),
            planning(KeysRotateCommand.USAGE, KeysRotateCommand::new, run -> run.execution),
            reading(ModelsListCommand.USAGE, ModelsListCommand::new),
            reading(ModelsCheckCommand.USAGE, ModelsCheckCommand::new),
            reading(StagesListCommand.USAGE, StagesListCommand::new),
            planning(StagesPruneCommand.USAGE, StagesPruneCommand::new, run -> run.applier),
            new Entry(StagesNameCommand.USAGE, run -> new StagesNameCommand(run.arguments, run.console)),
            new Entry(
                    InitCommand.USAGE,
                    run -> run.arguments.has(InitPipelineCommand.CI)
                            ? new InitPipelineCommand(run.arguments, run.folder, run.source, run.console)
                            : new InitCommand(run.arguments, run.folder, run.console)),
            reading(ImportCommand.USAGE, ImportCommand::new),
            new Entry(ValidateCommand.USAGE, run -> new ValidateCommand(run.arguments, run.source, run.console)),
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

    public static final CommandMenu MENU =
            new CommandMenu(TABLE.stream().map(Entry::usage).toList(), GROUPS);

    private Commands() {}

    static Command create(Usage usage, Wiring wiring) {
        for (Entry entry : TABLE) {
            if (entry.usage().name().equals(usage.name())) {
                return entry.create().apply(wiring);
            }
        }
        throw new IllegalArgumentException("no command " + usage.name());
    }

    private static Entry reading(Usage usage, Reading command) {
        return new Entry(usage, run -> command.create(run.arguments, run.source, run.connector, run.console));
    }

    private static <T> Entry planning(Usage usage, Planning<T> command, Function<Wiring, T> next) {
        return new Entry(
                usage, run -> command.create(run.arguments, run.source, run.connector, run.choices, next.apply(run)));
    }

    private static Command removal(PlanOptions.Goal goal, Wiring run) {
        return new RemovalCommand(goal, run.source, run.connector, run.choices, run.execution);
    }
}
