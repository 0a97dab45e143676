package dev.stack.cli.simulator;

import com.fasterxml.jackson.databind.node.MissingNode;
import dev.stack.cli.InProcess;
import dev.stack.cli.fixtures.Result;
import dev.stack.cli.fixtures.VendorDashboard;
import dev.stack.core.reconcile.Stop;
import dev.stack.core.value.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Runs the real commands in this process, against a world's sandbox and on its clock. */
final class Runner {
    /** Requests never leave the process, so nothing listens here. */
    private static final String ROOT_URL = "http://127.0.0.1:1";

    private static final List<String> ADMIN_VARIABLES = List.of("OPENAI_ADMIN_KEY", "OPENROUTER_MANAGEMENT_KEY");

    private final Path folder;
    private int commands;

    Runner(Path folder) {
        this.folder = folder;
        write(Delivery.SCRIPT_FILE, Delivery.SCRIPT);
    }

    int commands() {
        return commands;
    }

    /** Changes the world.  */
    Run run(World world, Command command, String format) {
        commands++;
        StackFile file =
                command.has("old-job") ? world.olderJob : command.has("--plan") ? world.savedPlan.file() : world.file;
        file.value().ifPresent(value -> world.history.learn(world.sandbox, value, Truth.Origin.DECLARED));
        world.clock.sleep(Duration.ofSeconds(2));
        Truth before = world.truth();
        write("stack.yaml", file.yaml());
        if (command.has("--plan")) {
            write(Command.PLAN_FILE, world.savedPlan.text());
        }
        List<String> arguments = new ArrayList<>(command.arguments());
        arguments.addAll(List.of("--format", format));
        if (command.fault().orElse(null) instanceof Fault.OfDelivery failure) {
            write(failure.file, "");
        }
        // A process that was killed starts no command.
        Network network = new Network(world, command.fault(), () -> write(Delivery.REFUSE, ""));

        Result result =
                new InProcess(environment(file, command), folder, world.clock, network).run(new Stop(), arguments);

        network.issuedValues.forEach(value -> world.history.learn(world.sandbox, value, Truth.Origin.ISSUED));
        List<String> received = take(Delivery.RECEIVED).orElse("").lines().toList();
        received.forEach(token -> world.delivered = new Truth.Value(token, Truth.Origin.ISSUED));
        List.of(Delivery.REFUSE, Delivery.FAIL_LATE).forEach(this::take);
        String events = take(Command.EVENTS_FILE).orElse("");
        Optional<String> plan = take(Command.PLAN_FILE);
        if (command.has("--out") && result.code() == 0) {
            world.savedPlan = new World.SavedPlan(file, plan.orElseThrow(), before.toString());
        }
        if (command.has("apply") && result.code() == 0 && !file.equals(world.lastJob)) {
            world.olderJob = world.lastJob;
            world.lastJob = file;
        }
        Report report = new Report(
                result,
                Json.parse(result.out()).orElse(MissingNode.getInstance()),
                events.lines().map(line -> Json.parse(line).orElseThrow()).toList());
        Run run = new Run(
                command,
                command.has("--due") && world.history.applied != null ? world.history.applied : file,
                world.history.copy(),
                before,
                world.truth(),
                report,
                List.copyOf(network.calls),
                network.killed(),
                !received.isEmpty(),
                events + plan.orElse(""));
        if (command.has("other-admin")) {
            world.clock.sleep(Person.LIST_LAG);
        }
        // Once a file without 'deliver' is applied, the application gets its token in some other way.
        if (!command.has("--due")
                && !file.has("deliver")
                && !before.secrets().equals(run.after().secrets())) {
            world.delivered = null;
        }
        return run;
    }

    private static Map<String, String> environment(StackFile file, Command command) {
        Map<String, String> variables = InProcess.variablesOfSandboxAt(ROOT_URL);
        if (!command.has("--without-secrets") && !command.has("--due") && !file.issues()) {
            file.value().ifPresent(value -> variables.put(StackFile.VARIABLE, value));
        }
        if (command.has("no-admin")) {
            ADMIN_VARIABLES.forEach(variables::remove);
        }
        if (command.has("other-admin")) {
            ADMIN_VARIABLES.forEach(name -> variables.put(name, VendorDashboard.OTHER_ORGANISATION_ADMIN_KEY));
        }
        return variables;
    }

    private void write(String name, String text) {
        try {
            // On some file systems, truncating a file waits for the disk.
            Files.deleteIfExists(folder.resolve(name));
            Files.writeString(folder.resolve(name), text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Optional<String> take(String name) {
        Path file = folder.resolve(name);
        try {
            Optional<String> text = Files.exists(file) ? Optional.of(Files.readString(file)) : Optional.empty();
            Files.deleteIfExists(file);
            return text;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
