package dev.stack.cli.keys;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stack.cli.fixtures.OnToken;
import dev.stack.cli.fixtures.Result;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The life of a gateway token that stays in its secret. */
class TokenTest extends OnToken {
    @Test
    void itGetsTheDeclaredPermissionsBesideRunAndAChangeIssuesAnother() {
        given(token());
        assertThat(permissions()).containsExactly("AI Gateway Run");

        project.declare(token("permissions: [Workers AI Read, AI Gateway Read]"));
        assertThat(project.run("apply", "--yes").succeeds().out()).contains("its permissions changed");

        assertThat(permissions()).containsExactlyInAnyOrder("AI Gateway Run", "Workers AI Read", "AI Gateway Read");
        assertThat(cloudflare.sandbox.holdsLiveToken("T")).isTrue();
        project.declare(token("permissions: [AI Gateway Read, Workers AI Read]"))
                .assertSettled();
        given(token());
        assertThat(permissions()).containsExactly("AI Gateway Run");
    }

    @Test
    void noOtherPermissionIsAllowed() {
        project.declare(token("permissions: [Workers AI Edit]"));

        refused("must be Workers AI Read or AI Gateway Read", "stack.yaml:8");
    }

    @ParameterizedTest
    @CsvSource({"'', 60", "'overlap: 10m', 10"})
    void itIsRolledWhenDueAndTheOldOneGoesAfterTheOverlap(String overlap, int minutes) {
        given(token("rotateAfter: 30d", overlap));
        String first = tokenIds().get(0);
        cloudflare.time.sleep(Duration.ofDays(29));
        project.assertSettled();

        cloudflare.time.sleep(Duration.ofDays(2));
        assertThat(project.apply().succeeds().changes()).containsExactly("rotate token");
        cloudflare.time.sleep(Duration.ofMinutes(minutes - 1));
        project.assertSettled();
        assertThat(tokenIds()).hasSize(2).contains(first);

        cloudflare.time.sleep(Duration.ofMinutes(2));
        assertThat(project.apply().succeeds().changes()).containsExactly("update token");
        assertThat(tokenIds()).hasSize(1).doesNotContain(first);
        assertThat(cloudflare.sandbox.holdsLiveToken("T")).isTrue();
        project.assertSettled();
    }

    @Test
    void aScheduleIsAddedWithoutANewTokenAndCountsFromTheIssue() {
        given(token());
        List<String> issued = tokenIds();
        cloudflare.time.sleep(Duration.ofDays(20));

        given(token("rotateAfter: 30d", "overlap: 2h"));

        assertThat(tokenIds()).isEqualTo(issued);
        cloudflare.time.sleep(Duration.ofDays(11));
        assertThat(project.plan().succeeds().changes()).containsExactly("rotate token");
    }

    @Test
    void aLeakRevokesEveryOlderTokenAtOnce() {
        given(token("overlap: 1d"));
        project.run("keys", "rotate", "token", "--yes").succeeds();
        List<String> older = tokenIds();
        assertThat(older).hasSize(2);

        project.run("keys", "rotate", "token", "--yes", "--revoke-old").succeeds();

        assertThat(tokenIds()).hasSize(1).doesNotContainAnyElementsOf(older);
        assertThat(cloudflare.sandbox.holdsLiveToken("T")).isTrue();
        project.assertSettled();
    }

    @Test
    void withoutSecretsANewVersionRollsItAndTheCalendarDoesNot() {
        given(token());
        String first = tokenIds().get(0);

        assertThat(project.declare(token("version: 2"))
                        .apply("--without-secrets")
                        .succeeds()
                        .changes())
                .containsExactly("rotate token");

        assertThat(tokenIds()).hasSize(1).doesNotContain(first);
        assertThat(cloudflare.sandbox.holdsLiveToken("T")).isTrue();
        given(token("version: 2", "rotateAfter: 30d"));
        cloudflare.time.sleep(Duration.ofDays(31));
        project.assertSettled("--without-secrets");
    }

    @Test
    void ofTwoFirstAppliesAtOnceOneTokenIsLeft() {
        cloudflare.storeId();
        project.declare(token());
        before("POST /secrets_store/stores/ID/secrets", () -> project.apply().succeeds());

        project.apply().succeeds();

        assertThat(tokenIds()).hasSize(1);
        assertThat(cloudflare.sandbox.holdsLiveToken("T")).isTrue();
        project.assertSettled();
    }

    @ParameterizedTest
    @ValueSource(strings = {"release", "retain"})
    void aTokenThatIsGivenUpIsNamedAndSoIsOneThatAnAdoptionDeletes(String how) {
        given(token("retain: true"));
        String id = tokenIds().get(0);

        Result result = how.equals("release") ? project.run("release", "--yes") : project.destroy();

        assertThat(result.succeeds().err()).contains("stays alive at Cloudflare", id, "no expiry");
        assertThat(tokenIds()).containsExactly(id);
        assertThat(project.apply("--adopt").succeeds().err()).contains("takes over", id, "for good");
        assertThat(tokenIds()).hasSize(1).doesNotContain(id);
    }

    /** Those of the only token. */
    private List<String> permissions() {
        assertThat(tokenIds()).hasSize(1);
        return cloudflare
                .list("/tokens")
                .get(0)
                .at("/policies/0/permission_groups")
                .findValuesAsText("name");
    }
}
