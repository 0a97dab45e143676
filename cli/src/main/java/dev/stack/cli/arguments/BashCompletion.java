package dev.stack.cli.arguments;

import picocli.AutoComplete;
import picocli.CommandLine;

/** Completion for bash, as picocli writes it. */
public final class BashCompletion {
    /** Replaces picocli's function, which takes a command's name for the command wherever it stands, as in {@code -s init}. */
    private static final String BY_POSITION = """

            function CompWordsContainsArray() {
              [ "$COMP_CWORD" -gt "$#" ] && [ "${COMP_WORDS[*]:1:$#}" = "$*" ]
            }
            """;

    private BashCompletion() {}

    public static String of(CommandMenu menu) {
        return AutoComplete.bash("stack", new CommandLine(PicocliSpecs.root(menu))) + BY_POSITION;
    }
}
