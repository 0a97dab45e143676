package dev.stack.cli.arguments;

import static java.util.Objects.requireNonNull;

import java.io.File;
import java.util.ArrayList;
import java.util.List;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** Describes commands to picocli through its builders. Annotations would put reflection on the start-up path. */
public final class PicocliSpecs {
    /** Replaces picocli's function, which takes a command's name for the command wherever it stands, as in {@code -s init}. */
    private static final String BY_POSITION = """

            function CompWordsContainsArray() {
              [ "$COMP_CWORD" -gt "$#" ] && [ "${COMP_WORDS[*]:1:$#}" = "$*" ]
            }
            """;

    private PicocliSpecs() {}

    public static String bashCompletion(CommandMenu menu) {
        CommandSpec root = command("stack");
        root.addOption(OptionSpec.builder("-V", "--version").versionHelp(true).build());
        for (Usage usage : menu.commands()) {
            List<String> words = usage.words();
            CommandSpec parent = words.size() == 1 ? root : group(root, words.get(0));
            parent.addSubcommand(words.get(words.size() - 1), of(usage));
        }
        return AutoComplete.bash("stack", new CommandLine(root)) + BY_POSITION;
    }

    private static CommandSpec group(CommandSpec root, String name) {
        if (!root.subcommands().containsKey(name)) {
            root.addSubcommand(name, command(name));
        }
        return requireNonNull(root.subcommands().get(name)).getCommandSpec();
    }

    static CommandSpec of(Usage usage) {
        CommandSpec spec = command(usage.words().get(usage.words().size() - 1));
        usage.flags().forEach(flag -> spec.addOption(option(flag)));
        for (Usage.Operands operands : usage.operands()) {
            int index = spec.positionalParameters().size();
            spec.addPositional(PositionalParamSpec.builder()
                    .paramLabel(operands.label())
                    .index(index + (operands.arity().endsWith("*") ? "..*" : ""))
                    .arity(operands.arity())
                    .required(!operands.arity().startsWith("0"))
                    .type(operands.arity().endsWith("*") ? String[].class : String.class)
                    .build());
        }
        return spec;
    }

    private static CommandSpec command(String name) {
        CommandSpec spec = CommandSpec.create().name(name).interpolateVariables(false);
        // With @FILE expanded, a mistake would quote the file, which may hold keys.
        spec.parser().expandAtFiles(false);

        return spec.addOption(OptionSpec.builder("-h", "--help").usageHelp(true).build());
    }

    private static OptionSpec option(Flag flag) {
        List<String> names = new ArrayList<>(flag.aliases());
        names.add(0, flag.name());
        OptionSpec.Builder option = OptionSpec.builder(names.toArray(new String[0]));
        if (flag.label().isEmpty()) {
            return option.type(boolean.class).build();
        }
        if (!flag.choices().isEmpty()) {
            option.completionCandidates(flag.choices());
        }
        // picocli completes file names by an option's type. The parser takes every value as it was typed.
        Class<?> type = flag.namesFile() ? File.class : String.class;
        Class<?> held = flag.repeatable() ? type.arrayType() : type;
        return option.paramLabel(flag.label()).arity("1").type(held).build();
    }
}
