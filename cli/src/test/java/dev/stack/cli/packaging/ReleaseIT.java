package dev.stack.cli.packaging;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stack.cli.fixtures.Result;
import dev.stack.cli.fixtures.Shell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import mockwebserver3.MockResponse;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** How install.sh and the action take a release. Scripts stand in for Maven, for uname and for the program. */
class ReleaseIT {
    private static final String ARCHIVE = "stack-1.2.3-linux-amd64.tar.gz";
    private static final String RELEASED = "stack 1.2.3 linux-amd64";
    private static final String BUILT = "a word from Maven";

    @AutoClose
    private Releases releases;

    private Shell shell;

    @BeforeEach
    void publish(@TempDir Path folder) throws IOException {
        shell = new Shell(folder).set("RUNNER_TOOL_CACHE", folder.resolve("tool-cache"));
        shell.set("PATH", folder + "/tools/bin:" + System.getenv("PATH"));
        shell.script("tools/bin/mvn", "echo " + BUILT + "; exit 1");
        shell.script("tools/bin/uname", "echo \"${MACHINE:-Linux x86_64}\"");
        releases = new Releases(shell);
        releases.publish("1.2.3");
        shell.sh("""
                mkdir -p source/packaging && cd source && touch packaging/archives.xml
                git init -q -b main && git config user.name test && git config user.email test@example.com
                git add -A && git commit -q -m Release && git tag -a -m Release v1.2.3 && git tag v1 && git branch stable
                git commit -q --allow-empty -m Later && git tag v1.3.0
                git clone -q --bare . ../host/acme/stack.git
                """).succeeds();
        // The server does not speak git's protocol, so git goes to the folder itself.
        shell.write(
                "home/.gitconfig",
                "[url \"file://%s/host/acme/stack\"]\ninsteadOf = %s/acme/stack\n".formatted(folder, releases.host()));
    }

    @ParameterizedTest
    @CsvSource({
        "Linux x86_64, linux-amd64",
        "Linux aarch64, linux-aarch64",
        "Darwin x86_64, macos-x86_64",
        "Darwin arm64, macos-aarch64"
    })
    void eachPlatformTakesTheArchiveThatTheWorkflowBuildsForIt(String machine, String platform) throws IOException {
        shell.set("MACHINE", machine);

        assertThat(install("v1.2.3").succeeds().out()).contains("Installed stack 1.2.3 " + platform);
        assertThat(ActionStep.yaml(".github/workflows/release.yml").findValuesAsText("platform"))
                .contains(platform);
    }

    @Test
    void anyRefOfTheReleasedCommitTakesTheRelease() {
        String commit = shell.sh("git -C source rev-parse stable").out().strip();
        for (String ref : List.of("v1", "stable", commit)) {
            assertThat(install(ref).succeeds().out()).contains(RELEASED);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"main", "v1.3.0"})
    void aRefWithoutAReleaseIsBuilt(String ref) {
        install(ref).fails(BUILT);
    }

    @Test
    void aPlatformWithoutAnArchiveOrAJavaAndWhoeverAsksForItBuild() throws IOException {
        shell.set("JAVA_HOME", "/no/such/jdk");
        shell.set("MACHINE", "FreeBSD amd64");
        install("v1.2.3").fails(BUILT);
        shell.set("MACHINE", "").set("STACK_RELEASES_URL", "off");
        install("v1.2.3").fails(BUILT);
        shell.set("STACK_RELEASES_URL", "").script("tools/bin/ldd", "echo 'musl libc (x86_64)' >&2");
        install("v1.2.3").fails(BUILT);

        assertThat(releases.requests).isEmpty();
    }

    @Test
    void onAlpineAndWhereAPlatformsBuildFailedThePlainArchiveIsTaken() throws IOException {
        Files.delete(releases.folder("1.2.3").resolve(ARCHIVE + ".sha256"));
        assertThat(install("v1.2.3").succeeds().out()).contains("Installed stack 1.2.3 plain");

        shell.script("tools/bin/ldd", "echo 'musl libc (x86_64)' >&2");
        assertThat(install("v1.2.3").succeeds().out()).contains("Installed stack 1.2.3 plain");
    }

