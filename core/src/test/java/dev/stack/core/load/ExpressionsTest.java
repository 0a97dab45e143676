package dev.stack.core.load;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stack.core.resource.Output;
import dev.stack.core.resource.Stack;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExpressionsTest extends LoaderFixture {
    private static final String VARS = """
            vars:
              zip: 0123
              team: {name: core, lead: "${var.team.name}-lead"}
              escaped: $${stage}
              list: [a]
              nothing:
              ping: ${var.pong}
              pong: x${var.ping}
            """;

    @BeforeEach
    void setVariables() {
        environment.putAll(Map.of("REGION", "eu", "BLANK", " ", "TRICKY", "${stage} $${x} *a #b: [c"));
        write("notes/a.txt", "\uFEFF${stage}\r\n");
        write("empty.txt", "\n");
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '`', textBlock = """
            ${stack}-${stage}            => shop-dev
            ${ stage }                   => dev
            ${var.zip}                   => 0123
            ${var.team.lead}             => core-lead
            a${env.REGION}b              => aeub
            ${env.REGION:-us}            => eu
            ${env.UNSET:-us}             => us
            ${env.BLANK:-us}             => us
            ${env.UNSET:-http://a:-b}    => http://a:-b
            ${var.zip:-1}                => 0123
            ${var.none:-a.b:-c}          => a.b:-c
            ${var.nothing:-a}            => a
            ${var.team.size:-3}          => 3
            ${var.zip.code:-3}           => 3
            x${var.none:-}               => x
            x${var.none:-null}           => xnull
            x${env.UNSET:-}              => x
            $${stage}                    => ${stage}
            $${a} ${stage} $${           => ${a} dev ${
            $5 $stage $$ {x}             => $5 $stage $$ {x}
            ${var.escaped}               => ${stage}
            ${env.TRICKY}                => ${stage} $${x} *a #b: [c
            ${file:notes/a.txt}          => ${stage}
            """)
    void anExpressionIsFilledInOnceAndNeverParsedAgain(String written, String expected) {
        assertThat(text(widget("text: " + written) + VARS)).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '`', textBlock = """
            ${env.UNSET}           => the environment variable UNSET is not set => --env-file
            ${env.BLANK}           => the environment variable BLANK is blank   => In CI, a secret is blank
            ${env.REGION:us}       => names no environment variable             => ${env.NAME:-default}
            ${env.}                => names no environment variable             => ${env.NAME}
            ${file:}               => names no file                             => ${file:path}
            ${file:gone.txt}       => cannot read gone.txt: no such file        => Check the path
            ${file:empty.txt}      => empty.txt is empty                        => Put the value in it
            ${var.zpi}             => ${var.zpi} is not defined                 => Did you mean 'zip'?
            ${var.other}           => ${var.other} is not defined               => Declare it under 'vars'
            ${var.team.nmae}       => ${var.team.nmae} is not defined           => Did you mean 'name'?
            ${var.zip.code}        => ${var.zip.code} is not defined            => Make it a map
            ${var.none:-[a]}       => a default is a single value, or []        => under 'vars'
            a${var.list}           => is a list, where text is needed           => a single value
            a${var.nothing}        => is empty, where text is needed            => a single value
            ${REGION}              => unknown expression '${REGION}'            => Did you mean '${env.REGION}'?
            ${vars.zip}            => unknown expression                        => Did you mean '${var.zip}'?
            ${env:REGION}          => unknown expression                        => Did you mean '${env.REGION}'?
            ${stge}                => unknown expression                        => Did you mean '${stage}'?
            ${upper(x)}            => unknown expression                        => Write $${ for a literal
            ${stage                => is not closed                             => $${
            ${var.${stage}}        => holds another                             => do not nest
            ${each.key}            => only in a resource that has forEach       => Add 'forEach
            ${resources.one.id}    => works in outputs only                     => write its name
            """)
    void aMistakeIsNamedWithItsPlaceAndRemedy(String written, String message, String remedy) {
        assertThat(error(widget("text: " + written) + VARS)).startsWith("5:11 ").contains(message, remedy);
    }

    @Test
    void everyUnsetVariableOfOneValueIsNamed() {
        assertThat(errors(widget("text: ${env.A}${env.B}"))).hasSize(2);
    }

    @Test
    void aCycleOfVariablesIsRefusedWhereItIsWritten() {
        assertThat(error(widget("text: ${var.ping}") + VARS)).startsWith("12:9 cyclic reference");
    }

    @Test
    void aMapThatContainsItselfIsRefused() {
        assertThat(error(widget("free: ${var.loop}") + "vars: {loop: {next: '${var.loop}'}}"))
                .contains("cyclic reference");
    }

    @Test
    void aFileIsRelativeToTheStackFile() {
        write("deploy/note.txt", "beside");
        Stack stack = loader(write("deploy/stack.yaml", widget("text: ${file:note.txt}")))
                .load(stage);

        assertThat(stack.resources().get(0).values().text(Widget.TEXT)).isEqualTo("beside");
    }

    @Test
    void anOutputMixesTextExpressionsAndAttributes() {
        Output output = load(WIDGET + "outputs:\n  A: $${x} ${stage}/${resources.one.id}/${env.TRICKY:-}")
                .outputs()
                .get(0);

        assertThat(output.evaluate(attribute -> Optional.of(attribute.resource().id())))
                .contains("${x} dev/one/" + environment.get("TRICKY"));
    }
}
