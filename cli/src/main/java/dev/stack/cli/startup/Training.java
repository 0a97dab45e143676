package dev.stack.cli.startup;

import static java.util.Objects.requireNonNull;

import dev.stack.cli.Cli;
import dev.stack.cli.Main;
import dev.stack.cli.command.Command;
import dev.stack.cli.context.SandboxVariables;
import dev.stack.cli.terminal.Host;
import dev.stack.cli.terminal.Terminals;
import dev.stack.core.reconcile.Stop;
import dev.stack.core.value.Time;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * The run from which Java learns what to keep in a start-up cache: the life of a small stack, over HTTP and HTTPS,
 * against a sandbox of its own on loopback. It takes nothing from the environment.
 */
final class Training {
    private final Host real = Host.ofThisProcess();
    private final Map<String, String> environment = new HashMap<>();
    private final Path folder;

    private Training(Path folder) {
        this.folder = folder;
    }

    /** Takes an empty folder to work in. */
    public static void main(String[] args) throws IOException {
        Startup.begin(List.of("plan"), Map.of());
        Path folder = Path.of(args[0]);
        try (InputStream file = requireNonNull(Training.class.getResourceAsStream("training.yaml"))) {
            Files.copy(file, folder.resolve("stack.yaml"));
        }
        Files.writeString(folder.resolve("keys.env"), "OPENAI_API_KEY=made-up-first-key\n");
        Path authority = folder.resolve("authority.pem");
        try (TrainingServer server = new TrainingServer(authority)) {
            Training training = new Training(folder);
            training.environment.put("SSL_CERT_FILE", authority.toString());
            training.rehearse(server.plainUrl, server.tlsUrl);
        }
        // The real entry point, which ends the process.
        Main.main(new String[] {"--version"});
    }

    private void rehearse(String plainUrl, String tlsUrl) {
        pointAt(plainUrl);
        run("plan --env-file keys.env --out saved.plan");
        run("apply --env-file keys.env --plan saved.plan");
        environment.put("OPENAI_API_KEY", "made-up-second-key");
        run("plan --var rpm=120 --without-secrets --format markdown");
        run("apply --var rpm=120 --yes --format json");
        pointAt(tlsUrl);
        run("plan --var rpm=120 --format json");
        run("plan --var rpm=120 --detailed-exitcode");
        run("outputs --format dotenv");
        run("keys list");
        run("stages list");
        run("destroy --yes");
        run("validate");
        run("plan --sandbox");
    }

    private void pointAt(String root) {
        environment.putAll(SandboxVariables.of(root));
    }

    private void run(String line) {
        Host host = new Host(
                Map.copyOf(environment),
                folder,
                InputStream.nullInputStream(),
                real.out(),
                real.err(),
                Terminals.NONE,
                Time.SYSTEM,
                new Stop(),
                new AtomicBoolean(),
                null);
        if (Cli.run(List.of(line.split(" ")), host) != Command.SUCCESS) {
            System.exit(Command.FAILURE);
        }
    }
}
