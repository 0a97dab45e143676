package dev.stack.cloudflare.sandbox;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import org.junit.jupiter.api.Test;

/** The sandbox's audit log. */
class AuditLogApiTest {
    private static final String LOG = "/logs/audit?since=2020-01-01&before=2040-01-01T00:00:00Z";

    private final Driver api = new Driver();

    @Test
    void listsSuccessfulWritesNewestFirstInPages() {
        api.gateway();
        api.post(Driver.GATEWAYS, "{}");
        api.get(Driver.GATEWAY);
        api.as(Sandbox.DASHBOARD_TOKEN, "DELETE", Driver.GATEWAY, "");

        JsonNode first = api.get(LOG + "&limit=1").body();
        JsonNode second = api.get(LOG + "&limit=1&cursor="
                        + first.at("/result_info/cursor").asText())
                .body();

        assertThat(first.at("/result/0/raw/uri").asText())
                .isEqualTo("/accounts/" + Sandbox.ACCOUNT_ID + Driver.GATEWAY);
        assertThat(first.at("/result/0/actor"))
                .isEqualTo(Driver.json("{'context':'dash','email':'someone@example.com'}"));
        assertThat(second.at("/result/0/raw/method").asText()).isEqualTo("POST");
        assertThat(second.at("/result/0/resource/id").asText()).isEqualTo("chat");
        assertThat(second.at("/result/0/actor/context").asText()).isEqualTo("api_token");
    }

    @Test
    void needsAPeriodAndKeepsToIt() {
        api.gateway();

        assertThat(api.get("/logs/audit?since=2020-01-01").status()).isEqualTo(400);
        assertThat(api.get("/logs/audit?since=2020-01-01&before=2020-01-02").result())
                .isEmpty();
    }

    @Test
    void holdsNoValueAndNoToken() {
        api.secret("plain", "hush-value");
        String token = api.post("/tokens", Driver.RUN_TOKEN).text("value");

        assertThat(api.get(LOG).response().body()).contains("plain").doesNotContain("hush-value", token, Sandbox.TOKEN);
    }

    @Test
    void dropsItsOldestEntries() {
        api.gateway();
        for (int i = 0; i < 305; i++) {
            api.putGateway("'zdr':true");
        }

        assertThat(api.get(LOG + "&limit=1000").result())
                .hasSize(300)
                .allMatch(entry -> entry.at("/raw/method").asText().equals("PUT"));
    }
}
