package dev.stack.cli.keys;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.cli.fixtures.FakeCloudflare;
import dev.stack.cli.fixtures.KeyFixtures;
import dev.stack.cli.fixtures.OnChat;
import dev.stack.cli.fixtures.Project;
import dev.stack.cli.fixtures.Result;
import dev.stack.cloudflare.sandbox.Sandbox;
import dev.stack.core.value.Json;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code stack call}. */
class CallTest extends OnChat {
    private static final String GPT = "openai/gpt-5-mini";
    private static final String ROUTE = """
            routes:
              chat:
                models: [{provider: openai, model: gpt-5-mini}, {provider: groq, model: llama}]""";
    private static final String GROQ = KeyFixtures.key("groq", "groq", "${env.OPENAI_API_KEY}");
    private static final String OPEN = "  open: {actor: all, action: no-limit}";

    @BeforeEach
    void setGatewayToken() {
        project.set("CF_AIG_TOKEN", KeyFixtures.GATEWAY_TOKEN);
    }

    @Test
    void itShowsWhoAnsweredAndNeedsNoProviderKey() {
        given(gatewayWith("cacheTtl: 1h"));
        project.environment.remove("OPENAI_API_KEY");

        Result first = call(GPT, "Name a colour.").succeeds();
        JsonNode second =
                call(GPT, "Name a colour.", "--format", "json").succeeds().json();

        assertThat(first.out())
                .contains("Hello from the sandbox.\n", "Model     " + GPT, "Tokens    12 in, 8 out", "Cache     miss");
        assertThat(Stream.of("provider", "model", "status", "cached", "fallback")
                        .map(name -> Json.text(second, name)))
                .containsExactly("openai", "gpt-5-mini", "200", "true", "false");
        assertThat(KeyFixtures.takeRequestsTo("/v1/", cloudflare)).hasSize(2).allSatisfy(request -> {
            assertThat(request.headers())
                    .containsEntry("cf-aig-no-wholesale", "true")
                    .doesNotContainKey("Authorization");
            assertThat(request.body()).contains("Name a colour.", "max_completion_tokens");
        });
    }

    @Test
    void inTheSandboxAProviderCanBeTakenDownAndCountersLast() {
        project.declare(gatewayWith(ROUTE, "rateLimitingLimit: 2", "rateLimitingInterval: 1h") + GROQ);
        project.environment.keySet().retainAll(Set.of("OPENAI_API_KEY"));
        project.apply("--sandbox").succeeds();

        assertThat(call("dynamic/chat", "--sandbox", "--down", "openai")
                        .succeeds()
                        .out())
                .containsSubsequence(
                        "openai/gpt-5-mini: answered 503", "takes fallback", "Model     groq/llama", "Fallback  used");
        call(GPT, "--sandbox", "--down", "openai").fails("openai failed to answer", "503");
        call(GPT, "--sandbox").fails("'rateLimitingLimit' (2 requests in 1h)", "stack.yaml:11");
    }

    @Test
    void aModelAliasIsCalledAtTheApisAddressWithTheGatewayToken() {
        given(Project.CHAT);
        cloudflare.byHand(
                "POST",
                GATEWAY + "/model_aliases",
                quoted("{'name':'fast','models':[{'model':'groq/llama'},{'model':'" + GPT + "'}]}"));

        assertThat(call("custom/fast").succeeds().out()).contains("Model     " + GPT, "Fallback  used");
        call("custom/fsat").fails("no model alias 'fsat'", "fast");
        project.set("CF_AIG_TOKEN", Sandbox.INVALID_TOKEN);
        call("custom/fast").fails("refused CF_AIG_TOKEN", "Workers AI Read");
    }

    @Test
    void aVendorsErrorKeepsTheModelsNameThoughATokenStartsAlike() {
        given(Project.CHAT);
        project.set("CF_AIG_TOKEN", Sandbox.TOKEN);

        call("openai/sandbox-retired").fails("The model sandbox-retired does not exist");
    }

    @Test
    void workersAiNeedsNoKeyUnlessCreditsWouldPay() {
        String model = "workers-ai/@cf/meta/llama";
        given(gatewayWith("byokOnly: true"));
        call(model).succeeds();

        given(gatewayWith("workersAiBillingMode: unified"));
        call(model).fails("Cloudflare's credits", "workersAiBillingMode: postpaid");
    }

    @ParameterizedTest
    @CsvSource({"own/m", "in-house/m"})
    void aCustomProviderIsPointedToByItsNameInRequests(String model) {
        given(Project.CHAT + KeyFixtures.customProvider("own", "in-house"));

        call(model).fails("'custom-in-house'");
    }

