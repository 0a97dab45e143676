package dev.stack.cli.command.setup;

import dev.stack.cli.arguments.Arguments;
import dev.stack.cli.arguments.Flags;
import dev.stack.cli.arguments.Usage;
import dev.stack.cli.command.Command;
import dev.stack.cli.context.CommandContext;
import dev.stack.cli.context.Connector;
import dev.stack.cli.context.StackSource;
import dev.stack.cloudflare.api.Api;
import dev.stack.cloudflare.importing.Importer;
import dev.stack.core.diagnostic.StackException;
import java.util.Optional;

/** {@code stack import}. */
public record ImportCommand(Arguments arguments, CommandContext context) implements Command {
    public static final Usage USAGE = Usage.of(
                    "import",
                    "Print a stack file for gateways and keys that were made by hand. It writes nothing.",
                    "stack import my-gateway --stack chat --stage prod > stack.yaml")
            .taking("GATEWAY", "1..*", "The id of a gateway.")
            .with(Flags.STACK.described("The name of the new stack. Required."))
            .with(Flags.STAGE.described(
                    "Declare only this stage in the new file, and protect it. STACK_STAGE is ignored."))
            .with(Flags.CONNECTING);

    @Override
    public int run() {
        if (!arguments.has(Flags.STACK)) {
            throw new StackException(
                    "'stack import' needs --stack", "Choose a name for the new stack, as in --stack chat.");
        }
        // The variable is often left over from other work, and must not change what the file says.
        Optional<String> stage = arguments.text(Flags.STAGE).map(name -> StackSource.requireName("stage", name));
        Connector.Connected<String> connected =
                context.connector().connectWhile(context.source()::stackName, name -> "");
        Api api = connected.cloudflare().api();
        Importer.Imported imported = Importer.read(connected.loaded(), stage, arguments.operands(), api);
        context.console().document(imported.yaml());
        context.console().report(imported.warnings());
        return SUCCESS;
    }
}
