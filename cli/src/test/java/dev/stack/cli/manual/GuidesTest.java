package dev.stack.cli.manual;

import static dev.stack.cli.manual.PageFollower.firstBlock;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.stack.cli.fixtures.OnChat;
import dev.stack.cli.fixtures.Project;
import dev.stack.cli.fixtures.Result;
import dev.stack.cli.fixtures.Shell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The commands of the README and of the guides work in their order, and print what the pages show. */
class GuidesTest extends OnChat {
    private static final String SWITCHING_OFF = "### Switching it off";

    @BeforeEach
    void readPlainText() {
        project.set("NO_COLOR", "1");
    }

    @Test
    void theReadmeShowsThePlanOfItsStackAndProvesItsFallback() throws IOException {
        String readme = read("README.md");
        String example = read("examples/quickstart/stack.yaml");
        project.environment.remove("OPENAI_API_KEY");
        project.declare(firstBlock(readme, "yaml")).write("examples/quickstart/stack.yaml", example);

        assertThat(example)
                .containsSubsequence(firstBlock(readme, "yaml").lines().toList());
        assertThat(project.run("plan", "--sandbox").succeeds().out())
                .containsSubsequence(firstBlock(readme, "text")
                        .lines()
                        .filter(line -> !line.equals("..."))
                        .toList());
        assertThat(follow(readme.substring(readme.indexOf("```sh")))).contains("3 created", "Fallback  used");
    }

    @Test
    void previewsComeAndGoAndProductionStays() throws IOException {
        project.declare(read("examples/stages/stack.yaml"));

        follow(read("docs/guides/stages.md"));

        assertThat(project.run("stages", "list", "--sandbox").out())
                .contains("prod")
                .doesNotContain("pr-4");
    }

    @Test
    void aWorkerGetsTheUrlAndTokenOfBothStages() throws IOException {
        project.declare(read("examples/worker/stack.yaml"))
                .write("wrangler.jsonc", read("examples/worker/wrangler.jsonc"));

        follow(read("docs/guides/connecting-a-worker.md"));

        assertThat(folder.resolve("wrangler.jsonc"))
                .content()
                .contains(
                        "worker-dev/openai",
                        "worker-prod/openai",
                        "worker-dev-gateway-token",
                        "worker-prod-gateway-token");
    }

    @Test
    void aRouteFallsBack() throws IOException {
        String guide = read("docs/guides/fallback-routes.md");
        String example = read("examples/two-vendors/stack.yaml");
        project.declare(example);

        assertThat(example.replaceAll(" #.*", "")).contains(firstBlock(guide, "yaml"));
        assertThat(follow(guide)).contains("Fallback  used");
    }

    @Test
    void onePolicyCapsACustomerAndLimitsItsModelsAndOneLineRemovesIt() throws IOException {
        String guide = read("docs/guides/budgets-for-customers.md");
        String leaving = "globex: {dollars: 50, removed: true}";
        project.declare(firstBlock(guide, "yaml"));

        follow(guide);

        project.run("call", "openai/gpt-5", "--stage", "prod", "--sandbox", "--gateway", "shop-prod-acme")
                .fails("no policy allows openai/gpt-5");
        assertThat(guide).contains(leaving);
        project.declare(firstBlock(guide, "yaml").replace("globex: {dollars: 50}", leaving));
        assertThat(project.run("apply", "--stage", "prod", "--sandbox", "--yes")
                        .succeeds()
                        .out())
                .contains("2 deleted");
    }

    @Test
    void aRenamedStackKeepsItsGatewayAndKey() throws IOException {
        project.apply("--stage", "prod").succeeds();
        project.declare(Project.CHAT
                .replace("name: chat", "name: talk")
                .replace("type: AiGateway\n", "type: AiGateway\n    id: chat-prod\n"));

        assertThat(follow(read("docs/guides/renaming-and-moving.md"))).contains("2 released", "2 adopted");

        assertThat(cloudflare.sandbox.serves("chat-prod", "openai", "default", Project.OPENAI_KEY))
                .isTrue();
    }

    @Test
    void aDeclaredKeyAndThenAMintedKeyAreRotatedAndALeakIsAnswered() throws IOException {
        String guide = read("docs/guides/rotation.md");
        int minted = guide.indexOf("## Minted");
        project.set("CF_AIG_TOKEN", "made-up-gateway-token")
                .set("OPENAI_ADMIN_KEY", "sk-admin-made-up-for-the-sandbox");
        project.apply("--stage", "prod").succeeds();

        assertThat(follow(guide.substring(0, minted))).contains("1 rotated", "valid");

        project.declare(Project.CHAT.substring(0, Project.CHAT.indexOf("  openai:")) + firstBlock(guide, "yaml"));
        project.apply("--stage", "prod").succeeds();
        assertThat(follow(guide.substring(minted, guide.indexOf(SWITCHING_OFF))))
                .contains("1 rotated", "revokes the old one at once");
        assertThat(cloudflare.vendors().live("openai")).hasSize(1);
    }

    @Test
    void aLeakedKeyIsSwitchedOffInOneStageWithoutItsValue() throws IOException {
        String guide = read("docs/guides/rotation.md");
        String section = guide.substring(guide.indexOf(SWITCHING_OFF));
        project.apply("--stage", "dev").succeeds();
        project.apply("--stage", "prod").succeeds();
        project.declare("name: chat\nstrict: true\n" + firstBlock(section, "yaml") + "  store: {type: SecretsStore}\n");
        project.environment.remove("OPENAI_API_KEY");

        follow(section);
        project.apply("--stage", "dev", "--without-secrets").succeeds();

        assertThat(cloudflare.configs("chat-prod")).isEmpty();
        assertThat(cloudflare.gateway("chat-prod").path("byok_only").asBoolean())
                .isTrue();
        assertThat(serves(Project.OPENAI_KEY)).isTrue();
    }

    @Test
    void driftIsRehearsedInAServedSandbox() throws IOException {
        String guide = read("docs/guides/drift-and-audit.md");
        String recipe = firstBlock(guide.substring(guide.indexOf("## Rehearsing")), "sh");
        int edit = recipe.indexOf("url=");
        int check = recipe.indexOf("stack drift");
        Shell shell = new Shell(folder);
        shell.environment.putAll(cloudflare.environment());
        assumeTrue(shell.sh("command -v curl && command -v jq").code() == 0, "the recipe needs curl and jq");

        follow("```sh\n" + recipe.substring(0, edit) + "```");
        assertThat(shell.sh(recipe.substring(edit, check)).succeeds().out()).isEqualTo("true\n");
        Result drift =
                project.run(recipe.substring(check + "stack ".length()).strip().split(" "));

        assertThat(drift.code()).as(drift.all()).isEqualTo(2);
        assertThat(drift.out())
                .containsSubsequence(
                        PageFollower.excerpts(firstBlock(guide, "text").replaceFirst(" at 2.*\n", "")));
    }

    private String follow(String page) {
        return new PageFollower(project).follow(page);
    }

    private static String read(String path) throws IOException {
        return Files.readString(Path.of("..", path));
    }
}
