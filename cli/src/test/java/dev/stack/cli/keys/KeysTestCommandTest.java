package dev.stack.cli.keys;

import static dev.stack.cli.fixtures.KeyFixtures.GATEWAY_TOKEN;
import static dev.stack.cli.fixtures.KeyFixtures.answer;
import static dev.stack.cli.fixtures.KeyFixtures.customProvider;
import static dev.stack.cli.fixtures.KeyFixtures.deleteOnlyConfig;
import static dev.stack.cli.fixtures.KeyFixtures.everyVendor;
import static dev.stack.cli.fixtures.KeyFixtures.key;
import static dev.stack.cli.fixtures.KeyFixtures.keys;
import static dev.stack.cli.fixtures.KeyFixtures.rows;
import static dev.stack.cli.fixtures.KeyFixtures.takeRequestsTo;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stack.cli.fixtures.FakeCloudflare;
import dev.stack.cli.fixtures.OnChat;
import dev.stack.cli.fixtures.OverSockets;
import dev.stack.cli.fixtures.Project;
import dev.stack.cli.fixtures.Result;
import dev.stack.cloudflare.sandbox.Quirk;
import dev.stack.cloudflare.sandbox.Sandbox;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code stack keys test}. */
@OverSockets
class KeysTestCommandTest extends OnChat {
    private static final String WITH_GREEN =
            Project.CHAT + key("next", "openai", "sk-revoked-1a2b3c4d", "alias: green");

    @BeforeEach
    void setGatewayToken() {
        project.set("CF_AIG_TOKEN", GATEWAY_TOKEN);
    }

    @Test
    void aProviderThatASpendRuleCannotPriceIsBlockedNotMissing() {
        given(gatewayWith("spendLimits: {all: {limit: 5, window: 1d}}")
                + key("gemini", "google-ai-studio", "AIza-fine-1a2b3c4d"));

        Result result =
                keys(project.set("CF_AIG_TOKEN", GATEWAY_TOKEN), "test").fails("it has spend limits, and cannot price");

        assertThat(rows(result, "keys", "provider", "verdict"))
                .containsExactlyInAnyOrder("openai valid", "google-ai-studio blocked");
    }

    @Test
    void sendsTheGatewayTokenAloneAndRulesOutCacheAndCredits() {
        project.apply().succeeds();
        cloudflare.takeRequests();
        cloudflare.watch((request, sandbox) -> {
            cloudflare.time.sleep(Duration.ofMillis(request.target().startsWith("/v1/") ? 120 : 0));
            return sandbox.get();
        });

        assertThat(project.run("keys", "test").succeeds().out()).isEqualTo("""
                KEY     GATEWAY   PROVIDER  ALIAS    VERDICT  LATENCY
                openai  chat-dev  openai    default  valid    120 ms
                """);
        assertThat(takeRequestsTo("/v1/", cloudflare)).singleElement().satisfies(request -> {
            assertThat(request.method() + " " + request.target())
                    .isEqualTo("GET /v1/" + Sandbox.ACCOUNT_ID + "/chat-dev/openai/models");
            assertThat(request.headers())
                    .containsEntry("cf-aig-authorization", "Bearer " + GATEWAY_TOKEN)
                    .containsEntry("cf-aig-skip-cache", "true")
                    .containsEntry("cf-aig-no-wholesale", "true");
            assertThat(request.headers().toString()).doesNotContain(Sandbox.TOKEN, Project.OPENAI_KEY);
        });
    }

    @ParameterizedTest
    @CsvSource({"good-, valid, 0", "restricted-, restricted, 0", "revoked-, rejected, 1", "unreachable-, unreachable, 1"
    })
    void understandsTheTenVendorsWithoutAFile(String value, String verdict, int code, @TempDir Path elsewhere) {
        project.declare(everyVendor(value)).apply().succeeds();

        Result result =
                keys(new Project(elsewhere, cloudflare).set("CF_AIG_TOKEN", GATEWAY_TOKEN), "test", "--stack", "chat");

        assertThat(rows(result, "keys", "verdict")).hasSize(10).containsOnly(verdict);
        assertThat(result.code()).isEqualTo(code);
    }

    @Test
    void eachAliasIsTestedWithItsOwnKeyAndCanBeNamed() {
        project.declare(WITH_GREEN).apply().succeeds();
        project.environment.remove("OPENAI_API_KEY");

        assertThat(rows(
                        keys(project, "test").fails("next: OpenAI rejected the stored key"),
                        "keys",
                        "address",
                        "verdict"))
                .containsExactly("openai valid", "next rejected");
        assertThat(rows(keys(project, "test", "openai").succeeds(), "keys", "alias"))
                .containsExactly("default");
        for (String name : List.of("next", "openai/green", "chat-dev_openai_green")) {
            assertThat(rows(keys(project, "test", name).fails(), "keys", "alias"))
                    .containsExactly("green");
        }
        keys(project, "test", "nxet").fails("has no key 'nxet'", "next");
    }

