package dev.stack.cli.safety;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stack.cli.fixtures.OnChat;
import dev.stack.cli.fixtures.Project;
import dev.stack.cli.fixtures.Result;
import dev.stack.core.value.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Text that looks more like a key than a placeholder does, and still must not replace one. */
class WrongCredentialTest extends OnChat {
    private static final String STRICT = "strict: true\n";
    private static final String BEDROCK = quoted(
            "{'accessKeyId':'AKIA4F9A1C7E','secretAccessKey':'/Jalr/K7MDENG/bPx','sessionToken':'','region':'eu-west-1'}");
    private static final String PEM =
            "-----BEGIN PRIVATE KEY-----\\nMIIEvQIBADAN/gkq\\nhkiG9w0B==\\n-----END PRIVATE KEY-----\\n";
    private static final String VERTEX = quoted(
            "{'project_id':'add-on','private_key':'" + PEM + "','client_email':'a@b.example','region':'us-east1'}");

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            /Jalr/K7MDENG/bPx | op://Team/AWS/secret | the field 'secretAccessKey' of the value
            /Jalr/K7MDENG/bPx | <your-secret>        | a placeholder
            /Jalr/K7MDENG/bPx | dummy                | a stand-in
            AKIA4F9A1C7E      | AKIA****1C7E         | 'accessKeyId'
            ""                | "undefined"          | 'sessionToken'
            eu-west-1         | ${AWS_REGION}        | nothing expanded
            """)
    void theFieldsOfABedrockKeyAreJudged(String good, String bad, String message) {
        assertKept("aws-bedrock", BEDROCK, BEDROCK.replace(good, bad), message);
    }

    @Test
    void thePrivateKeyOfAVertexKeyIsJudged() {
        assertKept("google-vertex-ai", VERTEX, VERTEX.replace("\\n", "\\\\n"), "escaped twice");
        assertKept("google-vertex-ai", VERTEX, VERTEX.replace("-----END PRIVATE KEY-----", ""), "cut short");
        assertKept("google-vertex-ai", VERTEX, VERTEX.replace("/gkq", "..."), "masked");
        assertKept("google-vertex-ai", VERTEX, VERTEX.replace(PEM, "op://Team/GCP/key"), "reference");
        assertKept("google-vertex-ai", VERTEX, VERTEX.replace(PEM, "ENC[AES256_GCM,data:Zm9v]"), "still encrypted");
    }

    @ParameterizedTest
    @CsvSource({
        "openai, /builds/team/app.tmp/OPENAI_API_KEY, the path of a file",
        "openai, sk-admin-7d3e9b1a5c0f, an admin key",
        "anthropic, sk-ant-oat01-7d3e9b1a5c0f, a login token",
        "anthropic, sk-ant-admin01-7d3e9b1a5c0f, an admin key",
        "google-ai-studio, ya29.7d3e9b1a5c0f, a login token"
    })
    void aPathOrAnotherKindOfCredentialIsRefused(String provider, String value, String message) {
        assertKept(provider, "made-up-working-key", value, message);
    }

    @ParameterizedTest
    @ValueSource(strings = {"CLOUDFLARE_API_TOKEN", "CF_AIG_TOKEN", "OPENAI_ADMIN_KEY", "OPENROUTER_MANAGEMENT_KEY"})
    void aCredentialOfTheRunItselfIsRefused(String variable) {
        project.set("CF_AIG_TOKEN", "gateway-4f9a1c7e2b8d");

        assertKept(
                "openrouter", "sk-or-v1-4f9a1c7e", project.environment.get(variable), "the credential in " + variable);
    }

    @Test
    void workersAiMayStillBeGivenTheRunsOwnTokenWithAWarning() {
        given(forProvider("workers-ai"));
        project.set("OPENAI_API_KEY", project.environment.get("CLOUDFLARE_API_TOKEN"));

        assertThat(project.apply().succeeds().err()).contains("not-a-key");
    }

    @ParameterizedTest
    @CsvSource({"openrouter, sk-or-v1-management-7d3e9b, a management key", "openai, sk-admin-7d3e9b1a, an admin key"})
    void verifyingRejectsAKeyThatOnlyManagesKeys(String provider, String value, String message) {
        project.set("OPENAI_API_KEY", value).declare(forProvider(provider));

        Result result = project.apply("--verify-keys").fails(message);

        assertThat(Json.text(result.json().at("/verifications/0"), "verdict")).isEqualTo("rejected");
        assertThat(cloudflare.takeWrites()).isEmpty();
    }

    @Test
    void aStoreSecretFromAFileThatWasNeverFetchedIsAHazard() {
        project.write("tls.pem", "version https://git-lfs.github.com/spec/v1\noid sha256:4d7a2146\nsize 1704\n")
                .declare(STRICT + GATEWAY_ONLY
                        + "  tls: {type: StoreSecret, store: store, name: tls, value: '${file:tls.pem}'}\n");

        project.apply().fails("not-a-key", "git lfs pull");
    }

    @ParameterizedTest
    @CsvSource({
        "gemini, google-ai-studio",
        "OpenAI, openai",
        "open_ai, openai",
        "antropic, anthropic",
        "opneai, openai",
        "bedrock, aws-bedrock"
    })
    void aSlugThatIsKnownToBeMisspeltIsAHazardForANewKey(String typed, String meant) {
        project.declare(STRICT + forProvider(typed)).apply().fails("unknown-provider", "Did you mean '" + meant + "'");
        assertThat(cloudflare.takeWrites()).isEmpty();

        project.apply("--accept", "unknown-provider").succeeds();
        project.assertSettled();
    }

    @ParameterizedTest
    @ValueSource(strings = {"together", "deepinfra", "openai-compatible", "grog"})
    void aSlugThatIsMerelyNewOnlyWarns(String slug) {
        Result result = project.declare(STRICT + forProvider(slug)).apply().succeeds();

        assertThat(result.err()).contains("is not a provider that stack knows").doesNotContain("unknown-provider");
    }

    private void assertKept(String provider, String working, String wrong, String message) {
        project.set("OPENAI_API_KEY", working);
        given(STRICT + forProvider(provider));

        Result result = project.set("OPENAI_API_KEY", wrong)
                .declare(forProvider(provider))
                .apply();

        assertThat(result.fails("not-a-key", message).all()).doesNotContain(wrong);
        assertThat(cloudflare.sandbox.holds("chat-dev_" + provider + "_default", working))
                .isTrue();
    }

    private static String forProvider(String provider) {
        return Project.CHAT.replace("provider: openai", "provider: " + provider);
    }
}
