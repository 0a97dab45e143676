package dev.stack.cli.command.setup;

import dev.stack.cli.arguments.Arguments;
import dev.stack.cli.arguments.Flag;
import dev.stack.cli.arguments.Flags;
import dev.stack.cli.arguments.Usage;
import dev.stack.cli.command.Command;
import dev.stack.cli.context.CommandContext;
import dev.stack.cli.context.Connector;
import dev.stack.cli.context.SandboxVariables;
import dev.stack.cloudflare.sandbox.Quirk;
import dev.stack.cloudflare.sandbox.Sandbox;
import dev.stack.cloudflare.sandbox.SandboxOptions;
import dev.stack.cloudflare.sandbox.SandboxServer;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.value.Durations;
import dev.stack.core.value.Time;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.stream.Collectors;

/** {@code stack sandbox serve}. */
public record SandboxServeCommand(Arguments arguments, CommandContext context) implements Command {
    private static final int DEFAULT_PORT = 8787;
    private static final int LAST_PORT = 65_535;
    private static final int LONGEST_COMMENT = 255;
    private static final Duration CHECK_FOR_STOP = Duration.ofMillis(100);

    private static final Flag PORT =
            Flag.valued("--port", "PORT", "The port on 127.0.0.1; 0 picks a free one. Default: " + DEFAULT_PORT + ".");
    private static final Flag LATENCY =
            Flag.valued("--latency", "TIME", "Delay each response by this time, such as 50ms. Default: none.");
    private static final Flag PENDING = Flag.valued(
            "--pending", "TIME", "How long a new secret stays pending before it can be used. Default: 300ms.");
    private static final Flag QUIRK = Flag.valued(
                    "--quirk", "NAME", "Switch one undocumented behaviour of Cloudflare to its alternative.")
            .repeated();
    private static final Flag COMMENT_LIMIT =
            Flag.valued("--comment-limit", "N", "Cut each secret's comment to this many characters.");
    private static final Flag NO_QUOTAS =
            Flag.toggle("--no-quotas", "Lift the limits on secrets, gateways and requests.");

    public static final Usage USAGE = Usage.of(
                    "sandbox serve",
                    "Serve an empty simulation of Cloudflare on 127.0.0.1, until you press Ctrl-C.",
                    "stack sandbox serve --port 8787 --latency 50ms")
            .with(PORT, LATENCY, PENDING, QUIRK, COMMENT_LIMIT, Flags.DOWN, NO_QUOTAS);

    @Override
    public int run() {
        int port = arguments.whole(PORT, 0, LAST_PORT, DEFAULT_PORT);
        Sandbox sandbox = new Sandbox(options(), context.time());
        try (SandboxServer server =
                SandboxServer.start(sandbox, port, delay(LATENCY).orElse(Duration.ZERO))) {
            String root = server.rootUrl();
            context.console()
                    .verbatim(SandboxVariables.of(root).entrySet().stream()
                            .map(variable -> "export " + variable.getKey() + "=" + variable.getValue() + "\n")
                            .collect(Collectors.joining()));
            context.console().note("The sandbox is listening on " + root + ". Press Ctrl-C to stop it.");
            while (!context.stop().isRequested()) {
                Time.SYSTEM.sleep(CHECK_FOR_STOP);
            }
            return SUCCESS;
        } catch (IOException e) {
            throw new StackException(
                    "cannot listen on port " + port + ": " + e.getMessage(),
                    "Choose another with --port; 0 picks a free one.");
        }
    }

    private SandboxOptions options() {
        SandboxOptions usual = Connector.sandboxOptions(arguments);
        SandboxOptions options = usual.withQuirks(arguments.constants(QUIRK, Quirk.class))
                .withCommentLimit(arguments.whole(COMMENT_LIMIT, 1, LONGEST_COMMENT, usual.commentLimit()))
                .withPending(delay(PENDING).orElse(usual.pending()));
        return arguments.has(NO_QUOTAS) ? options.withoutQuotas() : options;
    }

    private Optional<Duration> delay(Flag flag) {
        return arguments
                .text(flag)
                .map(text -> text.matches("\\d{1,9}ms")
                        ? Duration.ofMillis(Long.parseLong(text.replace("ms", "")))
                        : Durations.parse(text)
                                .orElseThrow(() -> Arguments.invalid(flag, text, "Write a time such as 50ms or 2s.")));
    }
}
