package dev.stack.cli.packaging;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stack.cli.fixtures.FakeCloudflare;
import dev.stack.cli.fixtures.Result;
import dev.stack.cli.fixtures.Shell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** What {@code mvn package} made. */
final class Dist {
    static final String VERSION = System.getProperty("stack.version");
    static final String BUILD = System.getProperty("stack.build");
    static final Path FOLDER = Path.of(System.getProperty("stack.dist"));
    static final Path JAR = FOLDER.resolve("stack-" + VERSION + ".jar");
    static final Path ARCHIVE = FOLDER.resolve("stack-" + VERSION + ".tar.gz");

    /** What {@code --version} leaves: the build's version, and no other word. */
    static final Result VERSION_ALONE = new Result(0, "stack " + BUILD + "\n", "");

    private Dist() {}

    /** The archive with a runtime, which {@code -Pruntime} adds. */
    static Path runtimeArchive() throws IOException {
        try (var archives = Files.newDirectoryStream(FOLDER, "stack-" + VERSION + "-*.tar.gz")) {
            return archives.iterator().next();
        }
    }

    /**
     * The launcher of one installation that all tests share and none changes. Its class-data archive makes each run
     * cost a third. Its path has a space, so that archive is in the user's cache, at which this points the shell.
     */
    static Path installed(Shell shell) {
        useTheSharedCache(shell);
        return Installed.LAUNCHER;
    }

    private static Shell useTheSharedCache(Shell shell) {
        return shell.set("STACK_CLASS_DATA", "wait").set("XDG_CACHE_HOME", FOLDER.resolveSibling("installed/cache"));
    }

    private static final class Installed {
        static final Path LAUNCHER = install(useTheSharedCache(new Shell(FOLDER.getParent())));

        private static Path install(Shell shell) {
            shell.run("rm", "-rf", "installed").succeeds();
            Path launcher = unpack(ARCHIVE, shell, "installed/my tools");
            try (FakeCloudflare cloudflare = new FakeCloudflare()) {
                shell.environment.putAll(cloudflare.environment());
                assertThat(shell.run(launcher, "--version")).isEqualTo(VERSION_ALONE);
                assertThat(cloudflare.takeRequests())
                        .as("requests of the training")
                        .isEmpty();
            }
            return launcher;
        }
    }

    /** Returns the launcher. */
    static Path unpack(Path archive, Shell shell, String into) {
        shell.run("mkdir", "-p", into).succeeds();
        shell.run("tar", "-xzf", archive, "-C", into, "--strip-components", 1).succeeds();
        return shell.folder.resolve(into).resolve("bin/stack");
    }
}
