package dev.stack.cloudflare.sandbox.traffic;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stack.cloudflare.sandbox.Driver;
import dev.stack.cloudflare.sandbox.Sandbox;
import dev.stack.cloudflare.sandbox.SandboxOptions;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Dynamic routes, model aliases, and the entrances that reach them. */
class RoutingTest {
    private static final String ROUTE = "dynamic/main";
    private static final String METADATA = "cf-aig-metadata";
    private static final String OPENAI = model("first", "openai", "second");
    private static final String GROQ = model("second", "groq", "end");

    private final Driver api = new Driver();

    @BeforeEach
    void createGateway() {
        api.gateway();
        api.configure("'byok_only':true");
        api.key("groq", "default", "gsk_1");
    }

    @ParameterizedTest
    @CsvSource({"sk-1,openai,0", "sk-revoked,groq,1", "sk-unreachable,groq,1", ",groq,1"})
    void aModelThatFailsHandsOverToItsFallback(String key, String answering, String step) {
        if (key != null) {
            api.key("openai", "default", key);
        }
        route("first", OPENAI, GROQ);

        Driver.Answer answer = api.ask(ROUTE, "cf-aig-byok-alias", "ignored");

        assertThat(answer.header("cf-aig-provider")).isEqualTo(answering);
        assertThat(answer.header("cf-aig-model")).isEqualTo("m");
        assertThat(answer.header("cf-aig-step")).isEqualTo(step);
        assertThat(api.logged("provider")).startsWith("openai").endsWith(answering);
        assertThat(api.logged("id")).endsWith(answer.header("cf-aig-log-id"));
    }

    @Test
    void aRouteWithoutAnAnswerFailsAfterEachModelsRetries() {
        Driver down = new Driver(SandboxOptions.defaults().withDown(Set.of("openai", "groq")));
        down.gateway();
        down.post(Driver.GATEWAY + "/routes", graph("first", OPENAI, GROQ)).result();

        Driver.Answer answer = down.ask(ROUTE);

        assertThat(answer.outcome()).isEqualTo("400/2005");
        assertThat(answer.header(Sandbox.STEPS_HEADER))
                .contains("openai/m: answered 503 after 3 tries", "groq/m: answered 503");
    }

