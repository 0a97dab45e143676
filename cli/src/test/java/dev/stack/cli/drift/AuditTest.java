package dev.stack.cli.drift;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cli.fixtures.FakeCloudflare;
import dev.stack.cli.fixtures.Project;
import dev.stack.cloudflare.sandbox.Sandbox;
import dev.stack.cloudflare.sandbox.SandboxRequest;
import dev.stack.core.value.Json;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import mockwebserver3.MockResponse;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Who made a change, by the audit log. */
class AuditTest extends OnDrift {
    private static final String READ = "GET /logs/audit";
    private static final String PERSON = "someone@example.com";
    private static final String PUT = "'action': {'time': '2026-12-21T10:30:00.5Z'}, 'raw': {'uri': '/accounts/"
            + Sandbox.ACCOUNT_ID + GATEWAY + "'}";

    @Test
    void namesThePersonTheTimeAndTheDashboard() {
        given(gatewayWith("cacheTtl: 5m"));
        later();
        putGateway("cache_ttl", "60");
        String at = cloudflare.time.now().truncatedTo(ChronoUnit.SECONDS).toString();

        JsonNode finding = assertDrift("differs gateway").path(0);

        assertThat(finding.<ObjectNode>deepCopy().retain("by", "at", "dashboard"))
                .isEqualTo(json("{'by': '" + PERSON + "', 'at': '" + at + "', 'dashboard': true}"));
        assertThat(drift().out()).contains("Last changed by " + PERSON + " in the dashboard at " + at + ".");
        assertThat(drift().err()).isEmpty();
        assertThat(drift("--format", "markdown").out())
                .contains("### Drift of `chat/dev`", "#### differs: gateway", "someone@&#8203;example.com");
    }

    @Test
    void eachFindingGetsTheAuthorOfItsOwnObjectEvenAfterAnApply() {
        given(Project.CHAT);
        later();
        putGateway("collect_logs", "false");
        pasteValue(KEY_SECRET);
        inDashboard(
                "POST",
                CONFIGS,
                "{'provider_slug': 'groq', 'alias': 'default', 'default_config': true, 'secret': 'gsk_by_hand'}");
        given(gatewayWith("cacheTtl: 5m") + "    comment: ours\n");

        assertThat(assertDrift("edited openai", "unmanaged chat-dev_groq_default", "undeclared gateway"))
                .extracting(finding -> Json.text(finding, "by") + " " + finding.path("dashboard"))
                .containsExactly("sandbox token false", PERSON + " true", PERSON + " true");
    }

    @ParameterizedTest
    @ValueSource(strings = {"config", "gateway", "secret", "provider", "token"})
    void aDeletionIsAttributed(String what) {
        given(Project.CHAT + TOKEN + """
                  plain: {type: StoreSecret, store: store, name: plain, value: '${env.OPENAI_API_KEY}'}
                  local: {type: AiGatewayCustomProvider, slug: local, name: Local, baseUrl: 'https://llm.example'}
                """);
        String providers = "/ai-gateway/custom-providers";
        Map.Entry<String, String> deleted = switch (what) {
            case "config" -> Map.entry("openai", CONFIGS + "/" + Json.text(config(), "id"));
            case "gateway" -> Map.entry("gateway", GATEWAY);
            case "secret" -> Map.entry("openai", cloudflare.secretPath(KEY_SECRET));
            case "provider" ->
                Map.entry(
                        "local",
                        providers + "/" + Json.text(cloudflare.list(providers).get(0), "id"));
            default ->
                Map.entry(
                        "token",
                        "/tokens/" + Json.text(cloudflare.list("/tokens").get(0), "id"));
        };
        inDashboard("DELETE", deleted.getValue(), "");

        assertThat(drift("--json").json().path("drift"))
                .filteredOn(finding -> finding.has("by"))
                .extracting(finding -> Json.text(finding, "address") + " " + Json.text(finding, "by"))
                .containsExactly(deleted.getKey() + " " + PERSON);
    }

    @Test
    void nobodyIsBlamedForAnEditOfTheFile() {
        given(gatewayWith("cacheTtl: 5m"));
        putGateway("cache_ttl", "60");
        given(gatewayWith("cacheTtl: 5m"));
        project.declare(gatewayWith("cacheTtl: 1h") + "    comment: new\n");

        assertThat(assertDrift("differs gateway", "differs openai")).noneMatch(finding -> finding.has("by"));
        assertThat(drift().err()).containsOnlyOnce("names no author for 2").containsOnlyOnce("Account Settings Read");
    }

