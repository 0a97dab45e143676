package dev.stack.cli.packaging;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stack.cli.fixtures.FakeCloudflare;
import dev.stack.cli.fixtures.Project;
import dev.stack.cli.fixtures.Result;
import dev.stack.cli.fixtures.Shell;
import dev.stack.cloudflare.sandbox.Sandbox;
import dev.stack.cloudflare.sandbox.SandboxOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * A team's repository, with the pipeline that {@code stack init --ci} writes, on real runner software. The tests here
 * hold for each host. .ci/check-pipelines installs the runners, and starts these tests with no network but loopback.
 */
abstract class OnRunner {
    static final String NEXT_KEY = "sk-test-openai-the-next-one";
    static final String PREVIEW_KEY = "sk-test-openai-for-previews";
    static final String TAG = "v1.2.3";
    static final Path RELEASED = Path.of("src/test/resources/formats/release-2/pipelines");

    private static final String DECLARED = "value: ${env.OPENAI_API_KEY}";
    private static final String MINTED = "mint: {project: proj_a, rotateAfter: 30d%s}";

    @AutoClose
    final FakeCloudflare cloudflare =
            new FakeCloudflare(SandboxOptions.defaults().withPending(Duration.ZERO));

    /** The secrets of production. */
    final Map<String, String> production = new HashMap<>(Map.of(
            "CLOUDFLARE_API_TOKEN", Sandbox.TOKEN,
            "OPENAI_API_KEY", Project.OPENAI_KEY,
            "OPENAI_ADMIN_KEY", Sandbox.OPENAI_ADMIN_KEY));

    /** What points each job at the servers of this test. */
    final Map<String, String> servers = new HashMap<>();

    /** In the folder that holds the repository "chat", its remote "origin.git", and "tool", the repository of stack. */
    Shell outside;

    Shell repository;
    Project project;

    @AutoClose
    private Releases releases;

    /** Writes the pipeline and merges it. */
    abstract void init(String... options) throws IOException;

    abstract Result pullRequest() throws IOException;

    abstract Result closePullRequest() throws IOException;

    /** The pipeline of a push to main, for the commit that is checked out. */
    abstract Result push() throws IOException;

    abstract Result byHand(String input, String value) throws IOException;

    abstract Result nightly() throws IOException;

    @BeforeEach
    void setUpTheRepositories(@TempDir Path folder) throws IOException {
        cloudflare.time.set(Instant.now());
        outside = new Shell(folder).set("REAL", Shell.CHECKOUT).set("TMPDIR", folder);
        Path launcher = Dist.installed(outside);
        releases = new Releases(outside);
        releases.publish(
                TAG.substring(1),
                "STACK_CLASS_DATA=wait XDG_CACHE_HOME='%s' exec '%s' \"$@\""
                        .formatted(outside.environment.remove("XDG_CACHE_HOME"), launcher));
        outside.write(
                "home/.gitconfig", "[user]\nname = test\nemail = test@example.com\n[init]\ndefaultBranch = main\n");
        outside.set("TAG", TAG).sh("""
                git init -q --bare origin.git && git clone -q origin.git chat
                git init -q tool && cp -R "$REAL/action.yml" "$REAL/install.sh" "$REAL/packaging" tool
                cd tool && git add -A && git commit -q -m Release && git tag "$TAG"
                """).succeeds();
        repository = new Shell(folder.resolve("chat"));
        repository.environment.putAll(outside.environment);
        project = new Project(repository.folder, cloudflare)
                .set("OPENAI_ADMIN_KEY", Sandbox.OPENAI_ADMIN_KEY)
                .declare(Files.readString(Shell.CHECKOUT.resolve("examples/ci/stack.yaml")));
        servers.putAll(cloudflare.environment());
        servers.keySet().removeIf(name -> !name.endsWith("_URL"));
        servers.put("STACK_RELEASES_URL", releases.host() + "/acme/stack/releases/download");
    }

    @Test
    void aTeamPlansMergesRotatesAcceptsAHazardAndRemovesAKey() throws IOException {
        init();
        assertThat(pullRequest().succeeds().all()).contains("chat-prod");
        assertThat(cloudflare.takeWrites()).isEmpty();

        push().succeeds();
        assertServes("chat-prod", Project.OPENAI_KEY);

        production.put("OPENAI_API_KEY", "sk-test-openai-revoked-at-the-vendor");
        assertFails(push(), "OpenAI rejected the new key");
        assertServes("chat-prod", Project.OPENAI_KEY);

        production.put("OPENAI_API_KEY", NEXT_KEY);
        byHand("accept", "").succeeds();
        assertServes("chat-prod", NEXT_KEY);

        production.put("OPENAI_API_KEY", Project.OPENAI_KEY);
        assertFails(push(), "accept set to rollback");
        assertServes("chat-prod", NEXT_KEY);
        byHand("accept", "rollback").succeeds();
        assertServes("chat-prod", Project.OPENAI_KEY);

        String file = repository.read("stack.yaml");
        project.declare(file.substring(0, file.indexOf(DECLARED)) + "removed: true\n");
        merge();
        push().succeeds();
        assertThat(cloudflare.configs("chat-prod")).isEmpty();
    }

