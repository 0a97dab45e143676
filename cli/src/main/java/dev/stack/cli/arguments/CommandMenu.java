package dev.stack.cli.arguments;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * All that can be called, in the order of the help.
 *
 * @param groups the first words of the commands that have two, each with its summary
 */
public record CommandMenu(List<Usage> commands, Map<String, String> groups) {
    /** The command whose name the arguments start with. */
    public Optional<Usage> named(List<String> args) {
        for (Usage command : commands) {
            List<String> words = command.words();
            if (args.size() >= words.size() && args.subList(0, words.size()).equals(words)) {
                return Optional.of(command);
            }
        }
        return Optional.empty();
    }
}
