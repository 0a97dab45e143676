package dev.stack.cli.gateways;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stack.cli.fixtures.OnChat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The ways to write one route, all of which mean the same. */
class RouteFormsTest extends OnChat {
    static String limited(String properties) {
        return gatewayWith("""
                routes:
                  main:
                    elements:
                      - {id: s, type: start, outputs: {next: {elementId: r}}}
                      - {id: r, type: rate, outputs: {success: {elementId: m}}, properties: {key: metadata.team, limitType: count, %s}}
                      - {id: m, type: model, outputs: {success: {elementId: e}}, properties: {provider: openai, model: gpt-5, timeout: 1000, retries: 0}}
                      - {id: e, type: end}""".formatted(properties));
    }

    @Test
    void aModelMayBeWrittenWithItsProvider() {
        given(
                gatewayWith(
                        "routes: {main: {models: [openai/gpt-5-mini, workers-ai/@cf/meta/llama, {model: openrouter/a/b, retries: 1}]}}"));
        project.assertSettled();

        project.declare(gatewayWith("""
                routes:
                  main:
                    models:
                      - {provider: openai, model: gpt-5-mini}
                      - {provider: workers-ai, model: "@cf/meta/llama"}
                      - {provider: openrouter, model: a/b, retries: 1}"""));
        project.assertSettled();
    }

    @ParameterizedTest
    @ValueSource(strings = {"gpt-5", "'@cf/meta/llama'", "openai/", "{model: gpt-5}"})
    void aModelWithoutItsProviderIsRefused(String model) {
        project.declare(gatewayWith("routes: {main: {models: [" + model + "]}}"));

        refused("provider/model, such as openai/gpt-5-mini");
    }

    @Test
    void theKnownPropertiesOfAnElementHaveTheirTypes() {
        project.set("TEAM_RPM", "5\n");
        given(limited("limit: \"${env.TEAM_RPM}\", window: 1m"));

        project.declare(limited("limit: 5, window: 60")).assertSettled();

        project.declare(limited("limit: many, window: 60"));
        assertThat(refused("properties.limit must be a number").err()).contains("'many'");
    }
}
