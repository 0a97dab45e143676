package dev.stack.cli.packaging;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cli.fixtures.Project;
import dev.stack.cli.fixtures.Result;
import dev.stack.cloudflare.sandbox.Sandbox;
import dev.stack.core.value.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The pipeline under gitlab-ci-local, with each variable in the scope that {@code stack init} names. */
@NeedsRunners
class GitLabPipelineIT extends OnRunner {
    private String productionScope = "stack-chat/production";
    private String previewScope = "stack-chat/preview/*";

    @BeforeEach
    void setUpTheHost() throws IOException {
        servers.putAll(Map.of(
                "CLOUDFLARE_ACCOUNT_ID",
                Sandbox.ACCOUNT_ID,
                "CLOUDFLARE_READ_TOKEN",
                Sandbox.READ_ONLY_TOKEN,
                "CI_DEFAULT_BRANCH",
                "main",
                "CI_REPOSITORY_URL",
                "file://" + outside.folder.resolve("origin.git")));
        repository.write(".gitignore", ".gitlab-ci-local*\nstack-plan.md\n");
        repository.set("DO_NOT_TRACK", 1);
    }

    @Test
    void aSavedPlanWaitsInAChildPipelineAndAHazardFailsBeforeThat() throws IOException {
        init("--approval");
        rotateProductionElsewhere();

        assertFails(push(), "the input stack-accept set to rollback");
        assertThat(repository.folder.resolve("stack-after-plan.yml")).doesNotExist();

        byHand("accept", "rollback").succeeds();
        assertThat(child("stack-after-plan.yml", "--list-csv").succeeds().out().lines())
                .filteredOn(line -> line.startsWith("stack-chat:"))
                .singleElement()
                .asString()
                .startsWith("stack-chat:apply")
                .contains("manual");
        assertServes("chat-prod", NEXT_KEY);

        child("stack-after-plan.yml", "stack-chat:apply").succeeds();
        assertServes("chat-prod", Project.OPENAI_KEY);

        push().succeeds();
        assertThat(child("stack-after-plan.yml").succeeds().all()).contains("nothing-to-apply");
    }

    @Test
    void aTokenIsDeliveredAfterApprovalAndAgainAfterALeak() throws IOException {
        declareADeliveredToken();
        init("--approval");

        push().succeeds();
        child("stack-after-plan.yml", "stack-chat:apply").succeeds();
        byHand("leaked", "app").succeeds();

        assertThat(tokensDelivered()).isEqualTo(2);
    }

    @Test
    void aPreviewIsStoppedAndAForgottenOneIsPruned() throws IOException {
        init("--previews");
        aMonthAgo(() -> Stream.of("pr-1", "prod")
                .forEach(stage -> project.apply("--stage", stage).succeeds()));

        pullRequest().succeeds();
        assertThat(repository.read("stack-preview.env")).contains("/chat-pr-7/openai");
        nightly().succeeds();
        assertThat(cloudflare.gatewayIds()).containsExactlyInAnyOrder("chat-pr-7", "chat-prod");

        closePullRequest().succeeds();
        assertThat(cloudflare.gatewayIds()).containsExactly("chat-prod");
    }

    @Test
    void aTeamKeepsItsStagesAndItsJobNamedProduction() throws IOException {
        String theirs = """
                stages: [build, ship]
                default: {before_script: [echo their setup]}
                production: {stage: ship, script: [echo their deploy]}
                """;
        project.write(".gitlab-ci.yml", theirs);
        init();
        project.write(".gitlab-ci.yml", "include: [{local: .gitlab/stack-chat.yml}]\n" + theirs);
        merge();

        assertThat(push().succeeds().all()).contains("their deploy");
        assertServes("chat-prod", Project.OPENAI_KEY);
    }

    @Test
    void theRecipeOfAnEarlierReleaseStillWorks() throws IOException {
        project.write(".gitlab-ci.yml", "include: [{local: .gitlab/stack.yml}]\n");
        project.write(
                ".gitlab/stack.yml",
                Files.readString(RELEASED.resolve("gitlab-ci.yml"))
                        .replace("https://github.com/YOUR-ORG/stack.git", source())
                        .replace("YOUR-REF", TAG));
        merge();
        productionScope = "production*";
        previewScope = "*";

        pullRequest().succeeds();
        push().succeeds();
        child("after-plan.yml", "production", "--variable=STACK_PLAN_PIPELINE=1")
                .succeeds();

        assertServes("chat-pr-7", PREVIEW_KEY);
        assertServes("chat-prod", Project.OPENAI_KEY);
    }

    @Override
    void init(String... options) {
        project.run(("init --ci=gitlab --from=" + source() + "@" + TAG + " " + String.join(" ", options)).split(" "))
                .succeeds();
        merge();
    }

    private String source() {
        return "file://" + outside.folder.resolve("tool");
    }

    @Override
    Result pullRequest() throws IOException {
        return mergeRequest();
    }

    @Override
    Result closePullRequest() throws IOException {
        return mergeRequest("stack-chat:stop-preview");
    }

    @Override
    Result push() throws IOException {
        return pipeline("push", List.of());
    }

    @Override
    Result byHand(String input, String value) throws IOException {
        return pipeline("web", value.isEmpty() ? List.of() : List.of("--input=stack-" + input + "=" + value));
    }

    @Override
    Result nightly() throws IOException {
        return pipeline("schedule", List.of());
    }

    private Result mergeRequest(String... jobs) throws IOException {
        List<String> options = new ArrayList<>(List.of(jobs));
        options.addAll(List.of(
                "--unset-variable=CI_COMMIT_BRANCH",
                "--variable=CI_MERGE_REQUEST_IID=7",
                "--variable=CI_MERGE_REQUEST_PROJECT_ID=1",
                "--variable=CI_MERGE_REQUEST_SOURCE_PROJECT_ID=1"));
        return pipeline("merge_request_event", options);
    }

    /** gitlab-ci-local starts no child pipeline, so the test does, from the artifacts that the parent left in the folder. */
    private Result child(String file, String... more) throws IOException {
        // A job gets only the files that git knows.
        repository.sh("git add *.plan").succeeds();
        return pipeline(
                "parent_pipeline",
                Stream.concat(Stream.of("--file=" + file), Stream.of(more)).toList());
    }

    private Result pipeline(String source, List<String> options) throws IOException {
        ObjectNode variables = Json.object();
        production.forEach((name, value) -> scoped(variables, name).put(productionScope, value));
        scoped(variables, "CLOUDFLARE_API_TOKEN").put(previewScope, Sandbox.TOKEN);
        scoped(variables, "OPENAI_API_KEY").put(previewScope, PREVIEW_KEY);
        repository.write(".gitlab-ci-local-variables.yml", Json.compact(variables));
        List<String> command = new ArrayList<>(List.of("gitlab-ci-local"));
        command.addAll(options);
        command.addAll(List.of("--force-shell-executor", "--shell-isolation", "--no-color"));
        command.add("--variable=CI_PIPELINE_SOURCE=" + source);
        servers.forEach((name, value) -> command.add("--variable=" + name + "=" + value));
        return repository.run(command.toArray());
    }

    private static ObjectNode scoped(ObjectNode variables, String name) {
        return variables.withObjectProperty(name).withObjectProperty("values");
    }
}
