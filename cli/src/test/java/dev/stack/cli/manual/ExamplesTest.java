package dev.stack.cli.manual;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.cli.fixtures.Editor;
import dev.stack.cli.fixtures.FakeCloudflare;
import dev.stack.cli.fixtures.Project;
import dev.stack.cli.fixtures.Result;
import dev.stack.cloudflare.sandbox.Sandbox;
import dev.stack.cloudflare.sandbox.SandboxRequest;
import dev.stack.core.value.Json;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every example works as its header says. */
class ExamplesTest {
    private static final Path EXAMPLES = Path.of("..", "examples");

    @AutoClose
    private final FakeCloudflare cloudflare = new FakeCloudflare();

    private Project project;

    @BeforeEach
    void startWithoutKeys(@TempDir Path folder) {
        project = new Project(folder, cloudflare);
        project.environment.remove("OPENAI_API_KEY");
    }

    static List<String> examples() throws IOException {
        try (Stream<Path> folders = Files.list(EXAMPLES)) {
            return folders.filter(folder -> Files.exists(folder.resolve("sandbox.env")))
                    .map(folder -> folder.getFileName().toString())
                    .sorted()
                    .toList();
        }
    }

    @ParameterizedTest
    @MethodSource("examples")
    void theCommandsOfItsHeaderWorkAndLeaveNothingToDo(String example) throws IOException {
        String yaml = read(example, "stack.yaml");
        project.write("examples/" + example + "/stack.yaml", yaml);
        project.write("examples/worker/wrangler.jsonc", read("worker", "wrangler.jsonc"));
        project.environment.clear();
        project.set("CI", "true");
        List<String> commands = yaml.lines()
                .filter(line -> line.startsWith("#   stack "))
                .map(line -> line.substring("#   stack ".length()))
                .toList();

        commands.forEach(command ->
                assertThat(project.run(command.split(" ")).succeeds().err()).doesNotContain("warning"));

        String plan = commands.get(0).replace("apply", "plan").replace("--yes", "--format json");
        assertThat(project.run(plan.split(" ")).succeeds().changes()).isEmpty();
        assertThat(project.run("validate", "-f", "examples/" + example)
                        .succeeds()
                        .err())
                .isEmpty();
    }

    @ParameterizedTest
    @MethodSource("examples")
    void theReleasedCommandWithItsEnvFileStillWorks(String example) throws IOException {
        project.declare(read(example, "stack.yaml")).write("sandbox.env", read(example, "sandbox.env"));
        project.environment.clear();

        Result apply =
                project.apply("--env-file", "sandbox.env", "--stage", "prod", "--sandbox", "--accept", "shadowed");

        assertThat(apply.succeeds().err()).doesNotContain("made-up value", "warning");
    }

    @Test
    void everyStackFileAmongThemFitsTheSchema() throws IOException {
        try (Stream<Path> files = Files.walk(EXAMPLES)) {
            assertThat(files.filter(file -> file.endsWith("stack.yaml")))
                    .hasSizeGreaterThanOrEqualTo(4)
                    .allSatisfy(file -> assertThat(Editor.complaints(Files.readString(file)))
                            .isEmpty());
        }
    }

    @Test
    void eachCustomerGetsItsOwnKeyAndModelsAndNoLogs() throws IOException {
        apply("customers");

        assertThat(cloudflare.sandbox.serves(
                        "customers-dev-acme", "openai", "default", "made-up-acme-key-for-the-sandbox"))
                .isTrue();
        assertThat(cloudflare.sandbox.admits("customers-dev-acme", "openai", "gpt-5"))
                .isTrue();
        assertThat(cloudflare.sandbox.admits("customers-dev-globex", "openai", "gpt-5"))
                .isFalse();
        assertThat(cloudflare.sandbox.admits("customers-dev-globex", "openai", "gpt-5-mini"))
                .isTrue();
        assertThat(Json.compact(cloudflare.gateway("customers-dev-globex")))
                .contains("\"zdr\":false", "\"collect_logs\":false", "cus_madeUpGlobex");
    }

    @Test
    void anApplicationWithOnlyTheOutputsAndAGatewayTokenReachesBothVendors() throws IOException {
        apply("two-vendors");

        JsonNode outputs =
                project.run("outputs", "--format", "json").succeeds().json().path("outputs");

        assertThat(cloudflare.sandbox.holdsLiveToken(Json.text(outputs, "GATEWAY_TOKEN_SECRET_NAME")))
                .isTrue();
        for (String url : List.of(
                Json.text(outputs, "OPENAI_BASE_URL") + "/models",
                Json.text(outputs, "GEMINI_BASE_URL") + "/v1beta/models")) {
            SandboxRequest request = new SandboxRequest(
                    "GET", URI.create(url).getPath(), Map.of("cf-aig-authorization", "Bearer " + Sandbox.TOKEN), "");
            assertThat(cloudflare.sandbox.handle(request).status()).as(url).isEqualTo(200);
        }
    }

    private void apply(String example) throws IOException {
        project.declare(read(example, "stack.yaml")).write(".env", read(example, "sandbox.env"));
        project.apply("--env-file", ".env").succeeds();
        project.assertSettled("--env-file", ".env");
    }

    private static String read(String example, String file) throws IOException {
        return Files.readString(EXAMPLES.resolve(example).resolve(file));
    }
}