    @ParameterizedTest
    @ValueSource(ints = {403, 404, 500, 200})
    void aLogThatCannotBeReadIsMentionedOnce(int status) {
        given(Project.CHAT);
        putGateway("collect_logs", "false");
        pasteValue(KEY_SECRET);
        onFirst(
                Integer.MAX_VALUE,
                READ,
                (request, sandbox) -> status == 200
                        ? new MockResponse.Builder().body("{\"success\": true}").build()
                        : FakeCloudflare.error(status, status == 403 ? 10000 : 7000, "no")
                                .build());

        assertDrift("edited openai", "undeclared gateway");
        assertThat(drift().err()).containsOnlyOnce("could not be read").containsOnlyOnce("Account Settings Read");
        assertThat(drift("--format", "markdown").out()).containsOnlyOnce("Account Settings Read");
    }

    @ParameterizedTest
    @ValueSource(strings = {"{'cursor': 'cN'}", "{'count': '1', 'cursors': {'after': 'cN'}}"})
    void followsEitherCursorUntilTheDriftIsExplainedOrTheBoundIsReached(String info) {
        given(Project.CHAT);
        edit("collect_logs", "false");
        AtomicInteger pages = new AtomicInteger();
        AtomicInteger hit = new AtomicInteger(3);
        onFirst(Integer.MAX_VALUE, READ, (request, sandbox) -> {
            int page = pages.incrementAndGet();
            boolean inOrder = page == 1 || request.target().endsWith("cursor=c" + (page - 1));
            return page(
                    inOrder && page == hit.get() ? "{" + PUT + ", 'actor': {'token_name': 'deploy'}}" : "{}",
                    info.replace("N", String.valueOf(page)));
        });

        assertThat(Json.text(assertDrift("undeclared gateway").path(0), "by")).isEqualTo("deploy");
        assertThat(pages.getAndSet(0)).isEqualTo(3);

        hit.set(11);
        assertThat(drift().err()).contains("its newest 10 pages");
        assertThat(pages).hasValue(10);
    }

    @Test
    void skipsFailuresReadsAndNamesakesAndNeverPrintsABody() {
        given(Project.CHAT);
        edit("collect_logs", "false");
        String wrong = "'actor': {'email': 'wrong@example.com'}";
        String entries = Stream.of(
                        PUT.replace("{'time'", "{'result': 'failure', 'time'") + ", " + wrong,
                        PUT.replace("{'uri'", "{'method': 'GET', 'uri'") + ", " + wrong,
                        PUT.replace("chat-dev", "chat-dev-2") + ", " + wrong,
                        PUT.replace("chat-dev", "chat-dev/routes") + ", " + wrong,
                        PUT.replace("ai-gateway/gateways", "workers/scripts") + ", 'resource': {'id': 'chat-dev'}, "
                                + wrong,
                        "'action': {'time': '2026-12-21T10:20:00Z'}, 'actor': {'context': 'oauth', 'email': 'right@example.com'},"
                                + "'resource': {'id': 'chat-dev', 'product': 'ai_gateway', 'request': {'x': 'hush-1'}, 'response': {'x': 'hush-2'}}")
                .collect(Collectors.joining("}, {", "{", "}"));
        onFirst(1, READ, (request, sandbox) -> page(entries, "{}"));

        assertThat(drift("--json", "--verbose").all())
                .contains("right@example.com")
                .doesNotContain("wrong@", "hush-");
    }

    @Test
    void ignoredAndOverdueFindingsCostNoRequest() {
        given(minted("rotateAfter: 1d"));
        putGateway("collect_logs", "false");
        cloudflare.time.sleep(Duration.ofDays(4));

        assertThat(drift("--ignore", "undeclared").code()).isEqualTo(2);
        assertThat(cloudflare.takeRequests()).map(FakeCloudflare::line).doesNotContain(READ);
    }

    private static MockResponse page(String entries, String info) {
        return new MockResponse.Builder()
                .body(quoted("{'success': true, 'result': [" + entries + "], 'result_info': " + info + "}"))
                .build();
    }

    private void putGateway(String member, String value) {
        ObjectNode gateway = cloudflare.gateway("chat-dev").deepCopy();
        inDashboard("PUT", GATEWAY, Json.compact(gateway.removeNulls().set(member, json(value))));
    }

    private void inDashboard(String method, String path, String body) {
        Map<String, String> headers =
                Map.of("Authorization", "Bearer " + Sandbox.DASHBOARD_TOKEN, "Content-Type", "application/json");
        assertThat(cloudflare
                        .sandbox
                        .handle(new SandboxRequest(method, FakeCloudflare.ACCOUNT_PATH + path, headers, quoted(body)))
                        .status())
                .isBetween(200, 299);
    }
}
