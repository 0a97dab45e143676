package dev.stack.cli.views;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stack.cli.InProcess;
import dev.stack.cli.fixtures.OnMinted;
import dev.stack.cli.fixtures.Project;
import dev.stack.cli.fixtures.Result;
import dev.stack.cli.fixtures.WholeStack;
import java.io.InputStream;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Plans and messages at a width, and in words that a user knows. */
class ScreensTest extends OnMinted {
    private static final String INNER_WORDS =
            "(?s).*(managedSettings|keyedFingerprint|editedByHand|newStoreForClaim|keysThatStopWorking|oldKeys|replacedKey|vendorKeys|duplicates|manages another set|claim|is now keyed).*";

    @ParameterizedTest
    @ValueSource(ints = {60, 80})
    void noLineOfAPlanIsWiderAndNoWordIsLost(int width) {
        given(Project.CHAT);
        WholeStack.in(
                project,
                WholeStack.FIRST.replace(
                        "    provider: openai\n",
                        "    provider: openai\n    comment: " + "a long note ".repeat(7) + "\n"));
        Result whole = project.set("OPENAI_API_KEY", "sk-ant-api03-4f9a1c7e2b8d4f9a1c7e2b8d")
                .run("plan")
                .succeeds();

        Result wrapped =
                project.set("COLUMNS", String.valueOf(width)).run("plan").succeeds();

        assertThat(whole.out()).contains("Hazard wrong-vendor");
        assertThat(whole.out().lines()).anyMatch(line -> line.length() > 80);
        assertThat(wrapped.out().lines()).allMatch(line -> line.length() <= width && !line.endsWith(" "));
        assertThat(wrapped.all().split("\\s+")).isEqualTo(whole.all().split("\\s+"));
    }

    @Test
    void aNestedValueIsIndentedAsInTheFile() {
        String route = "routes:\n  main:\n    models: [{provider: openai, model: gpt-5, timeout: 30s}]";

        assertThat(project.declare(gatewayWith(route)).run("plan").out()).contains("""
                routes.main:
                  models:
                    - provider: openai
                      model: gpt-5
                      timeout: 30s
                """.indent(6));
        given(gatewayWith(route));
        assertThat(project.declare(gatewayWith("routes: {}")).run("plan").out())
                .contains("routes.main is removed:\n        models:\n");
    }

    @Test
    void aTerminalSetsTheWidthUnlessColumnsDoes() {
        project.set("NO_COLOR", "1").declare(keyWith("comment: " + "word ".repeat(22)));

        assertThat(widest(atTerminal())).isBetween(100, InProcess.TERMINAL_WIDTH);
        assertThat(widest(project.set("COLUMNS", "wide").run("plan"))).isGreaterThan(InProcess.TERMINAL_WIDTH);
        project.set("COLUMNS", "70");
        assertThat(widest(atTerminal())).isBetween(60, 70);
    }

    @Test
    void whatSomeoneWouldCopyStaysOnOneLine() {
        project.declare(Project.CHAT
                        + "outputs:\n  NOTE: several words that are one value\n  URL: ${resources.openai.url}\n")
                .set("COLUMNS", "20");

        assertThat(project.run("outputs").fails().err()).contains("'stack apply --stage dev'");
        assertThat(project.run("plan", "--out", "p").err()).contains("'stack apply --plan p'");
        String applied = project.run("apply", "-y").succeeds().out();
        assertThat(applied)
                .contains(project.run("outputs", "URL").out(), "'cf-aig-authorization: Bearer <gateway token>'");
        assertThat(project.run("outputs").out()).contains("NOTE = several words that are one value\n");
        assertThat(project.run("plan", "--help").out()).contains("stack plan --stage prod --out prod.plan\n");
        assertThat(project.declare(gatewayWith("cacheTtl: soon # or rather a bit later"))
                        .run("plan")
                        .err())
                .contains("cacheTtl: soon # or rather a bit later\n");
    }

    @Test
    void aSettingThatIsNewlyDeclared() {
        given(Project.CHAT);
        project.declare(gatewayWith("cacheTtl: 0"));

        assertPlainly("managedSettings", "now declared: cacheTtl");
    }

    @Test
    void aFingerprintThatGetsAKey() {
        given(Project.CHAT);
        project.set("STACK_FINGERPRINT_KEY", "0f1e2d3c4b5a69788796a5b4c3d2e1f0");

        assertPlainly("keyedFingerprint", "the stored value stays as it is");
    }

    @Test
    void anEditByHandThatIsOverwritten() {
        given(Project.CHAT);
        cloudflare.time.sleep(Duration.ofDays(1));
        cloudflare.byHand("PATCH", cloudflare.secretPath(KEY_SECRET), "{\"value\":\"sk-emergency\"}");

        assertPlainly("editedByHand", "overwrites what somebody edited by hand", "--rewrite-secrets");
    }

    @Test
    void aStoreThatTheFileDoesNotDeclare() {
        project.declare("name: chat\nresources:\n  gateway: {type: AiGateway}\n");

        assertPlainly("newStoreForClaim", "also creates the Secrets Store");
    }

    @Test
    void keysOfOthersOnAGatewayThatGoes() {
        given(Project.CHAT);
        makeKeyByHand("chat-dev", "groq", OTHER_KEY);

        assertPlainly("keysThatStopWorking", "keys that stop working: groq/default", "--destroy", "--force");
    }

    @Test
    void mintedKeysThatAreRevoked() {
        given(minted("rotateAfter: 30d"));
        assertThat(project.run("show").succeeds().out()).contains("stack minted it, and its rotation is due at");
        assertThat(project.run("keys", "rotate", "openai", "--revoke-old", "-y")
                        .succeeds()
                        .out())
                .contains("revokes the old one at once")
                .doesNotMatch(INNER_WORDS);
        rotate().succeeds();
        cloudflare.time.sleep(Duration.ofHours(2));

        assertPlainly("oldKeys", "revokes what rotations have replaced");
        assertPlainly("vendorKeys", "revokes every key", "--destroy");
    }

    /** JSON keeps the inner name. */
    private void assertPlainly(String field, String words, String... flags) {
        assertThat(project.plan(flags).succeeds().json().findValuesAsText("name"))
                .contains(field);
        for (String format : List.of("text", "markdown")) {
            String[] line = Stream.concat(Stream.of("plan", "--format", format), Stream.of(flags))
                    .toArray(String[]::new);
            assertThat(project.run(line).out()).contains(words).doesNotMatch(INNER_WORDS);
        }
    }

    private Result atTerminal() {
        return project.runAtTerminal(InputStream.nullInputStream(), "plan");
    }

    private static int widest(Result result) {
        return result.succeeds().out().lines().mapToInt(String::length).max().orElseThrow();
    }
}
