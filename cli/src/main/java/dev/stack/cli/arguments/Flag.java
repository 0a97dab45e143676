package dev.stack.cli.arguments;

import java.util.List;

/**
 * An option of a command.
 *
 * @param label stands for its value in the help; "" for a switch
 * @param choices the values that it takes; empty where it takes any
 */
public record Flag(
        String name, List<String> aliases, String label, boolean repeatable, List<String> choices, String description) {
    public static Flag toggle(String name, String description) {
        return valued(name, "", description);
    }

    public static Flag valued(String name, String label, String description) {
        return new Flag(name, List.of(), label, false, List.of(), description);
    }

    public Flag alias(String... others) {
        return new Flag(name, List.of(others), label, repeatable, choices, description);
    }

    /** The same flag, as one command explains it. */
    public Flag described(String text) {
        return new Flag(name, aliases, label, repeatable, choices, text);
    }

    boolean namesFile() {
        return label.equals("FILE");
    }

    /** Of the flags that name a file, all but those of files that we write. */
    boolean readsFile() {
        return namesFile() && !List.of("--out", "--events").contains(name);
    }

    public Flag repeated() {
        return new Flag(name, aliases, label, true, choices, description);
    }

    public Flag oneOf(List<String> values) {
        return new Flag(name, aliases, label, repeatable, values, description);
    }
}
