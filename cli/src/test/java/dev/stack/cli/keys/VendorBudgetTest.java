package dev.stack.cli.keys;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stack.cli.fixtures.FakeCloudflare;
import dev.stack.cli.fixtures.KeyFixtures;
import dev.stack.cli.fixtures.MintedKey;
import dev.stack.cli.fixtures.OnMinted;
import dev.stack.cloudflare.sandbox.Quirk;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import mockwebserver3.MockResponse;
import org.junit.jupiter.api.Test;

/** OpenAI allows about seven requests a minute to each endpoint of its admin API. */
class VendorBudgetTest extends OnMinted {
    private static final String PROJECTS = "/vendor/openai/v1/organization/projects/";

    @Test
    void aProjectIsListedOnceAndKeysAreRevokedFromThatList() {
        project.declare(keys(7)).apply().succeeds();
        assertThat(takeAdminRequests()).isEqualTo(oneListAnd("POST", 7));

        cloudflare.time.sleep(Duration.ofDays(1));
        project.plan().succeeds();
        assertThat(takeAdminRequests())
                .containsOnlyKeys("GET proj_a/service_accounts", "GET proj_a/api_keys")
                .allSatisfy((line, count) -> assertThat(count).isOne());

        project.destroy().succeeds();
        assertThat(takeAdminRequests()).isEqualTo(oneListAnd("DELETE", 7));
    }

    @Test
    void onlyTheKeysThatARunConcernsAreAskedAbout() {
        given(keys(3).replace("a2, mint: {project: proj_a", "a2, mint: {project: proj_b"));
        cloudflare.time.sleep(Duration.ofDays(1));

        project.plan("--target", "gateway").succeeds();
        assertThat(takeAdminRequests()).isEmpty();

        project.run("keys", "rotate", "a1", "--yes").succeeds();
        assertThat(takeAdminRequests()).isEqualTo(oneListAnd("POST", 1));
    }

    @Test
    void underTheLimitALeakedKeyIsRevokedAndADestroyLeavesNone() {
        restartWith(Quirk.ADMIN_RATE_LIMITED);
        given(keys(7));
        MintedKey leaked = live().stream()
                .filter(key -> key.name().contains("-a1-"))
                .findFirst()
                .orElseThrow();

        project.run("keys", "rotate", "a1", "--yes", "--revoke-old").succeeds();
        assertThat(live()).hasSize(7).doesNotContain(leaked);

        cloudflare.time.sleep(Duration.ofDays(31));
        project.run("keys", "rotate", "--due", "--yes").succeeds();
        assertThat(live()).hasSize(14);

        assertThat(project.destroy().succeeds().err()).contains("Waiting for OpenAI's rate limit");
        assertThat(live()).isEmpty();
    }

    @Test
    void thirtyKeysTakeTheirTurnsUnderTheLimit() {
        restartWith(Quirk.ADMIN_RATE_LIMITED);
        given(keys(30));
        assertThat(live()).hasSize(30);

        project.destroy().succeeds();

        assertThat(live()).isEmpty();
    }

    @Test
    void aLimitThatLastsTwoMinutesIsWaitedOut() {
        given(minted(""));
        limitMintsForTwoMinutes();

        assertThat(rotate().succeeds().err()).contains("Waiting for OpenAI's rate limit");

        assertOneKeyIsLeftAfterTheOverlap();
    }

    @Test
    void aKeyThatWaitedOutTheLimitIsStillNewToAListThatLags() {
        restartWith(Quirk.KEY_LISTS_LAG);
        limitMintsForTwoMinutes();
        given(minted(""));

        project.assertSettled();
        project.destroy().succeeds();

        assertThat(live()).isEmpty();
    }

    private void limitMintsForTwoMinutes() {
        Instant lifts = cloudflare.time.now().plusSeconds(125);
        cloudflare.intercept((request, sandbox) -> FakeCloudflare.line(request).matches(MINT_CALL)
                        && cloudflare.time.now().isBefore(lifts)
                ? new MockResponse.Builder().code(429).body("{}").build()
                : sandbox.get());
    }

    private static String keys(int count) {
        return GATEWAY_ONLY
                + IntStream.range(0, count)
                        .mapToObj(i ->
                                "  a%d: {type: AiGatewayProviderKey, gateway: gateway, provider: openai, alias: a%<d, mint: {project: proj_a, rotateAfter: 30d}}\n"
                                        .formatted(i))
                        .collect(Collectors.joining());
    }

    private static Map<String, Long> oneListAnd(String method, long count) {
        return Map.of(
                "GET proj_a/service_accounts",
                1L,
                "GET proj_a/api_keys",
                1L,
                method + " proj_a/service_accounts",
                count);
    }

    /** How many went to each endpoint. */
    private Map<String, Long> takeAdminRequests() {
        return KeyFixtures.takeRequestsTo(PROJECTS, cloudflare).stream()
                .map(request ->
                        FakeCloudflare.line(request).replace(PROJECTS, "").replaceFirst("/svc_acct_.*", ""))
                .collect(Collectors.groupingBy(line -> line, Collectors.counting()));
    }
}
