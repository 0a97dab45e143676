package dev.stack.cli.packaging;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stack.cli.fixtures.FakeCloudflare;
import dev.stack.cli.fixtures.Project;
import dev.stack.cli.fixtures.Result;
import dev.stack.cli.fixtures.Shell;
import dev.stack.cloudflare.sandbox.SandboxOptions;
import dev.stack.core.value.Json;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** action.yml and its script. */
class ActionIT {
    @AutoClose
    private final FakeCloudflare cloudflare =
            new FakeCloudflare(SandboxOptions.defaults().withPending(Duration.ZERO));

    private Shell shell;
    private ActionStep action;
    private Project project;

    @BeforeEach
    void checkOut(@TempDir Path folder) throws IOException {
        project = new Project(folder, cloudflare).declare(Project.CHAT);
        shell = new Shell(folder);
        shell.environment.putAll(project.environment);
        action = new ActionStep(shell);
    }

    @Test
    void aPlanWithoutChangesSaysSoAndEditsItsEarlierComment() throws IOException {
        project.apply().succeeds();
        shell.write("gh.answer", "41\n");

        run(Map.of("command", "plan", "stage", "dev", "comment", "true")).succeeds();

        assertThat(action.read("GITHUB_OUTPUT")).containsEntry("changes", "false");
        assertThat(shell.read("gh.log"))
                .contains("PATCH repos/acme/chat/issues/comments/41")
                .doesNotContain("POST");
    }

    @Test
    void aFailedPlanFailsTheStepAndIsReportedWithoutGitHubsToken() throws IOException {
        project.declare(Project.CHAT + "    comment: ${env.INPUT_TOKEN}\n");

        run(Map.of("command", "plan", "stage", "dev", "comment", "true")).fails("INPUT_TOKEN");

        assertThat(action.read("GITHUB_OUTPUT")).doesNotContainKey("changes");
        assertThat(shell.read("comment"))
                .contains(shell.read("GITHUB_STEP_SUMMARY"), "not set")
                .doesNotContain("made-up-github-token");
    }

    @Test
    void aCommentThatIsRefusedOnlyWarns() throws IOException {
        shell.script("tools/bin/gh", "exit 1");

        assertThat(run(Map.of("command", "plan", "stage", "dev", "comment", "true"))
                        .succeeds()
                        .out())
                .contains("::warning::cannot comment");
    }

    @Test
    void inputsAreNeverReadAsShell() throws IOException {
        String text = "a  b; touch ran $(touch ran) *";
        project.write("in here/my stack.yaml", "vars:\n  note: none\n" + Project.CHAT + "    comment: ${var.note}\n");

        run(Map.of(
                        "command", "apply",
                        "stage", "dev",
                        "working-directory", "in here",
                        "file", "my stack.yaml",
                        "executable", "tools/bin/stack",
                        "args", "\n  --var=note=" + text + " \r\n--verbose\n"))
                .succeeds();

        assertThat(Json.text(cloudflare.secrets().get("chat-dev_openai_default"), "comment"))
                .contains(text);
        assertThat(shell.folder.resolve("in here/ran")).doesNotExist();
    }

    @ParameterizedTest
    @CsvSource({"command, deploy", "comment, yes", "plan-file, a.plan", "accept, rollback", "working-directory, nowhere"
    })
    void aBadInputIsNamedBeforeAnyRequest(String input, String value) throws IOException {
        Map<String, String> with = new HashMap<>(Map.of("command", "destroy", "stage", "dev"));
        with.put(input, value);

        assertThat(run(with).fails().out()).startsWith("::error::the input " + input);
        assertThat(cloudflare.takeRequests()).isEmpty();
    }

    @Test
    void aCancelledJobStopsStackAndStillReports() throws IOException {
        CompletableFuture<Void> reached = new CompletableFuture<>();
        cloudflare.intercept((request, sandbox) -> {
            if (!FakeCloudflare.line(request).endsWith("/provider_configs")
                    || request.method().equals("GET")) {
                return sandbox.get();
            }
            reached.complete(null);
            return FakeCloudflare.error(429, 971, "Slow down")
                    .setHeader("Retry-After", 30)
                    .build();
        });
        Shell.Running step = action.start(Map.of("command", "apply", "stage", "dev"));
        CompletableFuture.anyOf(reached, step.process().onExit()).join();

        step.process().toHandle().destroy();

        step.result().fails("interrupted");
        assertThat(shell.read("GITHUB_STEP_SUMMARY")).contains("interrupted");
    }

    private Result run(Map<String, String> with) throws IOException {
        return action.start(with).result();
    }
}
