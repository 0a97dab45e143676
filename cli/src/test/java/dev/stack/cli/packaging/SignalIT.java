package dev.stack.cli.packaging;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stack.cli.fixtures.FakeCloudflare;
import dev.stack.cli.fixtures.Project;
import dev.stack.cli.fixtures.Result;
import dev.stack.cli.fixtures.Shell;
import dev.stack.cloudflare.sandbox.SandboxOptions;
import dev.stack.core.value.Json;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import mockwebserver3.MockResponse;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Real signals, sent to the launcher's process while the gateway is being created. */
class SignalIT {
    private final CompletableFuture<Void> reached = new CompletableFuture<>();
    private final CompletableFuture<Void> released = new CompletableFuture<>();

    @AutoClose
    private final FakeCloudflare cloudflare =
            new FakeCloudflare(SandboxOptions.defaults().withPending(Duration.ZERO));

    private Shell shell;
    private Project project;
    private Shell.Running apply;

    @BeforeEach
    void applyUpToTheGateway(@TempDir Path folder) {
        project = new Project(folder, cloudflare).declare(Project.CHAT);
        shell = new Shell(folder);
        shell.environment.putAll(project.environment);
        cloudflare.watch((request, sandbox) -> {
            MockResponse response = sandbox.get();
            if (FakeCloudflare.line(request).equals("POST /ai-gateway/gateways")) {
                reached.complete(null);
                released.join();
            }
            return response;
        });
        apply = shell.start(Dist.installed(shell), "apply", "--yes", "--format", "json");
        CompletableFuture.anyOf(reached, apply.process().onExit()).join();
    }

    @AfterEach
    void release() {
        released.complete(null);
    }

    @Test
    void sigtermFinishesWhatWasBegunAndReportsTheRest() {
        apply.process().toHandle().destroy();
        awaitTheStop();
        release();

        Result result = apply.result().fails("interrupted");

        assertThat(Json.items(result.json().path("changes")))
                .map(change -> Json.text(change, "address") + " " + Json.text(change, "status"))
                .containsExactly("store done", "gateway done", "openai skipped");
        assertTheNextApplyConverges();
    }

    @Test
    void afterSigkillTheNextApplyConverges() {
        apply.process().toHandle().destroyForcibly();

        assertThat(apply.result().code()).isEqualTo(128 + 9);

        release();
        assertThat(cloudflare.configs("chat-dev")).isEmpty();
        assertTheNextApplyConverges();
    }

    /** A signal arrives in its own time, and only the thread that handles it shows that it has. */
    private void awaitTheStop() {
        shell.await("\"$JAVA_HOME/bin/jstack\" " + apply.process().pid() + " | grep -q 'Main.windDown'");
    }

    private void assertTheNextApplyConverges() {
        project.apply().succeeds();
        assertThat(cloudflare.sandbox.serves("chat-dev", "openai", "default", Project.OPENAI_KEY))
                .isTrue();
        project.assertSettled();
    }
}
