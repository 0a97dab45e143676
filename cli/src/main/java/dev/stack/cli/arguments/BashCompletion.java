package dev.stack.cli.arguments;

import java.io.File;
import java.util.List;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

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
        CommandSpec root = PicocliSpecs.root(menu);
        markFiles(root);
        return AutoComplete.bash("stack", new CommandLine(root)) + BY_POSITION;
    }

    /** picocli offers file names by an option's type, and the parser takes every value as text. */
    private static void markFiles(CommandSpec command) {
        for (OptionSpec option : List.copyOf(command.options())) {
            if (option.paramLabel().equals(Flags.FILE.label())) {
                command.remove(option);
                command.addOption(OptionSpec.builder(option.names())
                        .paramLabel(option.paramLabel())
                        .type(File.class)
                        .build());
            }
        }
        command.subcommands().values().forEach(below -> markFiles(below.getCommandSpec()));
    }
}
