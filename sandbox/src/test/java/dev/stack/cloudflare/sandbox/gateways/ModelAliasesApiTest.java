package dev.stack.cloudflare.sandbox.gateways;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.cloudflare.sandbox.Driver;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ModelAliasesApiTest {
    private static final String ALIASES = Driver.GATEWAY + "/model_aliases";
    private static final String FAST =
            "{'name':'fast','models':[{'model':'openai/b'},{'model':'openai/a','providers':['openai']}]%s}";

    private final Driver api = new Driver();

    @BeforeEach
    void createTheGateway() {
        api.gateway();
    }

    @ParameterizedTest
    @ValueSource(strings = {"", ",'routing':null", ",'routing':{}"})
    void aPutReplacesEverything(String noRouting) {
        String alias = ALIASES + "/"
                + api.post(ALIASES, FAST.formatted(",'routing':{'algorithm':'smart'}"))
                        .id();
        assertThat(api.get(alias).result().at("/routing/algorithm").asText()).isEqualTo("smart");

        JsonNode replaced = api.call("PUT", alias, FAST.formatted(noRouting)).result();

        assertThat(replaced.has("routing")).isFalse();
        assertThat(replaced.findValuesAsText("model")).containsExactly("openai/b", "openai/a");
        assertThat(api.delete(alias).text("name")).isEqualTo("fast");
        assertThat(api.get(alias).status()).isEqualTo(404);
    }

    @Test
    void aHundredAreListedByNameOnOnePageAndGoWithTheirGateway() {
        for (int n = 199; n >= 100; n--) {
            api.post(ALIASES, FAST.formatted("").replace("fast", "a" + n)).result();
        }

        assertThat(api.get(ALIASES).column("name")).hasSize(100).isSorted();
        assertThat(api.post(ALIASES, FAST.formatted("")).error()).contains("at most 100");
        api.delete(Driver.GATEWAY);
        api.gateway();
        assertThat(api.get(ALIASES).result()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "fast,fast,already exists",
        "fast,Fast,Must match",
        "fast,a--b,Must match",
        "openai/b,custom/b,Must match"
    })
    void aBadAliasIsRefused(String sound, String bad, String message) {
        api.post(ALIASES, FAST.formatted(""));

        assertThat(api.post(ALIASES, FAST.formatted("").replace(sound, bad)).error())
                .startsWith("400")
                .contains(message);
    }
}
