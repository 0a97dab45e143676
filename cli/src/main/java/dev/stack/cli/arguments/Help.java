package dev.stack.cli.arguments;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What {@code --help} says of a command, a group or the whole program.
 *
 * @param operands each with its description, as are the options and the commands
 */
public record Help(
        String synopsis,
        String summary,
        Map<String, String> operands,
        Map<String, String> options,
        Map<String, String> commands,
        List<String> examples) {
    static final String SUMMARY = "Declarative Cloudflare AI Gateways and provider keys, with no state file.";

    static Help of(Usage usage) {
        StringBuilder synopsis = new StringBuilder("stack " + usage.name() + " [OPTIONS]");
        Map<String, String> operands = new LinkedHashMap<>();
        for (Usage.Operands operand : usage.operands()) {
            String label = operand.label() + (operand.arity().endsWith("*") ? "..." : "");
            synopsis.append(' ').append(operand.arity().startsWith("0") ? "[" + label + "]" : label);
            operands.put(operand.label(), operand.description());
        }
        return new Help(
                synopsis.toString(), usage.summary(), operands, options(usage.flags()), Map.of(), usage.examples());
    }

    /** Of a group, or with "" of the whole program. */
    static Help of(CommandMenu menu, String group) {
        Map<String, String> commands = new LinkedHashMap<>();
        List<String> examples = List.of("stack init", "stack apply --sandbox", "stack plan --stage prod");
        for (Usage usage : menu.commands()) {
            List<String> words = usage.words();
            if (group.isEmpty()) {
                commands.put(words.get(0), menu.groups().getOrDefault(words.get(0), usage.summary()));
            } else if (words.get(0).equals(group)) {
                examples = commands.isEmpty() ? usage.examples() : examples;
                commands.put(words.get(1), usage.summary());
            }
        }
        List<Flag> flags = group.isEmpty()
                ? List.of(Flag.toggle("--version", "Show the version.").alias("-V"))
                : List.of();
        String summary = menu.groups().getOrDefault(group, SUMMARY);
        return new Help(("stack " + group).strip() + " COMMAND", summary, Map.of(), options(flags), commands, examples);
    }

    private static Map<String, String> options(List<Flag> flags) {
        Map<String, String> options = new LinkedHashMap<>();
        for (Flag flag : flags) {
            String letter = "    ";
            StringBuilder names = new StringBuilder(flag.name());
            for (String alias : flag.aliases()) {
                if (alias.startsWith("--")) {
                    names.append(", ").append(alias);
                } else {
                    letter = alias + ", ";
                }
            }
            options.put(letter + names + (flag.label().isEmpty() ? "" : "=" + flag.label()), flag.description());
        }
        options.put("-h, --help", "Show this help.");
        return options;
    }
}
