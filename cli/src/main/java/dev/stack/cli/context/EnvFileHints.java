package dev.stack.cli.context;

import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.load.EnvFile;
import dev.stack.core.load.Inputs;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Names the dotenv file that has a missing variable. No value is kept: a run uses no file unless it is named. */
public record EnvFileHints(List<Path> folders, String stage) {

    /** Each error about an unset variable gets the hint as its remedy. */
    public List<Diagnostic> improve(List<Diagnostic> errors) {
        return errors.stream().map(this::improve).toList();
    }

    private Diagnostic improve(Diagnostic error) {
        Matcher unset = Pattern.compile("(\\w+)(?:, which)? is not set").matcher(error.message());
        String remedy = unset.find() ? about(unset.group(1)).orElse(error.remedy()) : error.remedy();
        return new Diagnostic(error.severity(), error.message(), remedy, error.position(), error.address());
    }

    private Optional<String> about(String variable) {
        return folders.stream()
                .flatMap(folder -> Stream.of(".env." + stage, ".env", ".env.local", ".dev.vars")
                        .map(folder::resolve))
                .filter(file -> sets(file, variable))
                .findFirst()
                .map(Path::normalize)
                .map(file -> file + " sets " + variable
                        + ", but stack uses an env file only if you name it. Pass --env-file " + file + ".");
    }

    /** A secret manager may offer the file as a named pipe, and reading that would wait or prompt. */
    private static boolean sets(Path file, String variable) {
        try {
            EnvFile read = Files.isRegularFile(file) ? EnvFile.open(file, new Inputs()) : null;
            return read != null && !read.variables().getOrDefault(variable, "").isBlank();
        } catch (StackException unreadable) {
            // Nobody asked for this file, so its mistakes are not reported.
            return false;
        }
    }
}
