package dev.stack.core.load;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stack.core.resource.Resource;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.NullSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code optional: true} withholds a value whose variable is unset, and excuses nothing else. */
class OptionalValueTest extends LoaderFixture {
    private static final String OPTIONAL = widget("optional: true", "secret: ${env.KEY}");

    @ParameterizedTest
    @NullSource
    @ValueSource(strings = {"", " \n"})
    void anUnsetOrBlankVariableWithholdsTheValue(String value) {
        if (value != null) {
            environment.put("KEY", value);
        }

        Resource resource = load(OPTIONAL).resources().get(0);

        assertThat(resource.values().secret(Widget.SECRET).isKnown()).isFalse();
        assertThat(resource.values().flag(CommonProperties.OPTIONAL)).isTrue();
        assertThat(resource.unsetVariables()).containsExactly("KEY");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            secret: ${env.KEY:-}             | KEY
            pem: ${env.SET}:${env.KEY}       | KEY
            secret: ${var.indirect}          | KEY
            secret: ${var.given}             | --var given
            """)
    void theVariableIsFoundHoweverTheValueIsWritten(String value, String unset) {
        environment.put("SET", "user");
        assignments.add("given=");

        assertThat(load(widget("optional: true", value) + "vars:\n  given: x\n  indirect: ${env.KEY}\n")
                        .resources()
                        .get(0)
                        .unsetVariables())
                .containsExactly(unset);
    }

    @Test
    void eachInstanceDecidesForItself() {
        environment.put("A", "key-of-a");
        String file = widget("forEach: ${var.all}", "optional: ${each.value.optional}", "secret: ${each.value.key}")
                + "vars:\n  all:\n    a: {optional: true, key: '${env.A}'}\n    b: {optional: true, key: '${env.B}'}\n";

        assertThat(load(file).resources()).map(Resource::unsetVariables).containsExactly(List.of(), List.of("B"));
        assertThat(values(file).secret(Widget.SECRET).reveal()).isEqualTo("key-of-a");
        assertThat(error(file.replace("b: {optional: true", "b: {optional: false")))
                .contains("B is not set");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            secret: ${env.QUOTED}              | has quotes around it
            secret: ${file:absent}             | absent
            secret: ${env.KEY}${file:absent}   | absent
            secret: " "                        | is blank
            text: ${env.KEY}                   | KEY is not set
            """)
    void anyOtherMistakeIsStillAnError(String line, String message) {
        environment.put("QUOTED", "'sk-1'");

        assertThat(errors(widget("optional: true", line))).anyMatch(error -> error.contains(message));
    }

    @Test
    void aMistakeInTheFlagIsReportedOnce() {
        assertThat(error(OPTIONAL.replace("true", "maybe"))).contains("optional");
    }

    @Test
    void aRunWithoutSecretsDoesNotLookAtTheVariable() {
        assertThat(loader(OPTIONAL).loadWithoutSecrets(stage).resources().get(0).unsetVariables())
                .isEmpty();
    }
}
