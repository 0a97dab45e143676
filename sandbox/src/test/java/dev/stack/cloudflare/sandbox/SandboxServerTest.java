package dev.stack.cloudflare.sandbox;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.core.value.Json;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class SandboxServerTest {
    private final HttpClient client =
            HttpClient.newBuilder().proxy(HttpClient.Builder.NO_PROXY).build();

    @Test
    void servesTheApiAndCountsItsRequests() throws Exception {
        try (SandboxServer server = SandboxServer.start(new Driver().sandbox, 0, Duration.ZERO)) {
            String stores = server.rootUrl() + Driver.ACCOUNT + Driver.STORES;
            String stats = server.rootUrl() + "/sandbox/stats";
            send("POST", stores, "{\"name\":\"main\"}");

            assertThat(send("GET", stores + "?per_page=5", "")
                            .at("/result/0/name")
                            .asText())
                    .isEqualTo("main");
            assertThat(send("GET", stats, "").path("requests").asInt()).isEqualTo(2);
            assertThat(send("GET", stats, "").path("writes").asInt()).isEqualTo(1);
            assertThat(send("DELETE", stats, "")).isEqualTo(Driver.json("{'requests':0,'writes':0,'peakPerSecond':0}"));
        }
    }

    @Test
    void thePeakIsTakenOverAnyOneSecond() {
        RequestStats stats = new RequestStats();
        List.of(0L, 900L, 1100L, 1200L, 5000L).forEach(millis -> stats.count(false, millis * 1_000_000));
        assertThat(stats.toJson().path("peakPerSecond").asInt()).isEqualTo(3);
    }

    private JsonNode send(String method, String url, String body) throws IOException, InterruptedException {
        HttpRequest request = HttpRequest.newBuilder(URI.create(url))
                .method(method, HttpRequest.BodyPublishers.ofString(body))
                .header("Authorization", "Bearer " + Sandbox.TOKEN)
                .header("Content-Type", "application/json")
                .build();
        return Json.parse(client.send(request, HttpResponse.BodyHandlers.ofString())
                        .body())
                .orElseThrow();
    }
}
