package dev.stack.cli.keys;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stack.cli.fixtures.OnMinted;
import dev.stack.cli.fixtures.Project;
import dev.stack.cloudflare.sandbox.Quirk;
import dev.stack.cloudflare.sandbox.SandboxOptions;
import dev.stack.core.value.Json;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Nobody knows how long a comment may be, so the mark of a minted key stays short and does not grow. */
class MintedMarkTest extends OnMinted {
    private static final String TERMS = "rotateAfter: 180d, overlap: 90m, expiresAfter: 365d, budget: 12345.67";
    private static final String PROJECT = "proj_Q7mZr41Wx8Lp3Hv92kBn5Ydt";

    @ParameterizedTest
    @CsvSource({"openai, true", "openai, false", "openrouter, true", "openrouter, false"})
    void itKeepsWithin190CharactersAtEveryPointOfItsLife(String vendor, boolean cascade) {
        provider = vendor;
        restartWith(cascade ? new Quirk[0] : new Quirk[] {Quirk.CONFIG_DELETE_KEEPS_SECRET});
        String mints =
                production(minted(TERMS + (vendor.equals("openai") ? "" : ", budgetPeriod: weekly"), "retain: true"));
        String moved = mints.replace("proj_Q", "proj_R");
        String declares = production(Project.CHAT.replace("provider: openai", "provider: " + vendor));
        project.set("STACK_STAGE", "production").set("STACK_FINGERPRINT_KEY", "a-long-random-text-4f9a1c7e2b8d");

        for (String yaml : List.of(declares, mints, moved, moved + "    enabled: false\n", moved, declares, mints)) {
            project.declare(yaml).apply("--accept", "rollback").succeeds();
            if (!yaml.equals(declares)) {
                rotate().succeeds();
                project.declare(yaml.replace("12345.67", "22345.67")).apply().succeeds();
                rotate("--revoke-old").succeeds();
            }
            cloudflare.time.sleep(Duration.ofDays(100));
            project.apply().succeeds();
        }
        project.declare(mints.replace("retain: true", "retain: false")).apply().succeeds();
        project.destroy("--allow-protected").succeeds();

        assertThat(live()).isEmpty();
        assertThat(cloudflare.takeRequests().stream()
                        .flatMap(request -> Json.parse(request.body()).stream())
                        .flatMap(body -> body.findValuesAsText("comment").stream())
                        .filter(comment -> comment.contains("support-assistant/production key")))
                .hasSizeGreaterThan(20)
                .allSatisfy(comment -> assertThat(comment).hasSizeLessThanOrEqualTo(190));
    }

    @ParameterizedTest
    @CsvSource({"openai, false", "openai, true", "openrouter, false"})
    void aLimitOnCommentsFailsTheFirstMintAndNeverARotation(String vendor, boolean startsWithValue) {
        provider = vendor;
        String yaml = minted(TERMS).replace("proj_abc123", PROJECT);
        Runnable start = () -> given(startsWithValue ? Project.CHAT : GATEWAY_ONLY);
        start.run();
        given(yaml);
        int length = comment(secret()).length();

        restartWith(SandboxOptions.defaults().withCommentLimit(length - 1));
        start.run();
        project.declare(yaml).apply().fails("comment");
        assertThat(cloudflare.takeWrites()).noneMatch(write -> write.matches(MINT_CALL));
        assertThat(serves(Project.OPENAI_KEY)).isEqualTo(startsWithValue);

        restartWith(SandboxOptions.defaults().withCommentLimit(length));
        start.run();
        given(yaml);
        for (int round = 0; round < 2; round++) {
            rotate().succeeds();
            cloudflare.time.sleep(Duration.ofDays(181));
            project.apply().succeeds();
            rotate("--revoke-old").succeeds();
            rotate().succeeds();
            cloudflare.time.sleep(Duration.ofDays(1));
            assertOneKeyIsLeftAfterTheOverlap();
        }
        project.destroy().succeeds();
        assertThat(live()).isEmpty();
    }

    private static String production(String yaml) {
        return yaml.replace("name: chat", "name: support-assistant\nstages: {production: {protect: true}}")
                .replace("proj_abc123", PROJECT);
    }
}
