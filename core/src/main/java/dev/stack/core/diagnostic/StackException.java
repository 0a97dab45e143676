package dev.stack.core.diagnostic;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.apiguardian.api.API;

/** A failure that the user can act on. It is shown as its diagnostics, never as a stack trace. */
@API(status = API.Status.STABLE)
public class StackException extends RuntimeException {
    private final List<Diagnostic> diagnostics;

    public StackException(List<Diagnostic> diagnostics) {
        this.diagnostics = List.copyOf(diagnostics);
    }

    public StackException(Diagnostic diagnostic) {
        this(List.of(diagnostic));
    }

    public StackException(String message, String remedy) {
        this(Diagnostic.error(message, remedy));
    }

    /** A mistake at a place in a file. */
    @API(status = API.Status.INTERNAL)
    public StackException(Position position, String message, String remedy) {
        this(Diagnostic.error(message, remedy).at(position));
    }

    /** A file could not be read or written. */
    public static StackException ofFile(String verb, Path path, IOException cause) {
        String why = cause instanceof NoSuchFileException
                ? "no such file or folder"
                : cause instanceof AccessDeniedException ? "permission denied" : String.valueOf(cause.getMessage());
        return new StackException("cannot " + verb + " " + path + ": " + why, "Check the path and its permissions.");
    }

    /** The errors, and any warnings that were found with them. */
    public List<Diagnostic> diagnostics() {
        return diagnostics;
    }

    @Override
    public String getMessage() {
        return diagnostics.stream()
                .filter(Diagnostic::isError)
                .map(Diagnostic::headline)
                .collect(Collectors.joining("; "));
    }
}
