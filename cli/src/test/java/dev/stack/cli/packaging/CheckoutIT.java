package dev.stack.cli.packaging;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stack.cli.fixtures.Result;
import dev.stack.cli.fixtures.Shell;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** When the launcher of a checkout builds. A script stands in for Maven; .ci/check-install uses the real one. */
class CheckoutIT {
    private static final String BUILDING = "Building stack";

    private Shell shell;

    @BeforeEach
    void copyTheLauncher(@TempDir Path folder) throws IOException {
        shell = new Shell(folder).set("REAL", Shell.CHECKOUT);
        shell.set("PATH", folder + "/tools:" + System.getenv("PATH"));
        // A jar's first start is slow, and only the first test is about what Java does.
        shell.script("jdk/bin/java", "echo 'stack " + Dist.BUILD + "'");
        shell.write("jdk/release", "JAVA_VERSION=\"17.0.1\"\n");
        shell.set("JAVA_HOME", folder.resolve("jdk"));
        shell.script("tools/mvn", """
                echo built >>../builds
                echo "a word from Maven"
                cat >/dev/null
                while [ -e ../hold ]; do sleep 0.05; done
                [ ! -e ../broken ] || exit 1
                for word; do case $word in -Dbuild.folder=*) into=cli/${word#*=} ;; esac; done
                mkdir -p "$into" && cp '%s' "$into/stack.jar"
                """.formatted(Dist.JAR));
        shell.sh("""
                mkdir -p 'a clone/cli/src/main' 'a clone/cli/src/test'
                cp -R "$REAL/stack" "$REAL/packaging" 'a clone'
                touch 'a clone/pom.xml' 'a clone/cli/pom.xml' 'a clone/cli/src/main/Main.java'
                ln -s 'a clone/stack' stack
                """).succeeds();
    }

    @Test
    void theFirstRunBuildsAndLeavesStandardOutputAndInputAlone() {
        shell.set("JAVA_HOME", System.getProperty("java.home"));
        Result first = shell.sh("echo typed | { ./stack --version; cat; }").succeeds();

        assertThat(first.out()).isEqualTo(Dist.VERSION_ALONE.out() + "typed\n");
        assertThat(first.err()).contains(BUILDING);
        assertThat(shell.run("./stack", "--version")).isEqualTo(Dist.VERSION_ALONE);
    }

    @ParameterizedTest
    @CsvSource({
        "touch cli/src/main/Main.java, true",
        "rm cli/src/main/Main.java, true",
        "touch cli/pom.xml, true",
        "touch cli/src/test/MainTest.java, false"
    })
    void onlyAChangeToTheProgramBuildsAgain(String change, boolean builds) {
        shell.run("./stack", "--version").succeeds();
        shell.sh("cd 'a clone'; find . -exec touch -t 202001010000 {} +; " + change)
                .succeeds();

        assertThat(shell.run("./stack", "--version").succeeds().err().contains(BUILDING))
                .isEqualTo(builds);
    }

    @Test
    void aSecondRunWaitsForTheBuildOfTheFirst() throws IOException {
        Shell.Running first = startAndHoldTheBuild();
        Shell.Running second = shell.start("sh", "-c", "./stack --version 2>second");
        shell.await("grep -qs Waiting second");
        shell.sh("rm hold");

        assertThat(List.of(first.result().out(), second.result().out())).containsOnly(Dist.VERSION_ALONE.out());
        assertThat(shell.read("builds")).hasLineCount(1);
    }

    @Test
    void aKilledBuildDoesNotHoldUpTheNext() throws IOException {
        Shell.Running killed = startAndHoldTheBuild();
        List<ProcessHandle> maven = killed.process().children().toList();
        killed.process().toHandle().destroyForcibly();
        maven.forEach(ProcessHandle::destroyForcibly);
        killed.result();
        shell.sh("rm hold");

        assertThat(shell.run("./stack", "--version").succeeds().err()).doesNotContain("Waiting");
        assertThat(shell.sh("ls 'a clone/target/launcher'").out()).isEqualTo("stack.jar\n");
    }

    @Test
    void aSignalEndsTheBuildToo() throws IOException {
        Shell.Running run = startAndHoldTheBuild();
        List<ProcessHandle> maven = run.process().children().toList();

        run.process().toHandle().destroy();

        run.result().fails();
        assertThat(maven).isNotEmpty().noneMatch(ProcessHandle::isAlive);
    }

    @Test
    void aFailedBuildShowsMavensReportAndIsTriedAgain() {
        Result failed = shell.sh("touch broken; ./stack --version").fails("a word from Maven", "the build failed");

        assertThat(failed.out()).isEmpty();
        shell.sh("rm broken; ./stack --version").succeeds();
    }

    @Test
    void aMissingMavenIsNamed() {
        shell.sh("""
                mkdir few
                for tool in readlink sed find; do ln -s "$(command -v $tool)" few; done
                PATH=$PWD/few ./stack --version
                """).fails("no mvn on the PATH");
    }

    private Shell.Running startAndHoldTheBuild() throws IOException {
        shell.write("hold", "");
        Shell.Running run = shell.start("./stack", "--version");
        shell.await("[ -s builds ]");
        return run;
    }
}
