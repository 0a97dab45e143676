package dev.stack.cli.manual;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.cli.fixtures.KeyFixtures;
import dev.stack.cli.fixtures.OnChat;
import dev.stack.cloudflare.sandbox.Sandbox;
import dev.stack.cloudflare.sandbox.SandboxRequest;
import dev.stack.cloudflare.sandbox.SandboxResponse;
import dev.stack.core.value.Json;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Each example does to requests what its comments say, at the addresses that its outputs give. */
class ExampleTrafficTest extends OnChat {
    private static final String ALIAS = "cf-aig-byok-alias";
    private static final String CACHE = "cf-aig-cache-status";
    private static final String METADATA = "cf-aig-metadata";

    @Test
    void noExampleIsLeftOut() throws IOException {
        assertThat(ExamplesTest.examples())
                .containsExactly("customers", "minted", "quickstart", "stages", "two-vendors", "worker");
    }

    @Test
    void theWorkersUrlAnswersAndItsBindingNamesALiveToken() throws IOException {
        deploy("worker", "prod");
        project.write("wrangler.json", "{}")
                .run("outputs", "--stage", "prod", "--write", "wrangler.json")
                .succeeds();

        JsonNode config =
                Json.parse(Files.readString(folder.resolve("wrangler.json"))).orElseThrow();
        assertThat(statuses(1, config.at("/vars/OPENAI_BASE_URL").asText())).containsExactly(200);
        assertThat(cloudflare.sandbox.holdsLiveToken(
                        config.at("/secrets_store_secrets/0/secret_name").asText()))
                .isTrue();
    }

    @Test
    void mintedKeysAnswerBeforeAndAfterTheirRotation() throws IOException {
        JsonNode outputs = deploy("minted", "dev");

        for (Duration wait : List.of(Duration.ZERO, Duration.ofDays(31), Duration.ofDays(1))) {
            cloudflare.time.sleep(wait);
            project.apply("--target", "openai", "--target", "openrouter").succeeds();
            assertThat(statuses(1, outputs.path("OPENAI_BASE_URL").asText())).containsExactly(200);
            assertThat(chat(outputs.path("OPENROUTER_BASE_URL").asText() + "/v1", "openai/gpt-5-mini")
                            .status())
                    .isEqualTo(200);
            assertThat(cloudflare.vendors().live("openrouter")).hasSize(wait.toDays() == 31 ? 2 : 1);
        }
    }

    @Test
    void quickstartServesOpenAiWithTheStoredKeySixtyTimesAMinute() throws IOException {
        String url = deploy("quickstart", "dev").path("OPENAI_BASE_URL").asText();

        assertThat(statuses(60, url)).containsOnly(200);
        assertThat(statuses(1, url)).containsExactly(429);
        cloudflare.time.sleep(Duration.ofMinutes(1));
        assertThat(statuses(1, url)).containsExactly(200);
        assertThat(KeyFixtures.rows(KeyFixtures.keys(project, "usage"), "usage", "provider", "alias", "requests"))
                .contains("openai default 61");
    }

    @Test
    void aPreviewOfStagesIsCachedAndHeldToTwentyRequests() throws IOException {
        String url = deploy("stages", "pr-42").path("OPENAI_BASE_URL").asText();

        assertThat(chat(url, "gpt-5", ALIAS, "batch").status()).isEqualTo(400);
        assertThat(chat(url, "gpt-5").headers()).containsEntry(CACHE, "MISS");
        assertThat(chat(url, "gpt-5").headers()).containsEntry(CACHE, "HIT");
        assertThat(statuses(17, url)).containsOnly(200);
        assertThat(statuses(1, url)).containsExactly(429);
    }

    @Test
    void theProductionOfStagesCachesNothingAndHasABatchKey() throws IOException {
        String url = deploy("stages", "prod").path("OPENAI_BASE_URL").asText();

        assertThat(statuses(61, url)).containsOnly(200);
        SandboxResponse batch = chat(url, "gpt-5-mini", ALIAS, "batch");

        assertThat(batch.headers()).containsEntry(CACHE, "MISS");
        assertThat(cloudflare
                        .read("/ai-gateway/gateways/chat-prod/logs/"
                                + batch.headers().get("cf-aig-log-id"))
                        .path("byok")
                        .asText())
                .isEqualTo("batch");
    }

