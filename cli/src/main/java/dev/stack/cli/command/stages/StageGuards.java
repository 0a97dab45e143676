package dev.stack.cli.command.stages;

import dev.stack.cli.arguments.Arguments;
import dev.stack.cli.arguments.Flags;
import dev.stack.cli.context.Connector;
import dev.stack.cli.context.StackSource;
import dev.stack.cloudflare.stages.DeployedStage;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.load.StackLoader;
import dev.stack.core.resource.Stack;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The stack that a {@code stages} command is about, and what its file, if there is one, protects and retains. */
final class StageGuards implements Connector.Pinning {
    private final String stack;
    private final @Nullable StackLoader file;
    private final Map<String, Stack> outlines = new HashMap<>();

    StageGuards(Arguments arguments, StackSource source) {
        if (!arguments.has(Flags.FILE) && !arguments.has(Flags.STACK)) {
            requireDefaultFile(source);
        }
        this.stack = source.stackName();
        this.file = source.fileOf(stack).orElse(null);
    }

    String stack() {
        return stack;
    }

    @Override
    public String account() {
        return file == null ? "" : file.account();
    }

    /** A stage that the file no longer admits is known by its marks alone. */
    Stack outline(DeployedStage stage) {
        return outlines.computeIfAbsent(
                stage.name(),
                name -> file != null && file.admits(name) ? file.outline(name) : Stack.named(stage.owner()));
    }

    boolean protects(DeployedStage stage) {
        return stage.isMarkedProtected()
                || outline(stage).protect()
                || outline(stage).resources().stream()
                        .anyMatch(resource -> resource.lifecycle().protect());
    }

    private static void requireDefaultFile(StackSource source) {
        try {
            source.file();
        } catch (StackException none) {
            throw new StackException(none.getMessage(), "Name the stack with --stack, or its file with -f.");
        }
    }
}
