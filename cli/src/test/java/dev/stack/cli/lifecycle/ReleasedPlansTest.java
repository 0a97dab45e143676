package dev.stack.cli.lifecycle;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.cli.fixtures.FakeCloudflare;
import dev.stack.cli.fixtures.OnReleasedData;
import dev.stack.cli.fixtures.Project;
import dev.stack.cli.fixtures.Result;
import dev.stack.core.value.Digests;
import dev.stack.core.value.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Plans that the second release saved still apply. A saved plan holds, under {@code saw}, the digests of texts that
 * describe each live object: first the state that the plan saw, then the states that a failed apply may leave. Those
 * texts are therefore a stored format, and rewording one would make every saved plan stale.
 */
class ReleasedPlansTest extends OnReleasedData {
    /** The plans of which nothing has been applied yet. */
    static Stream<String> untouchedPlans() {
        return Stream.of(
                "openai-mint",
                "openai-rotate",
                "openai-revoke",
                "openai-destroy",
                "openrouter-mint",
                "openrouter-rotate",
                "openrouter-revoke",
                "openrouter-destroy",
                "value-to-mint",
                "mint-to-value",
                "token-issue",
                "token-roll",
                "config-recreate",
                "key-enable",
                "default-move",
                "store-detach",
                "gateway-create",
                "gateway-update",
                "gateway-destroy");
    }

    @ParameterizedTest
    @CsvSource({
        "openai-mint, create key, 1",
        "openai-mint-begun, rotate key, 1",
        "openai-rotate, rotate key, 2",
        "openai-revoke, update key, 1",
        "openrouter-mint, create key, 1",
        "openrouter-rotate, rotate key, 2",
        "openrouter-revoke, update key, 1",
        "value-to-mint, rotate key, 1"
    })
    void aPlanMintsOrRevokes(String plan, String change, int keysAlive) {
        restore("plans/" + plan);

        assertThat(applySaved().succeeds().changes()).containsExactly(change);

        assertServesALiveKey();
        assertThat(live()).hasSize(keysAlive);
        assertDone(plan);
    }

    @ParameterizedTest
    @ValueSource(strings = {"token-issue", "token-issue-begun", "token-roll"})
    void aPlanIssuesAToken(String plan) {
        restore("plans/" + plan);
        List<JsonNode> before = cloudflare.list("/tokens");

        applySaved().succeeds();

        assertThat(cloudflare.sandbox.holdsLiveToken("TOKEN")).isTrue();
        assertThat(cloudflare.list("/tokens")).hasSize(1).isNotEqualTo(before);
        assertDone(plan);
    }

    @ParameterizedTest
    @ValueSource(strings = {"config-recreate", "config-restored", "key-enable", "mint-to-value"})
    void aPlanBindsTheDeclaredValue(String plan) {
        restore("plans/" + plan);

        applySaved().succeeds();

        assertThat(serves(Project.OPENAI_KEY)).isTrue();
        assertDone(plan);
    }

    /** The rest of a plan is recognised by the looser state texts, which no plan of an untouched account shows. */
    @ParameterizedTest
    @MethodSource("untouchedPlans")
    void aPlanThatWasRefusedAnyOneWriteFinishesWhenRunAgain(String plan) {
        for (int refused = 0; ; refused++) {
            restore("plans/" + plan);
            AtomicInteger writesLeft = new AtomicInteger(refused);
            cloudflare.watch((request, sandbox) -> !request.method().equals("GET") && writesLeft.getAndDecrement() == 0
                    ? FakeCloudflare.error(400, 7001, "not today").build()
                    : sandbox.get());
            Result first = applySaved();
            cloudflare.behave();
            if (writesLeft.get() >= 0) {
                first.succeeds();
                assertDone(plan);
                assertThat(refused).as("the number of writes").isPositive();
                return;
            }
            applySaved().succeeds();
            assertDone(plan);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"openai-rotate", "openrouter-rotate", "openai-revoke"})
    void aPlanIsStaleAfterALaterRotation(String plan) {
        restore("plans/" + plan);
        project.run("keys", "rotate", "key", "--yes").succeeds();
        cloudflare.time.sleep(Duration.ofDays(31));
        cloudflare.takeRequests();

        applySaved().fails("the plan is stale");

        assertThat(cloudflare.takeWrites()).isEmpty();
    }

