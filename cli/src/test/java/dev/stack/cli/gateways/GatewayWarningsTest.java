package dev.stack.cli.gateways;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stack.cli.fixtures.KeyFixtures;
import dev.stack.cli.fixtures.OnChat;
import dev.stack.cli.fixtures.Project;
import dev.stack.cli.fixtures.Result;
import dev.stack.core.value.Json;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Rules that Cloudflare would accept, and that would not do what they seem to. */
class GatewayWarningsTest extends OnChat {
    private static final String OPEN = "open: {actor: 'company:all', action: no-limit}";
    private static final String PER_USER = "each: {actor: 'user:{metadata.user_id}', action: no-limit}";
    private static final String BUDGET = "spendLimits: {all: {limit: 5, window: 1d, providers: openai}}";
    private static final String OWN = KeyFixtures.customProvider("own", "in-house");

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '`', textBlock = """
            routes: {r: {models: [{provider: gemini, model: m}]}}                              => Did you mean 'google-ai-studio'?
            routes: {r: {models: [{provider: in-house, model: m}]}}                            => Write 'custom-in-house'
            spendLimits: {a: {limit: 1, window: 1d, providers: [openai, gemini]}}              => Did you mean 'google-ai-studio'?
            spendLimits: {a: {limit: 1, window: 1d, providers: own}}                           => Write 'custom-in-house'
            spendLimits: {a: {limit: 1, window: 1d, models: antropic/claude}}                  => Did you mean 'anthropic'?
            spendLimits: {a: {limit: 1, window: 1d, models: gpt-5}}                            => the spend limit 'a' names the bare model 'gpt-5'
            policies: {OPEN, b: {actor: a, action: block, resource: {provider: gemini}}}       => Did you mean 'google-ai-studio'?
            policies: {OPEN, b: {actor: a, action: block, resource: {model: [openai/*, gpt-*]}}} => the policy 'b' names the bare model 'gpt-*'
            policies: {OPEN, b: {actor: a, action: block, resource: {model: '@cf/meta/llama'}}} => workers-ai/@cf/
            modelAliases: {a: {models: [{model: gemini/flash}]}}                               => Did you mean 'google-ai-studio'?
            modelAliases: {a: {models: [{model: openai/gpt-5, providers: [opnai]}]}}           => Did you mean 'openai'?
            policies: {PER_USER}                                                               => without metadata.user_id
            policies: {PER_USER, b: {actor: a, action: no-limit, resource: {provider: groq}}}  => without metadata.user_id
            policies: {PER_USER, b: {actor: a, action: no-limit, condition: metadata.a == 1}}  => without metadata.user_id
            guardrails: {response: {S15: FLAG}}                                                => 'S15' is not a hazard category
            """)
    void aDoubtThatTheFileShowsIsOneWarningInValidateAndPlan(String line, String message) {
        declare(line, OWN);

        for (String command : List.of("validate", "plan")) {
            Result result = project.run(command, "--format", "json").succeeds();
            assertThat(result.err()).contains(message, "stack.yaml:8:");
            assertThat(result.json().path("warnings")).hasSize(1);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "policies: {PER_USER, OPEN}",
                "policies: {PER_USER, b: {actor: a, action: no-limit, condition: '!has(metadata.user_id)'}}",
                "policies: {OPEN, b: {actor: 'user:{metadata.user_id}', action: block, resource: {model: ['*/*-mini', xai/grok-4]}}}",
                "spendLimits: {a: {limit: 1, window: 1d, metadata: {team: split}}}",
                "routes: {r: {models: [{provider: openai, model: m}, {provider: workers-ai, model: '@cf/a'}]}}",
                "modelAliases: {a: {models: [{model: google/gemini-3-flash}, {model: moonshotai/kimi}]}}",
                "guardrails: {prompt: {S14: BLOCK}}",
                "zdr: false"
            })
    void aSoundRuleDrawsNone(String line) {
        declare(line, "");

        assertThat(project.apply().succeeds().err()).doesNotContain("warning");
        project.assertSettled();
    }

    @Test
    void zeroRetentionIsNotPromisedForStoredKeysWhereverEitherWasSet() {
        given(GATEWAY_ONLY + "    zdr: true\n");
        assertThat(warnings()).isEmpty();
        makeKeyByHand("chat-dev", "groq", OTHER_KEY);
        assertThat(warnings()).contains("zdr covers only");

        given(Project.CHAT);
        assertThat(warnings()).doesNotContain("zdr");
        cloudflare.sandbox.editGateway("chat-dev", gateway -> gateway.put("zdr", true));
        assertThat(warnings()).contains("zdr covers only");
    }

    @Test
    void aStepOfARouteNeedsADefaultKeyThatServes() {
        String route = "routes: {r: {models: [{provider: openai, model: a}, {provider: groq, model: b}]}}";
        declare(route, "");
        assertThat(warnings()).contains("the route 'r' calls 'groq'").doesNotContain("'openai'");
        declare(route, KeyFixtures.key("groq", "groq", "${env.OPENAI_API_KEY}", "alias: spare"));
        assertThat(warnings()).contains("no stored key for it with the alias 'default'");
        declare(route, KeyFixtures.key("groq", "groq", "${env.OPENAI_API_KEY}", "enabled: false"));
        assertThat(warnings()).contains("calls 'groq'");

        declare(route, KeyFixtures.key("groq", "groq", "${env.OPENAI_API_KEY}"));
        project.apply().succeeds();
        assertThat(warnings()).isEmpty();
        declare(route, "");
        assertThat(warnings()).as("the plan deletes the key").contains("calls 'groq'");

        project.apply().succeeds();
        makeKeyByHand("chat-dev", "groq", OTHER_KEY);
        assertThat(warnings()).doesNotContain("the route");
    }

    @ParameterizedTest
    @CsvSource({"google-ai-studio, google-ai-studio", "openrouter, openrouter", "own, custom-in-house"})
    void aSpendRuleIsADangerToAProviderWithoutPrices(String provider, String named) {
        String key = OWN + KeyFixtures.key("second", provider, "${env.OPENAI_API_KEY}");
        declare(BUDGET, key);
        assertThat(warnings()).contains("may refuse every request for " + named + ",");

        declare(BUDGET.replace("1d", "1d, enabled: false"), key);
        assertThat(warnings()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "models: [{provider: own, model: m}]",
                "elements: [{id: s, type: start, outputs: {next: {elementId: m}}}, {id: e, type: end},"
                        + " {id: m, type: model, properties: {provider: own, model: m, timeout: 0, retries: 0}, outputs: {success: {elementId: e}}}]"
            })
    void aRouteMayNameACustomProviderOfTheFile(String route) {
        declare("routes: {r: {" + route + "}}", OWN + KeyFixtures.key("second", "own", "${env.OPENAI_API_KEY}"));

        Result result = project.apply().succeeds();

        assertThat(result.err()).doesNotContain("warning");
        assertThat(result.json().path("changes").findValuesAsText("provider")).containsExactly("custom-in-house");
        String id = Json.text(
                cloudflare.sandbox.snapshot().at("/routes/chat-dev").elements().next(), "id");
        assertThat(cloudflare.read(GATEWAY + "/routes/" + id).findValuesAsText("provider"))
                .containsOnly("custom-in-house");
        project.assertSettled();
    }

    @ParameterizedTest
    @CsvSource({"false, groq", "true, custom-proxy"})
    void aSlugInARouteMeansItsNamesakeOnlyWhereAKeyDoes(boolean keyed, String called) {
        declare(
                "routes: {r: {models: [{provider: groq, model: m}]}}",
                KeyFixtures.customProvider("groq", "proxy")
                        + (keyed ? KeyFixtures.key("second", "groq", "${env.OPENAI_API_KEY}") : ""));

        Result result = project.apply().succeeds();

        assertThat(result.json().path("changes").findValuesAsText("provider")).containsExactly(called);
        assertThat(result.err().contains("Write 'custom-proxy' for the custom provider"))
                .isEqualTo(!keyed);
    }

    private void declare(String line, String resources) {
        project.declare(gatewayWith(line.replace("OPEN", OPEN).replace("PER_USER", PER_USER)) + resources);
    }

    private String warnings() {
        return project.plan().succeeds().err();
    }
}
