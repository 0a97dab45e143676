package dev.stack.cloudflare.sandbox.traffic;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stack.cloudflare.sandbox.Driver;
import dev.stack.cloudflare.sandbox.Quirk;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Rate limits, spend rules, retries and the cache. The clock starts on the hour. */
class LimitsTest {
    private static final String GPT = "openai/gpt-5-mini";
    private static final String METADATA = "cf-aig-metadata";
    private static final String CACHE = "cf-aig-cache-status";

    private final Driver api = new Driver();

    @BeforeEach
    void createGateway() {
        api.gateway();
    }

    @ParameterizedTest
    @CsvSource({"fixed,200", "sliding,429/2003"})
    void aNewWindowFreesAFixedRateLimitButNotASlidingOne(String technique, String inNextWindow) {
        api.configure(
                "'rate_limiting_limit':2,'rate_limiting_interval':60,'rate_limiting_technique':'" + technique + "'");
        pass(50);
        assertThat(outcomes(3, GPT)).containsExactly("200", "200", "429/2003");
        pass(10);
        assertThat(api.ask(GPT).outcome()).isEqualTo(inNextWindow);
        pass(50);
        assertThat(api.ask(GPT).outcome()).isEqualTo("200");
        assertThat(api.logged("status_code")).startsWith("200", "200", "429");
    }

    @Test
    void aKeysRateLimitSparesTheOtherKeys() {
        api.key("openai", "batch", "sk-2");
        api.secret("chat_openai_default", "sk-1");
        api.settle();
        api.post(Driver.CONFIGS, "{'provider_slug':'openai','alias':'default','default_config':false,'rate_limit':1}")
                .result();

        assertThat(outcomes(2, GPT)).containsExactly("200", "429/2003");
        assertThat(api.ask(GPT, "cf-aig-byok-alias", "batch").outcome()).isEqualTo("200");
        pass(60);
        assertThat(api.ask(GPT).outcome()).isEqualTo("200");
    }

    @Test
    void countersAndTheCacheLastFromOneProcessToTheNext(@TempDir Path folder) {
        Driver first = new Driver(folder);
        first.gateway();
        first.configure("'rate_limiting_limit':2,'rate_limiting_interval':60,'cache_ttl':60");
        first.ask(GPT);

        assertThat(new Driver(folder).ask(GPT).header(CACHE)).isEqualTo("HIT");
        assertThat(new Driver(folder).ask(GPT).outcome()).isEqualTo("429/2003");
    }

    @Test
    void aDeletedGatewayTakesItsCountersAlong() {
        for (int life = 0; life < 2; life++) {
            api.configure("'rate_limiting_limit':1,'rate_limiting_interval':60");
            assertThat(outcomes(2, GPT)).containsExactly("200", "429/2003");
            api.delete(Driver.GATEWAY);
            api.gateway();
        }
    }

    @Test
    void aCachedReplyIsSharedAndFreeUntilItExpires() {
        api.configure("'cache_ttl':120");
        Driver.Answer first = api.ask(GPT, METADATA, "{'user':'a'}");
        Driver.Answer second = api.ask(GPT, METADATA, "{'user':'b'}");

        assertThat(List.of(first.header(CACHE), second.header(CACHE))).containsExactly("MISS", "HIT");
        assertThat(second.body()).isEqualTo(first.body());
        assertThat(api.logged("cost")).containsExactly("0.0001", "0");
        assertThat(api.logged("cached")).containsExactly("false", "true");
        assertThat(api.ask("openai/gpt-5").header(CACHE)).isEqualTo("MISS");
        assertThat(api.ask(GPT, "Authorization", "Bearer sk-own").header(CACHE)).isEqualTo("MISS");
        assertThat(api.ask(GPT, "cf-aig-skip-cache", "true").header(CACHE)).isEqualTo("MISS");
        pass(120);
        assertThat(api.ask(GPT).header(CACHE)).isEqualTo("MISS");
    }

    @ParameterizedTest
    @CsvSource({"cf-aig-cache-key,mine,300", "cf-aig-cache-ttl,90,90", "cf-aig-cache-ttl,1,60"})
    void aHeaderSwitchesTheCacheOn(String header, String value, int seconds) {
        api.ask(GPT, header, value);
        pass(seconds - 1);
        assertThat(api.ask(GPT, header, value).header(CACHE)).isEqualTo("HIT");
        pass(1);
        assertThat(api.ask(GPT, header, value).header(CACHE)).isEqualTo("MISS");
    }

