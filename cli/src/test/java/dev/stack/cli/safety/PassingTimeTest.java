package dev.stack.cli.safety;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stack.cli.fixtures.FakeCloudflare;
import dev.stack.cli.fixtures.OnChat;
import dev.stack.cli.fixtures.Project;
import dev.stack.cli.fixtures.Result;
import dev.stack.cloudflare.sandbox.Quirk;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import mockwebserver3.MockResponse;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Something else happens between a run's read and its write. */
class PassingTimeTest extends OnChat {
    private static final String TOKEN =
            GATEWAY_ONLY + "  token: {type: AiGatewayToken, store: store, secretName: TOKEN, version: %s}\n";
    private static final String PATCH = "PATCH /secrets_store/stores/ID/secrets/ID";
    private static final String LAST_READ = "GET " + CONFIGS;

    @ParameterizedTest
    @ValueSource(strings = {"comment: billing", "rateLimit: 5", "enabled: false"})
    void aRotationSinceThePlanIsNeitherUndoneNorDisowned(String change) {
        given(Project.CHAT);
        Project other = elsewhere(Project.CHAT).set("OPENAI_API_KEY", OTHER_KEY);
        afterThePlan(() -> other.apply().succeeds());

        project.declare(keyWith(change)).apply();

        assertThat(serves(OTHER_KEY)).isTrue();
        assertThat(other.plan().changes()).doesNotContain("rotate openai");
        assertThat(project.plan().json().path("hazards").toString()).contains("rollback");
    }