    @ParameterizedTest
    @CsvSource({"v1.2.3, curl, which Alpine lacks", "v1.2.3, cat, there is no curl", "topic, curl, topic is not the tag"
    })
    void withoutMavenTheErrorGivesTheTrueCause(String ref, String tool, String cause) throws IOException {
        shell.script("few/ldd", "echo 'musl libc (x86_64)' >&2");
        for (String name : List.of("mkdir", "mktemp", "rm", "sed", "git", "awk", "sort", "grep", tool)) {
            shell.script("few/" + name, "PATH='" + System.getenv("PATH") + "' exec " + name + " \"$@\"");
        }
        shell.set("PATH", shell.folder.resolve("few")).set("JAVA_HOME", "");

        install(ref).fails(cause, "no mvn");
    }

    @Test
    void aLoginPageIsNoRelease() {
        releases.missing = new MockResponse.Builder()
                .body("<!DOCTYPE html>\n<html>Sign in</html>")
                .build();

        install("v1.3.0").fails(BUILT);
    }

    @Test
    void aFaultOfTheServerIsNoReasonToBuild() {
        releases.missing = new MockResponse.Builder().code(507).build();

        assertThat(install("v1.3.0").fails("cannot download", "507").all()).doesNotContain(BUILT);
    }

    @Test
    void aMirrorServesAnySource() {
        shell.set("STACK_RELEASES_URL", releases.host() + "/acme/stack/releases/download/");

        assertThat(shell.run(Shell.CHECKOUT.resolve("install.sh"), "--ref", "stable", "source")
                        .succeeds()
                        .out())
                .contains(RELEASED);
    }

    @ParameterizedTest
    @ValueSource(strings = {ARCHIVE, ARCHIVE + ".sha256"})
    void aWrongChecksumInstallsBuildsAndKeepsNothing(String file) throws IOException {
        Files.writeString(releases.folder("1.2.3").resolve(file), "");

        assertThat(install("v1.2.3").fails("does not match its checksum").all()).doesNotContain(BUILT);
        assertThat(shell.folder.resolve("home/.local/lib/stack")).doesNotExist();
        assertThat(shell.folder.resolve("tool-cache")).doesNotExist();
    }

    @Test
    void theToolCacheSavesTheDownloadWhileItsCopyIsWhole() {
        install("v1.2.3").succeeds();
        install("v1.2.3").succeeds();
        assertThat(releases.requests).containsExactly(ARCHIVE + ".sha256", ARCHIVE);

        shell.sh("echo more >>$(echo tool-cache/stack/1.2.3/*/" + ARCHIVE + ")").succeeds();

        assertThat(install("v1.2.3").succeeds().out()).contains(RELEASED);
        assertThat(releases.requests).hasSize(4);
    }

    @Test
    void theActionInstallsItsOwnReleaseOnceInAJob() throws IOException {
        shell.set("RUNNER_TOOL_CACHE", "");
        ActionStep action = actionAt("v1.2.3");

        assertThat(List.of(
                        validate(action).succeeds().out(),
                        validate(action).succeeds().out()))
                .containsOnly(RELEASED + "\n");
        assertThat(releases.requests).containsExactly(ARCHIVE + ".sha256", ARCHIVE);
    }

    @Test
    void theActionAsksOnceForAMissingReleaseAndUsesItsLauncher() throws IOException {
        ActionStep action = actionAt("v1.3.0");

        assertThat(List.of(
                        validate(action).succeeds().out(),
                        validate(action).succeeds().out()))
                .containsOnly("the launcher\n");
        assertThat(releases.requests)
                .containsExactly("stack-1.3.0-linux-amd64.tar.gz.sha256", "stack-1.3.0.tar.gz.sha256");
    }

    @Test
    void theActionRunsNothingAfterAWrongChecksum() throws IOException {
        Files.writeString(releases.folder("1.2.3").resolve(ARCHIVE), "another file");

        assertThat(validate(actionAt("v1.2.3"))
                        .fails("does not match its checksum")
                        .out())
                .startsWith("::error::cannot install")
                .hasLineCount(1);
    }

    private Result install(String ref) {
        return shell.run(Shell.CHECKOUT.resolve("install.sh"), "--ref", ref, releases.host() + "/acme/stack.git");
    }

    private ActionStep actionAt(String ref) throws IOException {
        return new ActionStep(shell, shell.script("launcher", "echo the launcher")).usingRelease(releases, ref);
    }

    private static Result validate(ActionStep action) throws IOException {
        return action.start(Map.of("command", "validate")).result();
    }
}
