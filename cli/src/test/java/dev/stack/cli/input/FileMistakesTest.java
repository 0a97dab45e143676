package dev.stack.cli.input;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.cli.fixtures.OnChat;
import dev.stack.cli.fixtures.Project;
import dev.stack.core.value.Json;
import java.io.File;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A mistake in the file is explained, and nothing is sent. */
class FileMistakesTest extends OnChat {
    @Test
    void allMistakesAreReportedAtOnceEachWithItsPlaceLineAndRemedy() {
        project.declare(keyWith("rateLimt: 60", "alias: v4.7").replace("store: store", "store: stroe"))
                .set("OPENAI_API_KEY", "");

        assertThat(refused().err().replace(project.folder + File.separator, "")).isEqualTo("""
                error: unknown resource 'stroe'
                  at stack.yaml:7:12
                  7 |     store: stroe
                    |            ^
                  Did you mean 'store'?

                error: the environment variable OPENAI_API_KEY is blank
                  at stack.yaml:12:12
                  12 |     value: ${env.OPENAI_API_KEY}
                     |            ^
                  Give it a value. In CI, a secret is blank if it does not exist or if the job runs for a fork. To leave secrets as they are and change only the rest, pass --without-secrets.

                error: unknown AiGatewayProviderKey property 'rateLimt'
                  at stack.yaml:13:5
                  13 |     rateLimt: 60
                     |     ^
                  Did you mean 'rateLimit'?

                error: 'v4.7' is not valid as alias
                  at stack.yaml:14:12
                  14 |     alias: v4.7
                     |            ^
                  Use letters, digits, '_' and '-', since it becomes part of the secret's name.

                """);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '`', textBlock = """
            id: My Gateway                              => 8 => 'My Gateway' is not valid as id
            id: ../other                                => 8 => '../other' is not valid as id
            rate_limiting_limit: 60                     => 8 => Did you mean 'rateLimitingLimit'?
            rateLimitingLimit: 60                       => 8 => limits nothing without rateLimitingInterval
            rateLimitingLimit: 60¶rateLimitInterval: 1m => 9 => Did you mean 'rateLimitingInterval'?
            cacheTtl: 32d                               => 8 => cacheTtl must be a duration from 0s to 31d
            existing: true¶zdr: true                    => 9 => zdr cannot be set on an existing gateway
            """)
    void aMistakeOnAGatewayGivesOneError(String lines, int line, String message) {
        project.declare(gatewayWith(lines.split("¶")));

        assertOneError(line, message);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '`', textBlock = """
            rate_limit: 60      => Did you mean 'rateLimit'?
            rateLimitPeriod: 1m => rateLimitPeriod limits nothing without rateLimit
            store: gateway      => 'gateway' is of type AiGateway, not SecretsStore
            provider: groq      => duplicate key 'provider'
            """)
    void aMistakeOnAKeyGivesOneError(String line, String message) {
        project.declare(keyWith(line));

        assertOneError(13, message);
    }

    @Test
    void aDerivedNameThatIsTooLongIsRefused() {
        project.declare(keyWith("alias: " + "a".repeat(250)));
        assertOneError(13, "would have 266 characters");

        project.declare(Project.CHAT.replace("chat", "long-".repeat(7) + "name"))
                .set("STACK_STAGE", "long-".repeat(6) + "stage");
        assertOneError(5, "is longer than 64 characters");
    }

    @Test
    void twoKeysThatDeriveOneSecretNameAreRefused() {
        project.declare(
                keyWith("alias: a_b")
                        + "  other: {type: AiGatewayProviderKey, gateway: gateway, provider: openai_a, alias: b, value: '${env.OPENAI_API_KEY}'}");

        assertOneError(14, "'other' and 'openai' (line 8) both declare AiGatewayProviderKey 'chat-dev_openai_a_b'");
    }

    @Test
    void aValueMayHave65536Bytes() {
        project.set("OPENAI_API_KEY", "é".repeat(32_768) + "a");
        assertOneError(12, "value has 65,537 bytes, and the limit is 65,536");

        String largest = "é".repeat(32_768);
        project.set("OPENAI_API_KEY", largest).apply().succeeds();
        assertThat(cloudflare.sandbox.holds("chat-dev_openai_default", largest)).isTrue();
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '`', textBlock = """
            google-vertex-ai => opensesame                                                          => is not a JSON object
            google-vertex-ai => {"project_id":"p","private_key":"opensesame","client_email":"e"}    => lacks region
            aws-bedrock      => {"accessKeyId":"opensesame","region":""}                            => lacks secretAccessKey, region
            """)
    void aStructuredValueNeedsItsFields(String provider, String value, String message) {
        project.declare(Project.CHAT.replace("provider: openai", "provider: " + provider))
                .set("OPENAI_API_KEY", value);

        assertThat(refused(message).all()).doesNotContain("sesame");
    }

    @Test
    void aCompleteStructuredValueIsAccepted() {
        project.declare(Project.CHAT.replace("provider: openai", "provider: aws-bedrock"))
                .set("OPENAI_API_KEY", "{\"accessKeyId\":\"a\",\"secretAccessKey\":\"b\",\"region\":\"c\"}");

        assertThat(project.plan().succeeds().changes()).contains("create openai");
    }

    @Test
    void neitherATruncatedFileNorAMissingKeyTouchesAWorkingStage() {
        project.apply().succeeds();

        project.environment.remove("OPENAI_API_KEY");
        refused("OPENAI_API_KEY is not set");
        project.declare("name: chat\nresources:\n");
        refused("would delete everything");
        project.declare("");
        refused("is empty");
    }

    @ParameterizedTest
    @ValueSource(strings = {"text", "json", "markdown"})
    void terminalEscapesInTheFileNeverReachTheOutput(String format) {
        project.declare(keyWith("\"a\\e[2J\\x9b\\u202e\": 1", "alias: \"\\e]0;x\\a\\n::error::forged\" # \u202e"));

        assertThat(project.run("plan", "--format", format).fails("\\u001b[2J").all())
                .doesNotContain("\u001b", "\u009b", "\u202e", "\u0007", "\n::error");
    }

    private void assertOneError(int line, String message) {
        JsonNode errors = refused(message).json().path("errors");

        assertThat(errors).hasSize(1);
        assertThat(errors.path(0).path("line").asInt()).isEqualTo(line);
        assertThat(Json.text(errors.path(0), "file")).endsWith("stack.yaml");
    }
}
