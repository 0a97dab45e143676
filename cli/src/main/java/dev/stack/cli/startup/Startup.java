package dev.stack.cli.startup;

import dev.stack.cli.Commands;
import dev.stack.cli.arguments.Flags;
import dev.stack.cli.arguments.Usage;
import dev.stack.cloudflare.Warmup;
import dev.stack.core.value.Parallel;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Shortens the start of a real process, which is most of a short run. */
public final class Startup {
    private Startup() {}

    /** Sets up the HTTP client beside the parsing of the arguments, if the command will need it. */
    public static void begin(List<String> args, Map<String, String> environment) {
        Optional<Usage> command = Commands.MENU.named(args);
        if (command.isPresent() && command.get().takes(Flags.SANDBOX)) {
            if (isLikelyToUseTls(args, environment)) {
                Parallel.run(Warmup::authorities);
            }
            Parallel.run(Warmup::client);
        }
    }

    /** A guess before the arguments are parsed. A wrong one costs only time. */
    private static boolean isLikelyToUseTls(List<String> args, Map<String, String> environment) {
        return !args.contains("--sandbox")
                && !environment.getOrDefault("CLOUDFLARE_BASE_URL", "").startsWith("http:");
    }
}
