package dev.stack.cli.keys;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.cli.fixtures.FakeCloudflare;
import dev.stack.cli.fixtures.OnChat;
import dev.stack.cli.fixtures.Project;
import dev.stack.cli.fixtures.Result;
import dev.stack.cloudflare.sandbox.Quirk;
import dev.stack.cloudflare.sandbox.Sandbox;
import dev.stack.cloudflare.sandbox.SandboxOptions;
import dev.stack.core.value.Json;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** How a key's secret and config are kept as declared. */
class ProviderKeyTest extends OnChat {
    private static final String POST_CONFIG = "POST .*/provider_configs";

    @Test
    void aRotationKeepsBothIds() {
        given(Project.CHAT);
        JsonNode before = config();

        project.set("OPENAI_API_KEY", OTHER_KEY).apply().succeeds();

        assertThat(serves(OTHER_KEY)).isTrue();
        assertThat(List.of(config().path("id"), config().path("secret_id")))
                .containsExactly(before.path("id"), before.path("secret_id"));
    }

    @Test
    void renamingAnEntryChangesNothing() {
        given(Project.CHAT);

        project.declare(Project.CHAT.replace("  openai:", "  renamed:")).assertSettled();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void driftInTheDashboardRecreatesTheConfig(boolean deletionTakesSecret) {
        restartWith(SandboxOptions.defaults()
                .withQuirks(deletionTakesSecret ? Set.of() : Set.of(Quirk.CONFIG_DELETE_KEEPS_SECRET)));
        given(keyWith("rateLimit: 5\ndefaultConfig: false"));

        Result result = project.declare(Project.CHAT).apply().succeeds();

        assertThat(result.json().at("/changes/0/reason").asText()).contains("briefly without the key");
        assertThat(result.json().at("/changes/0/fields/0"))
                .isEqualTo(json("{'name':'defaultConfig','before':false,'after':true}"));
        assertThat(config().path("rate_limit").asInt()).isZero();
        assertThat(serves(Project.OPENAI_KEY)).isTrue();
        project.assertSettled();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aRefusedConfigGivesWayToTheOldOne(boolean deletionTakesSecret) {
        restartWith(SandboxOptions.defaults()
                .withQuirks(deletionTakesSecret ? Set.of() : Set.of(Quirk.CONFIG_DELETE_KEEPS_SECRET)));
        given(keyWith("rateLimit: 5"));
        cloudflare.intercept((request, sandbox) -> request.body().contains("\"rate_limit\":6")
                ? FakeCloudflare.error(400, 7001, "too high").build()
                : sandbox.get());

        project.declare(keyWith("rateLimit: 6")).apply().fails("too high", "previous config is in place");

        assertThat(config().path("rate_limit").asInt()).isEqualTo(5);
        assertThat(serves(Project.OPENAI_KEY)).isTrue();
    }

    @ParameterizedTest
    @ValueSource(strings = {"config", "secret", "scope", "attachment", "gateway", "claim"})
    void whatWasRemovedByHandIsPutBack(String part) {
        given(Project.CHAT);
        switch (part) {
            case "config" -> cloudflare.byHand("DELETE", CONFIGS + "/" + Json.text(config(), "id"), "");
            case "secret" -> cloudflare.byHand("DELETE", cloudflare.secretPath(KEY_SECRET), "");
            case "scope" ->
                cloudflare.byHand("PATCH", cloudflare.secretPath(KEY_SECRET), quoted("{'scopes':['workers']}"));
            case "attachment" -> cloudflare.sandbox.editGateway("chat-dev", gateway -> gateway.put("store_id", ""));
            case "gateway" -> cloudflare.byHand("DELETE", GATEWAY, "");
            default -> cloudflare.byHand("DELETE", cloudflare.secretPath(CLAIM), "");
        }
        if (part.equals("claim")) {
            project.apply().fails("--adopt");
            project.apply("--adopt").succeeds();
        } else {
            assertThat(serves(Project.OPENAI_KEY)).isFalse();
            project.apply().succeeds();
        }

        assertThat(serves(Project.OPENAI_KEY)).isTrue();
        project.assertSettled();
    }

    @ParameterizedTest
    @CsvSource({
        "'provider: openai', 'provider: openai\n    alias: next', chat-dev, openai, next",
        "'provider: openai', 'provider: groq', chat-dev, groq, default",
        "'type: AiGateway\n', 'type: AiGateway\n    id: moved\n', moved, openai, default"
    })
    void aNewIdentityWorksBeforeTheOldOneGoes(
            String old, String replacement, String gateway, String provider, String alias) {
        given(Project.CHAT);
        List<Boolean> servedAtEachDeletion = new CopyOnWriteArrayList<>();
        cloudflare.watch((request, sandbox) -> {
            if (request.method().equals("DELETE")) {
                servedAtEachDeletion.add(cloudflare.sandbox.serves(gateway, provider, alias, Project.OPENAI_KEY));
            }
            return sandbox.get();
        });

        assertThat(project.declare(Project.CHAT.replace(old, replacement))
                        .apply()
                        .succeeds()
                        .changes())
                .contains("create openai", "delete " + KEY_SECRET);

        assertThat(servedAtEachDeletion).isNotEmpty().containsOnly(true);
        assertThat(cloudflare.secrets())
                .containsOnlyKeys("STACK_GATEWAY_" + gateway, gateway + "_" + provider + "_" + alias);
    }

    @Test
    void theOldKeyStaysWhenItsReplacementFails() {
        given(Project.CHAT);
        refuse(POST_CONFIG);

        Result result = project.declare(keyWith("alias: next")).apply().fails("not today");

        assertThat(result.json().findValuesAsText("status")).containsExactly("failed", "skipped");
        assertThat(serves(Project.OPENAI_KEY)).isTrue();
    }

    @Test
    void underscoresInIdsDoNotConfuseTheDestroy() {
        given(gatewayWith("id: a_b_openai") + "    alias: x_y\n");

        project.declare(GATEWAY_ONLY + "    id: a_b_openai\n").apply().succeeds();

        assertThat(cloudflare.configs("a_b_openai")).isEmpty();
        assertThat(cloudflare.secrets()).containsOnlyKeys("STACK_GATEWAY_a_b_openai");
    }

    @ParameterizedTest
    @EnumSource(names = {"SECOND_DEFAULT_REFUSED", "SECOND_DEFAULT_DEMOTES"})
    void theDefaultMovesFromOneKeyToAnother(Quirk quirk) {
        restartWith(quirk);
        String two = keyWith("defaultConfig: %s")
                + "  green: {type: AiGatewayProviderKey, gateway: gateway, provider: openai, alias: green, defaultConfig: %s, value: '${env.OPENAI_API_KEY}'}\n";
        given(two.formatted(true, false));

        given(two.formatted(false, true));
        project.assertSettled();
        given(two.formatted(true, false));
        project.assertSettled();
    }

    @Test
    void aKeyIsFoundOnALaterPageBesideItsLookalike() {
        restartWith(Quirk.SMALL_PAGES, Quirk.NO_TOTAL_PAGES);
        given(Project.CHAT);
        Stream.of("_OLD", "_2", "_3", "_4", "_5")
                .forEach(suffix -> makeSecretByHand(KEY_SECRET + suffix, "theirs", "theirs"));

        project.set("OPENAI_API_KEY", OTHER_KEY).apply().succeeds();

        assertThat(cloudflare.takeWrites()).hasSize(1);
        assertThat(serves(OTHER_KEY)).isTrue();
        assertThat(cloudflare.sandbox.holds(KEY_SECRET + "_OLD", "theirs")).isTrue();
    }

    @Test
    void aSecretThatStaysInvisibleFailsWithinABoundAndTheNextRunFinishes() {
        restartWith(SandboxOptions.defaults().withPending(Duration.ofMinutes(10)));

        project.apply().fails("did not become visible");
        assertThat(cloudflare.takeRequests().size()).isLessThan(80);

        cloudflare.time.sleep(Duration.ofMinutes(10));
        assertThat(project.apply().succeeds().changes()).containsExactly("update openai");
    }

    @Test
    void aGatewayWithoutTheStoreIsRefusedBeforeAnyWrite() {
        project.declare(Project.CHAT.replace("    store: store\n", ""))
                .apply()
                .fails("has no store attached", "stack.yaml:");

        assertThat(cloudflare.takeWrites()).isEmpty();
    }

    @Test
    void aGatewayWithAuthenticationOffIsRefusedUntilTheFileSwitchesItOn() {
        given(GATEWAY_ONLY);
        cloudflare.sandbox.editGateway("chat-dev", gateway -> gateway.put("authentication", false));

        project.declare(Project.CHAT).apply().fails("authentication off", "authentication: true");
        assertThat(cloudflare.takeWrites()).isEmpty();

        given(gatewayWith("authentication: true"));
        assertThat(serves(Project.OPENAI_KEY)).isTrue();
    }

    @Test
    void anApplySaysHowToCallEachKey() {
        String out = project.declare(keyWith("alias: batch"))
                .run("apply", "--yes")
                .succeeds()
                .out();

        assertThat(out)
                .contains(
                        "/v1/" + Sandbox.ACCOUNT_ID + "/chat-dev/openai",
                        "cf-aig-byok-alias: batch",
                        "cf-aig-authorization",
                        "Send no vendor key");
        assertThat(project.declare(Project.CHAT)
                        .run("apply", "--yes")
                        .succeeds()
                        .out())
                .doesNotContain("cf-aig-byok-alias");
    }
}
