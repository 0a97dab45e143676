package dev.stack.cli.arguments;

import dev.stack.core.diagnostic.Suggestions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/**
 * Reads long flags that are typed as for Terraform, with one dash. Left to the parser, {@code -sandbox} would be
 * {@code -s andbox}, and write to the real account.
 */
final class SingleDashFlags {
    private static final List<String> HELP = List.of("-h", "--help");

    /** Terraform's flags that would pass for a short flag of ours with its value. */
    private static final List<String> FOREIGN = List.of("--state", "--state-out", "--force-copy", "--from-module");

    private static final int SHORTEST_START = 4;
    private static final int SHORT_NAME = 5;

    private SingleDashFlags() {}

    /** The arguments of a command, with two dashes on each long flag. */
    static List<String> respell(List<String> args, Usage usage, CommandMenu menu) {
        List<String> respelled = new ArrayList<>(args);
        for (int i = 0; i < args.size() && !args.get(i).equals("--"); i++) {
            String word = args.get(i);
            if (word.length() <= 2 || word.charAt(0) != '-' || !Character.isLetter(word.charAt(1))) {
                continue;
            }
            String name = word.contains("=") ? word.substring(0, word.indexOf('=')) : word;
            if (knows(usage, "-" + name)) {
                respelled.set(i, "-" + word);
            } else if (!(i > 0 && wantsValue(usage, respelled.get(i - 1)))
                    && (isLongFlagElsewhere("-" + name, menu) || !isShortFlags(name, usage, menu))) {
                throw Parser.unknown("option", name, usage);
            }
        }
        return respelled;
    }

    private static boolean isLongFlagElsewhere(String name, CommandMenu menu) {
        return FOREIGN.contains(name) || menu.commands().stream().anyMatch(other -> knows(other, name));
    }

    /** Switches run together, and perhaps one flag with its value, as in {@code -yvsprod}. */
    private static boolean isShortFlags(String word, Usage usage, CommandMenu menu) {
        for (int at = 1; at < word.length(); at++) {
            String name = "-" + word.charAt(at);
            if (!knows(usage, name) || wantsValue(usage, name)) {
                return knows(usage, name) && !resemblesLongFlag(word.substring(at), menu);
            }
        }
        return true;
    }

    /** Whether a short flag with its value, such as {@code sandbx}, is more likely a long flag with a slip. */
    private static boolean resemblesLongFlag(String letters, CommandMenu menu) {
        String typed = letters.toLowerCase(Locale.ROOT);
        Stream<Flag> ours = menu.commands().stream().flatMap(command -> command.flags().stream());
        return Stream.concat(FOREIGN.stream(), ours.map(Flag::name))
                .map(name -> name.substring("--".length()))
                // In -sstage and -ssandbox, it is the value that resembles the flag.
                .anyMatch(name -> name.charAt(0) == typed.charAt(0)
                        && resembles(typed, name)
                        && !typed.startsWith(name.substring(0, 2), 1));
    }

    /** Cut short, drawn out, shuffled or misspelt. Two slips in a short name would also fit {@code -sedge}. */
    private static boolean resembles(String typed, String name) {
        boolean shuffled = Arrays.equals(
                typed.chars().sorted().toArray(), name.chars().sorted().toArray());
        return (typed.length() >= SHORTEST_START && name.startsWith(typed))
                || typed.startsWith(name)
                || Suggestions.edits(typed, name, shuffled || name.length() > SHORT_NAME ? 2 : 1) >= 0;
    }

    private static boolean knows(Usage usage, String name) {
        return HELP.contains(name) || usage.flag(name).isPresent();
    }

    private static boolean wantsValue(Usage usage, String name) {
        return usage.flag(name).filter(flag -> !flag.label().isEmpty()).isPresent();
    }
}
