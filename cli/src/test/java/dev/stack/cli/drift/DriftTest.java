package dev.stack.cli.drift;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.cli.fixtures.FakeCloudflare;
import dev.stack.cli.fixtures.HandMade;
import dev.stack.cli.fixtures.Project;
import dev.stack.cli.fixtures.Result;
import dev.stack.cloudflare.sandbox.Quirk;
import dev.stack.core.value.Json;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each kind of drift is found, and its remedy settles it. */
class DriftTest extends OnDrift {
    @Test
    void aSettledStageHasNoneAndCostsNoMoreThanAPlan() {
        given(minted("rotateAfter: 30d").replace("  openai:\n", "    policies: {}\n  openai:\n") + TOKEN);
        project.environment.remove(adminVariable());
        project.plan().succeeds();
        List<String> ofPlan =
                cloudflare.takeRequests().stream().map(FakeCloudflare::line).toList();

        Result result = drift().succeeds();

        assertThat(result.out()).isEqualTo("No drift in chat/dev.\n");
        assertThat(result.err()).isEmpty();
        assertThat(cloudflare.takeRequests()).map(FakeCloudflare::line).containsExactlyInAnyOrderElementsOf(ofPlan);
    }

    @ParameterizedTest
    @EnumSource(
            value = Quirk.class,
            names = {"OTHER_LOG_DEFAULTS", "OFF_READS_AS_NULL", "GATEWAY_PUT_MERGES"})
    void theDefaultsOfAnotherAccountAreNoDrift(Quirk quirk) {
        restartWith(quirk);
        given(Project.CHAT);
        assertDrift();
        edit("multiprovider_enabled", "false");
        assertDrift();
    }

    @Test
    void aDeclaredSettingThatWasChangedDiffers() {
        given(gatewayWith("cacheTtl: 5m"));
        edit("cache_ttl", "60");

        JsonNode finding = assertDrift("differs gateway").path(0);

        assertThat(finding.path("fields")).isEqualTo(json("[{'name': 'cacheTtl', 'before': 60, 'after': 300}]"));
        assertThat(drift().out()).contains("differs gateway", "cacheTtl: 1m -> 5m", "chat/dev has drifted: 1 finding.");
        follow(finding);
        assertDrift();
    }

    @Test
    void aSettingThatLeftTheFileIsReportedOnce() {
        given(gatewayWith("cacheTtl: 5m"));
        project.declare(Project.CHAT);

        assertDrift("differs gateway");
    }

    @Test
    void aStageThatWasNeverAppliedDiffersInEverything() {
        assertDrift("differs store", "differs gateway", "differs openai");
    }

    @Test
    void whatAPlanRefusesIsDriftAndHidesNoOther() {
        given(gatewayWith("cacheTtl: 5m"));
        edit("cache_ttl", "60");
        setComment(KEY_SECRET, "tidied up");

        assertThat(Json.text(assertDrift("differs openai", "differs gateway").path(0), "remedy"))
                .contains("--adopt");
    }

    @Test
    void aProtectedKeyThatLeftTheFileIsReportedOnce() {
        given(keyWith("protect: true"));
        project.declare(GATEWAY_ONLY);

        assertThat(Json.text(assertDrift("differs " + KEY_SECRET).path(0), "remedy"))
                .contains("--allow-protected");
    }

    @Test
    void authenticationThatWasSwitchedOffIsDrift() {
        given(Project.CHAT);
        edit("authentication", "false");

        assertDrift("differs openai", "undeclared gateway");
    }

