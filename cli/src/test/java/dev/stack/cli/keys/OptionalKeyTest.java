package dev.stack.cli.keys;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stack.cli.fixtures.OnChat;
import dev.stack.cli.fixtures.Result;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.NullSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code optional: true}: a variable that is unset or blank creates nothing and deletes nothing. */
class OptionalKeyTest extends OnChat {
    private static final String SECRET =
            "  secret: {type: StoreSecret, store: store, name: S, value: '${env.OPENAI_API_KEY}', optional: true}\n";
    private static final String BOTH = "strict: true\n" + keyWith("optional: true") + SECRET;

    @ParameterizedTest
    @NullSource
    @ValueSource(strings = {"", " \n"})
    void whatDoesNotExistIsSkippedAndWhatIsStoredKeepsItsValue(String blank) {
        project.environment.compute("OPENAI_API_KEY", (name, value) -> blank);
        Result first = project.declare(BOTH).apply().succeeds();
        assertThat(first.changes()).containsExactly("create store", "create gateway");
        assertThat(first.err())
                .contains("openai, secret: it is optional and OPENAI_API_KEY is not set, so it is skipped");
        project.assertSettled();

        project.run("drift").succeeds();
        assertThat(project.apply("--without-secrets").succeeds().changes()).isEmpty();

        assertThat(project.set("OPENAI_API_KEY", OTHER_KEY).apply().succeeds().changes())
                .containsExactlyInAnyOrder("create openai", "create secret");

        project.environment.compute("OPENAI_API_KEY", (name, value) -> blank);
        project.assertSettled();
        project.assertSettled("--rewrite-secrets");
        assertThat(serves(OTHER_KEY)).isTrue();
        assertThat(cloudflare.sandbox.holds("S", OTHER_KEY)).isTrue();
        project.destroy().succeeds();
        assertNothingIsLeft();
    }

    @ParameterizedTest
    @ValueSource(strings = {"rateLimit: 5", "enabled: false"})
    void aChangeThatMayLoseTheStoredValueNeedsTheVariable(String line) {
        given(keyWith("optional: true"));
        project.environment.remove("OPENAI_API_KEY");

        project.declare(keyWith("optional: true", line)).apply().fails("OPENAI_API_KEY, which is not set");

        assertThat(cloudflare.takeWrites()).isEmpty();
    }

    @Test
    void aSavedPlanThatCreatesAKeyIsNotAppliedWithoutIt() {
        project.declare(BOTH).run("plan", "--out", "dev.plan").succeeds();
        project.environment.remove("OPENAI_API_KEY");

        project.apply("--plan", "dev.plan").fails("OPENAI_API_KEY was set for the plan");

        assertThat(cloudflare.takeWrites()).isEmpty();
    }

    @Test
    void aSkippedKeyDoesNotHoldUpTheOtherOutputs() {
        project.environment.remove("OPENAI_API_KEY");
        given(BOTH + "outputs: {ID: '${resources.gateway.id}', URL: '${resources.openai.url}'}\n");

        assertThat(project.run("outputs").succeeds().out()).contains("chat-dev");
    }
}
