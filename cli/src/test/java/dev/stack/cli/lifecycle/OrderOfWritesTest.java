package dev.stack.cli.lifecycle;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stack.cli.fixtures.OnChat;
import dev.stack.cli.fixtures.Project;
import dev.stack.cli.fixtures.Result;
import dev.stack.cloudflare.sandbox.Quirk;
import dev.stack.cloudflare.sandbox.Sandbox;
import java.time.Duration;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import mockwebserver3.MockResponse;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A key that serves goes on serving, wherever an order of the writes allows that. */
class OrderOfWritesTest extends OnChat {
    private static final String GREEN =
            "  green: {type: AiGatewayProviderKey, gateway: gateway, provider: openai, alias: green, value: '${env.OPENAI_API_KEY}'%s}\n";

    @Test
    void aConfigIsRecreatedBeforeANewValueMakesItsSecretPending() {
        restartWith(Quirk.PATCH_RETURNS_TO_PENDING, Quirk.CONFIG_DELETE_KEEPS_SECRET);
        given(Project.CHAT);

        project.set("OPENAI_API_KEY", OTHER_KEY)
                .declare(keyWith("rateLimit: 5"))
                .apply()
                .succeeds();

        assertThat(cloudflare.takeWrites())
                .extracting(write -> write.split(" ")[0])
                .containsExactly("DELETE", "POST", "PATCH");
        assertThat(serves(OTHER_KEY)).isTrue();
    }

    @Test
    void aNewValueThatArrivesWithARecreationIsNew() {
        given(Project.CHAT);
        cloudflare.time.sleep(Duration.ofDays(100));

        project.set("OPENAI_API_KEY", OTHER_KEY)
                .declare(keyWith("rateLimit: 5"))
                .apply()
                .succeeds();

        assertThat(serves(OTHER_KEY)).isTrue();
        project.run("keys", "list", "--max-age", "1d").succeeds();
    }

    @Test
    void aRefusedDeletionRaisesNoAlarmAndNamesThePermission() {
        given(Project.CHAT);

        Result result = project.set("CLOUDFLARE_API_TOKEN", Sandbox.READ_ONLY_TOKEN)
                .declare(keyWith("rateLimit: 5"))
                .apply()
                .fails("Secrets Store Write");

        assertThat(result.err()).doesNotContain("out of service");
        assertThat(cloudflare.takeWrites()).hasSize(1);
    }

    @Test
    void aSecretThatFollowsItsConfigLateIsPutBack() {
        given(Project.CHAT);
        onFirst(1, "POST " + CONFIGS, (request, sandbox) -> {
            MockResponse response = sandbox.get();
            cloudflare.byHand("DELETE", cloudflare.secretPath(KEY_SECRET), "");
            return response;
        });

        given(keyWith("rateLimit: 5"));

        assertThat(cloudflare.sandbox.holds(KEY_SECRET, Project.OPENAI_KEY)).isTrue();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theDefaultMovesFromAKeyThatLeavesTheFile(boolean successorExists) {
        restartWith(Quirk.SECOND_DEFAULT_REFUSED);
        given(Project.CHAT + (successorExists ? GREEN.formatted("") : ""));

        given(GATEWAY_ONLY + GREEN.formatted(", defaultConfig: true"));

        assertThat(config().path("default_config").asBoolean()).isTrue();
        project.assertSettled();
    }

    @Test
    void aKeyIsSwitchedOffOnlyOnceItsSuccessorServes() {
        given(Project.CHAT);
        refuse("POST " + CONFIGS);

        project.declare(keyWith("enabled: false") + GREEN.formatted("")).apply().fails("not today");

        assertThat(serves(Project.OPENAI_KEY)).isTrue();
    }

    @Test
    void aRouteGoesOnlyIfAllElseSucceeded() {
        String route = "routes: {%s: {models: [{provider: openai, model: gpt-5}]}}";
        given(gatewayWith(route.formatted("old")));
        refuse("POST " + CONFIGS);

        Result result = project.declare(gatewayWith(route.formatted("new")) + GREEN.formatted(""))
                .apply()
                .fails("not today");

        assertThat(result.json().findValuesAsText("status")).containsExactly("skipped", "failed");
        cloudflare.behave();
        assertThat(project.apply().succeeds().json().at("/changes/0/fields").findValuesAsText("name"))
                .containsExactly("routes.old");
        project.assertSettled();
    }

    @Test
    void everyOneOfManyPoliciesCanChangeWithinCloudflaresLimit() {
        restartWith(Quirk.POLICY_REFERENCE_CONTRACT);
        String policies = IntStream.range(0, 60)
                .mapToObj(
                        i -> "  p" + i + ": {actor: 'a:" + i + "', action: {type: limit, amount: 1, period: daily}}\n")
                .collect(Collectors.joining("", "policies:\n", ""));
        given(gatewayWith(policies));

        given(gatewayWith(policies.replace("amount: 1", "amount: 2")));

        assertThat(cloudflare.list(GATEWAY + "/policies"))
                .hasSize(60)
                .allMatch(policy -> policy.at("/action/amount").asInt() == 2);
    }
}
