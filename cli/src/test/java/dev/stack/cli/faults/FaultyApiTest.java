package dev.stack.cli.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stack.cli.fixtures.FakeCloudflare;
import dev.stack.cli.fixtures.OnChat;
import dev.stack.cli.fixtures.OverSockets;
import dev.stack.cli.fixtures.Project;
import dev.stack.cli.fixtures.WholeStack;
import dev.stack.cloudflare.sandbox.Quirk;
import dev.stack.cloudflare.sandbox.Sandbox;
import dev.stack.cloudflare.sandbox.SandboxOptions;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import java.util.stream.Stream;
import mockwebserver3.MockResponse;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Cloudflare times out, drops connections, throttles and refuses. */
@OverSockets
class FaultyApiTest extends OnChat {
    private static final Map<String, Supplier<MockResponse>> FAULTS = Map.of(
            "dropped", FakeCloudflare::dropped,
            "408", () -> new MockResponse.Builder().code(408).build(),
            "502 page",
                    () -> new MockResponse.Builder()
                            .code(502)
                            .body("<html>Bad gateway</html>")
                            .build(),
            "503 now",
                    () -> new MockResponse.Builder()
                            .code(503)
                            .setHeader("Retry-After", "0")
                            .build(),
            "cut off",
                    () -> new MockResponse.Builder()
                            .body("{\"success\":true,\"res")
                            .build(),
            "internal", () -> FakeCloudflare.error(400, 1000, "internal error").build());

    static Stream<Object[]> faults() {
        return FAULTS.keySet().stream()
                .sorted()
                .flatMap(fault -> Stream.of(new Object[] {fault, false}, new Object[] {fault, true}));
    }

    @ParameterizedTest
    @MethodSource("faults")
    void eachCallFailsOnceAndNothingIsMadeTwice(String fault, boolean carriedOut) {
        Set<String> seen = ConcurrentHashMap.newKeySet();
        cloudflare.intercept((request, sandbox) -> {
            if (!seen.add(FakeCloudflare.line(request))) {
                return sandbox.get();
            }
            if (carriedOut) {
                sandbox.get();
            }
            return FAULTS.get(fault).get();
        });

        for (String yaml : List.of(WholeStack.FIRST, WholeStack.SECOND)) {
            WholeStack.in(project, yaml).apply().succeeds();
            WholeStack.assertLive(yaml, cloudflare);
        }
        seen.clear();
        project.destroy().succeeds();
        assertNothingIsLeft();
    }

    @ParameterizedTest
    @ValueSource(strings = {"dropped", "408", "503 now"})
    void aCreateWhoseAnswerIsLostIsReadBackAndNotSentAgain(String fault) {
        onFirst(1, "POST /ai-gateway/gateways", (request, sandbox) -> {
            sandbox.get();
            return FAULTS.get(fault).get();
        });

        project.apply().succeeds();

        assertThat(cloudflare.takeWrites()).containsOnlyOnce("POST /ai-gateway/gateways");
    }