    @Test
    void anOldRunIsRefusedOnlyIfAFileThatTheStackReadsHasChanged() throws IOException {
        edit("    protect: true", "    protect: true\n    varFiles: [prod.yaml]");
        edit("    store: store", "    store: store\n    cacheTtl: ${var.ttl}");
        edit("stages:", "vars: {ttl: 1}\nstages:");
        project.write("prod.yaml", "ttl: 60");
        init();

        project.write("README.md", "News");
        mergeAfterThisRunBegan();
        push().succeeds();

        repository.sh("git pull -q").succeeds();
        project.write("prod.yaml", "ttl: 120");
        mergeAfterThisRunBegan();
        cloudflare.takeRequests();
        assertFails(push(), "prod.yaml has changed on main");
        assertThat(cloudflare.takeRequests()).isEmpty();
    }

    @Test
    void theNightlyJobRotatesWhatIsDueAndOnlyReportsWhatWasNotApplied() throws IOException {
        edit(DECLARED, MINTED.formatted(""));
        init();
        aMonthAgo(() -> project.apply("--stage=prod").succeeds());
        edit("    store: store", "    store: store\n    cacheTtl: 60");
        merge();

        assertFails(nightly(), "cacheTtl");
        assertThat(cloudflare.vendors().live("openai")).hasSize(2);
        assertThat(cloudflare.gateway("chat-prod").path("cache_ttl").asInt()).isZero();

        push().succeeds();
        cloudflare.takeRequests();
        nightly().succeeds();
        assertThat(cloudflare.takeWrites()).isEmpty();
    }

    @Test
    void aLeakedKeyIsReplacedAndRevokedWhereTheAdminCredentialIs() throws IOException {
        edit(DECLARED, MINTED.formatted(""));
        init();
        push().succeeds();
        List<?> leaked = cloudflare.vendors().live("openai");
        edit("    store: store", "    store: store\n    cacheTtl: 60");
        merge();

        byHand("leaked", "openai").succeeds();

        assertThat(cloudflare.gateway("chat-prod").path("cache_ttl").asInt()).isZero();
        assertThat(cloudflare.vendors().live("openai")).hasSize(1).isNotEqualTo(leaked);
    }

    @Test
    void aStackThatMintsInProductionHasPreviewsWithoutTheAdminCredential() throws IOException {
        edit(DECLARED, DECLARED + "\n    " + MINTED.formatted(", stages: [prod]"));
        production.remove("OPENAI_API_KEY");
        init("--previews");

        pullRequest().succeeds();
        assertServes("chat-pr-7", PREVIEW_KEY);
        assertThat(cloudflare.vendors().live("openai")).isEmpty();

        push().succeeds();
        closePullRequest().succeeds();
        assertThat(cloudflare.vendors().live("openai")).hasSize(1);
        assertThat(cloudflare.gatewayIds()).containsExactly("chat-prod");
    }

    /** Each token that the pipeline issues is appended to the file "delivered". */
    void declareADeliveredToken() throws IOException {
        edit("outputs:", """
                  app:
                    type: AiGatewayToken
                    store: store
                    secretName: app-token
                    deliver: [sh, -c, "cat >>'%s'; echo >>'%1$s'"]
                outputs:""".formatted(outside.folder.resolve("delivered")));
    }

    long tokensDelivered() throws IOException {
        return outside.read("delivered")
                .lines()
                .filter(line -> !line.isBlank())
                .distinct()
                .count();
    }

    void edit(String old, String replacement) throws IOException {
        assertThat(repository.read("stack.yaml")).contains(old);
        project.declare(repository.read("stack.yaml").replace(old, replacement));
    }

    void merge() {
        repository
                .sh("git add -A && git commit -q -m Change && git push -q -u origin main")
                .succeeds();
    }

    /** The branch moves on, and the next run is still one of the commit before. */
    void mergeAfterThisRunBegan() {
        merge();
        repository.sh("git reset -q --hard HEAD~").succeeds();
    }

    /** Jobs are processes with the system's clock, so what must be old to them is made in the past. */
    void aMonthAgo(Runnable work) {
        cloudflare.time.set(Instant.now().minus(Duration.ofDays(31)));
        work.run();
        cloudflare.time.set(Instant.now());
    }

    /** So that the key in the pipeline's secrets is the one that a rotation replaced. */
    void rotateProductionElsewhere() {
        project.apply("--stage=prod").succeeds();
        project.set("OPENAI_API_KEY", NEXT_KEY).apply("--stage=prod").succeeds();
    }

    void assertServes(String gateway, String key) {
        assertThat(cloudflare.sandbox.serves(gateway, "openai", "default", key)).isTrue();
    }

    static void assertFails(Result run, String reason) {
        assertThat(run.fails().all()).contains(reason);
    }
}