    @ParameterizedTest
    @ValueSource(strings = {"{'model':'openai/gpt-5','stream':true}", "{'model':'openai/sandbox-retired'}"})
    void streamsAndFailuresAreNotCached(String body) {
        api.configure("'cache_ttl':120");
        api.traffic("POST", "/compat/chat/completions", body);
        assertThat(api.traffic("POST", "/compat/chat/completions", body).header(CACHE))
                .isEqualTo("MISS");
    }

    @ParameterizedTest
    @CsvSource({
        "sk-unreachable,constant,300",
        "sk-unreachable,linear,600",
        "sk-unreachable,exponential,700",
        "sk-revoked,linear,0"
    })
    void onlyAFailureThatMayPassIsTriedAgain(String key, String backoff, String waited) {
        api.configure("'retry_max_attempts':2,'retry_delay':100,'retry_backoff':'" + backoff + "'");
        api.key("openai", "default", key);
        api.ask(GPT, "cf-aig-max-attempts", "4");
        assertThat(api.logged("duration")).containsExactly(waited);
    }

    @Test
    void aSpendRuleCountsWhatItsFiltersLetInAndSplitsByMetadata() {
        rule("'technique':'fixed','model':{'mode':'filter','values':['" + GPT
                + "']},'metadata':{'user':{'mode':'partition'}}");

        assertThat(outcomes(3, GPT, METADATA, "{'user':'a'}")).containsExactly("200", "200", "429/2045");
        assertThat(api.ask(GPT, METADATA, "{'user':'a'}").body().path("message").asText())
                .isEqualTo(
                        "Spend limit exceeded: rule 'cap' (cost limit 0.00015 per 60s, fixed) for openai gpt-5-mini");
        assertThat(outcomes(1, GPT, METADATA, "{'user':'b'}")).containsOnly("200");
        assertThat(outcomes(3, "openai/gpt-5", METADATA, "{'user':'a'}")).containsOnly("200");
        assertThat(outcomes(3, GPT)).containsOnly("200");
        pass(60);
        assertThat(outcomes(1, GPT, METADATA, "{'user':'a'}")).containsOnly("200");
    }

    @Test
    void aSlidingSpendRuleLetsTheLastWindowFade() {
        rule("'technique':'sliding','provider':{'mode':'partition'}");
        outcomes(2, GPT);

        assertThat(api.ask("groq/llama").outcome()).isEqualTo("200");
        pass(75);
        assertThat(api.ask(GPT).outcome()).isEqualTo("429/2045");
        pass(1);
        assertThat(api.ask(GPT).outcome()).isEqualTo("200");
    }

    @Test
    void onlyAPriceCounts() {
        rule("'enabled':true");

        assertThat(outcomes(3, "openai/sandbox-unpriced")).containsOnly("200");
        assertThat(outcomes(2, GPT, "cf-aig-custom-cost", "{'per_token_in':1,'per_token_out':0.5}"))
                .containsExactly("200", "429/2045");
        assertThat(api.logged("cost")).containsExactly("", "", "", "16", "0");
    }

    @Test
    void anySpendRuleRefusesAProviderThatItCannotPrice() {
        String elsewhere =
                "'spend_limits':{'rules':[{'limitType':'cost','limit':5,'window':60,'provider':{'mode':'filter','values':['groq']}}]}";
        Driver fixed = new Driver(Quirk.SPEND_RULES_PRICE_ALL);
        fixed.gateway();
        fixed.configure(elsewhere);
        api.configure(elsewhere);

        assertThat(api.ask("google-ai-studio/gemini-2.5-flash").outcome()).isEqualTo("403/2040");
        assertThat(api.traffic("GET", "/openrouter/v1/key", "").outcome()).isEqualTo("403/2040");
        assertThat(fixed.ask("google-ai-studio/gemini-2.5-flash").outcome()).isEqualTo("200");
    }

    private void rule(String members) {
        api.configure("'spend_limits':{'rules':[{'id':'cap','limitType':'cost','limit':0.00015,'window':60," + members
                + "}]}");
    }

    private List<String> outcomes(int times, String model, String... headers) {
        return Stream.generate(() -> api.ask(model, headers).outcome())
                .limit(times)
                .toList();
    }

    private void pass(int seconds) {
        api.time.sleep(Duration.ofSeconds(seconds));
    }
}
