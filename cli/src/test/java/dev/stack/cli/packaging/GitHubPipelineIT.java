package dev.stack.cli.packaging;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stack.cli.fixtures.Project;
import dev.stack.cli.fixtures.Result;
import dev.stack.cloudflare.sandbox.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The workflows under act. It has no environments, so each run gets the secrets that its jobs would have. */
@NeedsRunners
class GitHubPipelineIT extends OnRunner {
    private static final String ACTION = "acme/stack@" + TAG;
    private static final String APPROVED = """
            [{"state": "approved", "environments": [{"name": "production-approval"}]}]""";

    /** GitHub's own actions need its servers, so these scripts stand in for them. */
    private static final Map<String, String> STAND_INS = Map.of(
            "checkout",
            "git init -q && git remote add origin \"file://$OUTSIDE/origin.git\""
                    + " && git fetch -q --depth 1 origin \"$GITHUB_SHA\" && git checkout -q FETCH_HEAD",
            "upload-artifact",
            "cp '${{ inputs.path }}' \"$OUTSIDE/artifact-${{ inputs.name }}\"",
            "download-artifact",
            "cp \"$OUTSIDE/artifact-${{ inputs.name }}\" '${{ inputs.name }}'");

    private final Map<String, String> previews =
            new HashMap<>(Map.of("PREVIEW_CLOUDFLARE_API_TOKEN", Sandbox.TOKEN, "PREVIEW_OPENAI_API_KEY", PREVIEW_KEY));

    @AutoClose
    private FakeGitHub github;

    @BeforeEach
    void setUpTheHost() throws IOException {
        github = new FakeGitHub(repository);
        outside.script(
                "tools/gh",
                github.wrapperOf(outside.sh("command -v gh").succeeds().out().strip()));
        repository.set("PATH", outside.folder.resolve("tools") + ":" + System.getenv("PATH"));
        repository.set("ACT_DISABLE_VERSION_CHECK", 1).set("DO_NOT_TRACK", 1);
        repository.set("GH_TELEMETRY", false).set("GH_NO_UPDATE_NOTIFIER", 1);
        servers.put("OUTSIDE", outside.folder.toString());
        for (Map.Entry<String, String> action : STAND_INS.entrySet()) {
            outside.write(action.getKey() + "/action.yml", """
                    inputs: {name: {}, path: {}}
                    runs:
                      using: composite
                      steps:
                        - shell: bash
                          run: |
                            %s
                    """.formatted(action.getValue()));
        }
    }

    @Test
    void aPlanIsAppliedOnlyIfAReviewerReallyApprovedIt() throws IOException {
        init("--approval");

        assertFails(push(), "nobody approved this run");
        assertThat(cloudflare.takeWrites()).isEmpty();

        github.approvals = APPROVED;
        push().succeeds();
        assertServes("chat-prod", Project.OPENAI_KEY);
        assertThat(push().succeeds().all()).doesNotContain("/approve");
    }

    @Test
    void aTokenIsDeliveredAfterApprovalAndAgainAfterALeak() throws IOException {
        declareADeliveredToken();
        init("--approval");
        github.approvals = APPROVED;

        push().succeeds();
        byHand("leaked", "app").succeeds();

        assertThat(tokensDelivered()).isEqualTo(2);
    }

    @Test
    void aHazardFailsBeforeAReviewerIsAsked() throws IOException {
        init("--approval");
        rotateProductionElsewhere();
        github.approvals = APPROVED;

        assertThat(push().fails().all())
                .contains("the input accept set to rollback")
                .doesNotContain("/approve");

        byHand("accept", "rollback").succeeds();
        assertServes("chat-prod", Project.OPENAI_KEY);
    }

    @Test
    void aPreviewsCommentHasItsUrlUntilItIsDestroyedAndAForgottenOneIsPruned() throws IOException {
        init("--previews");
        aMonthAgo(() -> Stream.of("pr-1", "pr-2", "prod")
                .forEach(stage -> project.apply("--stage", stage).succeeds()));

        pullRequest().succeeds();
        assertThat(github.comments).hasSize(2).anyMatch(text -> text.contains("/chat-pr-7/openai"));

        closePullRequest().succeeds();
        assertThat(github.comments).hasSize(2).noneMatch(text -> text.contains("/chat-pr-7/openai"));

        nightly().succeeds();
        assertThat(cloudflare.gatewayIds()).containsExactlyInAnyOrder("chat-pr-2", "chat-prod");
    }

