package dev.stack.cli.gateways;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.cli.fixtures.OnChat;
import dev.stack.cli.fixtures.Project;
import dev.stack.cli.fixtures.Result;
import dev.stack.cli.fixtures.WholeStack;
import dev.stack.cloudflare.sandbox.Quirk;
import dev.stack.cloudflare.sandbox.Sandbox;
import dev.stack.core.value.Json;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import mockwebserver3.MockResponse;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Budgets, policies and routes. */
class GatewayRulesTest extends OnChat {
    private static final String POLICIES = GATEWAY + "/policies";
    private static final String NONE = "policies: {}";
    private static final String BY_VENDOR = """
            policies:
              no-legacy: {actor: "company:all", resource: {model: openai/gpt-3*}, action: block}
              google: {actor: "company:all", resource: {provider: google-ai-studio}, action: no-limit}
              openai: {actor: "user:{metadata.user_id}", resource: {provider: openai}, action: {type: limit, amount: 5, period: daily}}""";
    private static final String CHAIN =
            "routes:\n  main:\n    models: [{provider: openai, model: gpt-5, timeout: 10s, retries: 2}, {provider: groq, model: llama}]";
    private static final String GRAPH = """
            routes:
              split:
                elements:
                  - {id: s, type: start, outputs: {next: {elementId: p}}}
                  - {id: p, type: percentage, outputs: {90%: {elementId: m}, 10%: {elementId: e}}}
                  - {id: m, type: model, properties: {provider: openai, model: gpt-5, timeout: 1500, retries: 0}, outputs: {success: {elementId: e}}}
                  - {id: e, type: end}""";

    @ParameterizedTest
    @EnumSource(names = {"NO_LAST_USED", "POLICY_REFERENCE_CONTRACT", "POLICY_NAMES_UNIQUE"})
    void allowedTrafficStaysAllowedThroughEveryWrite(Quirk quirk) {
        restartWith(quirk);
        given(Project.CHAT);
        List<Boolean> admitted = new CopyOnWriteArrayList<>();
        cloudflare.watch((request, sandbox) -> {
            MockResponse response = sandbox.get();
            admitted.add(cloudflare.sandbox.admits("chat-dev", "openai", "gpt-5")
                    && cloudflare.sandbox.admits("chat-dev", "google-ai-studio", "gemini"));
            return response;
        });

        for (String policies : List.of(BY_VENDOR, BY_VENDOR.replace("amount: 5", "amount: 9"))) {
            given(gatewayWith(policies));
            assertThat(cloudflare.sandbox.admits("chat-dev", "openai", "gpt-3.5"))
                    .isFalse();
            assertThat(cloudflare.list(POLICIES))
                    .extracting(policy -> Json.text(policy, "name"))
                    .containsExactlyInAnyOrder("no-legacy", "google", "openai");
            project.assertSettled();
        }
        given(gatewayWith(NONE));

        assertThat(cloudflare.list(POLICIES)).isEmpty();
        assertThat(admitted).containsOnly(true);
    }

    @Test
    void aDeclaredCollectionIsCompleteAndThePlanShowsWhatGoes() {
        given(gatewayWith(NONE));
        cloudflare.byHand(
                "POST",
                POLICIES + "?commit=true",
                quoted(
                        "{'name':'stray','actor':'a:b','resource':'*','condition':'true','action':{'type':'no-limit'}}"));

        JsonNode field = project.apply().succeeds().json().at("/changes/0/fields/0");

        assertThat(Json.text(field, "name")).isEqualTo("policies.stray");
        assertThat(field.path("after").isNull()).isTrue();
        assertThat(cloudflare.list(POLICIES)).isEmpty();
    }

    @Test
    void policiesThatLetNoOrdinaryTrafficThroughDrawAWarning() {
        assertThat(project.declare(gatewayWith("policies: {only: {actor: 'a:b', resource: {model: x}, action: block}}"))
                        .plan()
                        .succeeds()
                        .err())
                .contains("denies by default");
        assertThat(project.declare(gatewayWith(BY_VENDOR.replace("user:{metadata.user_id}", "company:all")))
                        .plan()
                        .succeeds()
                        .err())
                .isEmpty();
    }

