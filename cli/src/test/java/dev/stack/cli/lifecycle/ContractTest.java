package dev.stack.cli.lifecycle;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stack.cli.fixtures.FakeCloudflare;
import dev.stack.cli.fixtures.OnChat;
import dev.stack.cli.fixtures.Project;
import dev.stack.cli.fixtures.WholeStack;
import dev.stack.cloudflare.CloudflareCatalog;
import dev.stack.cloudflare.sandbox.Quirk;
import dev.stack.core.resource.ResourceKind;
import dev.stack.core.value.Json;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** What every resource type must do: create, plan nothing again, change, repair drift, and destroy. */
class ContractTest extends OnChat {
    private record Sample(
            String type,
            String yaml,
            String edited,
            String change,
            Consumer<FakeCloudflare> drift,
            Predicate<FakeCloudflare> isAsEdited) {
        @Override
        public String toString() {
            return type;
        }
    }

    private static final String HEAD = "name: chat\nresources:\n  store: {type: SecretsStore}\n";

    static List<Sample> samples() {
        String secret = HEAD + "  it: {type: StoreSecret, store: store, name: S, value: '${env.OPENAI_API_KEY}'}\n";
        String token = HEAD + "  it: {type: AiGatewayToken, store: store, secretName: T}\n";
        String provider = HEAD + "  it: {type: AiGatewayCustomProvider, slug: own, baseUrl: 'https://a.example.com'}\n";
        String providers = "/ai-gateway/custom-providers";
        return List.of(
                new Sample(
                        "AiGateway",
                        GATEWAY_ONLY,
                        GATEWAY_ONLY + "    cacheTtl: 1m\n",
                        "update gateway",
                        account -> account.sandbox.editGateway("chat-dev", gateway -> gateway.put("cache_ttl", 5)),
                        account -> account.gateway("chat-dev").path("cache_ttl").asInt() == 60),
                new Sample(
                        "AiGatewayProviderKey",
                        Project.CHAT,
                        keyWith("rateLimit: 7"),
                        "recreate openai",
                        account -> account.byHand("DELETE", CONFIGS + "/" + firstId(account, CONFIGS), ""),
                        account -> account.configs("chat-dev").stream()
                                .anyMatch(config -> config.path("rate_limit").asInt() == 7)),
                new Sample(
                        "StoreSecret",
                        secret,
                        secret.replace("OPENAI_API_KEY", "OTHER"),
                        "rotate it",
                        account -> account.byHand("DELETE", account.secretPath("S"), ""),
                        account -> account.sandbox.holds("S", OTHER_KEY)),
                new Sample(
                        "AiGatewayToken",
                        token,
                        token.replace("T}", "T, version: 2}"),
                        "rotate it",
                        account -> account.byHand("DELETE", "/tokens/" + firstId(account, "/tokens"), ""),
                        account -> account.sandbox.holdsLiveToken("T")),
                new Sample(
                        "AiGatewayCustomProvider",
                        provider,
                        provider.replace("//a.", "//b."),
                        "update it",
                        account -> account.byHand(
                                "PATCH",
                                providers + "/" + firstId(account, providers),
                                quoted("{'base_url':'https://c.example.com'}")),
                        account -> Json.text(account.list(providers).get(0), "base_url")
                                .equals("https://b.example.com")));
    }

    /** The store is in each sample, and has no change, drift or deletion of its own. */
    @Test
    void everyTypeHasASample() {
        assertThat(Stream.concat(Stream.of("SecretsStore"), samples().stream().map(Sample::type)))
                .containsExactlyInAnyOrderElementsOf(CloudflareCatalog.INSTANCE.types().stream()
                        .map(ResourceKind::name)
                        .toList());
    }

