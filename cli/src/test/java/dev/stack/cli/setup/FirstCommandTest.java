package dev.stack.cli.setup;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stack.cli.fixtures.OnChat;
import dev.stack.cli.fixtures.Project;
import dev.stack.cli.fixtures.Result;
import dev.stack.cloudflare.api.Vendor;
import dev.stack.cloudflare.sandbox.Sandbox;
import dev.stack.cloudflare.sandbox.SandboxOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The README's first command, and what {@code --sandbox} supplies so that it needs nothing else. */
class FirstCommandTest extends OnChat {
    private static final String FIRST = "apply -f examples/quickstart --sandbox --yes";
    private static final String STRICT = Project.CHAT.replace("resources:", "strict: true\nresources:");

    @BeforeEach
    void startWithAnEmptyShell() throws IOException {
        project.environment.clear();
        project.write("examples/quickstart/stack.yaml", Files.readString(Path.of("../examples/quickstart/stack.yaml")));
    }

    static Stream<Map<String, String>> shells() {
        return Stream.concat(
                Stream.of(
                                " ",
                                "sk-proj-4f9a1c7e2b8d4f9a1c7e2b8d",
                                "sk-ant-api03-4f9a1c7e2b8d",
                                "op://vault/openai/key",
                                "\"sk-quoted-4f9a1c7e\"",
                                "$OPENAI_KEY",
                                "OPENAI_API_KEY",
                                "your-api-key-here",
                                "dummy",
                                "x",
                                "two\nlines",
                                "caf\uFFFD",
                                "k".repeat(70_000))
                        .map(key -> Map.of("OPENAI_API_KEY", key)),
                Stream.of(
                        Map.of("CI", "true", "USER", "Ann O'Nym"),
                        Map.of("STACK_STAGE", "prod"),
                        Map.of("STACK_STAGE", "feature/Login"),
                        Map.of("STACK_FINGERPRINT_KEY", "x"),
                        Map.of("CLOUDFLARE_API_TOKEN", "Bearer a b", "CLOUDFLARE_ACCOUNT_ID", "not an id"),
                        Map.of("CLOUDFLARE_BASE_URL", "nonsense", "STACK_GATEWAY_URL", "-", "STACK_VENDOR_URL", "-"),
                        Map.of("CF_AIG_TOKEN", "a b", "OPENAI_ADMIN_KEY", "a b", "CLOUDFLARE_API_KEY", "a b"),
                        Map.of("HTTPS_PROXY", ":::", "SSL_CERT_FILE", "absent")));
    }

    @ParameterizedTest(name = "shell {index}")
    @MethodSource("shells")
    void itWorksWhateverTheShellExportsAlsoAfterAnotherShellRanIt(Map<String, String> exports) {
        for (Map<String, String> shell : List.of(exports, Map.<String, String>of(), exports)) {
            project.environment.clear();
            project.environment.putAll(shell);

            assertThat(project.run(FIRST.split(" ")).succeeds().out()).contains("/openai\n");
        }
        project.run("call", "openai/gpt-5-mini", "-f", "examples/quickstart", "--sandbox")
                .succeeds();
    }

    @Test
    void theReadmeHasIt() throws IOException {
        assertThat(Files.readString(Path.of("../README.md"))).contains("./stack " + FIRST + "\n");
    }

    @Test
    void theRunSaysWhatIsMadeUpWhereTheDataIsAndThatItsUrlsLeadNowhere() {
        project.declare(Project.CHAT + "outputs:\n  URL: ${resources.openai.url}\n  NAME: chat\n");

        assertThat(project.apply("--sandbox").succeeds().err())
                .contains("a made-up value for OPENAI_API_KEY", "lead nowhere", "'stack sandbox serve'")
                .contains("The sandbox is empty", folder.resolve(".stack").toString());
        assertThat(project.run("outputs", "URL", "--sandbox").succeeds().err())
                .contains("lead nowhere")
                .doesNotContain("is empty", "made-up value");
        assertThat(project.run("outputs", "NAME", "--sandbox").succeeds().err()).isEmpty();
        project.destroy("--sandbox").succeeds();
        assertThat(project.run("stages", "list", "--sandbox").succeeds().err()).contains("The sandbox is empty");
    }

    @Test
    void aMadeUpValueIsTheSameInEveryReleaseAndAGivenOneReplacesIt() {
        project.apply("--sandbox").succeeds();

        assertThat(local().holds(KEY_SECRET, "made-up-1bd0074c9fd82ff86b8a0f16"))
                .isTrue();
        assertThat(project.plan("--sandbox").succeeds().changes()).isEmpty();
        assertThat(project.set("OPENAI_API_KEY", OTHER_KEY).plan("--sandbox").changes())
                .containsExactly("rotate openai");
    }

    @Test
    void madeUpValuesPassTheChecksOfEveryVendorAndOfEveryOtherSecret() {
        StringBuilder file = new StringBuilder(STRICT);
        for (Vendor vendor : Vendor.ALL) {
            file.append(
                    "  %1$s-key: {type: AiGatewayProviderKey, gateway: gateway, provider: %1$s, alias: b, value: '${env.KEY}'}\n"
                            .formatted(vendor.slug()));
        }
        project.declare(file + """
                  pieces:
                    type: AiGatewayProviderKey
                    gateway: gateway
                    provider: aws-bedrock
                    region: us-east-1
                    value: '{"accessKeyId": "${env.ID}", "secretAccessKey": "${env.SECRET}"}'
                  minted: {type: AiGatewayProviderKey, gateway: gateway, provider: openrouter, mint: {budget: 5}}
                  other: {type: StoreSecret, store: store, name: OTHER, value: '${env.OTHER:-}'}
                """);

        Result apply = project.apply("--sandbox", "--verify-keys").succeeds();

        assertThat(apply.json().path("hazards")).isEmpty();
        assertThat(apply.err()).contains("made-up values for OPENAI_API_KEY, KEY, ID, SECRET, OTHER.");
        assertThat(project.plan("--sandbox").changes()).isEmpty();
    }

    @Test
    void nothingIsMadeUpForAnAccountEvenInADemo() {
        project.environment.putAll(cloudflare.environment());
        project.declare(STRICT + "demo: true\n");

        refused("OPENAI_API_KEY is not set");
        project.set("OPENAI_API_KEY", "op://vault/openai/key").apply().fails("not-a-key");
        project.set("CI", "true").plan().fails("no stage is named");
        assertThat(cloudflare.takeWrites()).isEmpty();
    }

    @Test
    void outsideADemoTheSandboxRehearsesTheMistakesOfAValue() {
        project.declare(STRICT);

        project.set("OPENAI_API_KEY", "op://vault/openai/key")
                .apply("--sandbox")
                .fails("not-a-key");
        project.set("OPENAI_API_KEY", "'sk-4f9a1c7e'").apply("--sandbox").fails("has quotes around it");
        project.set("STACK_STAGE", "feature/Login").plan("--sandbox").fails("feature/Login");
    }

    @Test
    void nothingIsMadeUpForAnOptionalKeyAFileOrASettingThatIsNotSecret() {
        assertThat(project.declare(keyWith("optional: true")).plan("--sandbox").err())
                .doesNotContain("made-up");
        project.declare(keyWith("comment: ${env.NOTE}")).plan("--sandbox").fails("NOTE is not set");
        project.declare(Project.CHAT.replace("env.OPENAI_API_KEY", "file:absent"))
                .plan("--sandbox")
                .fails("absent");
    }

    private Sandbox local() {
        return Sandbox.open(folder.resolve(".stack"), SandboxOptions.defaults(), cloudflare.time);
    }
}