    @Test
    void aMarkThatIsSentAgainLooksAgain() {
        given(Project.CHAT);
        Project other = elsewhere(Project.CHAT).set("OPENAI_API_KEY", OTHER_KEY);
        onFirst(1, PATCH, (request, sandbox) -> {
            other.apply().succeeds();
            return FakeCloudflare.error(429, 971, "Please wait").build();
        });

        project.declare(keyWith("comment: billing")).apply().fails("while this ran");

        other.assertSettled();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 5})
    void aKeyThatArrivesDuringADestroyKeepsItsGateway(int gateways) {
        restartWith(Quirk.GATEWAY_DELETE_TAKES_SECRETS);
        given(Project.CHAT + "  more: {type: AiGateway, forEach: "
                + IntStream.range(1, gateways).mapToObj(i -> "g" + i).toList() + ", id: '${each.key}'}\n");
        before("DELETE " + CONFIGS + "/ID", () -> makeKeyByHand("chat-dev", "groq", OTHER_KEY));

        project.destroy().fails("groq/default was added");

        assertThat(cloudflare.sandbox.serves("chat-dev", "groq", "default", OTHER_KEY))
                .isTrue();
    }

    @Test
    void aTokenThatTheListLeavesOutIsNotReplaced() {
        given(TOKEN.formatted(1));
        onFirst(
                1,
                "GET /tokens",
                (request, sandbox) -> new MockResponse.Builder()
                        .body(quoted("{'success':true,'result':[]}"))
                        .build());

        project.assertSettled();
    }

    @Test
    void whatCannotBeComparedIsNotTakenForTheSame() {
        project.set("STACK_FINGERPRINT_KEY", "the-first-made-up-text");
        given(Project.CHAT);
        cloudflare.time.sleep(Duration.ofHours(1));
        setComment(KEY_SECRET, comment(KEY_SECRET) + " ask the platform team");
        project.set("STACK_FINGERPRINT_KEY", "the-second-made-up-text").set("OPENAI_API_KEY", OTHER_KEY);

        project.apply().fails("cannot be compared", "--rewrite-secrets");

        project.apply("--rewrite-secrets").succeeds();
        assertThat(serves(OTHER_KEY)).isTrue();
    }

    @Test
    void aStageThatIsProtectedSinceThePlanLosesNothing() {
        given(Project.CHAT);
        afterThePlan(() -> elsewhere(gatewayWith("protect: true")).apply().succeeds());

        project.destroy().fails("nothing is removed");

        assertThat(serves(Project.OPENAI_KEY)).isTrue();
    }

    @Test
    void pruningLooksAgainAtEachStagesTurn() {
        given(Project.CHAT, "--stage", "pr-1");
        given(Project.CHAT, "--stage", "pr-2");
        before(
                "DELETE /ai-gateway/gateways/chat-pr-1",
                () -> elsewhere(keyWith("protect: true"))
                        .apply("--stage", "pr-2")
                        .succeeds());

        project.run("stages", "prune", "--match", "pr-*", "--yes").fails("changed after its plan");

        assertThat(cloudflare.gatewayIds()).containsExactly("chat-pr-2");
        assertThat(cloudflare.sandbox.serves("chat-pr-2", "openai", "default")).isTrue();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void whereverAnApplyAndADestroyOverlapTheNextDestroyLeavesNothing(boolean applyInside) {
        for (int at = 0; ; at++) {
            restartWith();
            if (applyInside) {
                given(Project.CHAT);
            }
            AtomicInteger left = new AtomicInteger(at);
            cloudflare.watch((request, sandbox) -> {
                if (left.getAndDecrement() == 0) {
                    cloudflare.behave();
                    assertThat((applyInside ? project.apply() : project.destroy()).err())
                            .doesNotContain("internal error");
                }
                return sandbox.get();
            });
            assertThat((applyInside ? project.destroy() : project.apply()).err())
                    .doesNotContain("internal error");
            cloudflare.behave();

            project.destroy().succeeds();

            assertNothingIsLeft();
            if (left.get() >= 0) {
                assertThat(at).isGreaterThan(8);
                return;
            }
        }
    }

    @Test
    void oneBadMomentCostsOneKey() {
        String keys = GATEWAY_ONLY
                + "  key: {type: AiGatewayProviderKey, forEach: [a, b, c, d, e, f], gateway: gateway, provider: openai, alias: '${each.key}', value: '${env.OPENAI_API_KEY}'%s}\n";
        given(keys.formatted(""));
        onFirst(
                Integer.MAX_VALUE,
                "POST " + CONFIGS,
                (request, sandbox) -> FakeCloudflare.error(500, 7000, "down").build());

        Result result =
                project.declare(keys.formatted(", rateLimit: 5")).apply().fails("may be out of service");

        assertThat(cloudflare.configs("chat-dev")).hasSize(5);
        assertThat(result.json().findValuesAsText("status"))
                .filteredOn("skipped"::equals)
                .hasSize(5);
        project.apply().fails();
        assertThat(cloudflare.configs("chat-dev")).as("after a second run").hasSize(5);
    }

    @Test
    void aListThatLagsDoesNotMakeALostKeyServe() {
        given(Project.CHAT);
        AtomicReference<MockResponse> stale = new AtomicReference<>();
        cloudflare.intercept((request, sandbox) -> switch (FakeCloudflare.line(request)) {
            case LAST_READ -> stale.updateAndGet(first -> first == null ? sandbox.get() : first);
            case "POST " + CONFIGS -> FakeCloudflare.error(500, 7000, "down").build();
            default -> sandbox.get();
        });

        assertThat(project.declare(keyWith("rateLimit: 5"))
                        .apply()
                        .fails("may be out of service")
                        .err())
                .doesNotContain("still serves");
    }

    @ParameterizedTest
    @ValueSource(strings = {"POST /tokens", PATCH, "DELETE /tokens/ID"})
    void aRollThatFailsLocksNobodyOut(String line) {
        given(TOKEN.formatted(1));
        String mark = comment("TOKEN");
        refuse(line);

        project.declare(TOKEN.formatted(2)).apply().fails();

        assertThat(cloudflare.sandbox.holdsLiveToken("TOKEN")).isTrue();
        assertThat(comment("TOKEN").equals(mark)).isEqualTo(!line.startsWith("DELETE"));
        assertOneTokenAfterAnApply();
    }

    @ParameterizedTest
    @ValueSource(strings = {"POST /tokens", PATCH, "DELETE /tokens/ID"})
    void twoRollsAtOnceLeaveALiveValue(String line) {
        given(TOKEN.formatted(1));
        before(line, () -> project.apply().succeeds());

        project.declare(TOKEN.formatted(2)).apply().succeeds();

        assertThat(cloudflare.sandbox.holdsLiveToken("TOKEN")).isTrue();
        assertOneTokenAfterAnApply();
    }

    private void assertOneTokenAfterAnApply() {
        cloudflare.behave();
        project.apply().succeeds();
        assertThat(cloudflare.list("/tokens")).hasSize(1);
        assertThat(cloudflare.sandbox.holdsLiveToken("TOKEN")).isTrue();
        project.assertSettled();
    }

    private Project elsewhere(String yaml) {
        return new Project(folder.resolve("elsewhere"), cloudflare).declare(yaml);
    }

    /** Once the run has read the secrets and the configs. */
    private void afterThePlan(Runnable other) {
        AtomicInteger unread = new AtomicInteger(2);
        Runnable fired = cloudflare.expectFault("the other run");
        cloudflare.watch((request, sandbox) -> {
            MockResponse response = sandbox.get();
            if (FakeCloudflare.line(request).matches(LAST_READ + "|GET /secrets_store/stores/ID/secrets")
                    && unread.decrementAndGet() == 0) {
                cloudflare.behave();
                fired.run();
                other.run();
            }
            return response;
        });
    }
}
