package dev.stack.cloudflare.sandbox.gateways;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stack.cloudflare.sandbox.Driver;
import dev.stack.cloudflare.sandbox.Sandbox;
import java.util.Map;
import org.junit.jupiter.api.Test;

class CustomProvidersApiTest {
    private static final String PROVIDERS = "/ai-gateway/custom-providers";
    private static final String OWN = "{'name':'Own','slug':'own','base_url':'https://own.test'}";

    private final Driver api = new Driver();

    @Test
    void aProviderServesOnceEnabledWithTheKeyOfItsBareSlug() {
        api.gateway();
        api.key("own", "default", "k");
        String id = api.post(PROVIDERS, OWN).id();
        String models = "/v1/" + Sandbox.ACCOUNT_ID + "/chat/custom-own/v1/models";
        Map<String, String> headers = Map.of("cf-aig-authorization", "Bearer t", "cf-aig-no-wholesale", "true");
        assertThat(api.send("GET", models, headers, "")
                        .body()
                        .path("internalCode")
                        .asInt())
                .isEqualTo(2008);

        assertThat(api.call("PATCH", PROVIDERS + "/" + id, "{'enable':true}").text("name"))
                .isEqualTo("Own");
        assertThat(api.send("GET", models, headers, "").status()).isEqualTo(200);
    }

    @Test
    void eachMistakeHasItsCode() {
        String provider = PROVIDERS + "/" + api.post(PROVIDERS, OWN).id();
        assertThat(api.post(PROVIDERS, OWN).error()).startsWith("409 1003");
        assertThat(api.post(PROVIDERS, OWN.replace("https", "http")).error()).startsWith("400 1002");
        assertThat(api.call("PATCH", provider, "{'headers':'********'}").error())
                .startsWith("400 7001");
        assertThat(api.get(PROVIDERS + "/own").error()).startsWith("400 7001");
        api.delete(provider);
        assertThat(api.get(provider).error()).startsWith("404 1004");
    }
}
