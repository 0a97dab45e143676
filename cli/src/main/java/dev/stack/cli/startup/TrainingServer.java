package dev.stack.cli.startup;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.stack.cli.command.Command;
import dev.stack.cli.terminal.Host;
import dev.stack.cloudflare.sandbox.Sandbox;
import dev.stack.cloudflare.sandbox.SandboxOptions;
import dev.stack.cloudflare.sandbox.SandboxServer;
import dev.stack.core.value.Time;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/**
 * The sandbox for the training, over HTTP and HTTPS on loopback. It runs in a process of its own, because whatever the
 * training loads takes memory in every later run, and no client needs a server's classes.
 */
final class TrainingServer implements AutoCloseable {
    /** Long enough that a key has to wait for its secret, as it does at Cloudflare. */
    private static final Duration PENDING = Duration.ofMillis(50);

    final String plainUrl;
    final String tlsUrl;
    private final Process process;

    /** Starts the process, which writes the certificate of its authority to the file given. */
    TrainingServer(Path authority) throws IOException {
        Module module = TrainingServer.class.getModule();
        String main = TrainingServer.class.getName();
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        List<String> command =
                new ArrayList<>(List.of(java, "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Xlog:disable"));
        String classPath = System.getProperty("java.class.path");
        command.addAll(
                module.isNamed() ? List.of("-m", module.getName() + "/" + main) : List.of("-cp", classPath, main));
        command.add(authority.toString());
        process = new ProcessBuilder(command)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        plainUrl = nextLine(process);
        tlsUrl = nextLine(process);
    }

    private static String nextLine(Process process) throws IOException {
        return requireNonNull(process.inputReader(UTF_8).readLine(), "the training's server did not start");
    }

    /** Prints its two addresses, and serves until its input ends. So it also ends when the training is killed. */
    public static void main(String[] args) throws IOException {
        Sandbox sandbox = new Sandbox(SandboxOptions.defaults().withPending(PENDING), Time.SYSTEM);
        try (SandboxServer server = SandboxServer.start(sandbox, 0, Duration.ZERO);
                TrainingTls tls = new TrainingTls(sandbox, Path.of(args[0]))) {
            Host.ofThisProcess().out().println(server.rootUrl() + "\n" + tls.rootUrl());
            System.in.transferTo(OutputStream.nullOutputStream());
        }
        System.exit(Command.SUCCESS);
    }

    @Override
    public void close() throws IOException {
        process.getOutputStream().close();
    }
}