    @Test
    void aSpendRuleCausesAFallbackAndABudgetNeverDoes() {
        api.configure(
                "'spend_limits':{'rules':[{'limitType':'cost','limit':0.0001,'window':60,'provider':{'mode':'filter','values':['openai']}}]}");
        api.post(
                Driver.GATEWAY + "/policies?commit=true",
                "{'name':'p','actor':'all','resource':{'model':'dynamic/*'},'condition':'true',"
                        + "'action':{'type':'limit','amount':0.0002,'period':'daily','technique':'named-interval'}}");
        route("first", OPENAI, GROQ);

        assertThat(answers(3, "")).containsExactly("openai", "groq", "429");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {'metadata.plan':{'$eq':'pro'}}                         | {'plan':'pro'}       | openai
            {'metadata.plan':{'$eq':'pro'}}                         | {}                   | groq
            {'metadata.plan':{'$ne':'pro'}}                         | {}                   | openai
            {'metadata.n':{'$eq':3}}                                | {'n':'3'}            | groq
            {'metadata.n':{'$in':[1,3.0]}}                          | {'n':3}              | openai
            {'metadata.n':{'$gt':1,'$lte':3}}                       | {'n':4}              | groq
            {'metadata.plan':{'$eq':'pro'},'metadata.n':{'$eq':3}}  | {'plan':'pro'}       | groq
            {'$or':[{'metadata.plan':'pro'},{'metadata.n':3}]}      | {'n':3}              | openai
            {'$and':[{'metadata.plan':'pro'},{'metadata.n':3}]}     | {'n':3}              | groq
            {'metadata.plan':{'$regex':'p'}}                        | {'plan':'pro'}       | 400/2005
            """)
    void aConditionalReadsMetadata(String conditions, String metadata, String answering) {
        branch("conditional", "'properties':{'conditions':" + conditions + "},", "true", "false");

        assertThat(answers(1, metadata)).containsExactly(answering);
    }

    @Test
    void aPercentageSharesRequestsOut() {
        branch("percentage", "", "90%", "10%");

        assertThat(answers(10, "")).filteredOn("groq"::equals).hasSize(1);
        assertThat(answers(90, "")).filteredOn("groq"::equals).hasSizeBetween(8, 10);
    }

    @ParameterizedTest
    @CsvSource({"count,2", "cost,0.00015"})
    void aRateCountsEachValueAndPoolsRequestsWithoutOne(String type, String limit) {
        branch("rate", rate(type, limit), "success", "fallback");

        assertThat(answers(3, "{'user':'a'}")).containsExactly("openai", "openai", "groq");
        assertThat(answers(1, "{'user':'b'}")).containsExactly("openai");
        assertThat(answers(3, "")).containsExactly("openai", "openai", "groq");
        api.time.sleep(Duration.ofMinutes(1));
        assertThat(answers(1, "{'user':'a'}")).containsExactly("openai");
    }

    @Test
    void aRateWithoutAFallbackEndsTheRoute() {
        route(
                "r",
                "{'id':'r','type':'rate'," + rate("count", "1") + "'outputs':{'success':{'elementId':'second'}}}",
                GROQ);

        assertThat(answers(2, "")).containsExactly("groq", "429/2003");
        assertThat(api.logged("status_code")).containsExactly("200", "429");
    }

    @Test
    void anAliasTriesItsPoolInOrderUnderTheCataloguesNames() {
        api.key("anthropic", "default", "sk-ant-1");
        alias("{'model':'google/gemini-2.5-flash'},{'model':'anthropic/claude-haiku-4.5'},{'model':'groq/m'}");

        for (Driver.Answer answer :
                List.of(api.ask("custom/fast"), atApi(Sandbox.TOKEN, "chat/completions", "custom/fast"))) {
            assertThat(answer.body().path("model").asText()).isEqualTo("claude-haiku-4-5");
            assertThat(answer.header("cf-aig-step")).isEqualTo("1");
        }
        assertThat(api.logged("provider")).startsWith("google-ai-studio", "anthropic");
    }

    @Test
    void anAliasPassesOverWhatPoliciesDenyAndUsesItsProviders() {
        alias("{'model':'openai/gpt-5'},{'model':'meta/llama','providers':['groq']}");
        api.key("openai", "default", "sk-1");
        api.post(
                Driver.GATEWAY + "/policies?commit=true",
                "{'name':'p','actor':'all','resource':{'model':'meta/llama'},'condition':'true','action':{'type':'no-limit'}}");

        assertThat(api.ask("custom/fast").header("cf-aig-provider")).isEqualTo("groq");
    }

    @Test
    void whatIsNotThereIsToldApart() {
        route("second", GROQ);
        String runOnly = api.post("/tokens", Driver.RUN_TOKEN).text("value");

        assertThat(Stream.of("gpt-5", "dynamic/none", "opnai/gpt-5", "custom/none")
                        .map(model -> api.ask(model).outcome()))
                .containsExactly("400/2005", "400/2005", "400/2008", "404");
        assertThat(atApi(Sandbox.TOKEN, "chat/completions", ROUTE).status()).isEqualTo(200);
        assertThat(atApi(Sandbox.TOKEN, "responses", ROUTE).status()).isEqualTo(400);
        assertThat(atApi(Sandbox.TOKEN, "chat/completions", "dynamic/none").error())
                .startsWith("404 7003");
        assertThat(atApi(runOnly, "chat/completions", ROUTE).error()).startsWith("401 10000");
    }

    @Test
    void compatTakesTheGatewayTokenAsAnSdksKey() {
        assertThat(api.ask("groq/m", "cf-aig-authorization", "", "Authorization", "Bearer " + Sandbox.TOKEN)
                        .outcome())
                .isEqualTo("200");
        assertThat(api.logged("byok")).containsExactly("default");
        assertThat(api.ask("groq/m", "cf-aig-authorization", "").outcome()).isEqualTo("401/2009");
    }

    @Test
    void aListOfRequestsIsTriedInOrder() {
        String item = "{'provider':'%s','endpoint':'chat/completions','headers':{},'query':{'model':'m'}}";

        Driver.Answer answer =
                api.traffic("POST", "", "[" + item.formatted("openai") + "," + item.formatted("groq") + "]");

        assertThat(answer.header("cf-aig-provider")).isEqualTo("groq");
        assertThat(answer.header("cf-aig-step")).isEqualTo("1");
    }

    /** Who answered each request, or else its refusal. */
    private List<String> answers(int times, String metadata) {
        return Stream.generate(() -> api.ask(ROUTE, METADATA, metadata))
                .limit(times)
                .map(answer -> answer.status() == 200 ? answer.header("cf-aig-provider") : answer.outcome())
                .toList();
    }

    private Driver.Answer atApi(String token, String path, String model) {
        return api.send(
                "POST",
                Driver.ACCOUNT + "/ai/v1/" + path,
                Map.of("Authorization", "Bearer " + token, "cf-aig-gateway-id", "chat"),
                "{'model':'" + model + "'}");
    }

    private void alias(String models) {
        api.post(Driver.GATEWAY + "/model_aliases", "{'name':'fast','models':[" + models + "]}")
                .result();
    }

    /** A route that starts with an element whose two outputs lead to OpenAI and to Groq. */
    private void branch(String type, String properties, String toOpenAi, String toGroq) {
        api.key("openai", "default", "sk-1");
        route(
                "b",
                "{'id':'b','type':'%s',%s'outputs':{'%s':{'elementId':'first'},'%s':{'elementId':'second'}}}"
                        .formatted(type, properties, toOpenAi, toGroq),
                OPENAI,
                GROQ);
    }

    private void route(String first, String... elements) {
        api.post(Driver.GATEWAY + "/routes", graph(first, elements)).result();
    }

    private static String graph(String first, String... elements) {
        return "{'name':'main','elements':[{'id':'start','type':'start','outputs':{'next':{'elementId':'" + first
                + "'}}}," + String.join(",", elements) + ",{'id':'end','type':'end','outputs':{}}]}";
    }

    private static String rate(String type, String limit) {
        return "'properties':{'key':'metadata.user','limitType':'%s','limit':%s,'window':60},".formatted(type, limit);
    }

    private static String model(String id, String provider, String fallback) {
        return ("{'id':'%s','type':'model','properties':{'provider':'%s','model':'m','timeout':0,'retries':2},"
                        + "'outputs':{'success':{'elementId':'end'},'fallback':{'elementId':'%s'}}}")
                .formatted(id, provider, fallback);
    }
}
