package dev.stack.cli.drift;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.cli.fixtures.OnMinted;
import dev.stack.cli.fixtures.Project;
import dev.stack.cli.fixtures.Result;
import dev.stack.cloudflare.sandbox.Sandbox;
import dev.stack.core.value.Json;
import java.time.Duration;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Runs {@code stack drift} as a nightly job would: with the read token, and nothing else. */
abstract class OnDrift extends OnMinted {
    static final String TOKEN = "  token: {type: AiGatewayToken, store: store, secretName: chat-token}\n";

    final Result drift(String... flags) {
        Project job = new Project(folder, cloudflare).set("CLOUDFLARE_API_TOKEN", Sandbox.READ_ONLY_TOKEN);
        job.environment.keySet().removeAll(List.of("OPENAI_API_KEY", "OPENAI_ADMIN_KEY", "OPENROUTER_MANAGEMENT_KEY"));
        return job.run(Stream.concat(Stream.of("drift"), Stream.of(flags)).toArray(String[]::new));
    }

    /** Asserts each finding as {@code kind address}, the exit code that goes with them, and that nothing was written. */
    final JsonNode assertDrift(String... findings) {
        cloudflare.takeRequests();
        Result result = drift("--json");
        assertThat(result.json().path("drift"))
                .as(result.all())
                .extracting(each -> Json.text(each, "kind") + " " + Json.text(each, "address"))
                .containsExactly(findings);
        assertThat(result.code()).as(result.all()).isEqualTo(findings.length == 0 ? 0 : 2);
        assertThat(cloudflare.takeWrites()).isEmpty();
        return result.json().path("drift");
    }

    /** Runs the last command that the remedy quotes. */
    final void follow(JsonNode finding) {
        List<String> commands = Pattern.compile("'stack ([^']*)'")
                .matcher(Json.text(finding, "remedy"))
                .results()
                .map(found -> found.group(1))
                .toList();
        project.run((commands.get(commands.size() - 1) + " --yes").split(" ")).succeeds();
    }

    final void later() {
        cloudflare.time.sleep(Duration.ofHours(1));
    }

    final void pasteValue(String secret) {
        later();
        cloudflare.byHand("PATCH", cloudflare.secretPath(secret), "{\"value\": \"pasted-by-hand\"}");
    }

    final void edit(String member, String value) {
        cloudflare.sandbox.editGateway("chat-dev", gateway -> gateway.set(member, json(value)));
    }
}
