package dev.stack.cli.keys;

import static dev.stack.cli.fixtures.KeyFixtures.answer;
import static dev.stack.cli.fixtures.KeyFixtures.customProvider;
import static dev.stack.cli.fixtures.KeyFixtures.key;
import static dev.stack.cli.fixtures.KeyFixtures.keys;
import static dev.stack.cli.fixtures.KeyFixtures.rows;
import static dev.stack.cli.fixtures.OnChat.gatewayWith;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cli.fixtures.FakeCloudflare;
import dev.stack.cli.fixtures.Project;
import dev.stack.cli.fixtures.Result;
import dev.stack.cloudflare.sandbox.Quirk;
import dev.stack.core.value.Json;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code stack keys usage}. */
class KeysUsageTest {
    private static final String TWO_KEYS = Project.CHAT + key("batch", "openai", "sk-batch-1a2b3c4d", "alias: batch");

    @TempDir
    private Path folder;

    @AutoClose
    private FakeCloudflare cloudflare;

    private Project project;

    @ParameterizedTest
    @CsvSource({
        "2026-12-21, 2026-12-21T00:00:00Z, 7",
        "2026-12-22, 2026-12-22T00:00:00Z, 2",
        "2026-12-21T11:30+01:00, 2026-12-21T10:30:00Z, 2"
    })
    void thePeriodMayStartAtADate(String since, String start, int requests) {
        deploy(TWO_KEYS);
        log("chat-dev", 5, entry("default"));
        cloudflare.time.sleep(Duration.ofDays(2));
        log("chat-dev", 2, entry("batch"));

        JsonNode usage = keys(project, "usage", "--since", since).succeeds().json();

        assertThat(Json.text(usage, "since")).isEqualTo(start);
        assertThat(usage.at("/total/requests").asInt()).isEqualTo(requests);
        assertThat(usage.at("/total/tokensIn").asInt()).isEqualTo(10 * requests);
        keys(project, "usage", "--since", "2026-12-24").fails("--since", "in the past");
    }

    @Test
    void aTotalIsALowerBoundOrAbsentWhereLogsAreOff() {
        deploy(TWO_KEYS);
        cloudflare.sandbox.editGateway("chat-dev", gateway -> gateway.put("collect_logs", false));
        assertThat(keys(project, "usage").json().path("total").isNull()).isTrue();
        assertThat(project.run("keys", "usage").out()).doesNotContain("Total");

        log("chat-dev", 2, entry("batch"));

        assertThat(project.run("keys", "usage").out()).containsPattern("Total +- +- +2\\+ .* \\$0.2000\\+ +partial");
    }

    @Test
    void addsUpEachProviderAndAliasWithinThePeriod() {
        deploy(TWO_KEYS + key("groq", "groq", "gsk_fine_1a2b3c4d"));
        log("chat-dev", 5, entry("default"));
        cloudflare.time.sleep(Duration.ofDays(8));
        log("chat-dev", 3, entry("default"));
        log(
                "chat-dev",
                1,
                Json.object().put("provider", "openai").put("byok", "default").put("status_code", 429));
        log("chat-dev", 2, entry("batch"));
        log("chat-dev", 1, entry(null));

        Result result = project.run("keys", "usage").succeeds();

        assertThat(result.out()).contains("""
                GATEWAY   PROVIDER  ALIAS            REQUESTS  ERRORS  TOKENS IN  TOKENS OUT  EST. COST  LOGS
                chat-dev  groq      default          0         0       0          0           $0.0000    complete
                chat-dev  openai    batch            2         0       20         8           $0.2000    complete
                chat-dev  openai    default          4         1       30         12          $0.3000    complete
                chat-dev  openai    (no stored key)  1         0       10         4           $0.1000    complete
                Total     -         -                7         1       60         24          $0.6000    complete
                """, "Made 1 request for logs, of at most 100.");
        assertThat(result.err()).isEmpty();
        assertThat(rows(
                        keys(project, "usage", "--since", "30d", "--stack", "chat"),
                        "usage",
                        "alias",
                        "requests",
                        "errors",
                        "tokensIn",
                        "tokensOut",
                        "cost"))
                .contains("default 9 1 80 32 0.8");
    }

