package dev.stack.cli.input;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stack.cli.fixtures.OnChat;
import dev.stack.cli.fixtures.Result;
import dev.stack.cli.fixtures.Shell;
import dev.stack.core.value.Json;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A policy's condition is checked as CEL, before any request. */
class ConditionsTest extends OnChat {

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '`', textBlock = """
            metadata.plan = 'pro'          ; at character 15
            metadata.plan == 'pro' and x   ; at character 24
            metadata.plan == 'pro          ; unterminated string
            metadata.plan in ['a', 'b'     ; at character 27
            metadata.plan ==               ; at character 17
            has(plan)                      ; has()
            """)
    void oneThatDoesNotParseIsReportedAtItsPosition(String condition, String detail) {
        project.declare(withCondition(condition));

        project.run("validate").fails("the condition of the policy 'p' does not parse", detail, "stack.yaml:12:20");
        refused("does not parse");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "metadata.plan in ['a', 'b'] && metadata.mail.endsWith('@a.test')",
                "cf.user.groups.exists(group, group.startsWith('dev'))",
                "metadata.note == '(' || size(metadata) > 1 // a comment, isn't it",
                "metadata.?plan.orValue('free') == 'pro'"
            })
    void oneThatParsesIsApplied(String condition) {
        given(withCondition(condition));

        assertThat(project.run("validate").err()).doesNotContain("which no request has");
        assertThat(cloudflare.list(GATEWAY + "/policies"))
                .extracting(policy -> Json.text(policy, "condition"))
                .containsExactly(condition);
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '`', textBlock = """
            model == 'openai/gpt-5'                         ; model
            metadata.plan == pro                            ; pro
            type(metadata.n) == int && request.size > 1     ; request
            cf.user.groups.exists(group, grop == 'dev')     ; grop
            """)
    void aVariableThatNoRequestHasDrawsAWarning(String condition, String name) {
        project.declare(withCondition(condition));

        assertThat(project.run("validate").succeeds().err())
                .contains("reads '" + name + "', which no request has")
                .containsOnlyOnce("which no request has");
    }

    @ParameterizedTest
    @CsvSource({"true,false", "has(metadata.id),true"})
    void onlyAConditionStartsTheLibrary(String condition, boolean started) {
        project.declare(withCondition("'" + condition + "'"));

        Result apply = new Shell(folder).applyLoggingClasses();

        assertThat(apply.succeeds().out().contains(" dev.cel.")).isEqualTo(started);
    }

    private static String withCondition(String condition) {
        return gatewayWith(
                "policies:", "  p:", "    actor: all", "    action: no-limit", "    condition: " + condition);
    }
}
