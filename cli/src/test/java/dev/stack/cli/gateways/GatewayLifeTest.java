package dev.stack.cli.gateways;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.cli.fixtures.FakeCloudflare;
import dev.stack.cli.fixtures.OnChat;
import dev.stack.cli.fixtures.Project;
import dev.stack.cli.fixtures.Result;
import dev.stack.cloudflare.sandbox.Quirk;
import dev.stack.core.value.Json;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Where Cloudflare makes a gateway's first or last steps wait. */
class GatewayLifeTest extends OnChat {
    private static final String WITHOUT_STORE = GATEWAY_ONLY.replace("    store: store\n", "    cacheTtl: 1m\n");

    @Test
    void theStoreIsDetachedAfterTheLastKeyHasGone() {
        given(Project.CHAT);

        project.declare(WITHOUT_STORE).apply().succeeds();

        assertThat(cloudflare.takeWrites())
                .containsSubsequence("PUT " + GATEWAY, "DELETE " + CONFIGS + "/ID", "PUT " + GATEWAY);
        assertThat(Json.text(cloudflare.gateway("chat-dev"), "store_id")).isEmpty();
        assertThat(cloudflare.gateway("chat-dev").path("cache_ttl").asInt()).isEqualTo(60);
        project.assertSettled();
    }

    @Test
    void aKeyThatCannotBeDeletedKeepsItsStoreAndTheNextRunFinishes() {
        given(Project.CHAT);
        refuse("DELETE .*");

        project.declare(WITHOUT_STORE).apply().fails("not today");
        assertThat(serves(Project.OPENAI_KEY)).isTrue();

        cloudflare.behave();
        project.apply().succeeds();
        assertThat(Json.text(cloudflare.gateway("chat-dev"), "store_id")).isEmpty();
    }

    @Test
    void anAccountsFirstGatewayIsWaitedForAndTheWaitIsExplainedOnce() {
        restartWith(Quirk.FIRST_GATEWAY_SLOW);

        assertThat(project.apply().succeeds().err()).containsOnlyOnce("first gateway (code 7015)");

        assertThat(cloudflare.takeWrites())
                .filteredOn("POST /ai-gateway/gateways"::equals)
                .hasSize(13);
        assertThat(serves(Project.OPENAI_KEY)).isTrue();
    }

    @Test
    void theWaitEndsAfterTwoMinutesAndLeavesNoClaim() {
        onFirst(
                Integer.MAX_VALUE,
                "POST /ai-gateway/gateways",
                (request, sandbox) ->
                        FakeCloudflare.error(503, 7015, "Service unavailable").build());
        Instant began = cloudflare.time.now();

        project.apply().fails("has not finished setting up");

        assertThat(Duration.between(began, cloudflare.time.now()).toSeconds()).isBetween(120L, 125L);
        assertNothingIsLeft();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void authenticationIsNeverSwitchedOff(boolean gatewayExists) {
        if (gatewayExists) {
            given(GATEWAY_ONLY);
        }

        project.declare(GATEWAY_ONLY + "    authentication: false\n")
                .apply("--force")
                .fails("no longer lets authentication be switched off");

        assertThat(cloudflare.takeWrites()).isEmpty();
    }

    @Test
    void aDestroyNamesTheProviderConfigsThatHaveNoKey() {
        given(Project.CHAT);
        makeKeyByHand("chat-dev", "groq", OTHER_KEY);
        cloudflare.byHand("DELETE", cloudflare.secretPath("chat-dev_groq_default"), "");

        assertThat(project.destroy().succeeds().err()).contains("also deletes 1 provider config", "(groq/default)");

        assertNothingIsLeft();
    }

    @Test
    void validateWarnsOfKeysOnAGatewayWithoutAStoreAndAPlanAsksTheAccount() {
        String file = Project.CHAT.replaceFirst("    store: store\n", "");
        makeGatewayByHand("chat-dev");

        assertThat(project.declare(file).run("validate").succeeds().err())
                .contains("has keys but no store", "Set 'store: store'");
        assertThat(project.apply("--adopt").succeeds().err()).doesNotContain("no store");
        assertThat(project.declare(Project.CHAT).run("validate").succeeds().err())
                .isEmpty();
    }

    @Test
    void aNewIdSaysThatEveryBaseUrlChanges() {
        given(Project.CHAT);

        assertThat(project.declare(gatewayWith("id: renamed"))
                        .run("plan")
                        .succeeds()
                        .err())
                .contains("replaces the gateway chat-dev with renamed", "every base URL changes");
        assertThat(project.declare(Project.CHAT + "  second: {type: AiGateway, id: second}\n")
                        .run("plan")
                        .succeeds()
                        .err())
                .isEmpty();
    }

    @Test
    void theSameWarningAboutSeveralGatewaysIsPrintedOnce() {
        String gateway = "  %1$s: {type: AiGateway, id: %1$s, guardrails: {prompt: {S15: FLAG}}}\n";
        project.declare(GATEWAY_ONLY + gateway.formatted("a") + gateway.formatted("b"));

        Result result = project.run("plan", "--format", "json").succeeds();

        assertThat(result.err())
                .containsOnlyOnce("is not a hazard category")
                .contains("stack.yaml:8:", "stack.yaml:9:");
        assertThat(result.json().path("warnings")).hasSize(2);
        assertThat(project.run("plan", "--format", "markdown").succeeds().out())
                .containsOnlyOnce("is not a hazard category");
    }

    @Test
    void aGatewayThatIsAlreadyOpenMayBeAdoptedAsItIs() {
        makeGatewayByHand("chat-dev");
        cloudflare.sandbox.editGateway("chat-dev", gateway -> gateway.put("authentication", false));

        given(GATEWAY_ONLY + "    authentication: false\n", "--adopt");

        project.assertSettled();
    }

    @Test
    void rewritingAMarkKeepsTheFactsOfANewerRelease() {
        String own = "  own: {type: AiGatewayCustomProvider, slug: own, baseUrl: 'https://%s.example.com'}\n";
        given(GATEWAY_ONLY + own.formatted("a"));
        setComment(CLAIM, comment(CLAIM).replace("set=1", "set=10000000001 zz=new"));
        JsonNode provider = cloudflare.list("/ai-gateway/custom-providers").get(0);
        String path = "/ai-gateway/custom-providers/" + Json.text(provider, "id");
        cloudflare.byHand(
                "PATCH",
                path,
                Json.compact(Json.object()
                        .put("description", Json.text(provider, "description").replace("]", " zz=new]"))));

        given(GATEWAY_ONLY + "    byokOnly: true\n" + own.formatted("b"));

        assertThat(comment(CLAIM)).contains("set=10000000005", "zz=new");
        assertThat(Json.text(cloudflare.read(path), "description")).contains("zz=new");
        project.assertSettled();
    }
}
