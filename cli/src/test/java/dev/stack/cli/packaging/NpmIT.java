package dev.stack.cli.packaging;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stack.cli.fixtures.Project;
import dev.stack.cli.fixtures.Shell;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The npm packages, installed by npm from their files. */
@InRuntimeBuild
class NpmIT {
    private static Path stack;
    private Shell shell;

    @BeforeAll
    static void install(@TempDir Path folder) throws IOException {
        stack = install(new Shell(folder), "*.tgz");
    }

    private static Path install(Shell shell, String files) throws IOException {
        shell.write("my app/package.json", "{}");
        shell.set("DIST", Dist.FOLDER)
                .sh("cd 'my app'; npm install --offline --ignore-scripts --no-audit --no-update-notifier \"$DIST\"/"
                        + files)
                .succeeds();
        return shell.folder.resolve("my app/node_modules/.bin/stack");
    }

    @BeforeEach
    void goWhereThereIsNoJava(@TempDir Path folder) throws IOException {
        shell = new Shell(folder).set("JAVA_HOME", "/no/such/jdk").set("STACK", stack);
        shell.write("stack.yaml", Project.CHAT);
        shell.write("keys.env", "OPENAI_API_KEY=" + Project.OPENAI_KEY + "\n");
    }

    @Test
    void itDoesTheMainJobFromItsCacheAndPassesExitCodes() throws IOException {
        String flags = " --sandbox --env-file keys.env";
        shell.set("STACK_JAVA_OPTS", "-Xlog:class+load:file=loaded");

        assertThat(shell.sh("\"$STACK\" plan --detailed-exitcode" + flags).code())
                .isEqualTo(2);
        assertThat(shell.sh("\"$STACK\" apply --yes" + flags).succeeds().out()).contains("chat-dev/openai");
        shell.sh("\"$STACK\" plan --detailed-exitcode" + flags).succeeds();
        assertThat(shell.read("loaded")).contains("dev.stack.cli.Main source: shared objects file");
    }

    @Test
    void argumentsAndOpenFilesPassAndNodeTakesNone() {
        shell.run(stack, "plan", "--sandbox", "--env-file", "two  words * $HOME")
                .fails("error: ", "two  words * $HOME");
        shell.sh("cat keys.env | \"$STACK\" plan --sandbox --env-file /dev/stdin -f /dev/fd/3 3<stack.yaml")
                .succeeds();
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "node"})
    void aSignalReachesTheProgram(String through) {
        Shell.Running server =
                shell.start("sh", "-c", "exec " + through + " \"$STACK\" sandbox serve --port 0 >address");
        shell.await("[ -s address ] || ! kill -0 " + server.process().pid());
        List<ProcessHandle> children = server.process().descendants().toList();

        server.process().toHandle().destroy();

        assertThat(server.result().code())
                .as("the program's own exit code, not 128 + 15")
                .isBetween(0, 1);
        assertThat(children).hasSize(through.isEmpty() ? 0 : 1).noneMatch(ProcessHandle::isAlive);
    }

    @Test
    void theLockFileOfAnInstallFromFilesServesNpmCiAlsoWithAnotherPlatformInIt() throws IOException {
        Path installed = install(shell, "*.tgz");
        String npm = "cd 'my app'; npm --offline --no-audit --no-update-notifier ";
        shell.sh(npm + "ci").succeeds();
        shell.write("package/package.json", """
                {"name": "@your-org/stack-aix-ppc64", "version": "%s", "os": ["aix"]}""".formatted(Dist.VERSION));
        shell.sh("tar -czf other.tgz package").succeeds();

        shell.sh(npm + "install --save-optional ../other.tgz").succeeds();
        shell.sh(npm + "ci").succeeds();

        assertThat(shell.read("my app/package-lock.json")).contains("stack-aix-ppc64");
        assertThat(shell.run(installed, "--version")).isEqualTo(Dist.VERSION_ALONE);
    }

    @Test
    void thePackageForARegistryNamesEachPlatform() {
        Path file = Dist.FOLDER.resolve("npm-registry-stack-" + Dist.VERSION + ".tar.gz");

        assertThat(shell.run("tar", "-xzOf", file, "package/package.json")
                        .succeeds()
                        .json()
                        .path("optionalDependencies"))
                .hasSize(Releases.PLATFORMS.size());
    }

    @Test
    void anUnsupportedPlatformIsNamed() throws IOException {
        shell.write("pretend.js", "Object.defineProperty(process, 'platform', {value: 'freebsd'});");

        shell.set("NODE_OPTIONS", "--require ./pretend.js")
                .run(stack)
                .fails("does not support freebsd-", "linux-x64", "Java 17");
    }

    @Test
    void aMissingRuntimePackageIsNamed() throws IOException {
        shell.run(install(shell, "*-npm.tgz")).fails("is not installed", "--omit=optional");
    }
}