    @ParameterizedTest
    @MethodSource("samples")
    void aResourceLivesItsLife(Sample sample) {
        project.set("OTHER", OTHER_KEY).declare(sample.yaml());
        assertThat(project.apply().succeeds().changes()).isNotEmpty().allMatch(change -> change.startsWith("create "));
        project.assertSettled();
        assertThat(sample.isAsEdited().test(cloudflare)).isEqualTo(sample.type().equals("AiGatewayToken"));

        assertThat(project.declare(sample.edited()).apply().succeeds().changes())
                .containsExactly(sample.change());
        assertThat(sample.isAsEdited().test(cloudflare)).isTrue();
        project.assertSettled();

        sample.drift().accept(cloudflare);
        assertThat(sample.isAsEdited().test(cloudflare)).isFalse();
        assertThat(project.apply().succeeds().changes()).hasSize(1);
        assertThat(sample.isAsEdited().test(cloudflare)).isTrue();
        project.assertSettled();

        project.destroy().succeeds();
        assertNothingIsLeft();
        assertThat(cloudflare.list("/secrets_store/stores")).hasSize(1);
        assertThat(project.destroy().succeeds().changes()).isEmpty();
    }

    @ParameterizedTest
    @MethodSource("samples")
    void aReleasedResourceIsAdoptedByAnotherStageOnly(Sample sample) {
        String fixed = sample.yaml().replace("type: AiGateway\n", "type: AiGateway\n    id: chat-dev\n");
        given(fixed);
        project.apply("--stage", "next", "--adopt").fails("belongs to stack 'chat', stage 'dev'");

        project.run("release", "--yes").succeeds();
        assertThat(project.destroy().succeeds().changes()).isEmpty();
        project.apply("--stage", "next").fails("--adopt");
        assertThat(project.apply("--stage", "next", "--adopt").succeeds().changes())
                .allMatch(change -> change.startsWith("adopt "));
        project.assertSettled("--stage", "next");
    }

    @ParameterizedTest
    @EnumSource(Quirk.class)
    void theWholeStackLivesUnderTheOtherReadingOf(Quirk quirk) {
        restartWith(quirk);
        for (String yaml : List.of(WholeStack.FIRST, WholeStack.SECOND)) {
            WholeStack.in(project, yaml).apply().succeeds();
            WholeStack.assertLive(yaml, cloudflare);
            // Gives a list that lags its one miss.
            cloudflare.configs("chat-dev");
            assertThat(project.plan().succeeds().changes()).isEmpty();
        }
        project.destroy().succeeds();
        assertNothingIsLeft();
    }

    @ParameterizedTest
    @EnumSource(Quirk.class)
    void mintedKeysLiveUnderTheOtherReadingOf(Quirk quirk) {
        restartWith(quirk);
        String yaml = GATEWAY_ONLY + """
          openai: {type: AiGatewayProviderKey, gateway: gateway, provider: openai, mint: {project: proj_a, %1$s}}
          router: {type: AiGatewayProviderKey, gateway: gateway, provider: openrouter, mint: {%1$s}}
        """.formatted("rotateAfter: 30d, expiresAfter: 90d, budget: 5");

        for (Duration wait : List.of(Duration.ZERO, Duration.ofDays(31), Duration.ofHours(2))) {
            cloudflare.time.sleep(wait);
            assertThat(project.declare(yaml).apply().succeeds().changes()).hasSizeGreaterThanOrEqualTo(2);
            cloudflare.configs("chat-dev");
            assertThat(project.plan().succeeds().changes()).isEmpty();
        }
        for (String provider : List.of("openai", "openrouter")) {
            assertThat(cloudflare.vendors().live(provider)).hasSize(1);
            assertThat(cloudflare.vendors().isLiveIn("chat-dev_" + provider + "_default"))
                    .isTrue();
        }

        project.destroy().succeeds();
        assertNothingIsLeft();
        assertThat(List.of("openai", "openrouter"))
                .allMatch(provider -> cloudflare.vendors().live(provider).isEmpty());
    }

    private static String firstId(FakeCloudflare account, String list) {
        return Json.text(account.list(list).get(0), "id");
    }
}
