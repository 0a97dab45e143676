package dev.stack.cli.command.stages;

import dev.stack.cli.arguments.Arguments;
import dev.stack.cli.arguments.Flags;
import dev.stack.cli.context.CommandContext;
import dev.stack.cli.context.Connector;
import dev.stack.cli.context.StackSource;
import dev.stack.cloudflare.stages.DeployedStage;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.load.StackLoader;
import dev.stack.core.resource.Stack;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** The stack that a {@code stages} command is about, and what its file, if there is one, protects and retains. */
record StageGuards(String stack, Optional<StackLoader> file, Map<String, Stack> outlines) {
    static Connector.Connected<StageGuards> connect(CommandContext context) {
        Connector connector = context.connector();
        return connector.connectWhile(
                () -> of(context.arguments(), context.source()),
                guards -> guards.file.map(StackLoader::account).orElse(""));
    }

    private static StageGuards of(Arguments arguments, StackSource source) {
        if (!arguments.has(Flags.FILE) && !arguments.has(Flags.STACK)) {
            try {
                source.file();
            } catch (StackException none) {
                throw new StackException(none.getMessage(), "Name the stack with --stack, or its file with -f.");
            }
        }
        String stack = source.stackName();
        return new StageGuards(stack, source.fileOf(stack), new HashMap<>());
    }

    /** A stage that the file no longer admits is known by its marks alone. */
    Stack outline(DeployedStage stage) {
        if (file.isEmpty() || !file.get().admits(stage.name())) {
            return Stack.named(stage.owner());
        }
        return outlines.computeIfAbsent(stage.name(), file.get()::outline);
    }

    boolean protects(DeployedStage stage) {
        return stage.isMarkedProtected()
                || outline(stage).protect()
                || outline(stage).resources().stream()
                        .anyMatch(resource -> resource.lifecycle().protect());
    }
}