    @Test
    void aBadGatewayTokenIsNotBlamedOnTheKey() {
        project.apply().succeeds();

        Result result = keys(project.set("CF_AIG_TOKEN", Sandbox.INVALID_TOKEN), "test")
                .fails("CF_AIG_TOKEN", "AI Gateway Run");

        assertThat(rows(result, "keys", "verdict")).containsExactly("bad-token");
    }

    @Test
    void withoutAGatewayTokenNothingIsSent() {
        project.environment.remove("CF_AIG_TOKEN");

        assertThat(keys(project, "test").fails("CF_AIG_TOKEN is not set").json().has("errors"))
                .isTrue();
        assertThat(cloudflare.takeRequests()).isEmpty();
    }

    @Test
    void aMissingPartIsNamedAndNeverPaidForWithCredits() {
        restartWith(Quirk.CONFIG_DELETE_KEEPS_SECRET);
        project.set("CF_AIG_TOKEN", Sandbox.TOKEN);
        keys(project, "test").fails("neither its secret nor its provider config");
        project.apply().succeeds();
        deleteOnlyConfig(cloudflare);
        assertThat(rows(keys(project, "test").fails("provider config is missing"), "keys", "verdict"))
                .containsExactly("missing");

        project.apply().succeeds();
        cloudflare.byHand("DELETE", cloudflare.secretPath(KEY_SECRET), "");
        keys(project, "test", "--stack", "chat").fails("its secret '" + KEY_SECRET + "' is missing");

        assertThat(takeRequestsTo("/v1/", cloudflare)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            missing     | 400 | {"name":"AiGatewayError","internalCode":2040,"message":"No such alias"}
            missing     | 403 | {"success":false,"error":[{"code":2049,"message":"No key"}]}
            missing     | 401 | {"error":{"message":"You didn't provide an API key."}}
            blocked     | 429 | {"name":"AiGatewayError","internalCode":2003,"message":"Rate limited"}
            blocked     | 403 | {"success":false,"error":{"message":"No permission under the policies"}}
            unreachable | 200 | <html>Sign in to the network</html>
            """)
    void theGatewaysOwnAnswersAreToldFromTheVendors(String verdict, int status, String body) {
        project.apply().succeeds();
        answer("/v1/", status, body, cloudflare);

        assertThat(rows(keys(project, "test").fails(), "keys", "verdict")).containsExactly(verdict);
    }

    @Test
    void aLostConnectionHasNoLatency() {
        project.apply().succeeds();
        cloudflare.intercept(
                (request, sandbox) -> request.target().startsWith("/v1/") ? FakeCloudflare.dropped() : sandbox.get());

        assertThat(rows(keys(project, "test").fails("no answer from 127.0.0.1"), "keys", "verdict", "latencyMs"))
                .containsExactly("unreachable null");
    }

    @Test
    void piecesOfAKeyThatOnlyTheGatewayHasAreHiddenToo() {
        project.apply().succeeds();
        answer(
                "/v1/",
                401,
                "{\"error\":{\"message\":\"Wrong: sk-Zq7x****Bn2c, with " + GATEWAY_TOKEN + "\"}}",
                cloudflare);

        assertThat(keys(project, "test").fails("Wrong:").all()).doesNotContain("Zq7x", "Bn2c", GATEWAY_TOKEN);
    }

    @Test
    void keysThatCannotBeTestedAreShownAsSuch() {
        project.declare(Project.CHAT + "    enabled: false\n" + customProvider("own", "groq")
                        + key("ownKey", "own", "own-1a2b3c4d"))
                .apply()
                .succeeds();

        assertThat(rows(keys(project, "test").succeeds(), "keys", "address", "verdict"))
                .containsExactly("ownKey unchecked", "openai disabled");
        keys(project, "test", "openai").fails("the file switches it off");
        assertThat(takeRequestsTo("/v1/", cloudflare)).isEmpty();
    }

    @Test
    void aMistypedStackDoesNotPass() {
        keys(project, "test", "--stack", "caht").fails("caht/dev has no provider keys to test");
    }

    @Test
    void theSandboxNeedsNoToken() {
        project.environment.remove("CF_AIG_TOKEN");
        project.apply("--sandbox").succeeds();

        assertThat(rows(keys(project, "test", "--sandbox").succeeds(), "keys", "verdict"))
                .containsExactly("valid");
        assertThat(cloudflare.takeRequests()).isEmpty();
    }
}
