package dev.stack.cli.command.setup;

import dev.stack.cli.arguments.CommandMenu;
import dev.stack.cli.arguments.PicocliSpecs;
import dev.stack.cli.arguments.Usage;
import dev.stack.cli.arguments.ZshCompletion;
import dev.stack.cli.command.Command;
import dev.stack.cli.context.CommandContext;
import dev.stack.core.diagnostic.SourceFile;
import dev.stack.core.diagnostic.StackException;

/** {@code stack completion}. */
public record CompletionCommand(CommandMenu menu, CommandContext context) implements Command {
    public static final Usage USAGE = Usage.of(
                    "completion",
                    "Print the completion script for bash or zsh.",
                    "eval \"$(stack completion bash)\"",
                    "eval \"$(stack completion zsh)\"")
            .taking("SHELL", "0..1", "bash or zsh. Default: bash.");

    @Override
    public int run() {
        String shell = context.arguments().operand().orElse("bash");
        String script = switch (shell) {
            case "bash" -> PicocliSpecs.bashCompletion(menu);
            case "zsh" -> ZshCompletion.of(menu);
            default ->
                throw new StackException("there is no completion for " + SourceFile.quote(shell), "Use bash or zsh.");
        };
        context.console().verbatim(script);
        return SUCCESS;
    }
}
