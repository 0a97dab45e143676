package dev.stack.cli.views;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.cli.fixtures.FakeCloudflare;
import dev.stack.cli.fixtures.FakeTime;
import dev.stack.cli.fixtures.OnChat;
import dev.stack.cli.fixtures.Project;
import dev.stack.core.value.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The audit trail of {@code --events}. */
class EventsTest extends OnChat {
    private static final String TRAIL = "events.jsonl";

    @Test
    void applyAndDestroyAppendALineForEachChangeAndNoKey() throws IOException {
        project.apply("--events", TRAIL).succeeds();
        project.apply("--events", TRAIL).succeeds();
        project.set("OPENAI_API_KEY", "sk-second-0b1c2d3e")
                .apply("--events", TRAIL)
                .succeeds();
        project.destroy("--events", TRAIL).succeeds();

        assertThat(outcomes())
                .containsExactly(
                        "create store done",
                        "create gateway done",
                        "create openai done",
                        "rotate openai done",
                        "delete openai done",
                        "delete gateway done");
        assertThat(events()).allSatisfy(event -> {
            assertThat(Json.text(event, "stack") + "/" + Json.text(event, "stage"))
                    .isEqualTo("chat/dev");
            assertThat(Instant.parse(Json.text(event, "time"))).isBetween(new FakeTime().now(), cloudflare.time.now());
        });
        assertThat(project.folder.resolve(TRAIL)).content().doesNotContain(Project.OPENAI_KEY, "sk-second");
    }

    @Test
    void failedAndSkippedChangesAreRecordedWithoutAnEchoedKey() throws IOException {
        cloudflare.intercept((request, sandbox) -> FakeCloudflare.line(request).equals("POST /ai-gateway/gateways")
                ? FakeCloudflare.error(400, 7001, "No room for " + Project.OPENAI_KEY)
                        .build()
                : sandbox.get());

        project.apply("--events", TRAIL).fails();

        assertThat(outcomes()).containsExactly("create store done", "create gateway failed", "create openai skipped");
        assertThat(Json.text(events().get(1), "detail")).contains("No room for").doesNotContain(Project.OPENAI_KEY);
    }

    @Test
    void aLineIsOnDiskBeforeTheNextChangeEnds() {
        AtomicLong sizeMeanwhile = new AtomicLong();
        cloudflare.watch((request, sandbox) -> {
            if (FakeCloudflare.line(request).matches("POST .*provider_configs")) {
                sizeMeanwhile.set(project.folder.resolve(TRAIL).toFile().length());
            }
            return sandbox.get();
        });

        project.apply("--events", TRAIL).succeeds();

        assertThat(sizeMeanwhile).hasPositiveValue();
    }

    @ParameterizedTest
    @CsvSource({"no/such/folder.jsonl, cannot append to", "., cannot append to", "stack.yaml, does not hold JSON lines"
    })
    void aFileThatCannotTakeTheTrailStopsTheApplyBeforeAnyWrite(String file, String error) {
        project.apply("--events", file).fails(error);

        assertThat(cloudflare.takeWrites()).isEmpty();
        assertThat(project.folder.resolve("stack.yaml")).hasContent(Project.CHAT);
    }

    @Test
    void aLineThatWasCutOffDoesNotSpoilTheNext() throws IOException {
        project.write(TRAIL, "{\"formatVersion\":1,\"ti")
                .apply("--events", TRAIL)
                .succeeds();

        List<String> lines = Files.readAllLines(project.folder.resolve(TRAIL));
        assertThat(lines).hasSize(4).startsWith("{\"formatVersion\":1,\"ti");
        assertThat(Json.parse(lines.get(1))).isPresent();
    }

    private List<JsonNode> events() throws IOException {
        return Files.readAllLines(project.folder.resolve(TRAIL)).stream()
                .map(line -> Json.parse(line).orElseThrow())
                .toList();
    }

    private List<String> outcomes() throws IOException {
        return events().stream()
                .map(event -> Json.text(event, "action") + " " + Json.text(event, "resource") + " "
                        + Json.text(event, "outcome"))
                .toList();
    }
}
