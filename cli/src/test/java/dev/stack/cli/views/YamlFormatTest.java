package dev.stack.cli.views;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import dev.stack.cli.Commands;
import dev.stack.cli.arguments.Format;
import dev.stack.cli.fixtures.FakeCloudflare;
import dev.stack.cli.fixtures.OnChat;
import dev.stack.cli.fixtures.Project;
import dev.stack.cli.fixtures.Result;
import dev.stack.cli.fixtures.Shell;
import dev.stack.cli.terminal.Console;
import dev.stack.cli.view.Printable;
import dev.stack.cloudflare.sandbox.Sandbox;
import dev.stack.core.value.Json;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code --format yaml} prints the document of {@code --format json}. */
class YamlFormatTest extends OnChat {
    private static final YAMLMapper YAML = new YAMLMapper();

    static Stream<String> commandsWithJson() {
        return Commands.MENU.commands().stream()
                .filter(usage ->
                        usage.flags().stream().anyMatch(flag -> flag.name().equals("--json")))
                .map(usage -> usage.name()
                        + switch (usage.name()) {
                            case "apply" -> " --yes";
                            case "destroy", "release" -> " --yes --stage other";
                            case "stages prune" -> " --match dev --dry-run";
                            case "call" -> " openai/gpt-5-mini Hello";
                            default -> "";
                        });
    }

    @ParameterizedTest
    @MethodSource("commandsWithJson")
    void everyCommandThatPrintsJsonPrintsTheSameAsYaml(String command) throws IOException {
        given(Project.CHAT + "outputs:\n  URL: ${resources.openai.url}\n");
        project.set("CF_AIG_TOKEN", Sandbox.TOKEN);

        Result json = project.run((command + " --format json").split(" "));
        Result yaml = project.run((command + " --format yaml").split(" "));

        assertThat(yaml.code()).isEqualTo(json.code());
        assertThat(yaml.out()).doesNotStartWith("{");
        assertThat(withoutIds(YAML.readTree(yaml.out()))).isEqualTo(withoutIds(json.json()));
    }

    @Test
    void aUsageErrorIsADocumentToo() throws IOException {
        Result result = project.run("plan", "--format=yaml", "--nonsense").fails();

        assertThat(YAML.readTree(result.out()).at("/errors/0/message").asText()).contains("--nonsense");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "no",
                "~",
                "1e3",
                "0x1F",
                "2026-01-01",
                "",
                " a ",
                "a: b # c",
                "<<",
                "##[error]x",
                "a::error::b",
                "two\nlines\n",
                "\u001b[31m",
                "\u202e\u0085\u2028\ufeff",
                "back\\slash \"quoted\"",
                "\u00e9\ud83d\ude00"
            })
    void oddTextReadsBackUnchangedAsANameAndAsAValue(String text) throws IOException {
        JsonNode document = Json.object().put(text, text).put("long", text + " word".repeat(60));

        String yaml = Printable.json(Console.serialized(document, Format.YAML));

        assertThat(YAML.readTree(yaml)).isEqualTo(document);
        assertThat(yaml).contains(" word".repeat(60)).doesNotContain("\u001b", "\u202e", "##[", "::error");
    }

    @Test
    void aTinyCostStaysANumberInBothVersionsOfYaml() {
        JsonNode costs =
                Json.parse("{\"a\":0.0000001,\"b\":0.00000015,\"c\":10}").orElseThrow();

        assertThat(Console.serialized(costs, Format.YAML)).isEqualTo("a: 1.0E-7\nb: 1.5E-7\nc: 10\n");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "q7Zx\tK9\\m\"W2'v: #Lp4",
                "q7Zx K9mW\n  2vLp 4hTe\n",
                "q7Zx \u00e9\u0085 K9mW 2vLp 4hTe 8uYc 1bNd 5sGa 3fJo 6rVi 0wXk 7tMz 9yQe 2cBh 4dUn 8gSl 1aPf 5jEo 3kRw"
            })
    void aSecretThatYamlWouldEscapeOrFoldIsScrubbed(String secret) {
        project.set("ODD", secret)
                .declare(Project.CHAT + "  odd: {type: StoreSecret, store: store, name: ODD, value: '${env.ODD}'}\n");
        onFirst(
                99,
                "POST .*/secrets",
                (request, sandbox) ->
                        FakeCloudflare.error(400, 7001, "refused " + secret).build());

        Result result = project.run("apply", "--yes", "--format", "yaml").fails();

        assertThat(result.out()).contains("refused", "(sensitive)").doesNotContain("q7Zx", "Lp");
    }

    @ParameterizedTest
    @CsvSource({"json,false", "yaml,true"})
    void onlyYamlLoadsTheLibrary(String format, boolean loaded) {
        Result apply = new Shell(folder).applyLoggingClasses("--format=" + format);

        for (String library : List.of(" com.fasterxml.jackson.dataformat.", " org.yaml.snakeyaml.emitter.")) {
            assertThat(apply.succeeds().out().contains(library)).isEqualTo(loaded);
        }
    }

    /** Two runs differ in ids, times and latencies. */
    private static String withoutIds(JsonNode document) {
        return Json.compact(document).replaceAll("[\\w.:-]*\\d[\\w.:-]*", "0");
    }
}
