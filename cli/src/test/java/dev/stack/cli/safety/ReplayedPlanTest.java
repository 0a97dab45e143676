package dev.stack.cli.safety;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.cli.fixtures.FakeCloudflare;
import dev.stack.cli.fixtures.OnChat;
import dev.stack.cli.fixtures.Project;
import dev.stack.cli.fixtures.WholeStack;
import dev.stack.cloudflare.sandbox.Quirk;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import mockwebserver3.MockResponse;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A saved plan finishes its own work, and never undoes later work. */
class ReplayedPlanTest extends OnChat {
    private static final String ROUTE = "routes: {main: {models: [{provider: openai, model: %s}]}}";
    private static final String TOKEN =
            "  token: {type: AiGatewayToken, store: store, secretName: TOKEN, version: %s}\n";
    private static final String PROVIDER =
            "  own: {type: AiGatewayCustomProvider, slug: own, baseUrl: 'https://%s.example.com'}\n";

    @Test
    void anOldRotationDoesNotOverwriteANewerOne() {
        given(Project.CHAT);
        saveAndApply(project.set("OPENAI_API_KEY", OTHER_KEY));
        project.set("OPENAI_API_KEY", "sk-third-2c4e6a8b").apply().succeeds();

        assertReplayIsRefused(project.set("OPENAI_API_KEY", OTHER_KEY));
    }

    /** Before, as saved, and later. */
    static Stream<List<String>> changes() {
        return Stream.of(
                List.of(gatewayWith("cacheTtl: 1"), gatewayWith("cacheTtl: 2"), gatewayWith("cacheTtl: 1")),
                List.of(Project.CHAT, gatewayWith("cacheTtl: 2"), Project.CHAT),
                List.of(gatewayWith("protect: true"), Project.CHAT, gatewayWith("protect: true")),
                List.of(Project.CHAT, keyWith("rateLimit: 5"), Project.CHAT),
                List.of(keyWith("comment: a"), keyWith("comment: b"), keyWith("comment: a")),
                List.of(Project.CHAT, keyWith("enabled: false"), Project.CHAT),
                List.of(keyWith("enabled: false"), Project.CHAT, keyWith("enabled: false")),
                List.of(GATEWAY_ONLY, Project.CHAT, keyWith("enabled: false")),
                List.of(Project.CHAT, GATEWAY_ONLY, Project.CHAT),
                List.of(
                        gatewayWith(ROUTE.formatted("a")),
                        gatewayWith(ROUTE.formatted("b")),
                        gatewayWith(ROUTE.formatted("a"))),
                List.of(
                        Project.CHAT + TOKEN.formatted(1),
                        Project.CHAT + TOKEN.formatted(2),
                        Project.CHAT + TOKEN.formatted(1)),
                List.of(
                        Project.CHAT + PROVIDER.formatted("a"),
                        Project.CHAT + PROVIDER.formatted("b"),
                        Project.CHAT + PROVIDER.formatted("a")),
                List.of(
                        "name: chat\nresources: {store: {type: SecretsStore}}\n",
                        gatewayWith("cacheTtl: 2"),
                        gatewayWith("cacheTtl: 3")));
    }

    @ParameterizedTest
    @MethodSource("changes")
    void aChangeThatWasRevertedIsNotMadeAgain(List<String> files) {
        given(files.get(0));
        saveAndApply(project.declare(files.get(1)));
        given(files.get(2));

        assertReplayIsRefused(project.declare(files.get(1)));
    }

    /** A second reading finds the config in time for the plan. After that only the refused create tells of it. */
    @ParameterizedTest
    @CsvSource({"1, the plan is stale", "2, something else wrote it"})
    void anOldCreateSparesANewerConfigThatTheListHides(int laggingReads, String refusal) {
        given(GATEWAY_ONLY);
        saveAndApply(project.declare(Project.CHAT));
        given(keyWith("rateLimit: 5"));
        List<JsonNode> newer = cloudflare.configs("chat-dev");
        AtomicInteger left = new AtomicInteger(laggingReads);
        cloudflare.intercept(
                (request, sandbox) -> request.target().contains("provider_configs?") && left.getAndDecrement() > 0
                        ? new MockResponse.Builder()
                                .body("{\"success\":true,\"result\":[]}")
                                .build()
                        : sandbox.get());

        project.declare(Project.CHAT).apply("--plan", "p").fails(refusal);

        assertThat(cloudflare.configs("chat-dev")).isEqualTo(newer);
    }

