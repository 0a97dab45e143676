package dev.stack.cli.input;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stack.cli.fixtures.OnChat;
import dev.stack.cli.fixtures.Project;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What is read as released, with a warning, since the user may have meant something else. */
class AmbiguousInputTest extends OnChat {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            rateLimitingLimit: 6.000                                | rateLimitingLimit is '6.000', which is read as 6 | write 6000. Otherwise write 6.
            rateLimitingLimit: ${env.RPM}                           | is '600.000', which is read as 600               | the environment variable RPM
            spendLimits: {a: {limit: 2.500, window: 1d}}            | is '2.500', which is read as 2.5                 | write 2500
            spendLimits: {a: {limit: 1.234, window: 1d}}            | is '1.234', which is read as 1.234               | Otherwise write 1.2340
            spendLimits: {a: {limit: 5, window: 1d, models: split}} | Cloudflare's schema does not list                | resource: {model: NAME}
            spendLimits: {a: {limit: 5, window: 1d, providers: partition}} | splits by provider                        | resource: {provider: NAME}
            policies: {a: {actor: all, action: {type: limit, amount: 2.000, period: daily}}} | which is read as 2      | write 2000
            """)
    void aGatewaySettingDrawsAWarning(String line, String message, String remedy) {
        String limit = line.startsWith("rateLimitingLimit") ? "rateLimitingInterval: 1m" : "";
        project.set("RPM", "600.000").declare(gatewayWith(line, limit));

        assertThat(project.plan().succeeds().out()).contains(message, remedy);
    }

    @ParameterizedTest
    @CsvSource({"0.005", "12.50", "1.2340", "6000.000", "6_000"})
    void anAmountThatCannotBeThousandsDrawsNone(String amount) {
        project.declare(gatewayWith("spendLimits: {a: {limit: " + amount + ", window: 1d, metadata: {user: split}}}"));

        assertThat(project.run("validate").succeeds().all()).doesNotContainIgnoringCase("warning");
    }

    @Test
    void anIntervalWhoseLimitIsNullDrawsAWarning() {
        project.declare(
                "vars: {rpm: null}\n" + gatewayWith("rateLimitingLimit: ${var.rpm}", "rateLimitingInterval: 1m"));
        assertThat(project.plan().succeeds().all()).contains("rateLimitingInterval limits nothing");

        project.declare(gatewayWith("rateLimitingLimit: 0", "rateLimitingInterval: 1m"));
        assertThat(project.plan().succeeds().all()).doesNotContain("limits nothing");
    }

    @ParameterizedTest
    @CsvSource({"00A0, true", "200B, true", "202F, true", "0020, false"})
    void anInvisibleCharacterInsideACredentialDrawsAWarning(String codePoint, boolean warns) {
        project.set("OTEL", "Bearer" + Character.toString(Integer.parseInt(codePoint, 16)) + "4f9a1c7e2b8d4f9a1c7e")
                .declare(gatewayWith(
                        "otel: [{url: 'https://otel.example.com/v1/traces', authorization: '${env.OTEL}'}]"));

        String said = project.plan().succeeds().all();

        assertThat(said.contains("holds an invisible character")).isEqualTo(warns);
        assertThat(said).doesNotContain("4f9a1c7e2b8d4f9a1c7e");
    }

    @Test
    void ofTwoMergeKeysTheFirstWinsWithAWarning() {
        String anchors = "x-a: &a {cacheTtl: 1m}\nx-b: &b {cacheTtl: 2m}\n";
        project.declare(anchors + gatewayWith("<<: *a", "<<: *b"));

        assertThat(project.apply().succeeds().out()).contains("a second '<<'", "<<: [*");
        assertThat(cloudflare.gateway("chat-dev").path("cache_ttl").asInt()).isEqualTo(60);

        project.declare(anchors + gatewayWith("<<: [*a, *b]"));
        assertThat(project.plan().succeeds().out()).doesNotContain("<<");
    }

    @ParameterizedTest
    @CsvSource({
        "https://llm.example.com/v1/chat/completions, /chat/completions",
        "https://llm.example.com/v1/messages/, /messages",
        "https://llm.example.com/d/x/embeddings?api-version=1, /embeddings",
        "https://llm.example.com/v1/models, /models",
        "https://llm.example.com/v1beta/models/m:generateContent, /models/m:generateContent",
        "https://llm.example.com/v1,",
        "https://llm.example.com/models,",
        "https://messages,",
        "https://llm.example.com/responses/v1,"
    })
    void aBaseUrlThatEndsInAnEndpointDrawsAWarning(String url, String endpoint) {
        project.declare(
                Project.CHAT + "  own:\n    type: AiGatewayCustomProvider\n    slug: own\n    baseUrl: " + url + "\n");

        String said = project.run("validate").succeeds().all();

        assertThat(said.contains("ends in the endpoint")).isEqualTo(endpoint != null);
        assertThat(said).contains(endpoint == null ? "valid" : "Leave out " + endpoint + ":");
    }
}
