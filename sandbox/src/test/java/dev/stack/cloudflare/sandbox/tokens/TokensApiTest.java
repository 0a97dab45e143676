package dev.stack.cloudflare.sandbox.tokens;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stack.cloudflare.sandbox.Driver;
import dev.stack.cloudflare.sandbox.Sandbox;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;

class TokensApiTest {

    private final Driver api = new Driver();

    @Test
    void theRunGroupIsFoundByName() {
        assertThat(api.get("/tokens/permission_groups?name=AI%20Gateway%20Run").column("id"))
                .containsExactly("644535f4ed854494a59cb289d634b257");
    }

    @Test
    void aTokenReadsGatewaysOnlyWithThatPermissionAndUntilItExpires() {
        String group = api.get("/tokens/permission_groups?name=AI%20Gateway%20Read")
                .column("id")
                .get(0);
        String expiry = api.time.now().plusSeconds(60).toString();
        String reader = api.post(
                        "/tokens",
                        Driver.RUN_TOKEN
                                .replace("644535f4ed854494a59cb289d634b257", group)
                                .replace("'name'", "'expires_on':'" + expiry + "','name'"))
                .text("value");
        String runner = api.post("/tokens", Driver.RUN_TOKEN).text("value");

        assertThat(api.as(reader, "GET", "/tokens/verify", "").text("expires_on"))
                .isEqualTo(expiry);
        assertThat(api.as(reader, "GET", Driver.GATEWAYS, "").status()).isEqualTo(200);
        assertThat(api.as(reader, "POST", Driver.GATEWAYS, "{}").status()).isEqualTo(403);
        assertThat(api.as(runner, "GET", Driver.GATEWAYS, "").status()).isEqualTo(403);
        api.time.sleep(Duration.ofMinutes(1));
        assertThat(api.as(reader, "GET", Driver.GATEWAYS, "").status()).isEqualTo(403);
    }

    @Test
    void aValueIsShownOnceAndEndsWhenItIsRolled() {
        Driver.Answer created = api.post("/tokens", Driver.RUN_TOKEN);
        api.secret("old", created.text("value"));
        assertThat(api.sandbox.holdsLiveToken("old")).isTrue();
        assertThat(api.get("/tokens").column("value")).containsExactly("");

        api.secret(
                "new",
                api.call("PUT", "/tokens/" + created.id() + "/value", "{}")
                        .result()
                        .asText());
        assertThat(api.sandbox.holdsLiveToken("old")).isFalse();
        assertThat(api.sandbox.holdsLiveToken("new")).isTrue();

        api.call("PUT", "/tokens/" + created.id(), Driver.RUN_TOKEN.replace("'name'", "'status':'disabled','name'"));
        assertThat(api.sandbox.holdsLiveToken("new")).isFalse();
    }

    @Test
    void anIssuedTokenRunsGatewaysUntilItIsDeletedAndManagesNothing() {
        api.gateway();
        Driver.Answer token = api.post("/tokens", Driver.RUN_TOKEN);
        String models = "/v1/" + Sandbox.ACCOUNT_ID + "/chat/openai/models";
        Map<String, String> headers = Map.of("cf-aig-authorization", "Bearer " + token.text("value"));
        assertThat(api.send("GET", models, headers, "").status()).isEqualTo(200);
        assertThat(api.as(token.text("value"), "GET", "/tokens/verify", "").id())
                .isEqualTo(token.id());
        assertThat(api.as(token.text("value"), "GET", Driver.STORES, "").status())
                .isEqualTo(403);

        api.delete("/tokens/" + token.id());
        assertThat(api.send("GET", models, headers, "").status()).isEqualTo(401);
        assertThat(api.delete("/tokens/" + token.id()).error()).startsWith("404 1003");
    }

    @Test
    void limitsAndUnknownGroupsAreEnforced() {
        assertThat(api.post("/tokens", Driver.RUN_TOKEN.replace("run", "x".repeat(121)))
                        .status())
                .isEqualTo(400);
        assertThat(api.post("/tokens", Driver.RUN_TOKEN.replace("6445", "0000")).error())
                .startsWith("400 1001");
        assertThat(api.get("/tokens?per_page=51").status()).isEqualTo(400);
    }
}