    @ParameterizedTest
    @ValueSource(strings = {"NO_TOTAL_PAGES", "SMALL_PAGES", "NO_RESULT_INFO", "SMALL_PAGES NO_RESULT_INFO"})
    void countsEveryPageOnce(String quirks) {
        deploy(Project.CHAT, Stream.of(quirks.split(" ")).map(Quirk::valueOf).toArray(Quirk[]::new));
        log("chat-dev", 53, entry("default"));

        Result result = keys(project, "usage").succeeds();

        assertThat(rows(result, "usage", "requests")).containsExactly("53");
        assertThat(result.json().path("complete").asBoolean()).isTrue();
    }

    @Test
    void staysWithinItsBoundAndSharesItAmongGateways() {
        deploy(TWO_KEYS + "  quiet: {type: AiGateway, id: quiet}\n");
        log("chat-dev", 160, entry("default"));
        log("quiet", 1, entry(null));

        Result result = keys(project, "usage", "--max-requests", "3").succeeds();

        assertThat(cloudflare.takeRequests())
                .filteredOn(request -> request.target().contains("/logs"))
                .hasSize(3);
        assertThat(rows(result, "gateways", "id", "logs")).containsExactly("chat-dev partial", "quiet complete");
        assertThat(rows(result, "usage", "alias", "requests")).containsExactly("default 100", "null 1");
        assertThat(result.err()).contains("partial", "newest 100 of 160 requests", "--max-requests");
        assertThat(project.run("keys", "usage", "--max-requests", "3").out()).contains("100+");
    }

    @Test
    void aGatewayThatTheBoundLeavesUnreadIsNotZero() {
        deploy(Project.CHAT + "  quiet: {type: AiGateway, id: quiet}\n");

        assertThat(project.run("keys", "usage", "--max-requests", "1")
                        .succeeds()
                        .out())
                .containsPattern("quiet +- +- +(\\? +){5}partial");
    }

    @Test
    void logsThatAreOffAreNotZeroUse() {
        deploy(gatewayWith("collectLogs: false"));

        assertUnknown("off", "collectLogs: true");
    }

    @Test
    void logsThatAreUnavailableAreNotZeroUse() {
        deploy(Project.CHAT, Quirk.LOGS_UNAVAILABLE);

        assertUnknown("unavailable", "Workers Observability");
    }

    @Test
    void anEmptyListOnTheNewerLogStorageIsNotZeroUse() {
        deploy(Project.CHAT, Quirk.LOGS_UNAVAILABLE);
        answerLogs("[]");

        assertUnknown("unavailable", "none were listed");
    }

    @Test
    void anEmptyListOnTheOlderLogStorageIsZeroUse() {
        deploy(Project.CHAT);

        assertThat(rows(keys(project, "usage").succeeds(), "usage", "alias", "requests"))
                .containsExactly("default 0");
    }

    @Test
    void logsWithoutAnAliasGiveNoKeyAZero() {
        deploy(TWO_KEYS, Quirk.LOGS_WITHOUT_ALIAS);
        log("chat-dev", 2, entry("batch"));

        Result result = keys(project, "usage").succeeds();

        assertThat(rows(result, "usage", "provider", "alias", "key", "requests"))
                .containsExactly("openai null unknown 2");
        assertThat(result.err()).contains("do not name the alias for openai");
    }

    @Test
    void aTokenThatMayNotReadLogsFails() {
        deploy(Project.CHAT);
        cloudflare.intercept((request, sandbox) -> request.target().contains("/logs")
                ? FakeCloudflare.error(403, 10000, "Authentication error").build()
                : sandbox.get());

        assertThat(rows(keys(project, "usage").fails("unavailable", "AI Gateway Read"), "gateways", "logs"))
                .containsExactly("unavailable");
    }

    @Test
    void aPageThatFailsLeavesPartialFigures() {
        deploy(Project.CHAT);
        log("chat-dev", 60, entry("default"));
        cloudflare.intercept((request, sandbox) -> request.target().matches(".*/logs.*&page=2")
                ? FakeCloudflare.error(500, 1, "Broken").build()
                : sandbox.get());

        Result result = keys(project, "usage").fails("partial", "newest 50 of 60");

        assertThat(rows(result, "usage", "requests")).containsExactly("50");
    }

    @Test
    void aServerThatIgnoresTheFilterAddsNoOldRequests() {
        deploy(Project.CHAT);
        answerLogs("""
                [{"id":"b","created_at":"2026-12-20T00:00:00Z","provider":"openai","byok":"default"},
                 {"id":"a","created_at":"2026-01-01T00:00:00Z","provider":"openai","byok":"default"}]""");

        Result result = keys(project, "usage").succeeds();

        assertThat(rows(result, "usage", "requests")).containsExactly("1");
        assertThat(rows(result, "gateways", "logs")).containsExactly("complete");
    }

