package dev.stack.cli.safety;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stack.cli.fixtures.OnChat;
import dev.stack.cli.fixtures.Project;
import dev.stack.cli.fixtures.Result;
import dev.stack.cli.fixtures.WholeStack;
import dev.stack.cloudflare.sandbox.Quirk;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Changing one thing without holding every key: --without-secrets, --target and removed. */
class PartialRunsTest extends OnChat {
    private static final String GROQ =
            "  groq: {type: AiGatewayProviderKey, gateway: gateway, provider: groq, value: '${env.GROQ_API_KEY}'}\n";

    @Test
    void withoutSecretsSettingsAndMarksChangeAndNoValueDoes() {
        given(Project.CHAT);
        project.set("OPENAI_API_KEY", OTHER_KEY).declare(gatewayWith("cacheTtl: 1m") + "    comment: billing\n");

        assertThat(project.apply("--without-secrets").succeeds().changes())
                .containsExactly("update gateway", "update openai");

        assertThat(serves(Project.OPENAI_KEY)).isTrue();
        project.set("OPENAI_API_KEY", Project.OPENAI_KEY).assertSettled();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"alias: next", "rateLimit: 5", "enabled: false"})
    void whatNeedsAValueIsRefusedBeforeAnyWrite(String change) {
        given(Project.CHAT);
        project.declare(gatewayWith("cacheTtl: 1m") + "    " + change + "\n");

        project.plan("--without-secrets").succeeds();
        project.apply("--without-secrets").fails("OPENAI_API_KEY");

        assertThat(cloudflare.takeWrites()).isEmpty();
    }

    @ParameterizedTest
    @EnumSource(names = {"NO_LAST_USED", "CREDENTIALS_MASKED"})
    void credentialsOutlastAnApplyWithoutThem(Quirk quirk) {
        restartWith(quirk);
        WholeStack.in(project, WholeStack.FIRST).apply().succeeds();
        String changed =
                WholeStack.FIRST.replace("cacheTtl: 5m", "cacheTtl: 6m").replace("llm.example", "llm2.example");

        Result result = project.declare(changed).apply("--without-secrets");

        if (quirk == Quirk.CREDENTIALS_MASKED) {
            result.fails("OTEL_AUTH", "STRIPE_AUTH");
        } else {
            result.succeeds();
            project.assertSettled();
        }
        WholeStack.assertLive(WholeStack.FIRST, cloudflare);
    }

    @Test
    void adoptingWithoutSecretsKeepsTheStoredValueUntilOneIsGiven() {
        makeGatewayByHand("chat-dev");
        makeKeyByHand("chat-dev", "openai", OTHER_KEY);
        project.environment.remove("OPENAI_API_KEY");
        project.apply("--adopt").fails("OPENAI_API_KEY is not set", "--without-secrets");

        project.apply("--adopt", "--without-secrets").succeeds();

        assertThat(serves(OTHER_KEY)).isTrue();
        project.assertSettled("--without-secrets");
        assertThat(project.set("OPENAI_API_KEY", Project.OPENAI_KEY).plan().err())
                .contains("replaces it", "gone for good");
        assertThat(project.apply().succeeds().changes()).containsExactly("rotate openai");
        assertThat(serves(Project.OPENAI_KEY)).isTrue();
    }

    @Test
    void aTokenCannotBeAdoptedWithItsValueKept() {
        makeSecretByHand("TOKEN", OTHER_KEY, "mine");
        project.declare(GATEWAY_ONLY + "  token: {type: AiGatewayToken, store: store, secretName: TOKEN}\n");

        project.apply("--adopt", "--without-secrets").fails("issues a new one");

        assertThat(cloudflare.takeWrites()).isEmpty();
    }

    @Test
    void aTargetBringsWhatItNeedsAndTouchesNothingElse() {
        given(Project.CHAT + "  old: {type: StoreSecret, store: store, name: OLD, value: '${env.OPENAI_API_KEY}'}\n");
        project.environment.remove("OPENAI_API_KEY");
        project.set("GROQ_API_KEY", OTHER_KEY).declare(gatewayWith("cacheTtl: 1m") + "    comment: billing\n" + GROQ);

        project.plan("--target", "grok").fails("Did you mean 'groq'?");
        project.plan("--target", "groq", "--out", "p").succeeds();

        assertThat(project.apply("--plan", "p").succeeds().changes()).containsExactly("update gateway", "create groq");
        assertThat(cloudflare.secrets()).containsKeys("OLD", KEY_SECRET);
        project.assertSettled("--target", "groq", "--target", "store");
    }

    @Test
    void aRemovedResourceGoesWithNoFlagAndNoValue() {
        String head = "strict: true\nstages: {dev: {protect: true}}\n";
        given(head + Project.CHAT);
        project.declare(head + GATEWAY_ONLY).apply().fails("protected", "removed: true");

        project.declare(head + GATEWAY_ONLY
                + "  openai: {type: AiGatewayProviderKey, gateway: gateway, provider: openai, removed: true}\n"
                + "outputs: {URL: '${resources.openai.url}'}\n");

        assertThat(project.apply().succeeds().changes()).containsExactly("delete openai");
        project.assertSettled();
        project.destroy().fails("protected");
    }

    @Test
    void nothingThatStaysMayReferToWhatIsRemoved() {
        project.declare(gatewayWith("removed: true"));

        refused("'openai' refers to 'gateway', which is removed");
    }
}
