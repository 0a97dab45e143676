package dev.stack.cli.packaging;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stack.cli.fixtures.FakeCloudflare;
import dev.stack.cli.fixtures.Project;
import dev.stack.cli.fixtures.Shell;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * How the launcher keeps its class-data archive. One test uses a real one. The others put a script in Java's place that
 * records each start and writes a file that is no archive, which is also the worst that Java may be handed.
 */
class ClassDataIT {
    private static final String ARCHIVES = "tools/lib/class-data/slot.*/stack.jsa";

    private Shell shell;
    private Path stack;

    @BeforeEach
    void unpack(@TempDir Path folder) throws IOException {
        shell = new Shell(folder).set("STACK_CLASS_DATA", "wait").set("JAVA_HOME", folder.resolve("jdk"));
        shell.run("cp", "-Rp", Dist.installed(new Shell(folder)).getParent().getParent(), "tools")
                .succeeds();
        stack = folder.resolve("tools/bin/stack");
        // Flushing waits for every other writer on the disk.
        shell.script("stubs/sync", ":");
        shell.set("PATH", folder + "/stubs:" + System.getenv("PATH"));
        shell.write("jdk/release", "JAVA_VERSION=\"17.0.1\"\n");
        shell.script("jdk/bin/java", """
                cd '%s'
                case $* in
                  *Training*)
                    env >training.env
                    echo trained >>trainings
                    for project; do :; done; echo java/lang/Object >"$project/loaded"
                    while [ -e hold ]; do sleep 0.05; done
                    [ ! -e broken ] ;;
                  *-Xshare:dump*) for last; do :; done; echo 'no archive' >"${last#*=}" ;;
                  *) echo "$*" >started; [ -e real ] || exec echo 'stack %s'; exec '%s/bin/java' "$@" ;;
                esac
                """.formatted(folder, Dist.BUILD, System.getProperty("java.home")));
    }

    @Test
    void aRealArchiveServesAPlanOverHttpEvenWhereThePathHasASpace() throws IOException {
        Path spaced = Dist.installed(shell);
        shell.set("JAVA_HOME", System.getProperty("java.home")).set("OPENAI_API_KEY", Project.OPENAI_KEY);
        shell.set("STACK_JAVA_OPTS", "-Xshare:on -Xlog:class+load:file=loaded").write("stack.yaml", Project.CHAT);
        try (FakeCloudflare cloudflare = new FakeCloudflare()) {
            shell.environment.putAll(cloudflare.environment());

            assertThat(shell.run(spaced, "plan").succeeds().err()).isEmpty();
        }
        assertThat(shell.read("loaded").lines())
                .anyMatch(line -> line.contains("okhttp3.internal.http1.Http1ExchangeCodec source: shared"))
                .filteredOn(line -> line.contains("source: file:"))
                .hasSizeLessThan(20);
    }

    @Test
    void theArchiveIsMadeOnceAndOneThatJavaRefusesIsNotMentioned() throws IOException {
        shell.write("real", "");
        runSilently();
        runSilently();

        assertThat(shell.read("started")).contains("stack.jsa");
        assertThat(shell.read("trainings")).hasLineCount(1);
    }

    @Test
    void theTrainingSeesNothingOfTheEnvironment() throws IOException {
        shell.set("CLOUDFLARE_API_TOKEN", "made-up-token").set("STACK_JAVA_OPTS", "-Dmade-up=option");

        runSilently();

        assertThat(shell.read("training.env")).contains("PATH=").doesNotContain("made-up");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "printf cut >$(echo " + ARCHIVES + ")",
                "printf cut >$(echo " + ARCHIVES + "); touch -r tools/lib/stack.jar " + ARCHIVES,
                "rm " + ARCHIVES,
                "printf cut >$(echo tools/lib/class-data/slot.*/stack.jar)",
                "touch -t 202001010000 tools/lib/stack.jar",
                "touch -t 202001010000 jdk/bin/java"
            })
    void aDamagedOrStaleArchiveIsReplaced(String change) throws IOException {
        runSilently();
        shell.sh("touch -t 202101010000 tools/lib/stack.jar tools/lib/class-data/slot.*/stack.*; " + change)
                .succeeds();

        runSilently();

        assertThat(shell.read("trainings")).hasLineCount(2);
        assertThat(shell.sh("ls tools/lib/class-data").out()).hasLineCount(1);
    }

    @Test
    void eachJavaKeepsItsOwnArchive() throws IOException {
        shell.sh("cp -Rp jdk other").succeeds();
        for (String home : List.of("jdk", "other", "jdk")) {
            shell.set("JAVA_HOME", shell.folder.resolve(home));
            runSilently();
        }

        assertThat(shell.read("trainings")).hasLineCount(2);
    }

    /** A file in the folder's place stops root too, which a read-only folder would not. */
    @Test
    void withoutAPlaceInTheInstallationItUsesTheUsersCacheOrNone() throws IOException {
        shell.write("tools/lib/class-data", "");
        runSilently();
        assertThat(shell.read("started")).contains("home/.cache/stack/class-data/");

        shell.set("XDG_CACHE_HOME", shell.write("a-file", ""));
        runSilently();
        assertThat(shell.read("started")).doesNotContain("stack.jsa");
    }

    @Test
    void aFailedTrainingIsNotRepeatedAtOnce() throws IOException {
        shell.sh("touch broken; touch -t 202001010000 tools/lib/stack.jar").succeeds();

        runSilently();
        runSilently();

        assertThat(shell.read("started")).doesNotContain("stack.jsa");
        assertThat(shell.read("trainings")).hasLineCount(1);
    }

    @Test
    void aTrainingInTheBackgroundHoldsUpNeitherAPipeNorAnotherRun() throws IOException {
        shell.set("STACK_CLASS_DATA", "").write("hold", "");

        assertThat(shell.sh("tools/bin/stack --version 2>&1 3>&1 | cat")).isEqualTo(Dist.VERSION_ALONE);
        shell.await("[ -s trainings ]");
        shell.set("STACK_CLASS_DATA", "wait");
        runSilently();

        shell.sh("rm hold");
        shell.await("[ ! -h tools/lib/class-data/lock ]");
        runSilently();
        assertThat(shell.read("started")).contains("stack.jsa");
        assertThat(shell.read("trainings")).hasLineCount(1);
    }

    @Test
    void whatAKilledTrainingLeftIsCleared() {
        shell.sh("""
                dead=$(sh -c 'echo $$')
                mkdir -p tools/lib/class-data/slot.1.$dead
                ln -s $dead tools/lib/class-data/lock
                """).succeeds();

        runSilently();

        assertThat(shell.sh("ls tools/lib/class-data").out()).hasLineCount(1).doesNotContain("slot.1.", "lock");
    }

    private void runSilently() {
        assertThat(shell.run(stack, "--version")).isEqualTo(Dist.VERSION_ALONE);
    }
}
