package dev.stack.cli.keys;

import static dev.stack.cli.fixtures.KeyFixtures.keys;
import static dev.stack.cli.fixtures.KeyFixtures.rows;
import static dev.stack.cli.fixtures.OnChat.KEY_SECRET;
import static dev.stack.cli.fixtures.OnChat.gatewayWith;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stack.cli.fixtures.FakeCloudflare;
import dev.stack.cli.fixtures.Project;
import dev.stack.cloudflare.sandbox.Quirk;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code enabled: false}. */
class DisabledKeyTest {
    private static final String OFF = "    enabled: false\n";

    @TempDir
    private Path folder;

    @AutoClose
    private FakeCloudflare cloudflare;

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void switchingOffSettlesAndSwitchingOnRestores(boolean deleteTakesSecret) {
        Project project = project(deleteTakesSecret).declare(Project.CHAT + "    rateLimit: 5\n");
        project.apply().succeeds();

        assertThat(project.declare(Project.CHAT + "    rateLimit: 5\n" + OFF)
                        .apply()
                        .succeeds()
                        .changes())
                .containsExactly("update openai");
        assertThat(cloudflare.configs("chat-dev")).isEmpty();
        assertThat(cloudflare.sandbox.holds(KEY_SECRET, Project.OPENAI_KEY)).isTrue();
        project.assertSettled();

        assertThat(project.declare(Project.CHAT + "    rateLimit: 5\n")
                        .apply()
                        .succeeds()
                        .changes())
                .containsExactly("update openai");
        assertThat(cloudflare.sandbox.serves("chat-dev", "openai", "default", Project.OPENAI_KEY))
                .isTrue();
        assertThat(cloudflare.configs("chat-dev").get(0).path("rate_limit").asInt())
                .isEqualTo(5);
        project.assertSettled();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void switchingOffDoesNotMakeTheValueYounger(boolean deleteTakesSecret) {
        Project project = project(deleteTakesSecret);
        project.apply().succeeds();
        cloudflare.time.sleep(Duration.ofDays(100));

        project.declare(Project.CHAT + OFF).apply().succeeds();

        keys(project, "list", "--max-age", "90d").fails("100d old");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aKeyCanBeRotatedAsItIsSwitchedOff(boolean deleteTakesSecret) {
        Project project = project(deleteTakesSecret);
        project.apply().succeeds();

        project.declare(Project.CHAT + OFF)
                .set("OPENAI_API_KEY", "sk-second-0b1c2d3e")
                .apply()
                .succeeds();

        assertThat(cloudflare.sandbox.holds(KEY_SECRET, "sk-second-0b1c2d3e")).isTrue();
        assertThat(cloudflare.configs("chat-dev")).isEmpty();
        project.assertSettled();
    }

    @Test
    void aKeyThatStartsOffNeverServesAndIsDestroyedWithTheRest() {
        Project project = project(false).declare(Project.CHAT + OFF);

        assertThat(project.apply().succeeds().json().has("endpoints")).isFalse();
        assertThat(cloudflare.takeWrites()).isNotEmpty().noneMatch(write -> write.contains("provider_configs"));
        project.assertSettled();

        project.destroy().succeeds();
        assertThat(cloudflare.secrets()).isEmpty();
    }

    @Test
    void thePlanWarnsOfTheFallThroughUnlessTheGatewayIsByokOnly() {
        Project project = project(false);

        assertThat(rows(project.declare(Project.CHAT + OFF).plan().succeeds(), "warnings", "message", "remedy"))
                .singleElement()
                .asString()
                .contains("fall through to Cloudflare's billing", "byokOnly: true");
        assertThat(rows(
                        project.declare(gatewayWith("byokOnly: true") + OFF)
                                .plan()
                                .succeeds(),
                        "warnings",
                        "message"))
                .isEmpty();
    }

    @Test
    void aRevokedKeyCanBeSwitchedOffThoughItIsVerified() {
        Project project = project(true).set("OPENAI_API_KEY", "sk-revoked-1a2b3c4d");
        project.apply().succeeds();

        project.declare(Project.CHAT + OFF + "    verify: true\n").apply().succeeds();

        assertThat(cloudflare.configs("chat-dev")).isEmpty();
    }

    private Project project(boolean deleteTakesSecret) {
        cloudflare = deleteTakesSecret ? new FakeCloudflare() : new FakeCloudflare(Quirk.CONFIG_DELETE_KEEPS_SECRET);
        return new Project(folder, cloudflare).declare(Project.CHAT);
    }
}
