package dev.stack.cli.command.setup;

import dev.stack.cli.arguments.Arguments;
import dev.stack.cli.arguments.Flags;
import dev.stack.cli.arguments.Format;
import dev.stack.cli.arguments.Usage;
import dev.stack.cli.command.Command;
import dev.stack.cli.context.CommandContext;
import dev.stack.cli.terminal.Console;
import dev.stack.cloudflare.CloudflareCatalog;
import dev.stack.core.editor.FileSchema;

/** {@code stack schema}. */
public record SchemaCommand(Arguments arguments, CommandContext context) implements Command {
    public static final Usage USAGE = Usage.of(
                    "schema",
                    "Print the JSON Schema of the stack file, for editors.",
                    "stack schema > stack.schema.json")
            .with(Flags.format(Format.JSON));

    @Override
    public int run() {
        context.console()
                .verbatim(Console.serialized(FileSchema.of(CloudflareCatalog.INSTANCE.types()), arguments.format()));
        return SUCCESS;
    }
}