    @Test
    void aServerThatRepeatsAPageIsNotTakenAsComplete() {
        deploy(Project.CHAT);
        answerLogs("[{\"id\":\"a\",\"provider\":\"openai\",\"byok\":\"default\"}]");

        Result result = keys(project, "usage").succeeds();

        assertThat(rows(result, "usage", "requests")).containsExactly("1");
        assertThat(rows(result, "gateways", "logs")).containsExactly("partial");
    }

    @Test
    void aCustomProvidersRequestsGoToItsKeyAndHaveNoMadeUpCost() {
        deploy(Project.CHAT + customProvider("own", "acme") + key("acme", "own", "own-1a2b3c4d"));
        log("chat-dev", 2, entry("default").put("provider", "custom-acme").putNull("cost"));

        Result result = keys(project, "usage").succeeds();

        assertThat(rows(result, "usage", "provider", "requests", "unpriced")).containsExactly("acme 2 2", "openai 0 0");
        assertThat(result.err()).contains("the cost leaves out 2 requests");
    }

    @ParameterizedTest
    @CsvSource({
        "--since, 0",
        "--since, yesterday",
        "--since, 2026-02-30",
        "--since, 01/12/2026",
        "--max-requests, 0",
        "--max-requests, 1001",
        "--max-requests, many"
    })
    void aBadFlagIsRefusedBeforeAnyRequest(String flag, String value) {
        cloudflare = new FakeCloudflare();

        keys(new Project(folder, cloudflare), "usage", flag, value).fails("not a valid value for " + flag);

        assertThat(cloudflare.takeRequests()).isEmpty();
    }

    private void assertUnknown(String logs, String remedy) {
        Result result = keys(project, "usage").succeeds();
        assertThat(rows(result, "gateways", "logs")).containsExactly(logs);
        assertThat(rows(result, "usage", "requests")).isEmpty();
        assertThat(result.json().path("complete").asBoolean(true)).isFalse();
        assertThat(result.err()).contains("its use is unknown", remedy);
        assertThat(project.run("keys", "usage").out()).containsPattern("(\\? +){5}" + logs);
    }

    @ParameterizedTest
    @CsvSource({
        "LOGS_KEPT_THREE_DAYS, 3d, 3, complete, 1",
        "LOGS_KEPT_THREE_DAYS, 7d, 3, partial, 1",
        "LOGS_KEPT_SEVEN_DAYS, 7d, 7, complete, 2",
        "LOGS_KEPT_SEVEN_DAYS, 30d, 7, partial, 2",
        "NO_LAST_USED, 30d, 30, complete, 3"
    })
    void thePeriodIsWhatTheLogsCanCover(Quirk quirk, String asked, int days, String logs, int requests) {
        deploy(Project.CHAT, quirk);
        for (int gap : List.of(5, 4, 1)) {
            log("chat-dev", 1, entry("default"));
            cloudflare.time.sleep(Duration.ofDays(gap));
        }

        Result result = keys(project, "usage", "--since", asked).succeeds();

        assertThat(Duration.between(
                        Instant.parse(Json.text(result.json(), "since")),
                        Instant.parse(Json.text(result.json(), "until"))))
                .isEqualTo(Duration.ofDays(days));
        assertThat(rows(result, "gateways", "logs")).containsExactly(logs);
        assertThat(rows(result, "usage", "requests")).containsExactly(String.valueOf(requests));
        assertThat(result.err().contains("cover only the last " + days + " days"))
                .isEqualTo(logs.equals("partial"));
    }

    private void deploy(String yaml, Quirk... quirks) {
        cloudflare = new FakeCloudflare(quirks);
        project = new Project(folder, cloudflare).declare(yaml);
        project.apply().succeeds();
        project.environment.remove("OPENAI_API_KEY");
    }

    private void answerLogs(String rows) {
        answer(
                FakeCloudflare.ACCOUNT_PATH + "/ai-gateway/gateways/chat-dev/logs",
                200,
                "{\"success\":true,\"result\":" + rows + "}",
                cloudflare);
    }

    private void log(String gateway, int times, ObjectNode entry) {
        IntStream.range(0, times).forEach(each -> cloudflare.sandbox.log(gateway, entry));
    }

    private static ObjectNode entry(String alias) {
        return Json.object()
                .put("provider", "openai")
                .put("byok", alias)
                .put("tokens_in", 10)
                .put("tokens_out", 4)
                .put("cost", 0.1);
    }
}