    @Test
    void twoVendorsAnswerUnlessAPlaceholderIsSentAndCreditsNeverPay() throws IOException {
        JsonNode outputs = deploy("two-vendors", "dev");
        String openAi = outputs.path("OPENAI_BASE_URL").asText();
        String compat = outputs.path("FALLBACK_BASE_URL").asText();

        assertThat(chat(openAi, "gpt-5-mini").status()).isEqualTo(200);
        assertThat(post(
                                outputs.path("GEMINI_BASE_URL").asText()
                                        + "/v1beta/models/gemini-2.5-flash:generateContent",
                                "{}")
                        .status())
                .isEqualTo(200);
        assertThat(chat(openAi, "gpt-5-mini", "Authorization", "Bearer unused").status())
                .isEqualTo(401);
        assertThat(chat(compat, "groq/llama").body()).contains("2044");
        assertThat(chat(compat, outputs.path("FALLBACK_MODEL").asText()).headers())
                .containsEntry("cf-aig-provider", "google-ai-studio");
    }

    @Test
    void eachCustomerMayUseItsOwnModelsAndLeavesNoLogs() throws IOException {
        JsonNode outputs = deploy("customers", "prod");
        String acme = outputs.path("ACME_OPENAI_BASE_URL").asText();
        String globex = outputs.path("GLOBEX_OPENAI_BASE_URL").asText();
        List<String> models = List.of("gpt-5-mini", "gpt-5", "gpt-4o");

        assertThat(models)
                .extracting(model -> chat(acme, model, METADATA, user("42")).status())
                .containsExactly(200, 200, 403);
        assertThat(models)
                .extracting(model -> chat(globex, model, METADATA, user("42")).status())
                .containsExactly(200, 403, 403);
        assertThat(cloudflare.list("/ai-gateway/gateways/customers-prod-acme/logs"))
                .isEmpty();
    }

    @Test
    void aCustomersBudgetsStopOneUserAndThenAll() throws IOException {
        String globex =
                deploy("customers", "prod").path("GLOBEX_OPENAI_BASE_URL").asText();

        spend(globex, user("a"), 13);
        assertThat(chat(globex, "gpt-5-mini", METADATA, user("a")).status()).isEqualTo(429);
        assertThat(chat(globex, "gpt-5-mini", METADATA, user("b")).status()).isEqualTo(200);
        spend(globex, "{}", 487);
        assertThat(chat(globex, "gpt-5-mini", METADATA, user("b")).body())
                .contains("Spending limit exceeded", "company:all");
    }

    /** One completion, priced so that its 8 tokens out cost this much. */
    private void spend(String url, String metadata, int dollars) {
        String price = "{\"per_token_in\":0,\"per_token_out\":" + dollars / 8.0 + "}";
        assertThat(chat(url, "gpt-5-mini", METADATA, metadata, "cf-aig-custom-cost", price)
                        .status())
                .isEqualTo(200);
    }

    private static String user(String id) {
        return "{\"user_id\":\"" + id + "\"}";
    }

    private JsonNode deploy(String example, String stage) throws IOException {
        declare(example);
        project.apply("--env-file", ".env", "--stage", stage).succeeds();
        return project.run("outputs", "--stage", stage, "--format", "json")
                .succeeds()
                .json()
                .path("outputs");
    }

    private void declare(String example) throws IOException {
        project.environment.remove("OPENAI_API_KEY");
        Path folder = Path.of("..", "examples", example);
        project.declare(Files.readString(folder.resolve("stack.yaml")))
                .write(".env", Files.readString(folder.resolve("sandbox.env")));
    }

    private List<Integer> statuses(int times, String url) {
        return Stream.generate(() -> chat(url, "gpt-5-mini").status())
                .limit(times)
                .toList();
    }

    private SandboxResponse chat(String baseUrl, String model, String... headers) {
        return post(baseUrl + "/chat/completions", "{\"model\":\"" + model + "\"}", headers);
    }

    private SandboxResponse post(String url, String body, String... headers) {
        Map<String, String> all = new HashMap<>(Map.of("cf-aig-authorization", "Bearer " + Sandbox.TOKEN));
        for (int i = 0; i < headers.length; i += 2) {
            all.put(headers[i], headers[i + 1]);
        }
        return cloudflare.sandbox.handle(
                new SandboxRequest("POST", URI.create(url).getPath(), all, body));
    }
}
