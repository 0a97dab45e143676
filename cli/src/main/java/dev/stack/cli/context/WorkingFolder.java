package dev.stack.cli.context;

import dev.stack.cli.arguments.Arguments;
import dev.stack.cli.arguments.Flag;
import dev.stack.core.diagnostic.SourceFile;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.input.Inputs;
import java.io.InputStream;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** The files that a command line names: where relative paths start, and each input, read once. */
public final class WorkingFolder {
    private final Path path;
    private final Arguments arguments;
    private final Path standardInput;
    private final Inputs reader;

    public WorkingFolder(Path path, InputStream in, Arguments arguments) {
        this.path = path;
        this.arguments = arguments;
        this.standardInput = path.resolve("(standard input)");
        this.reader = new Inputs(Map.of(standardInput, in));
    }

    public Path path() {
        return path;
    }

    public Path resolve(String typed) {
        try {
            return path.resolve(typed);
        } catch (InvalidPathException e) {
            throw new StackException(
                    SourceFile.quote(typed) + " is not a valid path",
                    "Correct it, or run with a UTF-8 locale, such as LC_ALL=C.UTF-8.");
        }
    }

    /** A file to read through {@link #reader}, where {@code -} is standard input. */
    public Path input(String typed) {
        return typed.equals(Arguments.STANDARD_INPUT) ? standardInput : resolve(typed);
    }

    List<Path> inputs(Flag flag) {
        return arguments.texts(flag).stream().map(this::input).toList();
    }

    public Inputs reader() {
        return reader;
    }
}
