package dev.stack.cloudflare.sandbox.gateways;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.cloudflare.sandbox.Driver;
import dev.stack.cloudflare.sandbox.Quirk;
import dev.stack.core.value.Json;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GatewaysApiTest {
    private final Driver api = new Driver();

    @Test
    void aNewGatewayGetsDefaultsAndFieldsOfTheServer() {
        Driver.Answer created = api.gateway();
        assertThat(created.text("authentication")).isEqualTo("true");
        assertThat(created.text("log_management")).isEqualTo("10000000");
        assertThat(created.text("is_default")).isEqualTo("false");
        assertThat(api.gateway().error()).startsWith("400 7001").contains("already exists");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "'authentication':false",
                "'cache_ttl':-1",
                "'cache_ttl':'60'",
                "'cache_ttl':1.5",
                "'zdr':null",
                "'retry_max_attempts':6",
                "'log_management':1",
                "'dlp':null",
                "'guardrails':{'prompt':{'X1':'FLAG'},'response':{}}",
                "'otel':[{'url':'https://otel.test'}]",
                "'stripe':{'authorization':'x'}",
                "'spend_limits':{'rules':[{'limitType':'cost','limit':0,'window':60}]}"
            })
    void aBadSettingIsRefusedAndChangesNothing(String setting) {
        api.gateway();
        JsonNode before = api.sandbox.snapshot();
        assertThat(api.putGateway(setting).error()).startsWith("400 7001");
        assertThat(api.sandbox.snapshot()).isEqualTo(before);
    }

    @Test
    void aRefusalSaysWhereTheFaultIs() {
        api.gateway();
        assertThat(api.putGateway("'otel':[{'headers':{}}]").body().at("/errors/0"))
                .isEqualTo(Driver.json("{'code':7001,'message':'Required','path':['body','otel',0,'url']}"));
    }

    @Test
    void aPutKeepsWhatItEchoesAndLosesWhatItOmits() {
        api.gateway();
        api.sandbox.editGateway("chat", gateway -> gateway.put("future", 7).put("authentication", false));
        JsonNode read = api.get(Driver.GATEWAY).result();
        assertThat(api.call("PUT", Driver.GATEWAY, Json.compact(read)).result()).isEqualTo(read);

        Driver.Answer replaced = api.putGateway("");
        assertThat(replaced.result().has("future")).isFalse();
        assertThat(replaced.text("store_id")).isEmpty();
    }

    @Test
    void aCreateMayDropTheStoreAndAPutMayMerge() {
        Driver odd = new Driver(Quirk.GATEWAY_CREATE_IGNORES_STORE, Quirk.GATEWAY_PUT_MERGES, Quirk.OFF_READS_AS_NULL);
        assertThat(odd.gateway().result().path("store_id").isNull()).isTrue();
        odd.putGateway("'zdr':true");
        assertThat(odd.putGateway("").text("zdr")).isEqualTo("true");
    }

    @Test
    void spendRulesAreCompletedByTheServer() {
        api.gateway();
        JsonNode rule = api.putGateway("'spend_limits':{'rules':[{'limitType':'cost','limit':0.5,'window':60}]}")
                .result()
                .at("/spend_limits/rules/0");
        assertThat(rule.path("enabled").asBoolean()).isTrue();
        assertThat(Json.text(rule, "id")).isNotEmpty();
    }

    @Test
    void maskedCredentialsAreStillHeld() {
        Driver odd = new Driver(Quirk.CREDENTIALS_MASKED);
        odd.gateway();
        assertThat(odd.putGateway("'stripe':{'authorization':'rk-1','usage_events':[]}")
                        .response()
                        .body())
                .doesNotContain("rk-1");
        assertThat(odd.sandbox.holdsCredential("rk-1")).isTrue();
    }

    @ParameterizedTest
    @CsvSource({"NO_LAST_USED,0,true", "GATEWAY_DELETE_KEEPS_CONFIGS,1,true", "GATEWAY_DELETE_TAKES_SECRETS,0,false"})
    void whatOutlivesAGatewayDependsOnTheQuirk(Quirk quirk, int configs, boolean secretKept) {
        Driver odd = new Driver(quirk);
        odd.gateway();
        odd.key("openai", "default", "sk-1");
        odd.delete(Driver.GATEWAY);
        odd.gateway();
        assertThat(odd.get(Driver.CONFIGS).result()).hasSize(configs);
        assertThat(odd.sandbox.holds("chat_openai_default", "sk-1")).isEqualTo(secretKept);
    }

    @Test
    void aNewGatewayChoosesAmongProviders() {
        Driver api = new Driver();

        assertThat(api.gateway().text("multiprovider_enabled")).isEqualTo("true");
        assertThat(api.putGateway("'multiprovider_enabled':false").text("multiprovider_enabled"))
                .isEqualTo("false");
    }

    @Test
    void aStoreThatIsInUseStaysAttached() {
        Driver api = new Driver();
        api.gateway();
        assertThat(api.putGateway("'otel':[{'url':'u','headers':{},'authorization':'NAME'}]")
                        .error())
                .contains("depend on the store");
        String config = api.key("openai", "default", "made-up").id();
        assertThat(api.putGateway("'store_id':null").error()).contains("depend on the store");

        api.delete(Driver.CONFIGS + "/" + config);

        assertThat(api.putGateway("'store_id':null").text("store_id")).isEmpty();
    }

    @Test
    void theFirstGatewayMayTakeAMinute() {
        Driver api = new Driver(Quirk.FIRST_GATEWAY_SLOW);
        assertThat(api.gateway().error()).startsWith("503 7015");
        api.time.sleep(Duration.ofSeconds(59));
        assertThat(api.gateway().status()).isEqualTo(503);
        api.settle();

        assertThat(api.gateway().id()).isEqualTo("chat");
    }
}
