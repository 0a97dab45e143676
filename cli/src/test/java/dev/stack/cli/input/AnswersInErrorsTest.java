package dev.stack.cli.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stack.cli.fixtures.OnChat;
import dev.stack.cli.fixtures.Project;
import dev.stack.cli.fixtures.Result;
import java.io.ByteArrayInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** An error gives the answer, shows what it safely can, and says each thing once. */
class AnswersInErrorsTest extends OnChat {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            budget: 50                     | Did you mean 'spendLimits' or 'policies'?
            Budgets: {monthly: fifty}      | Did you mean 'spendLimits' or 'policies'?
            fallback: [openai/gpt-5]       | Did you mean 'routes'?
            models: [a, b]                 | Did you mean 'policies' or 'routes'?
            allowed_models: [gpt-5-mini]   | Did you mean 'policies'?
            rate_limit: sixty              | Did you mean 'rateLimitingLimit'?
            enabled: x                     | 'enabled'
            colour: red                    | policies, routes, modelAliases
            routes: {chat: openai}         | The fields are models, elements.
            policies: monthly              | Give each entry a name
            policies: {p: {models: [a]}}   | under 'resource'
            guardrails: [prompt]           | The fields are prompt, response.
            """)
    void aMistakeOnAGatewayLeadsToTheAnswerAndShowsItsLine(String line, String answer) {
        project.declare(gatewayWith(line)).run("validate").fails(answer, "8 |     " + line + "\n");
    }

    @Test
    void aMistakeOnAKeyLeadsToTheAnswer() {
        project.declare(keyWith("budget: 10")).run("validate").fails("under 'mint'?", "rotateAfter");
        project.declare(
                        GATEWAY_ONLY
                                + "  key: {type: AiGatewayProviderKey, gateway: gateway, provider: openai, value: '${env.A}', enabled: x}\n")
                .run("validate")
                .fails("'${env.A}', enabled: x}");
        assertThat(project.declare(Project.CHAT.replace("value:", "apiKey:"))
                        .run("validate")
                        .fails("Did you mean 'value'?")
                        .err())
                .containsOnlyOnce("error:");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "stripe: opensesame",
                "otel: [opensesame]",
                "strip: {authorisation: opensesame}",
                "passphrase: opensesame",
                "passphrase: open/sesame",
                "budget: sk-opensesame",
                "otel: [{url: 'https://a.example', header: {x-team: opensesame}}]"
            })
    void whatCouldBeASecretStaysMasked(String line) {
        assertThat(project.declare(gatewayWith(line))
                        .run("validate")
                        .fails("********")
                        .all())
                .doesNotContain("sesame");
    }

    @ParameterizedTest
    @CsvSource({
        "app/.env,OPENAI_API_KEY",
        ".env,OPENAI_API_KEY",
        "app/.env.dev,OPENAI_API_KEY",
        ".dev.vars,CLOUDFLARE_API_TOKEN"
    })
    void anEnvFileThatHasTheMissingVariableIsNamedAndNotUsed(String file, String variable) {
        String value = project.environment.remove(variable);
        project.write("app/stack.yaml", Project.CHAT).write(file, variable + "=" + value + "\n");

        Result plan = project.plan("-f", "app").fails(variable + " is not set", "--env-file " + folder.resolve(file));

        assertThat(plan.all()).doesNotContain(value);
        project.plan("-f", "app", "--env-file", file).succeeds();
    }

    @ParameterizedTest
    @ValueSource(strings = {"OTHER=1", "OPENAI_API_KEY=", "not an env file"})
    void anEnvFileThatLacksTheVariableIsNotMentioned(String text) {
        project.environment.remove("OPENAI_API_KEY");

        assertThat(project.write(".env", text).run("plan").fails("is not set").err())
                .doesNotContain(folder.resolve(".env").toString());
    }

    @ParameterizedTest
    @ValueSource(strings = {"strict: true", "strict: false"})
    void anApplyPrintsAHazardOnce(String strict) {
        project.declare(Project.CHAT + strict).set("OPENAI_API_KEY", "sk-ant-api03-4f9a1c7e2b8d");

        Result apply = project.run("apply", "--yes");

        assertThat(apply.err()).contains("--accept wrong-vendor");
        assertThat(apply.all()).containsOnlyOnce("Check that two variables were not swapped");
    }

    @Test
    void importingAnotherStagesGatewaySaysHowToMoveItAlone() {
        project.apply().succeeds();

        assertThat(project.run("import", "chat-dev", "--stack", "other")
                        .succeeds()
                        .all())
                .contains("already belongs to chat/dev", "'retain: true' and 'removed: true'");
    }

    @Test
    void answeringNoIsNoErrorButStillFails() {
        Result text = project.runAtTerminal(new ByteArrayInputStream("n\n".getBytes(UTF_8)), "apply");
        Result json = project.runAtTerminal(new ByteArrayInputStream("n\n".getBytes(UTF_8)), "apply", "--json");

        assertThat(text.fails("nothing was changed").all()).doesNotContain("error");
        assertThat(json.fails().json().at("/errors/0/message").asText()).isEqualTo("cancelled; nothing was changed");
    }

    @ParameterizedTest
    @ValueSource(strings = {"models list --sandbox", "keys usage --sandbox"})
    void theSandboxsPricesAreNotCalledCloudflares(String command) {
        project.apply("--sandbox").succeeds();

        assertThat(project.run(command.split(" ")).succeeds().out())
                .contains("the sandbox's made-up prices")
                .doesNotContain("Cloudflare");
    }
}
