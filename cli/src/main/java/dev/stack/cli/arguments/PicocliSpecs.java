package dev.stack.cli.arguments;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** Describes commands to picocli through its builders. Annotations would put reflection on the start-up path. */
final class PicocliSpecs {
    private PicocliSpecs() {}

    /** The root, with the commands below it. */
    static CommandSpec root(CommandMenu menu) {
        CommandSpec root = described("stack", Help.SUMMARY);
        root.addOption(OptionSpec.builder("-V", "--version")
                .versionHelp(true)
                .description("Show the version.")
                .build());
        for (Usage usage : menu.commands()) {
            List<String> words = usage.words();
            CommandSpec parent = words.size() == 1 ? root : group(root, words.get(0), menu);
            parent.addSubcommand(words.get(words.size() - 1), of(usage));
        }
        return root;
    }

    private static CommandSpec group(CommandSpec root, String name, CommandMenu menu) {
        if (!root.subcommands().containsKey(name)) {
            root.addSubcommand(
                    name, described(name, requireNonNull(menu.groups().get(name))));
        }
        return requireNonNull(root.subcommands().get(name)).getCommandSpec();
    }

    /** One command by itself, under its full name. */
    static CommandSpec alone(Usage usage) {
        return of(usage).name("stack " + usage.name());
    }

    private static CommandSpec of(Usage usage) {
        CommandSpec spec = described(usage.words().get(usage.words().size() - 1), usage.summary());
        usage.flags().forEach(flag -> spec.addOption(option(flag)));
        for (Usage.Operands operands : usage.operands()) {
            int index = spec.positionalParameters().size();
            spec.addPositional(PositionalParamSpec.builder()
                    .paramLabel(operands.label())
                    .index(index + (operands.arity().endsWith("*") ? "..*" : ""))
                    .arity(operands.arity())
                    .required(!operands.arity().startsWith("0"))
                    .type(operands.arity().endsWith("*") ? String[].class : String.class)
                    .description(operands.description())
                    .build());
        }
        return spec;
    }

    private static CommandSpec described(String name, String summary) {
        CommandSpec spec = CommandSpec.create().name(name).interpolateVariables(false);
        // With @FILE expanded, a mistake would quote the file, which may hold keys.
        spec.parser().expandAtFiles(false);
        spec.usageMessage().description(summary);
        return spec.addOption(OptionSpec.builder("-h", "--help")
                .usageHelp(true)
                .order(Integer.MAX_VALUE)
                .description("Show this help.")
                .build());
    }

    private static OptionSpec option(Flag flag) {
        List<String> names = new ArrayList<>(flag.aliases());
        names.add(0, flag.name());
        OptionSpec.Builder option =
                OptionSpec.builder(names.toArray(new String[0])).description(flag.description());
        if (flag.label().isEmpty()) {
            return option.type(boolean.class).build();
        }
        if (!flag.choices().isEmpty()) {
            option.completionCandidates(flag.choices());
        }
        return option.paramLabel(flag.label())
                .arity("1")
                .type(flag.repeatable() ? String[].class : String.class)
                .build();
    }
}