    @ParameterizedTest
    @ValueSource(strings = {"key", "minted", "secret"})
    void aValueThatWasPastedIsEditedAndAPlanNoLongerSaysThatAllMatches(String what) {
        given(
                switch (what) {
                    case "key" -> Project.CHAT;
                    case "minted" -> minted("");
                    default ->
                        GATEWAY_ONLY
                                + "  openai: {type: StoreSecret, store: store, name: plain, value: '${env.OPENAI_API_KEY}'}\n";
                });
        pasteValue(what.equals("secret") ? "plain" : KEY_SECRET);

        JsonNode finding = assertDrift("edited openai").path(0);

        assertThat(project.run("plan", "--detailed-exitcode").succeeds().out())
                .contains("edited by hand")
                .doesNotContain("matches the file");
        assertThat(project.run("plan", "--format", "markdown").out()).doesNotContain("matches the file");
        follow(finding);
        assertDrift();
        assertThat(project.run("plan").out()).contains("matches the file");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aTokenIsEditedWhetherItsSecretOrItselfWasTouched(boolean rolled) {
        given(Project.CHAT + TOKEN);
        if (rolled) {
            later();
            cloudflare.byHand(
                    "PUT", "/tokens/" + Json.text(cloudflare.list("/tokens").get(0), "id") + "/value", "{}");
        } else {
            pasteValue("chat-token");
        }

        JsonNode finding = assertDrift("edited token").path(0);

        assertThat(project.run("plan").out()).doesNotContain("matches the file");
        project.declare(Project.CHAT + TOKEN.replace("}", ", version: '2'}"));
        follow(finding);
        assertDrift();
    }

    @Test
    void aKeyThatNoStageOwnsIsUnmanagedUntilItIsAdopted() {
        given(GATEWAY_ONLY);
        makeKeyByHand("chat-dev", "openai", OTHER_KEY);

        JsonNode finding = assertDrift("unmanaged " + KEY_SECRET).path(0);

        project.declare(Project.CHAT);
        assertDrift("differs openai");
        follow(finding);
        assertDrift();
        assertThat(serves(OTHER_KEY)).isTrue();
    }

    @Test
    void aKeyOfAnotherStackAndAGatewayThatIsOnlyUsedAreNoDrift() {
        given(GATEWAY_ONLY);
        given(Project.CHAT
                .replace("name: chat", "name: guest")
                .replace("AiGateway\n", "AiGateway\n    id: chat-dev\n    existing: true\n"));
        project.declare(GATEWAY_ONLY);
        assertDrift();

        makeKeyByHand("chat-dev", "groq", OTHER_KEY);
        edit("collect_logs", "false");
        project.declare(Project.CHAT
                .replace("name: chat", "name: guest")
                .replace("AiGateway\n", "AiGateway\n    id: chat-dev\n    existing: true\n"));
        assertDrift();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            collect_logs   | false                                         | collectLogs: false
            cache_ttl      | 300                                           | cacheTtl: 5m
            log_management | 50000                                         | logManagement: 50000
            guardrails     | {'prompt': {'P1': 'BLOCK'}, 'response': {}}   | guardrails:
            """)
    void theLineThatIsPrintedDeclaresTheSetting(String member, String value, String line) {
        given(Project.CHAT);
        edit(member, value);

        JsonNode finding = assertDrift("undeclared gateway").path(0);

        assertThat(drift().out()).contains("\n    " + line + "\n");
        assertThat(drift("--format", "markdown").out()).contains("\n      " + line + "\n");
        project.declare(gatewayWith(Json.text(finding, "declaration")));
        follow(finding);
        assertDrift();
        assertThat(cloudflare.gateway("chat-dev").path(member)).isEqualTo(json(value));
    }

    @Test
    void aStoreThatWasAttachedByHandIsUndeclared() {
        given(GATEWAY_ONLY.replace("    store: store\n", ""));
        assertDrift();
        edit("store_id", "'" + cloudflare.storeId() + "'");

        assertThat(Json.text(assertDrift("undeclared gateway").path(0), "declaration"))
                .isEqualTo("store: store");
    }

    @Test
    void anUndeclaredCredentialIsNeverPrinted() {
        given(Project.CHAT);
        edit("otel", "[{'url': 'https://otel.example/v1', 'headers': {'x-api-key': 'hush-header'}}]");

        for (String format : List.of("text", "json", "markdown")) {
            assertThat(drift("--format", format).all()).contains("${env.").doesNotContain("hush-");
        }
    }

    @Test
    void aGatewayThatWasJustImportedHasNone() {
        new HandMade(cloudflare).everything();
        later();
        project.declare(project.run("import", "main", "2nd_gw", "--stack", "chat")
                .succeeds()
                .out());
        project.apply("--adopt", "--without-secrets").succeeds();
        later();

        assertDrift();
    }

    @Test
    void aMintedKeyIsOverdueTwoDaysAfterItsRotation() {
        given(minted("rotateAfter: 30d"));
        cloudflare.time.sleep(Duration.ofDays(32).minusMinutes(1));
        assertDrift();
        cloudflare.time.sleep(Duration.ofMinutes(2));

        JsonNode finding = assertDrift("overdue openai").path(0);

        assertThat(Json.text(finding, "message")).isEqualTo("its rotation was due 2d ago");
        follow(finding);
        assertDrift();
    }

    @Test
    void aMintedKeyThatHasExpiredIsOverdueAtOnce() {
        given(minted("rotateAfter: 1d, expiresAfter: 2d"));
        cloudflare.time.sleep(Duration.ofHours(49));

        JsonNode finding = assertDrift("overdue openai").path(0);

        assertThat(Json.text(finding, "message")).isEqualTo("it expired 1h ago");
        follow(finding);
        assertDrift();
    }

    @Test
    void ignoredKindsLeaveTheReportAndTheExitCode() {
        given(Project.CHAT);
        edit("collect_logs", "false");
        pasteValue(KEY_SECRET);

        assertThat(drift("--ignore", "edited").code()).isEqualTo(2);
        assertThat(drift("--ignore", "edited", "--ignore", "undeclared")
                        .succeeds()
                        .out())
                .isEqualTo("No drift in chat/dev (ignoring edited, undeclared).\n");
        drift("--ignore", "edited,undeclared").succeeds();
        drift("--ignore", "editted").fails("--ignore", "edited");
    }

    @Test
    void anErrorIsNoDrift() {
        given(Project.CHAT);
        refuse("GET /ai-gateway/gateways");

        assertThat(drift("--json").fails("not today").json().has("drift")).isFalse();
    }
}
