package dev.stack.cli.keys;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cli.fixtures.OnToken;
import dev.stack.cli.fixtures.Project;
import dev.stack.cli.fixtures.Result;
import dev.stack.core.value.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import mockwebserver3.MockResponse;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A token that a command takes to the application. */
class DeliveredTokenTest extends OnToken {
    private static final String ALLOW = "--allow-commands";

    @ParameterizedTest
    @ValueSource(strings = {"text", "markdown", "json", "yaml"})
    void thePlanShowsTheCommandAndNeverRunsIt(String format) {
        project.declare(token(DELIVER));

        Result plan = project.run("plan", "--format", format).succeeds();

        assertThat(plan.out()).contains("deliver.sh");
        assertThat(plan.err()).contains(ALLOW);
        assertThat(folder.resolve("received")).doesNotExist();
    }

    @Test
    void onlyAnApplyThatWouldRunItNeedsTheFlag() {
        project.declare(token(DELIVER)).apply().fails(ALLOW);
        project.apply("--force").fails(ALLOW);
        project.apply("--without-secrets").fails(ALLOW);
        assertThat(cloudflare.takeWrites()).isEmpty();

        Result result = project.apply(ALLOW).succeeds();

        assertDelivered();
        assertThat(result.all()).contains("sh: stored (sensitive)").doesNotContain(read("received"));
        project.assertSettled();
        project.run("keys", "rotate", "token", "--yes").fails(ALLOW);
        project.destroy().succeeds();
        assertNothingIsLeft();
    }

    @Test
    void aSavedPlanNeitherAllowsCommandsNorRunsAnotherThanTheReviewedOne() {
        project.declare(token(DELIVER));
        assertThat(project.run("plan", "--out", "dev.plan").succeeds().err()).contains(ALLOW);
        project.apply("--plan", "dev.plan").fails(ALLOW);
        project.write("dev.plan", read("dev.plan").replaceFirst("(\"flags\" ?: ?\\[)", "$1\"allow-commands\""));
        assertThat(read("dev.plan")).contains("[\"allow-commands\"");
        project.apply("--plan", "dev.plan").fails();

        project.run("plan", "--out", "dev.plan").succeeds();
        project.declare(token("deliver: [sh, deliver.sh, elsewhere]"))
                .apply("--plan", "dev.plan", ALLOW)
                .fails();
        assertThat(cloudflare.takeWrites()).isEmpty();

        project.declare(token(DELIVER)).apply("--plan", "dev.plan", ALLOW).succeeds();
        assertDelivered();
    }

    @Test
    void itRunsInTheFilesFolderAndNoShellReadsItsWords() {
        project.write("infra/stack.yaml", token("deliver: [sh, ../deliver.sh, 'a b', '$HOME', '*', '; true', 007]"));

        project.apply("--file", "infra/stack.yaml", ALLOW).succeeds();

        assertThat(read("infra/arguments").lines()).containsExactly("a b", "$HOME", "*", "; true", "007");
    }

