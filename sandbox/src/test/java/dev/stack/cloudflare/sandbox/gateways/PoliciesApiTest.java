package dev.stack.cloudflare.sandbox.gateways;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stack.cloudflare.sandbox.Driver;
import dev.stack.cloudflare.sandbox.Quirk;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PoliciesApiTest {
    private static final String POLICIES = Driver.GATEWAY + "/policies";
    private static final String COMMITTED = POLICIES + "?commit=true";
    private static final String ALLOW = "{'type':'no-limit'}";

    static String policy(String resource, String action) {
        return "{'name':'p','actor':'all','resource':%s,'condition':'true','action':%s}".formatted(resource, action);
    }

    @Test
    void underTheGuideAPolicyIsADraftUntilCommitted() {
        Driver api = new Driver();
        api.gateway();
        api.post(POLICIES, policy("{'provider':'groq'}", ALLOW));
        assertThat(api.get(POLICIES).result()).isEmpty();
        assertThat(api.get(POLICIES + "?includeStaging=true").column("staging")).containsExactly("true");
        assertThat(api.sandbox.admits("chat", "openai", "gpt")).isTrue();

        api.post(POLICIES + "/commit", "{}");
        assertThat(api.sandbox.admits("chat", "openai", "gpt")).isFalse();
        assertThat(api.sandbox.admits("chat", "groq", "llama")).isTrue();
    }

    @Test
    void underTheReferenceAPolicyHoldsAtOnceAndIsPatched() {
        Driver api = new Driver(Quirk.POLICY_REFERENCE_CONTRACT, Quirk.POLICY_NAMES_UNIQUE);
        api.gateway();
        String id = api.post(POLICIES, policy("'*'", "{'type':'block'}")).id();
        assertThat(api.sandbox.admits("chat", "openai", "gpt")).isFalse();
        assertThat(api.post(POLICIES, policy("'*'", ALLOW)).error()).contains("already exists");

        api.call("PATCH", POLICIES + "/" + id, "{'action':" + ALLOW + "}");
        assertThat(api.sandbox.admits("chat", "openai", "gpt")).isTrue();
        assertThat(api.delete(POLICIES + "/" + id).id()).isEqualTo(id);
    }

    @Test
    void aBlockWinsAndItsWildcardStopsAtASlash() {
        Driver api = new Driver();
        api.gateway();
        api.post(COMMITTED, policy("'*'", ALLOW));
        api.post(COMMITTED, policy("{'model':['gpt-*']}", "{'type':'block','except':true}"));
        assertThat(api.sandbox.admits("chat", "openai", "gpt-5")).isTrue();
        assertThat(api.sandbox.admits("chat", "openai", "gpt-5/x")).isFalse();
        assertThat(api.sandbox.admits("chat", "openai", "o3")).isFalse();
    }

    @Test
    void anIncompleteBudgetIsRefused() {
        Driver api = new Driver();
        api.gateway();
        assertThat(api.post(COMMITTED, policy("'*'", "{'type':'limit','amount':5,'period':'daily'}"))
                        .error())
                .isEqualTo("400 7001 Required");
    }

    @ParameterizedTest
    @ValueSource(strings = {" ", "a ==", "a = 'b'", "(a", "a == 'b", "a[0)"})
    void plainlyBrokenConditionsAreCaught(String condition) {
        assertThat(new CelCondition(condition).isWellFormed()).isFalse();
    }

    @ParameterizedTest
    @CsvSource(
            quoteCharacter = '"',
            value = {
                "metadata.team == 'a',true",
                "metadata.team != 'a' || false,false",
                "has(metadata.team) && !has(metadata.x),true"
            })
    void simpleConditionsAreEvaluated(String condition, boolean expected) {
        assertThat(new CelCondition(condition).isWellFormed()).isTrue();
        assertThat(new CelCondition(condition).holds(Map.of("metadata", Map.of("team", "a"))))
                .contains(expected);
    }
}