    @ParameterizedTest
    @MethodSource("untouchedPlans")
    void theSameAccountIsDescribedByTheSameStates(String plan) throws IOException {
        restore("plans/" + plan);
        JsonNode released = Json.parse(released("plans/" + plan, SAVED_PLAN)).orElseThrow();

        JsonNode current = planAgain(plan);

        assertThat(released.findValues("saw")).isNotEmpty();
        for (JsonNode change : released.path("changes")) {
            change.path("saw").properties().forEach(part -> {
                List<String> states = Json.texts(part.getValue());
                assertThat(statesOf(current, Json.text(change, "address"), part.getKey()))
                        .as("%s of %s", part.getKey(), change.path("address"))
                        .startsWith(states.get(0))
                        .containsAll(states);
            });
        }
    }

    /** Spells out one text of each form, so that a failure of the test above can be understood. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            gateway-create | gateway | gateway | absent
            gateway-create | gateway | gateway | never changed
            gateway-update | gateway | gateway | ["2026-12-21T10:00:00.000000Z","2026-12-21T10:00:00.000000Z"]
            store-detach | gateway | gateway | only the store is left to detach
            gateway-create | gateway | claim | false false [cacheTtl, modelAliases, multiproviderEnabled, otel, policies, routes, store] []
            gateway-update | own | custom provider | 961ce29a-d57e-d3db-9210-89c4e4f984e9 2026-12-21T10:00:00.000000Z [stack/1 chat/dev provider at=1797847200 h=qna]
            token-issue | token | secret | no token yet
            token-roll | token | tokens | 90a3d774008d6729f3245bf6716841c7
            token-roll | token | secret | f6f79401132a93d7b969e9029f76bddf [workers] [stack/1 chat/dev token at=1797847200 h=f9l id=90a3d774008d6729f3245bf6716841c7 v=1] 2026-12-21T10:00:00.000000Z
            default-move | key | provider config | not the default
            openai-rotate | key | secret | awaiting a key in place of key_b3588963ee5bfa2e
            openai-destroy | key | secret | about to be revoked eb4cdf297abda13cb4bada064c3cecdd
            config-recreate | key | provider config | eob5
            config-recreate | key | secret | eob5 restored with i7etwzHx.lPkV6iOzcjBW92aE
            key-enable | key | 'enabled' | [stack/1 chat/dev key at=1797847200 fp=gwSO2nCf.hltzQeauZU2gL3Ls h=u2r n=8.6 off=1]
            """)
    void aStateKeepsItsText(String plan, String address, String part, String text) throws IOException {
        restore("plans/" + plan);
        JsonNode released = Json.parse(released("plans/" + plan, SAVED_PLAN)).orElseThrow();

        assertThat(statesOf(released, address, part)).contains(Digests.hex(text, 8));
        assertThat(statesOf(planAgain(plan), address, part)).contains(Digests.hex(text, 8));
    }

    private static List<String> statesOf(JsonNode plan, String address, String part) {
        return Json.items(plan.path("changes")).stream()
                .filter(change -> Json.text(change, "address").equals(address))
                .flatMap(change -> Json.texts(change.path("saw").path(part)).stream())
                .toList();
    }

    private JsonNode planAgain(String plan) throws IOException {
        (plan.endsWith("destroy") ? project.plan("--destroy", "--out", "again") : project.plan("--out", "again"))
                .succeeds();
        return Json.parse(Files.readString(folder.resolve("again"))).orElseThrow();
    }

    private Result applySaved() {
        return project.apply("--plan", SAVED_PLAN);
    }

    private void assertDone(String plan) {
        if (plan.endsWith("destroy")) {
            assertNothingIsLeft();
            assertThat(live()).isEmpty();
        } else {
            project.assertSettled();
        }
    }
}
