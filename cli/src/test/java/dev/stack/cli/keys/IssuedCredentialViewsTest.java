package dev.stack.cli.keys;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.cli.fixtures.OnMinted;
import dev.stack.cli.fixtures.Project;
import java.time.Duration;
import org.junit.jupiter.api.Test;

/** What the commands beside a plan say of minted keys, tokens and optional keys. */
class IssuedCredentialViewsTest extends OnMinted {
    private static final String TOKEN =
            "  token: {type: AiGatewayToken, store: store, secretName: TOKEN, rotateAfter: 30d}\n";

    @Test
    void keysListShowsATokenAndWhenItIsDue() {
        given(Project.CHAT + TOKEN);

        JsonNode token = project.run("keys", "list", "--format", "json")
                .succeeds()
                .json()
                .at("/tokens/0");

        assertThat(token.path("id").asText()).isEqualTo("TOKEN");
        assertThat(token.path("status").asText()).isEqualTo("issued");
        assertThat(token.path("due").asText()).startsWith("2027-01-20T");
        assertThat(project.run("keys", "list").succeeds().out()).contains("TOKEN", "due 2027-01-20");
    }

    @Test
    void aTokenIsOverdueTwoDaysAfterItsRotation() {
        given(Project.CHAT + TOKEN);
        cloudflare.time.sleep(Duration.ofDays(31));
        project.run("drift").succeeds();

        cloudflare.time.sleep(Duration.ofDays(2));

        assertThat(project.run("drift", "--format", "json").json().path("drift").findValuesAsText("kind"))
                .containsExactly("overdue");
    }

    @Test
    void importWritesMintForAMintedKey() {
        provider = "openrouter";
        given(minted("rotateAfter: 30d, overlap: 2h, budget: 12.50, budgetPeriod: weekly, expiresAfter: 90d"));

        String imported =
                project.run("import", "chat-dev", "--stack", "chat").succeeds().out();

        assertThat(imported)
                .contains(
                        "mint:",
                        "rotateAfter: \"30d\"",
                        "overlap: \"2h\"",
                        "budget: 12.5",
                        "budgetPeriod: weekly",
                        "expiresAfter: \"90d\"")
                .doesNotContain("API_KEY");
    }

    @Test
    void aTokenThatCannotCallTheStacksAliasDrawsAWarning() {
        String aliased = Project.CHAT.replace(
                "type: AiGateway\n",
                "type: AiGateway\n    modelAliases: {fast: {models: [{model: openai/gpt-5-mini}]}}\n");

        assertThat(project.declare(aliased + TOKEN).run("validate").succeeds().all())
                .contains("may not call", "Workers AI Read");
        assertThat(project.declare(aliased + TOKEN.replace("}", ", permissions: [Workers AI Read]}"))
                        .run("validate")
                        .succeeds()
                        .all())
                .doesNotContain("may not call");
    }

    @Test
    void aSkippedOptionalKeyIsLeftOutOfTheOutputsAndFailsNoTest() {
        given(Project.CHAT + """
                  extra:
                    type: AiGatewayProviderKey
                    forEach: {a: {key: "${env.OPENAI_API_KEY}"}, b: {key: "${env.UNSET_KEY}"}}
                    gateway: gateway
                    provider: openai
                    alias: ${each.key}
                    value: ${each.value.key}
                    optional: true
                outputs:
                  aliases: ${resources.extra[*].alias}
                """);

        assertThat(project.run("outputs").succeeds().out()).contains("{\"a\":\"a\"}");
        assertThat(project.run("keys", "test", "extra[b]").all()).doesNotContain("missing");
    }
}
