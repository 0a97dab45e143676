package dev.stack.cli.simulator;

import java.util.List;
import java.util.Optional;

/** Reads what a failed command tells the user to do next. */
final class Remedy {
    private static final List<String> FLAGS = List.of("--adopt", "--rewrite-secrets", "--force");
    private static final String ALLOW_COMMANDS = "--allow-commands";

    private Remedy() {}

    /** The same command with one more of the flags that its errors name; empty if they name none. */
    static Optional<Command> of(Run failed) {
        Command command = failed.command();
        List<String> hazards = failed.report().hazards("refused");
        if (failed.report().succeeded() || failed.killed() || command.has("prune") || command.has("release")) {
            return Optional.empty();
        }
        String errors = failed.report().errors();
        if (errors.contains(ALLOW_COMMANDS) && !command.has(ALLOW_COMMANDS) && !command.has("plan")) {
            return Optional.of(command.plus(ALLOW_COMMANDS));
        }
        // A saved plan has its options in it.
        if (command.has("--plan")) {
            return Optional.empty();
        }
        if (!hazards.isEmpty()) {
            return Optional.of(command.plus("--accept " + String.join(",", hazards)));
        }
        return FLAGS.stream()
                .filter(flag -> errors.contains(flag) && !command.has(flag))
                .filter(flag -> command.has("apply") || (command.has("destroy") && flag.equals("--force")))
                .findFirst()
                .map(command::plus);
    }
}
