package dev.stack.cli;

import dev.stack.cli.command.Command;
import dev.stack.cli.startup.Startup;
import dev.stack.cli.terminal.Host;
import dev.stack.core.value.Time;
import java.time.Duration;
import java.util.List;

/** The entry point. */
public final class Main {
    /** Long enough for a command that is only reading to notice the signal and say so. */
    private static final long GRACE_MILLIS = 1000;

    private Main() {}

    public static void main(String[] args) {
        Host host = Host.ofThisProcess();
        Startup.begin(List.of(args), host.environment());
        Runtime.getRuntime().addShutdownHook(new Thread(() -> windDown(host)));
        // Halting skips the hook, which is there for signals alone.
        Runtime.getRuntime().halt(Cli.run(List.of(args), host));
    }

    /** On SIGINT or SIGTERM. A run that writes ends by itself, once it has finished what it began and has reported. */
    private static void windDown(Host host) {
        host.stop().request();
        do {
            Time.SYSTEM.sleep(Duration.ofMillis(GRACE_MILLIS));
        } while (host.hasBegunWriting().get());
        Runtime.getRuntime().halt(Command.FAILURE);
    }
}