    @Test
    void aScriptBesideTheFileIsFoundEvenWithASpaceInItsName() {
        project.write("infra/stack.yaml", token("deliver: [./my script]"))
                .write("infra/my script", "#!/bin/sh\ncat > ../received\n");
        assertThat(folder.resolve("infra/my script").toFile().setExecutable(true))
                .isTrue();

        project.apply("--file", "infra/stack.yaml", ALLOW).succeeds();

        assertDelivered();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "apply",
                "apply --without-secrets",
                "apply --target token",
                "keys rotate token",
                "keys rotate --due"
            })
    void itsEnvironmentHasNoProviderKeyAndNoAdminCredential(String command) {
        String keys = """
                  gateway: {type: AiGateway, store: store}
                  mistral: {type: AiGatewayProviderKey, gateway: gateway, provider: mistral, value: '${env.MISTRAL}'}
                  cohere: {type: AiGatewayProviderKey, gateway: gateway, provider: cohere, value: '${env.COHERE}', stages: [prod]}
                  router: {type: AiGatewayProviderKey, gateway: gateway, provider: openrouter, value: '${env.ROUTER}', mint: {stages: [dev]}}
                """;
        project.set("MISTRAL", "q8Zr41mWx7Lp")
                .set("PROD_COHERE_API_KEY", "t5Hv92kBn3Yd")
                .set("COHERE", "c7Jd03sLw5Qa")
                .set("ROUTER", "r2Nx68pGe4Tz")
                .set("VAULT_ADDR", "https://vault.example");
        given(token(DELIVER, "rotateAfter: 30d") + keys, ALLOW);
        String first = read("received");
        cloudflare.time.sleep(Duration.ofDays(31));
        project.declare(token(DELIVER, "rotateAfter: 30d", "version: 2") + keys);

        project.run((command + " --yes " + ALLOW).split(" ")).succeeds();

        assertThat(read("received")).isNotEqualTo(first);
        assertThat(read("environment").lines().map(line -> line.split("=")[0]))
                .contains("VAULT_ADDR", "CLOUDFLARE_API_TOKEN")
                .doesNotContain(
                        "MISTRAL",
                        "COHERE",
                        "ROUTER",
                        "PROD_COHERE_API_KEY",
                        "OPENAI_API_KEY",
                        "OPENAI_ADMIN_KEY",
                        "OPENROUTER_MANAGEMENT_KEY");
    }

    @Test
    void theOldTokenStaysUntilADeliveryHasSucceededAndTheOverlapHasPassed() throws IOException {
        given(token(DELIVER), ALLOW);
        String inUse = tokenIds().get(0);
        project.write("refuse", "").declare(token(DELIVER, "version: 2"));
        for (int days = 0; days < 2; days++) {
            project.apply(ALLOW).fails("not delivered", "exited with 3", "not signed in");
            cloudflare.time.sleep(Duration.ofDays(1));
        }
        Files.delete(folder.resolve("refuse"));

        assertThat(project.apply(ALLOW).succeeds().changes()).containsExactly("rotate token");

        assertDelivered();
        cloudflare.time.sleep(Duration.ofMinutes(59));
        project.assertSettled();
        assertThat(tokenIds()).contains(inUse);
        cloudflare.time.sleep(Duration.ofMinutes(2));
        project.apply().succeeds();
        assertThat(tokenIds()).hasSize(1);
        assertDelivered();
    }

    @Test
    void droppingTheCommandAfterAFailedDeliveryWarnsBeforeTheTokenInUseGoes() {
        given(token(DELIVER), ALLOW);
        String inUse = tokenIds().get(0);
        project.write("refuse", "")
                .declare(token(DELIVER, "version: 2"))
                .apply(ALLOW)
                .fails("not delivered");

        assertThat(project.declare(token("version: 2")).apply().succeeds().err())
                .contains("never delivered");

        assertThat(tokenIds()).contains(inUse);
        project.apply().succeeds();
        assertThat(tokenIds()).hasSize(1).doesNotContain(inUse);
    }

    @Test
    void aTokenThatARaceCallsForRunsNoCommandWithoutTheFlag() {
        given(token(DELIVER, "overlap: 0s"), ALLOW);
        String delivered = read("received");
        JsonNode stored = cloudflare.list("/tokens").get(0);
        ObjectNode twin = Json.object().put("name", Json.text(stored, "name"));
        twin.set("policies", stored.get("policies"));
        cloudflare.time.sleep(Duration.ofHours(2));
        String spare = Json.text(cloudflare.byHand("POST", "/tokens", Json.compact(twin)), "id");
        // As if another run stored the spare token just as this one deletes it.
        before("DELETE /tokens/.*", () -> setComment("T", comment("T").replace(Json.text(stored, "id"), spare)));

        project.apply().fails("just as this one revoked it");

        assertThat(read("received")).isEqualTo(delivered);
        project.apply(ALLOW).succeeds();
        assertDelivered();
    }

    @Test
    void aDeliveryThatWasOvertakenIsMadeAgain() {
        given(token(DELIVER), ALLOW);
        cloudflare.time.sleep(Duration.ofHours(2));
        String[] rotate = {"keys", "rotate", "token", "--yes", ALLOW};
        onFirst(1, "PATCH /secrets_store/.*", (request, sandbox) -> {
            MockResponse stored = sandbox.get();
            cloudflare.time.sleep(Duration.ofSeconds(2));
            project.run(rotate).succeeds();
            return stored;
        });

        project.run(rotate).fails("the application may have the wrong one");

        cloudflare.time.sleep(Duration.ofHours(2));
        project.apply(ALLOW).succeeds();
        assertDelivered();
        assertThat(tokenIds()).as("no token goes before the overlap has passed").hasSize(4);
    }

    @Test
    void addingOrChangingTheCommandIssuesATokenAndRemovingItDoesNot() {
        given(token());
        for (String command : List.of(DELIVER, "deliver: [sh, deliver.sh, other]")) {
            assertThat(project.declare(token(command)).apply(ALLOW).succeeds().changes())
                    .containsExactly("rotate token");
            assertDelivered();
        }
        assertThat(tokenIds()).hasSize(3);

        assertThat(project.declare(token()).apply().succeeds().changes()).containsExactly("update token");

        assertDelivered();
        project.assertSettled();
    }

    @Test
    void aProgramThatIsMissingIsNamed() {
        project.declare(token("deliver: [./not-there]"))
                .apply(ALLOW)
                .fails("not delivered", "'./not-there' could not be started");

        assertThat(project.plan().succeeds().changes()).containsExactly("rotate token");
    }

    @Test
    void aCommandThatHangsIsEnded() {
        project.declare(token("deliver: [sleep, 600]"));

        CompletableFuture<Result> apply = CompletableFuture.supplyAsync(() -> project.apply(ALLOW));
        while (!apply.isDone()) {
            cloudflare.time.sleep(
                    ProcessHandle.current().children().findAny().isPresent() ? Duration.ofMinutes(1) : Duration.ZERO);
        }

        apply.join().fails("not delivered", "did not end within 2 minutes");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "wrangler secret put T | Write a list of words",
                "[./deliver.sh prod] | Write a list of words",
                "[] | at least 1 item",
                "[tool, '${env.OPENAI_API_KEY}'] | would show a secret"
            })
    void aMistakeIsReportedBeforeAnyRequest(String command, String message) {
        project.declare(token("deliver: " + command)
                + "  secret: {type: StoreSecret, store: store, name: S, value: '${env.OPENAI_API_KEY}'}\n");

        assertThat(refused(message, "stack.yaml:8").all()).doesNotContain(Project.OPENAI_KEY);
    }
}
