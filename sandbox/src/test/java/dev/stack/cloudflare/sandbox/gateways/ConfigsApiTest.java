package dev.stack.cloudflare.sandbox.gateways;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stack.cloudflare.sandbox.Driver;
import dev.stack.cloudflare.sandbox.Quirk;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConfigsApiTest {
    private static Driver withGateway(Quirk... quirks) {
        Driver api = new Driver(quirks);
        api.gateway();
        return api;
    }

    @Test
    void aSecretCannotBeBoundWhileItIsPending() {
        Driver api = withGateway();
        api.secret("chat_openai_default", "sk-1");
        assertThat(api.config("openai", "default").error())
                .startsWith("400 7001")
                .contains("was not found");

        api.settle();
        assertThat(api.config("openai", "default").text("default_config")).isEqualTo("1");
        assertThat(api.sandbox.serves("chat", "openai", "default", "sk-1")).isTrue();
        assertThat(api.sandbox.serves("chat", "openai", "default", "sk-2")).isFalse();
        assertThat(api.config("openai", "default").error()).contains("already exists");
    }

    @Test
    void aKeyStopsServingWithoutItsScopeOrItsStore() {
        Driver api = withGateway(Quirk.STORE_DETACHES_IN_USE);
        String secret =
                api.secrets() + "/" + api.key("openai", "default", "sk-1").text("secret_id");
        api.call("PATCH", secret, "{'scopes':['workers']}");
        assertThat(api.sandbox.serves("chat", "openai", "default")).isFalse();

        api.call("PATCH", secret, "{'scopes':['ai_gateway']}");
        assertThat(api.sandbox.serves("chat", "openai", "default")).isTrue();

        api.putGateway("");
        assertThat(api.sandbox.serves("chat", "openai", "default")).isFalse();
    }

    @Test
    void anInlineSecretIsStoredAndRotatedThroughItsConfig() {
        Driver api = withGateway();
        String id = api.post(
                        Driver.CONFIGS, "{'provider_slug':'groq','alias':'a','default_config':false,'secret':'one'}")
                .id();
        assertThat(api.sandbox.holds("chat_groq_a", "one")).isTrue();

        api.call("PUT", Driver.CONFIGS + "/" + id, "{'secret':'two'}");
        assertThat(api.sandbox.holds("chat_groq_a", "two")).isTrue();
        assertThat(api.call("PUT", Driver.CONFIGS + "/" + id, "{'secret':'x','rate_limit':1}")
                        .error())
                .startsWith("400 7001");
    }

    @Test
    void aMissingGatewayListsNothingButRefusesWrites() {
        Driver api = new Driver();
        assertThat(api.get(Driver.CONFIGS).result()).isEmpty();
        assertThat(api.config("openai", "default").error()).isEqualTo("404 7002 Not Found");
    }

    @ParameterizedTest
    @CsvSource({"NO_LAST_USED,false", "CONFIG_DELETE_KEEPS_SECRET,true", "CONFIG_DELETE_TAKES_SECRET,false"})
    void deletingAConfigTakesItsSecretOnlyUnderThatQuirk(Quirk quirk, boolean kept) {
        Driver api = withGateway(quirk);
        api.delete(Driver.CONFIGS + "/" + api.key("openai", "default", "sk-1").id());
        assertThat(api.sandbox.holds("chat_openai_default", "sk-1")).isEqualTo(kept);
    }

    @ParameterizedTest
    @CsvSource({
        "NO_LAST_USED,1 1",
        "SECOND_DEFAULT_REFUSED,1",
        "SECOND_DEFAULT_DEMOTES,0 1",
        "BOOLEAN_DEFAULT_CONFIG,true true"
    })
    void aSecondDefaultIsKeptRefusedOrPreferred(Quirk quirk, String flags) {
        Driver api = withGateway(quirk);
        api.key("openai", "a", "sk-1");
        api.key("openai", "b", "sk-2");
        assertThat(String.join(" ", api.get(Driver.CONFIGS).column("default_config")))
                .isEqualTo(flags);
    }

    @Test
    void aListCanLagAndBlankTheDefaultAlias() {
        Driver api = withGateway(Quirk.CONFIG_LIST_LAG, Quirk.DEFAULT_ALIAS_LISTS_EMPTY);
        api.key("openai", "default", "sk-1");
        assertThat(api.get(Driver.CONFIGS).result()).isEmpty();
        assertThat(api.get(Driver.CONFIGS).column("alias")).containsExactly("");
    }
}
