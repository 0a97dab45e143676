package dev.stack.cli.context;

import dev.stack.cli.arguments.Arguments;
import dev.stack.cli.arguments.Flags;
import dev.stack.cloudflare.CloudflareCatalog;
import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.load.StackLoader;
import dev.stack.core.mark.Owner;
import dev.stack.core.resource.Stack;
import dev.stack.core.value.Redactor;
import dev.stack.core.value.Words;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/**
 * The stack and the stage that a command line names: by a file, by flags or by variables.
 *
 * @param loaders is added to, so that each file is read once
 */
public record StackSource(
        Arguments arguments,
        WorkingFolder folder,
        Environment environment,
        Redactor redactor,
        Map<Path, StackLoader> loaders) {
    private static final String STAGE_VARIABLE = "STACK_STAGE";
    private static final List<String> DEFAULT_FILES = List.of("stack.yaml", "stack.yml");

    /** The stage that the flag or the variable names. */
    public Optional<String> namedStage() {
        Optional<String> named = arguments
                .text(Flags.STAGE)
                .or(() -> Optional.of(environment.get(STAGE_VARIABLE))
                        .filter(stage -> !stage.isEmpty() && (Owner.isName(stage) || !isDemo())));
        return named.map(stage -> requireName("stage", stage));
    }

    private boolean isDemo() {
        return arguments.has(Flags.SANDBOX) && needsFile() && loader().isDemo();
    }

    public String stage() {
        Optional<String> named = namedStage();
        if (named.isEmpty()
                && !arguments.has(Flags.SANDBOX)
                && !List.of("", "false", "0").contains(environment.get("CI"))) {
            throw new StackException(
                    "no stage is named, and there is no default where CI is set",
                    "Pass --stage, or set " + STAGE_VARIABLE + ".");
        }
        return named.orElse("dev");
    }

    public Path file() {
        if (arguments.has(Flags.FILE)) {
            Path named = folder.input(arguments.text(Flags.FILE).orElseThrow());
            return Files.isDirectory(named) ? defaultFileIn(named, named.toString()) : named;
        }
        return defaultFileIn(folder.path(), "this folder");
    }

    /** Looks beside each stack file that was read, and in the current folder. */
    public EnvFileHints envFileHints() {
        List<Path> folders = new ArrayList<>();
        loaders.keySet().forEach(file -> folders.add(file.resolveSibling("")));
        folders.add(folder.path());
        String stage = arguments.text(Flags.STAGE).orElse(environment.peek(STAGE_VARIABLE));
        return new EnvFileHints(folders, Owner.isName(stage) ? stage : "dev");
    }

    public StackLoader loader() {
        return loader(file());
    }

    public StackLoader loader(Path file) {
        return loaders.computeIfAbsent(
                file,
                first -> new StackLoader(
                        CloudflareCatalog.INSTANCE.types(),
                        file,
                        environment.all(),
                        folder.inputs(Flags.VAR_FILE),
                        arguments.texts(Flags.VAR),
                        redactor,
                        folder.reader(),
                        arguments.has(Flags.SANDBOX) ? environment.madeUp : null));
    }

    /** From {@code --stack}, or else from the file. */
    public String stackName() {
        if (!needsFile()) {
            return requireName("stack", arguments.text(Flags.STACK).orElseThrow());
        }
        String declared = loader().stackName();
        if (!arguments.text(Flags.STACK).orElse(declared).equals(declared)) {
            throw new StackException(
                    file() + " declares the stack '" + declared + "', which is not the one that --stack names",
                    "Pass only one of --file and --stack.");
        }
        return declared;
    }

    /** Whether the stack is known from a file, rather than from {@code --stack} alone. */
    public boolean needsFile() {
        return arguments.has(Flags.FILE) || !arguments.has(Flags.STACK);
    }

    /** The stage for a command that goes by marks: it needs no secrets, and with {@code --stack} no file. */
    public Stack outline() {
        String stage = stage();
        if (!arguments.has(Flags.STACK)) {
            return loader().outline(stage);
        }
        String name = stackName();
        if (needsFile()) {
            return loader().outline(stage);
        }
        String pin = fileOf(name).map(file -> file.account(stage)).orElse("");
        Stack.Directives pinned = new Stack.Directives(false, pin, List.of(), Set.of(), true);
        return new Stack(new Owner(name, stage), false, List.of(), List.of(), List.of(), pinned);
    }

    /** The account that the file in this folder pins at its top, or "". For a command that needs no file. */
    public String pinAtHand() {
        return fromFileAtHand(StackLoader::account).orElse("");
    }

    /** With {@code --stack} no file is needed, but the pin and the guards of one that declares this very stack still hold. */
    public Optional<StackLoader> fileOf(String stack) {
        return fromFileAtHand(StackLoader::stackName).filter(stack::equals).map(same -> loader());
    }

    private Optional<String> fromFileAtHand(Function<StackLoader, String> question) {
        try {
            return Optional.of(question.apply(loader()));
        } catch (StackException noUsableFile) {
            return Optional.empty();
        }
    }

    /**
     * Returns a valid name, and refuses any other.
     *
     * @param what "stack" or "stage"
     */
    public static String requireName(String what, String name) {
        Optional<Diagnostic> refusal = Owner.checkName(what, name);
        if (refusal.isPresent()) {
            throw new StackException(refusal.get());
        }
        return name;
    }

    private static Path defaultFileIn(Path folder, String shown) {
        for (String name : DEFAULT_FILES) {
            if (Files.exists(folder.resolve(name))) {
                return folder.resolve(name);
            }
        }
        throw new StackException(
                "there is no " + Words.either(DEFAULT_FILES) + " in " + shown,
                "Name the file with -f, or write one with 'stack init'.");
    }
}