    @Test
    void anOldDestroySparesTheStageThatWasDeployedSince() {
        given(Project.CHAT);
        saveAndApply(project, "--destroy");
        given(Project.CHAT);

        assertReplayIsRefused(project);
    }

    static Stream<Arguments> halfway() {
        return Stream.of(Quirk.NO_LAST_USED, Quirk.CONFIG_DELETE_KEEPS_SECRET, Quirk.CREDENTIALS_MASKED)
                .flatMap(quirk -> Stream.of("create", "change", "destroy")
                        .flatMap(work -> Stream.of(Arguments.of(work, quirk, true), Arguments.of(work, quirk, false))));
    }

    /** Either one write is refused, or the run is killed there. */
    @ParameterizedTest
    @MethodSource("halfway")
    void aPlanThatStoppedAtAnyWriteFinishesWhenRunAgain(String work, Quirk quirk, boolean killed) {
        for (int stopAt = 0; ; stopAt++) {
            restartWith(quirk);
            WholeStack.in(project, WholeStack.FIRST);
            if (!work.equals("create")) {
                project.apply().succeeds();
                project.declare(WholeStack.SECOND);
            }
            (work.equals("destroy") ? project.plan("--destroy", "--out", "p") : project.plan("--out", "p")).succeeds();
            cloudflare.time.sleep(Duration.ofSeconds(5));
            AtomicInteger left = new AtomicInteger(stopAt);
            cloudflare.watch((request, sandbox) -> {
                int turn = request.method().equals("GET") ? left.get() + 1 : left.getAndDecrement();
                boolean stopped =
                        killed ? turn <= 0 : turn == 0 && !request.method().equals("GET");
                return stopped ? FakeCloudflare.error(400, 7001, "not today").build() : sandbox.get();
            });
            project.apply("--plan", "p");
            cloudflare.behave();

            project.apply("--plan", "p").succeeds();

            if (work.equals("destroy")) {
                assertNothingIsLeft();
            } else {
                WholeStack.assertLive(work.equals("create") ? WholeStack.FIRST : WholeStack.SECOND, cloudflare);
            }
            if (left.get() >= 0) {
                assertThat(stopAt).isGreaterThan(8);
                return;
            }
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void whatAnEarlierAttemptDidIsNoReasonToRefuseTheRest(boolean detaches) {
        String keys =
                "  key: {type: AiGatewayProviderKey, forEach: %s, gateway: gateway, provider: openai, alias: '${each.key}', value: '${env.OPENAI_API_KEY}'}\n";
        given(detaches ? Project.CHAT : GATEWAY_ONLY + keys.formatted("[a, b, c]"));
        project.declare(
                detaches
                        ? GATEWAY_ONLY.replace("    store: store\n", "    cacheTtl: 1m\n")
                        : "strict: true\n" + GATEWAY_ONLY + "    id: renamed\n" + keys.formatted("[a, b]"));
        project.plan("--out", "p").succeeds();
        cloudflare.time.sleep(Duration.ofSeconds(5));
        refuse("DELETE .*");
        project.apply("--plan", "p").fails();
        cloudflare.behave();

        project.apply("--plan", "p").succeeds();

        project.assertSettled();
    }

    /** A plan that is done stays done: running it again writes nothing. */
    private void saveAndApply(Project saved, String... flags) {
        saved.plan(Stream.concat(Stream.of("--out", "p"), Stream.of(flags)).toArray(String[]::new))
                .succeeds();
        cloudflare.time.sleep(Duration.ofSeconds(5));
        saved.apply("--plan", "p").succeeds();
        cloudflare.takeRequests();
        saved.apply("--plan", "p").succeeds();
        assertThat(cloudflare.takeWrites()).isEmpty();
        cloudflare.time.sleep(Duration.ofSeconds(5));
    }

    private void assertReplayIsRefused(Project replayed) {
        cloudflare.takeRequests();
        replayed.apply("--plan", "p").fails("the plan is stale");
        assertThat(cloudflare.takeWrites()).isEmpty();
    }
}