    @Test
    void aSpendLimitKeepsItsIdThroughAnEdit() {
        given(gatewayWith("spendLimits: {monthly: {limit: 50, window: 30d}}"));

        Result result = project.declare(gatewayWith("spendLimits: {monthly: {limit: 75.5, window: 30d}}"))
                .apply()
                .succeeds();

        assertThat(result.json().at("/changes/0/fields"))
                .isEqualTo(json("[{'name':'spendLimits.monthly.limit','before':50,'after':75.5}]"));
        assertThat(cloudflare.gateway("chat-dev").at("/spend_limits/rules").findValuesAsText("id"))
                .containsExactly("monthly");
    }

    @ParameterizedTest
    @EnumSource(names = {"ROUTE_DATA_AS_STRING", "SMALL_PAGES"})
    void routesOfBothFormsSettleChangeAndGo(Quirk quirk) {
        restartWith(quirk);
        for (String routes :
                List.of(CHAIN, CHAIN.replace("llama", "mixtral"), GRAPH, GRAPH.replace("1500", "2500"), "routes: {}")) {
            assertThat(project.declare(gatewayWith(routes)).apply().succeeds().changes())
                    .isNotEmpty();
            project.assertSettled();
        }

        assertThat(project.declare(gatewayWith(CHAIN))
                        .plan()
                        .json()
                        .at("/changes/0/fields")
                        .findValuesAsText("name"))
                .containsExactly("routes.main");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            10%: {elementId: e}      | 10%: {elementId: x}      | leads to 'x', which is no element
            10%:                     | 20%:                     | add up to 110%
            success: {elementId: e}  | success: {elementId: p}  | cycle among
            {id: e, type: end}       | {id: m, type: end}       | two elements have the id 'm'
            timeout: 1500,           | ""                       | lacks properties.timeout
            next: {elementId: p}     | next: {elementId: e}     | nothing leads to 'p'
            """)
    void aBrokenGraphIsRefusedBeforeAnyWrite(String sound, String broken, String message) {
        project.declare(gatewayWith(GRAPH.replace(sound, broken))).apply().fails(message, "stack.yaml:");

        assertThat(cloudflare.takeWrites()).isEmpty();
    }

    @Test
    void aCredentialThatTheDashboardChangedIsWrittenBackAndNeverShown() {
        WholeStack.in(project, WholeStack.FIRST).apply().succeeds();
        cloudflare.sandbox.editGateway(
                "chat-dev",
                gateway -> gateway.withObjectProperty("stripe").put("authorization", "dashboard-credential"));

        Result result = project.apply().succeeds();

        assertThat(result.json().at("/changes/0/fields"))
                .isEqualTo(json("[{'name':'stripe.credentials','sensitive':true}]"));
        assertThat(cloudflare.sandbox.holdsCredential(WholeStack.SECRETS.get("STRIPE_AUTH")))
                .isTrue();
    }

    @Test
    void aCustomProviderIsNotDeletedUnderAnotherStagesKey() {
        given(GATEWAY_ONLY + "  own: {type: AiGatewayCustomProvider, slug: own, baseUrl: 'https://a.example.com'}\n");
        makeGatewayByHand("theirs");
        makeKeyByHand("theirs", "own", OTHER_KEY);

        project.destroy().fails("still uses the custom provider", "--force");
    }

    @Test
    void onlyAStageWithATokenNeedsThePermissionForTokens() {
        project.set("CLOUDFLARE_API_TOKEN", Sandbox.NO_TOKEN_ADMIN_TOKEN);
        given(Project.CHAT);

        WholeStack.in(project, WholeStack.FIRST).apply().fails("Account API Tokens");

        assertThat(cloudflare.takeWrites()).isEmpty();
    }
}