    @Test
    void aBudgetIsNamedWithItsActor() {
        given(gatewayWith(
                "policies:",
                "  company: {actor: all, action: {type: limit, amount: 9, period: daily}}",
                "  each-user: {actor: 'user:{metadata.id}', action: {type: limit, amount: 0.00015, period: daily}}"));
        call(GPT, "--metadata", "id=zo\u00eb").succeeds();
        call(GPT, "--metadata", "id=zo\u00eb").succeeds();

        Result refused = call(GPT, "--metadata", "id=zo\u00eb", "--format", "json")
                .fails(
                        "the policy 'each-user' is used up: user:zo\u00eb has spent $0.0002 of $0.00015",
                        "stack.yaml:10");

        assertThat(refused.json().path("status").asInt()).isEqualTo(429);
        call(GPT, "--metadata", "id=max").succeeds();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            true  | {actor: all, resource: {model: [openai/gpt-5*]}, action: block}               | the policy 'p' blocks openai/gpt-5-mini
            true  | {actor: all, resource: {model: [gpt-5-mini]}, action: {type: block, except: true}} | add this model there as provider/model
            true  | {actor: all, condition: metadata.n > 2, action: block}                        | the policy 'p' blocks
            true  | {actor: all, condition: metadata.plan == 'free', action: block}               | --metadata plan=VALUE, or guard the field
            false | {actor: 'user:{metadata.id}', action: no-limit}                               | the policy 'p' needs the metadata field 'id'
            false | {actor: all, condition: metadata.n > 3, action: no-limit}                     | does not meet the condition of 'p'
            true  | {actor: all, condition: metadata.n.endsWith('3'), action: block}              | since its condition cannot be evaluated
            false | {actor: all, condition: metadata.n > '2', action: no-limit}                   | the condition of 'p' cannot be evaluated
            false | {actor: all, resource: {provider: [groq]}, action: no-limit}                  | no policy allows openai/gpt-5-mini
            """)
    void aDenialNamesItsPolicy(boolean otherwiseOpen, String policy, String reason) {
        given(gatewayWith(
                "policies:",
                "  idle: {actor: all, condition: 'false', action: block}",
                "  p: " + policy,
                otherwiseOpen ? OPEN : ""));

        assertThat(call(GPT, "--metadata", "n:=3").fails(reason).err()).doesNotContain("'idle'");
    }

    @Test
    void aModelAliasIsRefusedForTheModelsOfItsPool() {
        given(gatewayWith(
                "policies:",
                "  no-groq: {actor: all, resource: {provider: [groq]}, action: block}",
                "  users: {actor: 'user:{metadata.id}', action: no-limit}"));
        cloudflare.byHand(
                "POST", GATEWAY + "/model_aliases", quoted("{'name':'fast','models':[{'model':'" + GPT + "'}]}"));

        call("custom/fast").fails("the policy 'users' needs the metadata field 'id'");
    }

    @Test
    void aSpendLimitIsNamedAndSoIsAProviderThatItCannotPrice() {
        given(gatewayWith("spendLimits:", "  hourly-cap: {limit: 0.0001, window: 1h}"));
        call(GPT).succeeds();

        call(GPT).fails("the spend limit 'hourly-cap' is used up", "stack.yaml:9");
        call("google-ai-studio/gemini-2.5-flash").fails("'spendLimits'", "cannot price");
    }

    @Test
    void aKeyIsPickedByItsAliasAndNamedWithItsLimit() {
        given(keyWith("alias: batch", "rateLimit: 1"));

        call(GPT).fails("the key is missing", "--alias batch");
        call(GPT, "--alias", "batch").succeeds();
        call(GPT, "--alias", "batch").fails("the 'rateLimit' of the key 'openai' (1 request in 1m)");
    }

    @Test
    void aMissingKeyNeverFallsBackToCredits() {
        given(gatewayWith(ROUTE) + "    enabled: false\n");

        call("groq/llama").fails("the key is missing", "Declare an AiGatewayProviderKey");
        call(GPT).fails("The file switches 'openai' off");
        call("dynamic/chat").fails("no model of the route 'chat' answered", "the key is missing for openai, groq");
        assertThat(cloudflare.list(GATEWAY + "/logs")).hasSize(4).noneMatch(entry -> entry.has("wholesale"));
    }

    @ParameterizedTest
    @CsvSource({GPT, "dynamic/chat"})
    void aMissingKeySaysWhetherCreditsWouldPayForAnApplication(String model) {
        given(gatewayWith(ROUTE) + "    enabled: false\n");
        assertThat(call(model)
                        .fails("Only this test forbids Cloudflare's credits", "'byokOnly: true'")
                        .all())
                .doesNotContain("'byokOnly' forbids");

        given(gatewayWith(ROUTE, "byokOnly: true") + "    enabled: false\n");
        assertThat(call(model).fails("the key is missing").all()).doesNotContainIgnoringCase("only this test");
    }

    @Test
    void aRouteReachesACustomProviderByItsNameInTheFile() {
        String file = gatewayWith(ROUTE.replace("provider: openai", "provider: own"))
                + KeyFixtures.customProvider("own", "in-house")
                + KeyFixtures.key("own-key", "own", "${env.OPENAI_API_KEY}");
        project.declare(file).apply("--sandbox").succeeds();

        assertThat(call("dynamic/chat", "--sandbox").succeeds().out()).contains("Model     custom-in-house/gpt-5-mini");
        call("dynamic/chat", "--sandbox", "--down", "custom-in-house").fails("the key is missing for groq\n");
    }

    @Test
    void otherRefusalsNameTheirCause() {
        project.set("OPENAI_API_KEY", "sk-revoked-3b7a90c1");
        project.set("GROQ", "gsk_51c07e9a2d44");
        given(gatewayWith(ROUTE) + GROQ.replace("OPENAI_API_KEY", "GROQ"));

        call(GPT).fails("openai rejected the stored key 'openai'");
        call("groq/sandbox-retired").fails("groq refused the call (HTTP 404", "model's name");
        call("opnai/gpt-5").fails("no provider 'opnai'", "Did you mean 'openai'");
        call("dynamic/caht").fails("no route 'caht'", "chat");
        project.set("CF_AIG_TOKEN", Sandbox.INVALID_TOKEN);
        assertThat(call(GPT).fails("the gateway refused CF_AIG_TOKEN").all()).doesNotContain(Sandbox.INVALID_TOKEN);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            200 | <html>Sign in</html>                                          | not a chat completion
            424 | {"name":"AiGatewayError","internalCode":2016,"message":"No"}  | guardrails
            424 | {"error":[{"code":2030,"message":"No"}]}                      | DLP
            429 | {"error":{"message":"Quota exceeded"}}                        | the vendor's own
            400 | {"error":[{"code":2999,"message":"Something new"}]}           | Something new
            """)
    void repliesThatTheSandboxNeverGivesAreExplainedToo(int status, String body, String reason) {
        given(Project.CHAT);
        KeyFixtures.answer("/v1/", status, body, cloudflare);

        call(GPT).fails(reason);
    }