    @Test
    void retriesAreBounded() {
        onFirst(
                1000,
                "GET /ai-gateway/gateways",
                (request, sandbox) -> FAULTS.get("502 page").get());

        project.plan().fails("HTTP 502", "again is safe");

        assertThat(cloudflare.takeRequests().stream()
                        .map(FakeCloudflare::line)
                        .filter("GET /ai-gateway/gateways"::equals))
                .hasSize(6);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "<html></html>",
                "{}",
                "{'success':true}",
                "{'success':true,'result':null}",
                "{'success':true,'result':{}}",
                "{'success':true,'result':[{}]}",
                "{'success':false,'result':[]}",
                "{'success':true,'result':[],'result_info':{'total_count':2}}"
            })
    void aMalformedListIsAnErrorAndNeverAbsence(String body) {
        given(Project.CHAT);
        for (String list : List.of("stores", "secrets", "gateways", "provider_configs")) {
            onFirst(
                    1000,
                    "GET .*/" + list,
                    (request, sandbox) ->
                            new MockResponse.Builder().body(quoted(body)).build());
            project.apply().fails(list);
        }

        assertThat(cloudflare.takeWrites()).isEmpty();
    }

    @Test
    void aFailedLaterPageIsAnError() {
        restartWith(Quirk.SMALL_PAGES);
        given(Project.CHAT);
        makeSecretByHand("third", "value", "theirs");
        cloudflare.intercept((request, sandbox) -> request.target().contains("?page=2")
                ? FakeCloudflare.error(404, 1001, "store_not_found").build()
                : sandbox.get());

        project.apply().fails("store_not_found");

        assertThat(cloudflare.takeWrites()).isEmpty();
    }

    @Test
    void aReadOnlyTokenPlansAndIsToldWhatItLacksWithoutARetry() {
        given(Project.CHAT);
        project.set("CLOUDFLARE_API_TOKEN", Sandbox.READ_ONLY_TOKEN)
                .set("OPENAI_API_KEY", OTHER_KEY)
                .plan()
                .succeeds();

        project.apply().fails("openai: ", "code 10000", "Authentication error", "cf-ray ", "Secrets Store Write");

        assertThat(cloudflare.takeWrites()).hasSize(1);
    }

    @Test
    void aBadTokenFailsWithinSeconds() {
        Instant began = cloudflare.time.now();

        project.set("CLOUDFLARE_API_TOKEN", Sandbox.INVALID_TOKEN).plan().fails("stack doctor");

        assertThat(Duration.between(began, cloudflare.time.now())).isLessThan(Duration.ofSeconds(5));
    }

    @Test
    void aSporadicDenialOfAValidTokenIsRetried() {
        onFirst(
                1,
                "POST .*/provider_configs|GET /ai-gateway/gateways",
                (request, sandbox) ->
                        FakeCloudflare.error(403, 10000, "Authentication error").build());

        project.apply().succeeds();
    }

    @Test
    void oneBadSecretInABatchFailsAlone() {
        restartWith(Quirk.BATCH_NOT_ATOMIC, Quirk.BATCH_REVERSED);
        cloudflare.intercept((request, sandbox) -> request.body().contains("_groq_")
                ? FakeCloudflare.error(400, 1001, "secret_refused").build()
                : sandbox.get());
        project.declare(
                Project.CHAT
                        + "  groq: {type: AiGatewayProviderKey, gateway: gateway, provider: groq, value: '${env.OPENAI_API_KEY}'}\n");

        assertThat(project.apply().fails("groq: ", "secret_refused").json().findValuesAsText("status"))
                .containsExactly("done", "done", "done", "failed");
    }

    @ParameterizedTest
    @ValueSource(ints = {429, 200})
    void throttlingIsWaitedOutForAsLongAsCloudflareSays(int status) {
        onFirst(
                1,
                "POST /ai-gateway/gateways",
                (request, sandbox) -> FakeCloudflare.error(status, 971, "Please wait")
                        .setHeader("Retry-After", "20")
                        .build());
        Instant began = cloudflare.time.now();

        assertThat(project.apply().succeeds().err()).contains("Waiting 20s: Cloudflare is rate limiting");

        assertThat(Duration.between(began, cloudflare.time.now()))
                .isBetween(Duration.ofSeconds(20), Duration.ofSeconds(25));
    }

    @Test
    void aWaitBeyondTheBoundFailsAtOnce() {
        onFirst(
                1000,
                "GET .*",
                (request, sandbox) -> FakeCloudflare.error(429, 971, "Please wait")
                        .setHeader("Retry-After", "86400")
                        .build());

        project.plan().fails("1,200 requests");
    }

    @Test
    void aRunSlowsDownBeforeTheLimitAndSaysWhy() {
        restartWith(SandboxOptions.defaults().withRequestLimit(20));
        List<Integer> statuses = new CopyOnWriteArrayList<>();
        cloudflare.watch((request, sandbox) -> {
            MockResponse response = sandbox.get();
            statuses.add(response.getCode());
            return response;
        });

        assertThat(project.declare(
                                Project.CHAT
                                        + "  more: {type: AiGateway, forEach: [a, b, c, d, e, f, g, h, i, j, k, l, m, n, o], id: '${each.key}'}\n")
                        .apply()
                        .succeeds()
                        .err())
                .contains("close to Cloudflare's rate limit");

        assertThat(statuses).hasSizeGreaterThan(20).doesNotContain(429);
    }

    @Test
    void anOversizeResponseIsRefused() {
        onFirst(
                1,
                "GET /ai-gateway/gateways",
                (request, sandbox) -> new MockResponse.Builder()
                        .body(" ".repeat((16 << 20) + 1))
                        .build());

        project.plan().fails("limit of 16 MiB");
    }
}
