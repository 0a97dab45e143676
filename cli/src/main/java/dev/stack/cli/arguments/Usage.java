package dev.stack.cli.arguments;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * How a command is called. The parser, the help and the shell completion all follow from it.
 *
 * @param name one word, or a group and a word, such as {@code keys list}
 * @param examples whole command lines
 */
public record Usage(String name, String summary, List<String> examples, List<Flag> flags, List<Operands> operands) {
    /**
     * The words that follow a command.
     *
     * @param arity how many, such as {@code 0..1} or {@code 1..*}
     */
    public record Operands(String label, String arity, String description) {}

    public static Usage of(String name, String summary, String... examples) {
        return new Usage(name, summary, List.of(examples), List.of(), List.of());
    }

    /** For a command that loads one stage and talks to Cloudflare: the flags for both, around its own. */
    public Usage onStage(Flag... own) {
        return with(Flags.LOADING).with(own).with(Flags.CONNECTING);
    }

    public Usage with(Flag... more) {
        return with(List.of(more));
    }

    public Usage with(List<Flag> more) {
        List<Flag> all = new ArrayList<>(flags);
        for (Flag flag : more) {
            all.add(flag);
            if (flag.name().equals(Flags.FORMAT) && flag.choices().contains("json")) {
                all.add(Flags.JSON);
            }
        }
        return new Usage(name, summary, examples, all, operands);
    }

    public Usage taking(String label, String arity, String description) {
        List<Operands> all = new ArrayList<>(operands);
        all.add(new Operands(label, arity, description));
        return new Usage(name, summary, examples, flags, all);
    }

    public boolean takes(Flag flag) {
        return flag(flag.name()).isPresent();
    }

    /** By its name or an alias. */
    Optional<Flag> flag(String name) {
        return flags.stream()
                .filter(own -> own.name().equals(name) || own.aliases().contains(name))
                .findFirst();
    }

    public List<String> words() {
        return List.of(name.split(" ", -1));
    }
}
