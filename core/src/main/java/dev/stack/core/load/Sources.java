package dev.stack.core.load;

import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.diagnostic.Diagnostics;
import dev.stack.core.diagnostic.SourceFile;
import dev.stack.core.diagnostic.StackException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The stack file, the environment and other files. Each is read and parsed once, however many stages are loaded. */
final class Sources {
    /** What parsing gave, and what it found wrong, which each load reports again. */
    private record Parsed<T>(@Nullable T result, List<Diagnostic> found) {
        static <T> Parsed<T> by(Function<Diagnostics, T> parser) {
            Diagnostics diagnostics = new Diagnostics();
            try {
                T result = parser.apply(diagnostics);
                return new Parsed<>(result, diagnostics.all());
            } catch (StackException fatal) {
                return new Parsed<>(null, fatal.diagnostics());
            }
        }

        T reportTo(Diagnostics diagnostics) {
            if (result == null) {
                throw new StackException(found);
            }
            found.forEach(diagnostics::add);
            return result;
        }
    }

    /** The work of all the stages that were loaded from these sources. */
    final Limits.Total total = new Limits.Total();

    private final Map<String, String> environment;
    private final Path stackFile;
    private final Inputs inputs;
    private final Map<String, TextFile> files = new HashMap<>();
    private final Map<Path, Parsed<Node>> documents = new HashMap<>();

    private @Nullable Parsed<StackFile> top;

    Sources(Map<String, String> environment, Path stackFile, Inputs inputs) {
        this.inputs = inputs;
        this.environment = environment;
        this.stackFile = stackFile;
    }

    StackFile stackFile(Diagnostics diagnostics) {
        if (top == null) {
            top = Parsed.by(found -> new StackFile(stackFile, YamlReader.read(stackFile, inputs, found), found));
        }
        return top.reportTo(diagnostics);
    }

    /** A YAML file beside the stack file, such as one of variables. */
    Node document(Path path, Diagnostics diagnostics) {
        return documents
                .computeIfAbsent(path, first -> Parsed.by(found -> YamlReader.read(path, inputs, found)))
                .reportTo(diagnostics);
    }

    /** Blank counts as unset, since that is how CI hands over a secret that it does not have. */
    boolean isUnset(String variable) {
        return environment.getOrDefault(variable, "").isBlank();
    }

    /**
     * Reads a variable.
     *
     * @param fallback what follows {@code :-}
     */
    String variable(String name, @Nullable String fallback) {
        String value = environment.get(name);
        if (value != null && value.indexOf(TextFile.REPLACEMENT) >= 0) {
            throw new StackException(
                    "the environment variable " + name + " holds bytes that this locale cannot read",
                    "Run with a UTF-8 locale, such as LC_ALL=C.UTF-8, or use ${file:path}.");
        }
        if (value != null && !value.isBlank()) {
            return value;
        }
        if (fallback != null) {
            return fallback;
        }
        throw new StackException(
                "the environment variable " + SourceFile.withoutKeys(name)
                        + (value == null ? " is not set" : " is blank"),
                value == null
                        ? "Export it, or put it in a dotenv file and pass --env-file with that file's name."
                        : "Give it a value. In CI, a secret is blank if it does not exist or if the job runs for a fork.");
    }

    /**
     * Reads a file beside the stack file.
     *
     * @param exact keep every byte, rather than dropping a byte-order mark and the last line ending
     */
    String file(String name, boolean exact) {
        Path path = path(name);
        TextFile file = files.computeIfAbsent(
                exact + ":" + path, key -> exact ? TextFile.readExactly(path, inputs) : TextFile.read(path, inputs));
        if (file.damaged()) {
            throw new StackException(path + " is not UTF-8 text", TextFile.SAVE_AS_UTF8);
        }
        if (file.text().isBlank()) {
            throw new StackException(path + " is empty", "Put the value in it.");
        }
        return exact ? file.text() : file.text().stripTrailing();
    }

    Path path(String name) {
        try {
            return stackFile.resolveSibling(name).normalize();
        } catch (InvalidPathException e) {
            throw new StackException(
                    SourceFile.quote(name) + " is not a valid path",
                    "Remove the characters that a file name cannot contain.");
        }
    }
}
