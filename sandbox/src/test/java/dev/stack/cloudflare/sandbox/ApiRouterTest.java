package dev.stack.cloudflare.sandbox;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ApiRouterTest {
    private final Driver api = new Driver();

    @Test
    void magicTokensLackTheirRights() {
        assertThat(api.as(Sandbox.READ_ONLY_TOKEN, "GET", Driver.STORES, "").status())
                .isEqualTo(200);
        assertThat(api.as(Sandbox.READ_ONLY_TOKEN, "POST", Driver.STORES, "{}").error())
                .startsWith("403 10000");
        assertThat(api.as(Sandbox.INVALID_TOKEN, "GET", Driver.STORES, "").error())
                .startsWith("403 10000");
        assertThat(api.as(Sandbox.NO_TOKEN_ADMIN_TOKEN, "GET", "/tokens", "").error())
                .startsWith("403 10000");
    }

    @Test
    void anAccountTokenVerifiesOnlyAtTheAccount() {
        Map<String, String> headers = Map.of("Authorization", "Bearer " + Sandbox.ACCOUNT_TOKEN);
        assertThat(api.send("GET", "/client/v4/user/tokens/verify", headers, "").error())
                .startsWith("401 1000");
        assertThat(api.as(Sandbox.ACCOUNT_TOKEN, "GET", "/tokens/verify", "").text("status"))
                .isEqualTo("active");
    }

    @Test
    void malformedRequestsGetTheirOwnCodes() {
        String stores = Driver.ACCOUNT + Driver.STORES;
        Map<String, String> key = Map.of("X-Auth-Key", "k", "X-Auth-Email", "a@example.test");
        assertThat(api.send("GET", stores, Map.of(), "").error()).startsWith("400 9106");
        assertThat(api.send("GET", stores, Map.of("Authorization", "t"), "").error())
                .startsWith("400 6003");
        assertThat(api.send("GET", "/client/v4/accounts/me" + Driver.STORES, key, "")
                        .error())
                .startsWith("404 7003");
        assertThat(api.send("POST", Driver.ACCOUNT + Driver.GATEWAYS, key, "{'id':'a'}")
                        .error())
                .contains("Content-Type");
        assertThat(api.get(Driver.STORES + "//secrets").error()).startsWith("400 1000");
        assertThat(api.get(Driver.STORES + "?search=%zz").status()).isEqualTo(400);
    }

    @Test
    void passingTheRequestLimitBlocksForFiveMinutes() {
        Driver limited = new Driver(SandboxOptions.defaults().withRequestLimit(1));
        assertThat(limited.get(Driver.STORES).response().headers())
                .containsEntry("Ratelimit", "\"default\";r=0;t=300")
                .containsEntry("Date", "Tue, 01 Dec 2026 09:00:00 GMT");
        limited.time.sleep(Duration.ofMinutes(4));
        assertThat(limited.get(Driver.STORES).error()).startsWith("429 971");

        limited.time.sleep(Duration.ofMinutes(4));
        assertThat(limited.get(Driver.STORES).response().headers()).containsEntry("Retry-After", "60");
        limited.time.sleep(Duration.ofMinutes(1));
        assertThat(limited.get(Driver.STORES).status()).isEqualTo(200);
    }

    @Test
    void requestsAndResponsesPrintNoHeadersOrBodies() {
        assertThat(new SandboxRequest("GET", "/a?key=sk", Map.of("x", "sk"), "sk"))
                .hasToString("GET /a");
        assertThat(new SandboxResponse(200, Map.of("x", "sk"), "sk")).hasToString("HTTP 200");
    }
}
