package dev.stack.core.load;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stack.core.resource.Values;
import dev.stack.core.value.Secret;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SecretsTest extends LoaderFixture {
    private static final String FROM_ENV = widget("secret: ${env.KEY}");

    /** Nothing about it looks like a key, so only its place can keep it out of a message. */
    private static final String PLAIN = "opensesame";

    @ParameterizedTest
    @ValueSource(strings = {"a-key\n", "a-key\r\n", "  a-key\t", "\u00A0a-key\u200B", "\uFEFFa-key"})
    void aKeyIsTrimmed(String pasted) {
        environment.put("KEY", pasted);

        assertThat(values(FROM_ENV).secret(Widget.SECRET).reveal()).isEqualTo("a-key");
    }

    @Test
    void anExactSecretKeepsEveryByte() {
        String pem = "-----BEGIN-----\r\nabc\r\n-----END-----\r\n";
        write("key.pem", pem);

        assertThat(values(widget("pem: ${file:key.pem}")).secret(Widget.PEM).reveal())
                .isEqualTo(pem);
    }

    @Test
    void theLimitCountsUtf8Bytes() {
        environment.put("KEY", "é".repeat(32));
        assertThat(values(FROM_ENV).secret(Widget.SECRET).reveal()).hasSize(32);

        environment.put("KEY", "é".repeat(33));
        assertThat(error(FROM_ENV)).contains("secret has 66 bytes, and the limit is 64", "variable KEY");
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '`', textBlock = """
            \u00A0             => is blank
            $OTHER_KEY         => is the name of a variable
            ${OTHER_KEY}       => is the name of a variable
            $(otherKey)        => is the name of a variable
            ${{ secrets.KEY }} => is the name of a variable
            "abc"              => has quotes around it
            “abc”              => has quotes around it
            """)
    void whatCannotBeAKeyIsRefusedNamingItsVariable(String value, String message) {
        environment.put("KEY", value);

        assertThat(error(FROM_ENV)).contains(message, "the environment variable KEY");
    }

    @Test
    void withoutSecretsAKeyIsWithheldWhetherItIsSetOrNot() {
        environment.put("KEY", PLAIN);
        Values values = loader(widget("secret: ${env.KEY}", "pem: ${file:gone.pem}"))
                .loadWithoutSecrets(stage)
                .resources()
                .get(0)
                .values();

        assertThat(values.secrets()).hasSize(2).noneMatch(Secret::isKnown);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "secret: ${env.KEY}¶text: a ${env.KEY}",
                "secret: ${env.KEY}¶count: ${env.KEY}",
                "secret: ${env.KEY}¶parent: ${env.KEY}",
                "secret: ${env.SHORT}¶count: ${env.SHORT}",
                "secret: ${env.KEY}¶text: ${env.COPY}",
                "secret: &key opensesame¶text: *key",
                "forEach: {a: '${env.KEY}'}¶secret: ${each.value}¶text: ${each.value}",
                "headers: {x-team: '${env.KEY}'}¶free: ['${env.KEY}']"
            })
    void whatFeedsASecretIsRefusedInAnOpenProperty(String lines) {
        environment.putAll(Map.of("KEY", PLAIN, "COPY", PLAIN, "SHORT", "sesame"));

        assertThat(error(widget(lines.split("¶"))))
                .contains("would show a secret")
                .doesNotContain("sesame");
    }

    @Test
    void whatFeedsASecretIsRefusedInAnOutputEvenWhereItIsNotSet() {
        String yaml = widget("secret: ${var.key}") + "vars: {key: '${env.KEY:-}'}\noutputs: {KEY: '${var.key}'}";

        assertThat(errors(() -> loader(yaml).loadWithoutSecrets(stage)))
                .singleElement()
                .asString()
                .contains("the output KEY would show a secret");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "scret: opensesame",
                "pem: a¶pem: opensesame",
                "pem: [opensesame]",
                "pem: !vault opensesame",
                "pem: ${var.x:-opensesame}${nope}",
                "pem: ${env.X:-opensesame}${nope}",
                "headers: opensesame",
                "secret: \"opensesame",
                "secret: opensesame: x",
                "secret:opensesame¶count: 1",
                "free: {secret:opensesame, a: ${stage}}",
                "# \u2028\u2028¶scret: opensesame¶pme: opensesame"
            })
    void anErrorNeverRepeatsALiteralSecret(String lines) {
        assertThat(errors(widget(lines.split("¶")))).isNotEmpty().noneMatch(error -> error.contains("sesame"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "pem: opensesame",
                "pem: ${var.word}",
                "pem: ${env.UNSET:-sk-opensesame}",
                "headers: {Authorization: Bearer opensesame}",
                "headers: {x-team: opensesame4f9a1c7e2b8d}"
            })
    void aLiteralSecretIsAWarningThatDoesNotRepeatIt(String line) {
        assertThat(warnings(widget(line) + "vars: {word: opensesame}"))
                .singleElement()
                .asString()
                .contains("literal secret")
                .doesNotContain("sesame");
    }

    @Test
    void aHarmlessHeaderIsNeitherMaskedNorRefusedElsewhere() {
        String yaml = widget(
                        "headers: {Accept: application/json, X-Tier: '${var.tier}'}",
                        "text: ${var.tier} application/json")
                + "vars: {tier: production}";

        assertThat(warnings(yaml)).isEmpty();
        assertThat(redactor.scrub(text(yaml))).isEqualTo("production application/json");
    }

    @Test
    void theStagesNameIsNeverMasked() {
        environment.put("KEY", "production");
        stage = "production";

        assertThat(redactor.scrubWhole(text(widget("pem: ${env.KEY}", "text: ${stack}-${stage}"))))
                .isEqualTo("shop-production");
    }

    @Test
    void theRedactorLearnsEachSecret() {
        environment.put("KEY", PLAIN + "\n");
        load(FROM_ENV);

        assertThat(redactor.scrubWhole("bad key " + PLAIN)).isEqualTo("bad key (sensitive)");
    }
}
