package dev.stack.cloudflare.sandbox.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.stack.cloudflare.sandbox.Driver;
import dev.stack.cloudflare.sandbox.SandboxDataException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FileStorageTest {
    @TempDir
    private Path folder;

    @Test
    void readsCreateNoFiles() {
        assertThat(new Driver(folder.resolve("data")).get(Driver.STORES).result())
                .isEmpty();
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void aReopenedSandboxKnowsItsKeysThoughTheFileHoldsNone() throws IOException {
        Driver api = new Driver(folder);
        api.gateway();
        api.key("openai", "default", "private-key");
        api.putGateway(("'store_id':'%s','stripe':{'authorization':'private-stripe','usage_events':[]},"
                        + "'otel':[{'url':'https://otel.test','authorization':'private-otel','headers':{'k':'private-header'}}]")
                .formatted(api.store()));
        api.post(
                        "/ai-gateway/custom-providers",
                        "{'name':'A','slug':'a','base_url':'https://a.test','headers':'{\\'k\\':\\'private-custom\\'}'}")
                .result();
        String token = api.post("/tokens", Driver.RUN_TOKEN).text("value");

        assertThat(Files.readString(folder.resolve("sandbox.json"))).doesNotContain("private", token);
        assertThat(folder.resolve(".gitignore")).hasContent("*");
        assertThat(api.get(Driver.GATEWAY).response().body()).contains("private-stripe");
        Driver reopened = new Driver(folder);
        assertThat(reopened.sandbox.serves("chat", "openai", "default", "private-key"))
                .isTrue();
        assertThat(reopened.get(Driver.GATEWAY)
                        .result()
                        .at("/stripe/authorization")
                        .asText())
                .isEqualTo("********");
    }

    @Test
    void sandboxesThatShareAFolderLoseNoWrites() {
        List<Driver> drivers = List.of(new Driver(folder), new Driver(folder));
        drivers.get(0).store();
        IntStream.range(0, 40)
                .mapToObj(
                        i -> CompletableFuture.runAsync(() -> drivers.get(i % 2).secret("s" + i, "1")))
                .toList()
                .forEach(CompletableFuture::join);
        assertThat(drivers)
                .allSatisfy(api ->
                        assertThat(api.sandbox.snapshot().path("secrets")).hasSize(40));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {"formatVersion":2}               | Upgrade stack
            {"formatVersion":1,"account":{}}  | is damaged
            {"formatVer                       | is damaged
            """)
    void aFileThatCannotBeUnderstoodIsLeftAlone(String content, String remedy) throws IOException {
        Driver running = new Driver(folder);
        Path file = Files.writeString(folder.resolve("sandbox.json"), content);

        assertThatThrownBy(() -> new Driver(folder))
                .isInstanceOf(SandboxDataException.class)
                .hasMessageContainingAll(file.toString(), remedy);
        assertThatThrownBy(() -> running.post(Driver.STORES, "{'name':'a'}")).isInstanceOf(SandboxDataException.class);
        assertThat(file).hasContent(content);
    }

    @Test
    void dataOfFormatVersionOneStillOpens() throws IOException {
        try (InputStream fixture = FileStorageTest.class.getResourceAsStream("version-1.json")) {
            Files.copy(fixture, folder.resolve("sandbox.json"));
        }
        Driver api = new Driver(folder);
        assertThat(api.sandbox.serves("chat", "openai", "default", "sk-1")).isTrue();
        assertThat(api.sandbox.holdsLiveToken("run")).isTrue();
        assertThat(api.sandbox.admits("chat", "openai", "gpt")).isFalse();
        assertThat(api.get(Driver.GATEWAY + "/routes")
                        .body()
                        .at("/data/routes/0/version/active")
                        .asBoolean())
                .isTrue();
        assertThat(api.get(Driver.GATEWAY + "/logs").column("byok")).containsExactly("default");
        assertThat(api.get("/ai-gateway/custom-providers").column("slug")).containsExactly("own");
    }
}
