package dev.stack.cli.context;

import dev.stack.cli.arguments.Arguments;
import dev.stack.cli.arguments.Flag;
import dev.stack.core.diagnostic.SourceFile;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.load.Inputs;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** The files that a command line names: where relative paths start, and each input, read once. */
public record WorkingFolder(Path path, Arguments arguments, Inputs reader) {
    private static final String STANDARD_INPUT = "(standard input)";

    public WorkingFolder(Path path, InputStream in, Arguments arguments) {
        this(path, arguments, new Inputs(Map.of(path.resolve(STANDARD_INPUT), in)));
    }

    /** The top of the Git repository that holds a folder. */
    public static Optional<Path> repositoryOf(Path folder) {
        return Stream.iterate(folder, Objects::nonNull, Path::getParent)
                .filter(above -> Files.exists(above.resolve(".git")))
                .findFirst();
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
        return typed.equals(Arguments.STANDARD_INPUT) ? path.resolve(STANDARD_INPUT) : resolve(typed);
    }

    List<Path> inputs(Flag flag) {
        return arguments.texts(flag).stream().map(this::input).toList();
    }
}
