package dev.stack.cli.setup;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.stack.cli.fixtures.FakeCloudflare;
import dev.stack.cli.fixtures.Project;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code stack completion}, in the real shells. */
class CompletionTest {
    @AutoClose
    private final FakeCloudflare cloudflare = new FakeCloudflare();

    private Project project;

    @BeforeEach
    void writeAFile(@TempDir Path folder) {
        project = new Project(folder, cloudflare).write("prod.yaml", "");
    }

    @ParameterizedTest
    @CsvSource({
        "val, validate",
        "stages pr, prune",
        "stages prune --ol, --older-than",
        "outputs --format d, dotenv",
        "plan -f pr, prod.yaml",
        "plan -s init --det, --detailed-exitcode"
    })
    void bashCompletesCommandsOptionsValuesAndFiles(String typed, String offered) throws Exception {
        String call =
                "COMP_LINE='stack %s'; COMP_WORDS=($COMP_LINE); COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _complete_stack; echo \"${COMPREPLY[@]}\"";

        assertThat(shell("bash", "compopt() { :; }", call.formatted(typed))).containsExactly(offered);
    }

    /** Only a terminal can run zsh's completers, so this looks at what they are handed. */
    @Test
    void zshGetsTheChoicesOfTheCommandThatIsTyped() throws Exception {
        String completers =
                "compdef() {}; _describe() { print -rl -- ${choices%%:*} }; _arguments() { print -rl -- $@ }";

        assertThat(shell("zsh", completers, "words=(stack stages ''); CURRENT=3; _stack"))
                .containsExactly("list", "prune", "name");
        assertThat(shell("zsh", completers, "words=(stack outputs -s init ''); CURRENT=5; _stack"))
                .anyMatch(option -> option.matches("--format\\[.*]:FORMAT:\\(text json yaml dotenv shell github\\)"))
                .anyMatch(option -> option.matches("\\*--env-file\\[.*]:FILE:_files"));
    }

    @Test
    void anotherShellIsRefused() {
        project.run("completion", "fish").fails("Use bash or zsh");
    }

    private List<String> shell(String name, String before, String after) throws Exception {
        assumeTrue(
                Stream.of(System.getenv("PATH").split(File.pathSeparator))
                        .anyMatch(folder -> Files.isExecutable(Path.of(folder, name))),
                name + " is not installed");
        project.write(
                "script",
                before + "\n" + project.run("completion", name).succeeds().out() + after + "\n");
        Process shell = new ProcessBuilder(name, "script")
                .directory(project.folder.toFile())
                .redirectErrorStream(true)
                .start();
        String printed = new String(shell.getInputStream().readAllBytes(), UTF_8);
        assertThat(shell.waitFor()).as(printed).isZero();
        return printed.lines().toList();
    }
}
