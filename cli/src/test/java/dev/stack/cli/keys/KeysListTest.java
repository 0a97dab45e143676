package dev.stack.cli.keys;

import static dev.stack.cli.fixtures.KeyFixtures.GATEWAY_TOKEN;
import static dev.stack.cli.fixtures.KeyFixtures.deleteOnlyConfig;
import static dev.stack.cli.fixtures.KeyFixtures.key;
import static dev.stack.cli.fixtures.KeyFixtures.keys;
import static dev.stack.cli.fixtures.KeyFixtures.rows;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stack.cli.fixtures.FakeCloudflare;
import dev.stack.cli.fixtures.OnChat;
import dev.stack.cli.fixtures.Project;
import dev.stack.cli.fixtures.Result;
import dev.stack.cloudflare.sandbox.Quirk;
import dev.stack.cloudflare.sandbox.Sandbox;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** {@code stack keys list}. */
class KeysListTest extends OnChat {
    private static final String TWO_KEYS =
            Project.CHAT + key("batch", "openai", "sk-batch-1a2b3c4d", "alias: night_batch", "rateLimit: 10");

    @Test
    void showsEachKeyOfTheStageWithoutProviderKeysOrWrites() {
        project.declare(TWO_KEYS).apply().succeeds();
        project.apply("-s", "prod").succeeds();
        project.set("CF_AIG_TOKEN", GATEWAY_TOKEN).run("keys", "test", "batch").succeeds();
        cloudflare.time.sleep(Duration.ofHours(73));
        cloudflare.takeRequests();
        project.environment.remove("OPENAI_API_KEY");

        assertThat(project.run("keys", "list").succeeds().out()).isEqualTo("""
                GATEWAY   PROVIDER  ALIAS        DEFAULT  RATE LIMIT  STATUS  AGE  LAST USED   OWNER
                chat-dev  openai    default      yes      -           active  3d   -           chat/dev
                chat-dev  openai    night_batch  no       10/1m       active  3d   2026-12-21  chat/dev
                """);
        assertThat(rows(
                        keys(project, "list"),
                        "keys",
                        "address",
                        "id",
                        "default",
                        "rateLimit",
                        "rateLimitPeriod",
                        "lastUsed",
                        "owner"))
                .containsExactly(
                        "openai chat-dev_openai_default true null null null chat/dev",
                        "batch chat-dev_openai_night_batch false 10 60 2026-12-21 chat/dev");
        assertThat(cloudflare.takeWrites()).isEmpty();
    }

    @ParameterizedTest
    @EnumSource(
            names = {
                "NO_LAST_USED",
                "SMALL_PAGES",
                "NO_RESULT_INFO",
                "NO_TOTAL_PAGES",
                "DEFAULT_ALIAS_LISTS_EMPTY",
                "BOOLEAN_DEFAULT_CONFIG",
                "OFF_READS_AS_NULL"
            })
    void needsNoFileWhateverCloudflareTurnsOutToDo(Quirk quirk, @TempDir Path elsewhere) {
        try (FakeCloudflare odd = new FakeCloudflare(quirk)) {
            new Project(project.folder, odd)
                    .declare(TWO_KEYS + key("groq", "groq", "gsk_fine_1a2b3c4d"))
                    .apply()
                    .succeeds();

            assertThat(rows(
                            keys(new Project(elsewhere, odd), "list", "--stack", "chat")
                                    .succeeds(),
                            "keys",
                            "provider",
                            "alias",
                            "default",
                            "status",
                            "lastUsed"))
                    .containsExactly(
                            "groq default true active null",
                            "openai default true active null",
                            "openai night_batch false active null");
        }
    }