    @Test
    void aLostReplyIsNotAskedForAgain() {
        given(Project.CHAT);
        cloudflare.intercept(
                (request, sandbox) -> request.target().startsWith("/v1/") ? FakeCloudflare.dropped() : sandbox.get());

        call(GPT).fails("no answer from");

        assertThat(KeyFixtures.takeRequestsTo("/v1/", cloudflare)).hasSize(1);
    }

    @Test
    void oneOfSeveralGatewaysIsChosenByNameOrId() {
        project.declare(Project.CHAT + "  second:\n    type: AiGateway\n    id: other\n");
        call(GPT, "--gateway", "gateway").fails("'chat-dev' does not exist", "stack apply");
        project.apply().succeeds();

        call(GPT).fails("has 2 gateways", "--gateway", "second");
        call(GPT, "--gateway", "secnod").fails("no gateway 'secnod'", "second");
        call(GPT, "--gateway", "second").fails("the key is missing");
        call(GPT, "--gateway", "chat-dev", "--stack", "chat").succeeds();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            gpt-5                                | is not a model
            openai/gpt-5 --metadata id           | KEY=VALUE
            openai/gpt-5 --metadata n:=three     | a number
            dynamic/chat --alias batch           | --alias cannot go with
            openai/gpt-5 --down openai           | --down needs --sandbox
            openai/gpt-5 --sandbox --down gemini | Did you mean 'google-ai-studio'
            """)
    void aMistakeIsCaughtBeforeAnyRequest(String line, String reason) {
        call(line.split(" ")).fails(reason);

        assertThat(cloudflare.takeRequests()).isEmpty();
    }

    @Test
    void theApisTokenNeverStandsInForTheGateways() {
        project.environment.remove("CF_AIG_TOKEN");

        call(GPT).fails("CF_AIG_TOKEN is not set");
    }

    private Result call(String... args) {
        return project.run(Stream.concat(Stream.of("call"), Stream.of(args)).toArray(String[]::new));
    }
}
