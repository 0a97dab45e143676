package dev.stack.cloudflare.sandbox.traffic;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stack.cloudflare.sandbox.Driver;
import dev.stack.cloudflare.sandbox.Sandbox;
import dev.stack.cloudflare.sandbox.SandboxResponse;
import dev.stack.core.value.Json;
import java.net.URLEncoder;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DataPlaneTest {
    private static final String LOGS = Driver.GATEWAY + "/logs";

    private final Driver api = new Driver();

    @BeforeEach
    void createGateway() {
        api.gateway();
    }

    private Driver.Answer send(String method, String path, String... headers) {
        Map<String, String> all = new HashMap<>(Map.of("cf-aig-authorization", "Bearer " + Sandbox.TOKEN));
        for (int i = 0; i < headers.length; i += 2) {
            all.put(headers[i], headers[i + 1]);
        }
        return api.send(method, "/v1/" + Sandbox.ACCOUNT_ID + "/" + path, all, "{'model':'gpt'}");
    }

    private int code(String path, String... headers) {
        return send("GET", path, headers).body().path("internalCode").asInt();
    }

    @Test
    void theGatewayTellsItsRefusalsApart() {
        api.key("openai", "blue", "sk-1");
        assertThat(code("chat/openai/models", "cf-aig-authorization", "")).isEqualTo(2009);
        assertThat(code("other/openai/models")).isEqualTo(2001);
        assertThat(code("chat/opnai/models")).isEqualTo(2008);
        assertThat(code("chat/openai/models")).isEqualTo(2040);
        assertThat(code("chat/groq/models", "cf-aig-no-wholesale", "true")).isEqualTo(2044);
    }

    @Test
    void withoutAStoredKeyCreditsPayWhateverTheAlias() {
        assertThat(send("GET", "chat/groq/models", "cf-aig-byok-alias", "blue").status())
                .isEqualTo(200);
        assertThat(api.get(LOGS).column("wholesale")).containsExactly("true");
    }

    @Test
    void aVendorHeaderDisplacesTheStoredKey() {
        api.key("openai", "default", "sk-revoked");
        assertThat(send("GET", "chat/openai/models").body().at("/error/code").asText())
                .isEqualTo("invalid_api_key");
        assertThat(send("GET", "chat/openai/models", "Authorization", "Bearer sk-2")
                        .status())
                .isEqualTo(200);
    }

    @Test
    void aCompletionIsLoggedWithItsAliasAndMarksTheKeyUsed() {
        api.key("openai", "blue", "sk-1");
        send("POST", "chat/openai/chat/completions", "cf-aig-byok-alias", "blue");
        send("POST", "chat/openai/chat/completions", "cf-aig-byok-alias", "blue", "cf-aig-collect-log", "false");
        assertThat(api.get(LOGS).column("byok")).containsExactly("blue");
        assertThat(api.get(LOGS).column("tokens_in")).containsExactly("12");
        assertThat(api.get(Driver.CONFIGS).column("last_used_at")).containsExactly("2026-12-01");
    }

    @Test
    void theDefaultGatewayAppearsOnFirstUse() {
        send("GET", "default/openai/models");
        assertThat(api.get(Driver.GATEWAYS).column("id")).containsExactly("chat", "default");
    }

    @Test
    void logsAreFilteredByTimeNewestFirstAndAtMostFiftyAPage() {
        for (String day : List.of("03", "01", "02")) {
            api.sandbox.log("chat", Json.object().put("model", day).put("created_at", "2026-11-" + day + "T00:00:00Z"));
        }
        String since = "[{\"key\":\"created_at\",\"operator\":\"gt\",\"value\":[\"2026-11-01T00:00:00Z\"]}]";
        assertThat(api.get(LOGS + "?filters=" + URLEncoder.encode(since, UTF_8)).column("model"))
                .containsExactly("03", "02");
        assertThat(api.get(LOGS + "?end_date=2026-11-02T00:00:00Z&order_by_direction=asc")
                        .column("model"))
                .containsExactly("01", "02");
        assertThat(api.get(LOGS + "?filters=" + URLEncoder.encode(since.replace("created_at", "byok"), UTF_8))
                        .status())
                .isEqualTo(400);
        assertThat(api.get(LOGS + "?per_page=100").error()).startsWith("400 7001");
    }

    @ParameterizedTest
    @CsvSource({
        "openai/v1/models,Authorization,401,sk-inval****9876",
        "anthropic/v1/models,x-api-key,401,authentication_error",
        "google-ai-studio/v1beta/models,x-goog-api-key,400,API_KEY_INVALID",
        "groq/openai/v1/models,Authorization,401,invalid_api_key",
        "mistral/v1/models,Authorization,401,Invalid API Key",
        "deepseek/models,Authorization,401,****9876",
        "grok/v1/models,Authorization,400,Incorrect API key",
        "openrouter/api/v1/key,Authorization,401,401",
        "cohere/v1/models,Authorization,401,****9876",
        "cerebras/v1/models,Authorization,401,wrong_api_key"
    })
    void eachVendorJudgesAKeyInItsOwnWay(String path, String header, int rejected, String sign) {
        String scheme = header.equals("Authorization") ? "Bearer " : "";
        Function<String, SandboxResponse> check = key -> api.send(
                        "GET", "/vendor/" + path, Map.of(header, scheme + key, "anthropic-version", "2023-06-01"), "")
                .response();
        assertThat(Stream.of("sk-1", "sk-invalid-9876", "sk-restricted", "sk-unreachable")
                        .map(check)
                        .map(SandboxResponse::status))
                .containsExactly(200, rejected, 403, 503);
        assertThat(check.apply("sk-invalid-9876").body()).contains(sign);
    }

    @Test
    void cloudflaresSdkReadsOneLogAndFiltersWithDottedParameters() {
        String id = api.ask("groq/m").header("cf-aig-log-id");
        api.ask("openai/m");
        String byProvider = LOGS + "?filters.key=provider&filters.operator=eq&filters.value=groq";

        assertThat(api.get(LOGS + "/" + id).text("provider")).isEqualTo("groq");
        assertThat(api.get(LOGS + "/none").status()).isEqualTo(404);
        assertThat(api.get(byProvider).column("id")).containsExactly(id);
        assertThat(api.get(byProvider + "&filters.value=openai").result()).hasSize(2);
        assertThat(api.get(byProvider + "&filters.key=success&filters.operator=eq&filters.value=false")
                        .result())
                .isEmpty();
    }
}