    @Test
    void thePullRequestOfAForkOrOfDependabotIsOnlyValidated() throws IOException {
        init("--previews");

        act("pull_request", pullRequest("opened", "a-stranger").replace("false", "true"), Map.of())
                .succeeds();
        act("pull_request", pullRequest("opened", "dependabot[bot]"), Map.of()).succeeds();

        assertThat(cloudflare.takeRequests()).isEmpty();
    }

    @Test
    void theWorkflowsOfAnEarlierReleaseStillWork() throws IOException {
        for (String name : List.of("plan.yml", "preview.yml", "production.yml", "prune.yml", "stack.yml")) {
            project.write(
                    ".github/workflows/" + name,
                    Files.readString(RELEASED.resolve(name)).replace("YOUR-ORG/stack@YOUR-REF", ACTION));
        }
        merge();
        previews.putAll(Map.of("CLOUDFLARE_API_TOKEN", Sandbox.TOKEN, "OPENAI_API_KEY", PREVIEW_KEY));
        aMonthAgo(() -> project.apply("--stage=pr-1").succeeds());

        assertThat(pullRequest().succeeds().all()).containsPattern("Deploy your app here, with \\S+/chat-pr-7/openai");
        push().succeeds();
        act("pull_request", pullRequest("closed", "a-member"), previews, "-W", ".github/workflows/preview.yml")
                .succeeds();
        nightly().succeeds();

        assertServes("chat-prod", Project.OPENAI_KEY);
        assertThat(cloudflare.gatewayIds()).containsExactly("chat-prod");
    }

    @Override
    void init(String... options) {
        project.run(("init --ci=github --from=" + ACTION + " " + String.join(" ", options)).split(" "))
                .succeeds();
        merge();
    }

    @Override
    Result pullRequest() throws IOException {
        return act("pull_request", pullRequest("opened", "a-member"), previews);
    }

    private static String pullRequest(String action, String author) {
        return """
                {"action": "%s", "number": 7,
                 "pull_request": {"number": 7, "user": {"login": "%s"}, "head": {"repo": {"fork": false}}}}
                """.formatted(action, author);
    }

    /** Names the workflow, since act ignores the types of an event. */
    @Override
    Result closePullRequest() throws IOException {
        return act(
                "pull_request",
                pullRequest("closed", "a-member"),
                previews,
                "-W",
                ".github/workflows/stack-chat-previews.yml");
    }

    @Override
    Result push() throws IOException {
        return act("push", "{\"ref\": \"refs/heads/main\"}", production);
    }

    @Override
    Result byHand(String input, String value) throws IOException {
        return act(
                "workflow_dispatch",
                "{\"ref\": \"refs/heads/main\", \"inputs\": {\"%s\": \"%s\"}}".formatted(input, value),
                production);
    }

    @Override
    Result nightly() throws IOException {
        Map<String, String> secrets = new HashMap<>(previews);
        secrets.putAll(production);
        return act("schedule", "{}", secrets);
    }

    private Result act(String event, String payload, Map<String, String> secrets, String... more) throws IOException {
        List<Object> command = new ArrayList<>(List.of("act", event, "-e", outside.write("event.json", payload)));
        command.addAll(List.of(
                "--platform=ubuntu-latest=-self-hosted",
                "--container-daemon-socket=-",
                "--action-offline-mode",
                "--no-cache-server",
                "--artifact-server-addr=127.0.0.1",
                "--cache-server-addr=127.0.0.1",
                "--no-skip-checkout",
                "--concurrent-jobs=1",
                "--env=GITHUB_REPOSITORY=acme/chat",
                "--var=CLOUDFLARE_ACCOUNT_ID=" + Sandbox.ACCOUNT_ID,
                "--secret=GITHUB_TOKEN=made-up-github-token",
                "--secret=CLOUDFLARE_READ_TOKEN=" + Sandbox.READ_ONLY_TOKEN,
                "--local-repository=" + ACTION + "=" + outside.folder.resolve("tool")));
        for (String action : STAND_INS.keySet()) {
            for (String version : List.of("v4", "v7", "v8")) {
                command.add("--local-repository=actions/%s@%s=%s"
                        .formatted(action, version, outside.folder.resolve(action)));
            }
        }
        servers.forEach((name, value) -> command.add("--env=" + name + "=" + value));
        secrets.forEach((name, value) -> command.add("--secret=" + name + "=" + value));
        command.addAll(List.of(more));
        return repository.run(command.toArray());
    }
}
