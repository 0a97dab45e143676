package dev.stack.cli.arguments;

import dev.stack.core.diagnostic.SourceFile;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.diagnostic.Suggestions;
import dev.stack.core.mark.Owner;
import dev.stack.core.value.Words;
import java.lang.module.ModuleDescriptor;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.MissingParameterException;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.OverwrittenOptionException;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.UnmatchedArgumentException;

/** Finds the command that the arguments name, and builds the parser for that one alone. */
public final class Parser {
    static {
        // Neither is used, and picocli would look for both by reflection.
        System.setProperty("picocli.disable.closures", "true");
        System.setProperty("picocli.converters.excludes", "java.*");
    }

    /** What a command line asks for. */
    public sealed interface Request permits Invocation, HelpReply, TextReply {}

    /** A command to run. */
    public record Invocation(Usage usage, Arguments arguments) implements Request {}

    /** Without a command the help is printed, yet the run fails, so that a script with an empty variable does not pass. */
    public record HelpReply(Help help, boolean lacksCommand) implements Request {}

    /** The version. */
    public record TextReply(String text) implements Request {}

    private Parser() {}

    /** Throws a {@link StackException} for a usage error. */
    public static Request parse(CommandMenu menu, List<String> args) {
        if (!args.isEmpty() && args.get(0).equals("help")) {
            Stream<String> asOption = Stream.concat(args.stream().skip(1), Stream.of("--help"));
            return parse(menu, asOption.toList());
        }
        Optional<Usage> command = menu.named(args);
        if (command.isEmpty()) {
            return withoutCommand(menu, args);
        }
        Usage usage = command.get();
        CommandLine line = new CommandLine(PicocliSpecs.of(usage));
        ParseResult parsed = parse(
                line, SingleDashFlags.respell(args.subList(usage.words().size(), args.size()), usage, menu), usage);
        return parsed.isUsageHelpRequested()
                ? new HelpReply(Help.of(usage), false)
                : new Invocation(usage, new Arguments(usage, parsed));
    }

    /** Goes by the raw arguments, since it must also hold for those that do not parse. */
    public static Format formatAskedFor(List<String> args) {
        if (args.contains("--json") || args.contains("-json")) {
            return Format.JSON;
        }
        for (Format format : Format.values()) {
            for (String name : List.of("--format", "-format")) {
                String label = Words.label(format);
                if (args.contains(name + "=" + label) || Collections.indexOfSubList(args, List.of(name, label)) >= 0) {
                    return format;
                }
            }
        }
        return Format.TEXT;
    }

    private static ParseResult parse(CommandLine line, List<String> args, Usage usage) {
        String help = seeHelp(usage);
        try {
            return line.parseArgs(args.toArray(new String[0]));
        } catch (UnmatchedArgumentException unknown) {
            // Only the first is named, and without its value: a misplaced argument may be a key.
            String typed = unknown.getUnmatched().get(0).replaceFirst("(?s)=.*", "");
            throw unknown(unknown.isUnknownOption() ? "option" : "argument", typed, usage);
        } catch (MissingParameterException missing) {
            ArgSpec wanted = missing.getMissing().get(0);
            String lacking = "'stack " + usage.name() + "' needs " + wanted.paramLabel();
            throw new StackException(wanted.isOption() ? flagName(wanted) + " needs a value" : lacking, help);
        } catch (OverwrittenOptionException twice) {
            throw new StackException(flagName(twice.getOverwritten()) + " is given twice", "Give it once.");
        } catch (ParameterException mistake) {
            if (mistake.getArgSpec() instanceof OptionSpec option
                    && option.typeInfo().isBoolean()) {
                throw new StackException(flagName(option) + " takes no value", help);
            }
            throw new StackException(SourceFile.withoutKeys(String.valueOf(mistake.getMessage())), help);
        }
    }

    /**
     * Refuses a word that the command does not take.
     *
     * @param kind "option" or "argument"
     */
    static StackException unknown(String kind, String typed, Usage usage) {
        Optional<String> pointer = typed.startsWith("-") ? OtherToolHints.option(typed, usage) : Optional.empty();
        String hint = pointer.or(() -> meant(typed, usage).map(Suggestions::didYouMean))
                .map(sentence -> sentence + " ")
                .orElse("");
        return new StackException(
                "'stack " + usage.name() + "' takes no " + kind + " " + SourceFile.quote(typed), hint + seeHelp(usage));
    }

    /** A flag that is spelt much like the word, or one of which the word may be the value. */
    private static Optional<String> meant(String typed, Usage usage) {
        boolean mayBeValue = !typed.startsWith("-") && !SourceFile.holdsKey(typed);
        if (mayBeValue && usage.flag("--plan").isPresent() && typed.matches("[\\w./-]*plan(\\.json)?")) {
            return Optional.of("--plan " + typed);
        }
        return Suggestions.nearest(typed, usage.flags().stream().map(Flag::name).toList())
                .or(() -> Optional.of(Flags.STAGE.name() + " " + typed)
                        .filter(flag -> mayBeValue && usage.takes(Flags.STAGE) && Owner.isName(typed)));
    }

    private static String seeHelp(Usage usage) {
        return "See 'stack " + usage.name() + " --help'.";
    }

    /** The first of an option's names, which is the one that the docs use. */
    private static String flagName(ArgSpec argument) {
        return argument instanceof OptionSpec option ? option.names()[0] : argument.paramLabel();
    }

    /** What packaging/version.xml derived. The jar has it in its manifest, and the runtime archive in its module. */
    private static String version() {
        return Optional.ofNullable(Parser.class.getModule().getDescriptor())
                .flatMap(ModuleDescriptor::rawVersion)
                .or(() -> Optional.ofNullable(Parser.class.getPackage().getImplementationVersion()))
                .orElse("(unpackaged)");
    }

    private static Request withoutCommand(CommandMenu menu, List<String> args) {
        boolean inGroup = !args.isEmpty() && menu.groups().containsKey(args.get(0));
        String typed = args.stream().skip(inGroup ? 1 : 0).findFirst().orElse("");
        if (!inGroup && List.of("--version", "-version", "-V", "version").contains(typed)) {
            return new TextReply("stack " + version() + "\n");
        }
        Help level = Help.of(menu, inGroup ? args.get(0) : "");
        boolean lacksCommand = args.size() == (inGroup ? 1 : 0);
        if (lacksCommand || List.of("--help", "-help", "-h").contains(typed)) {
            return new HelpReply(level, lacksCommand);
        }
        String name = inGroup ? "stack " + args.get(0) : "stack";
        Set<String> commands = level.commands().keySet();
        String help = " See '" + name + " --help'.";

        if (typed.isEmpty() || typed.startsWith("-")) {
            throw new StackException(
                    "'" + name + "' needs a command" + (typed.isEmpty() ? "" : " before its options"),
                    "Use " + Words.either(commands) + "." + help);
        }
        List<String> meant = Stream.concat(
                        OtherToolHints.command(typed).filter(ours -> !inGroup).stream(), menu.endingIn(typed, commands))
                .distinct()
                .map(command -> "'stack " + command + "'")
                .toList();
        String hint =
                meant.isEmpty() ? Suggestions.remedy(typed, commands) : "Did you mean " + Words.either(meant) + "?";
        throw new StackException("'" + name + "' has no command " + SourceFile.quote(typed), hint + help);
    }
}