    @Test
    void allCoversOtherStagesAndUnmanagedKeysWithNeitherFileNorStage(@TempDir Path elsewhere) {
        project.apply().succeeds();
        project.apply("-s", "prod").succeeds();
        cloudflare.byHand(
                "POST",
                "/ai-gateway/gateways/chat-dev/provider_configs",
                "{\"provider_slug\":\"groq\",\"alias\":\"default\",\"default_config\":true,\"secret\":\"gsk_by_hand\"}");

        Result all = keys(new Project(elsewhere, cloudflare).set("CI", "true"), "list", "--all")
                .succeeds();

        assertThat(rows(all, "keys", "id", "owner"))
                .containsExactly(
                        "chat-dev_groq_default null",
                        "chat-dev_openai_default chat/dev",
                        "chat-prod_openai_default chat/prod");
        assertThat(rows(keys(project, "list"), "keys", "id")).containsExactly(KEY_SECRET);
        assertThat(project.run("keys", "list", "--all", "-s", "prod").succeeds().all())
                .contains("unmanaged", "whatever --stage names");
    }

    @Test
    void anOverdueKeyFailsWithOneWholeDocumentUntilItIsRotated() {
        project.apply().succeeds();
        cloudflare.time.sleep(Duration.ofDays(89));
        keys(project, "list", "--max-age", "90d").succeeds();
        // Rewriting the mark for a comment does not make the value any younger.
        project.declare(Project.CHAT + "    comment: hello\n" + key("groq", "groq", "gsk_fine_1a2b3c4d"))
                .apply()
                .succeeds();
        cloudflare.time.sleep(Duration.ofDays(2));

        Result overdue = keys(project, "list", "--max-age", "90d").fails("openai: it is overdue", "91d old");

        assertThat(rows(overdue, "keys", "address", "overdue")).containsExactly("groq false", "openai true");
        assertThat(rows(overdue, "errors", "address")).containsExactly("openai");
        project.set("OPENAI_API_KEY", "sk-second-0b1c2d3e").apply().succeeds();
        keys(project, "list", "--max-age", "90d").succeeds();
    }

    @Test
    void aValueThatWasSetByHandIsDatedByThatEdit() {
        project.apply().succeeds();
        cloudflare.time.sleep(Duration.ofDays(100));
        cloudflare.byHand("PATCH", cloudflare.secretPath(KEY_SECRET), "{\"value\":\"sk-emergency\"}");

        assertThat(rows(keys(project, "list", "--max-age", "1h").succeeds(), "keys", "editedByHand"))
                .containsExactly("true");
    }

    @Test
    void tellsWhichHalfOfAKeyIsLacking() {
        restartWith(Quirk.CONFIG_DELETE_KEEPS_SECRET);
        project.apply().succeeds();
        cloudflare.byHand("PATCH", cloudflare.secretPath(KEY_SECRET), "{\"scopes\":[\"workers\"]}");
        assertThat(status()).containsExactly("unreadable");

        cloudflare.byHand("DELETE", cloudflare.secretPath(KEY_SECRET), "");
        assertThat(status("--stack", "chat")).containsExactly("no-secret");

        project.apply().succeeds();
        deleteOnlyConfig(cloudflare);
        assertThat(status()).containsExactly("no-config");

        project.declare(Project.CHAT + "    enabled: false\n");
        assertThat(status()).containsExactly("disabled");

        cloudflare.byHand("DELETE", "/ai-gateway/gateways/chat-dev", "");
        assertThat(status("--all")).containsExactly("no-gateway");
    }

    @Test
    void aStageThatIsNotDeployedHasNoKeys() {
        assertThat(project.run("keys", "list").succeeds().out()).isEqualTo("chat/dev has no provider keys.\n");
    }

    @Test
    void aFailureIsOneDocumentAndNeverAnEmptyList() {
        assertThat(keys(project, "list", "--max-age", "soon")
                        .fails("--max-age", "7d")
                        .json()
                        .has("errors"))
                .isTrue();
        assertThat(keys(project.set("CLOUDFLARE_API_TOKEN", Sandbox.INVALID_TOKEN), "list")
                        .fails("permission")
                        .json()
                        .has("keys"))
                .isFalse();
    }

    private List<String> status(String... flags) {
        return rows(
                keys(project, Stream.concat(Stream.of("list"), Stream.of(flags)).toArray(String[]::new))
                        .succeeds(),
                "keys",
                "status");
    }
}
