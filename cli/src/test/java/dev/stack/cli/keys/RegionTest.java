package dev.stack.cli.keys;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stack.cli.fixtures.OnChat;
import dev.stack.cli.fixtures.Project;
import dev.stack.cli.fixtures.Result;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A key's {@code region}, which becomes part of its JSON. */
class RegionTest extends OnChat {
    private static final String DOWNLOADED =
            quoted("{\n  'project_id': 'p',\n  'private_key': 'open\\nsesame-4f9a1c7e',\n  'client_email': 'e'\n}");

    @Test
    void theErrorNamesThePropertyAndThePropertyCompletesTheValue() {
        declare("google-vertex-ai", DOWNLOADED, "");
        refused("lacks region", "the property 'region'");

        Result result = declare("google-vertex-ai", DOWNLOADED, "region: us-east1")
                .apply()
                .succeeds();

        assertThat(result.all()).contains("us-east1").doesNotContain("sesame");
        assertThat(
                        cloudflare.sandbox.holds(
                                "chat-dev_google-vertex-ai_default",
                                quoted(
                                        "{'project_id':'p','private_key':'open\\nsesame-4f9a1c7e','client_email':'e','region':'us-east1'}")))
                .isTrue();
        project.assertSettled();
        assertThat(project.plan("--without-secrets").succeeds().changes()).isEmpty();
    }

    @Test
    void itWinsOverTheValuesOwnAndRotatesOnlyWhereItDiffers() {
        String value = quoted("{'accessKeyId': 'a', 'secretAccessKey': 'opensesame', 'region': 'us-east-1'}");
        declare("aws-bedrock", value, "").apply().succeeds();
        declare("aws-bedrock", value, "region: us-east-1").assertSettled();

        assertThat(declare("aws-bedrock", value, "region: eu-west-1")
                        .apply()
                        .succeeds()
                        .changes())
                .containsExactly("rotate openai");

        assertThat(cloudflare.sandbox.holds(
                        "chat-dev_aws-bedrock_default", value.replace(" ", "").replace("us-east", "eu-west")))
                .isTrue();
    }

    @Test
    void aReviewedPlanCoversIt() {
        declare("google-vertex-ai", DOWNLOADED, "region: us-east1")
                .plan("--out", "dev.plan")
                .succeeds();

        declare("google-vertex-ai", DOWNLOADED, "region: global")
                .run("apply", "--plan", "dev.plan")
                .fails();

        assertThat(cloudflare.takeWrites()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "region: us-east1"})
    void theLayoutOfTheJsonDoesNotCount(String line) {
        String value = DOWNLOADED.replace("{", quoted("{'region': 'us-east1',"));
        declare("google-vertex-ai", value, line).apply().succeeds();

        for (String layout : List.of(
                value.replace("\n", "\r\n"),
                value.replace("\n", ""),
                DOWNLOADED.replace("}", quoted(",'region':'us-east1'}")))) {
            declare("google-vertex-ai", layout, line).assertSettled();
        }
        assertThat(declare("google-vertex-ai", value.replace("4f9a", "5f9a"), line)
                        .plan()
                        .changes())
                .containsExactly("rotate openai");
    }

    @Test
    void noOtherProviderTakesOne() {
        project.declare(keyWith("region: us-east1"));

        refused("region is only for");
    }

    private Project declare(String provider, String value, String line) {
        return project.set("OPENAI_API_KEY", value)
                .declare(keyWith(line).replace("provider: openai", "provider: " + provider));
    }
}
