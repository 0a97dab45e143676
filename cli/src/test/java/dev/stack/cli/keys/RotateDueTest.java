package dev.stack.cli.keys;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stack.cli.fixtures.KeyFixtures;
import dev.stack.cli.fixtures.MintedKey;
import dev.stack.cli.fixtures.OnMinted;
import dev.stack.cli.fixtures.OnToken;
import dev.stack.cli.fixtures.Result;
import java.time.Duration;
import java.util.List;
import java.util.regex.Matcher;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code stack keys rotate --due}, the nightly job that nobody reviews. */
class RotateDueTest extends OnToken {
    private static final String MINTED = """
              gateway: {type: AiGateway, store: store}
              openai: {type: AiGatewayProviderKey, gateway: gateway, provider: openai, mint: {project: proj_a, rotateAfter: 30d, budget: 50}}
            """;
    private static final String DECLARED = KeyFixtures.key("groq", "groq", "${env.GROQ}");

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "text | Nothing is due in chat/dev | 2 rotated | 2 updated",
                "markdown | Nothing is due in chat/dev | **2 rotated.** | **2 updated.**",
                "json | \"changes\": [] | \"rotate\": 2 | \"update\": 2",
                "yaml | changes: [] | rotate: 2 | update: 2"
            })
    void itRotatesAndLaterRevokesWithoutProviderKeys(String format, String idle, String rotated, String revoked) {
        project.set("GROQ", OTHER_KEY);
        given(token("rotateAfter: 30d") + MINTED + DECLARED);
        project.environment.remove("GROQ");
        assertThat(due("--format", format).succeeds().out()).contains(idle);
        assertThat(cloudflare.takeWrites()).isEmpty();

        cloudflare.time.sleep(Duration.ofDays(31));
        assertThat(due("--format", format).succeeds().out()).contains(rotated);
        assertThat(List.of(tokenIds().size(), keys().size())).containsOnly(2);
        assertThat(due("--format", format).succeeds().out()).contains(idle);

        cloudflare.time.sleep(Duration.ofDays(1));
        assertThat(due("--format", format).succeeds().out()).contains(revoked);
        assertThat(List.of(tokenIds().size(), keys().size())).containsOnly(1);
        assertThat(cloudflare.vendors().isLiveIn(KEY_SECRET)).isTrue();
        project.set("GROQ", OTHER_KEY).assertSettled();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "rotateAfter: 30d | rotateAfter: 90d",
                "budget: 50 | budget: 5000",
                "proj_a | proj_b",
                "budget: 50 | budget: lots",
                "provider: openai, | provider: openai, alias: '${env.UNSET}',",
                "provider: openai, | provider: openai, rateLimit: 1,",
                "provider: openai, | provider: openai, enabled: false,",
                "provider: openai, | provider: openai, removed: true,",
                "provider: openai, | provider: openai, alias: other,",
                "type: AiGateway, | type: AiGateway, id: other, cacheTtl: 1m,",
                "mint: .*} | value: '${env.UNSET}'}",
                "openai: .* | # no key"
            })
    void itGoesByTheLastApplyWhateverTheFileSaysNow(String pattern, String edit) {
        given(token() + MINTED);
        cloudflare.time.sleep(Duration.ofDays(31));
        project.declare(token("version: 2") + MINTED.replaceFirst(pattern, Matcher.quoteReplacement(edit)));

        due().succeeds();

        assertThat(cloudflare.takeWrites())
                .containsExactly(
                        "POST /vendor/openai/v1/organization/projects/proj_a/service_accounts", OnMinted.STORE_CALL);
        assertThat(keys()).hasSize(2).allMatch(key -> key.budget().intValue() == 50);
        project.declare(token() + MINTED).assertSettled();
    }

    @Test
    void aStageThatOwnsNothingDrawsAWarning() {
        project.declare(token() + MINTED);

        assertThat(due().succeeds().all()).contains("chat/dev owns nothing");
    }

    @Test
    void aScheduleThatWasNeverAppliedMakesNothingDue() {
        given(token());
        cloudflare.time.sleep(Duration.ofDays(31));
        project.declare(token("rotateAfter: 1d") + MINTED);

        due().succeeds();

        assertThat(cloudflare.takeWrites()).isEmpty();
    }

    @Test
    void aDeliveredTokenNeedsTheFlagAndTheCommandThatWasApplied() {
        String applied = token(DELIVER, "rotateAfter: 30d");
        given(applied, "--allow-commands");
        due().succeeds();
        cloudflare.time.sleep(Duration.ofDays(31));

        due().fails("--allow-commands");
        for (String edited :
                List.of(applied.replace("deliver.sh", "deliver.sh, elsewhere"), token("rotateAfter: 30d"))) {
            project.declare(edited);
            due("--allow-commands").fails("no longer has the 'deliver' command that was applied");
        }
        assertThat(cloudflare.takeWrites()).isEmpty();

        project.declare(applied);
        due("--allow-commands").succeeds();
        assertThat(tokenIds()).hasSize(2);
        assertDelivered();
    }

    @Test
    void itFailsBeforeAnyWriteWithoutTheAdminCredentialOrOverAValueThatWasPasted() {
        given(token() + MINTED);
        cloudflare.time.sleep(Duration.ofDays(31));
        String admin = project.environment.remove("OPENAI_ADMIN_KEY");
        due().fails("OPENAI_ADMIN_KEY");

        project.set("OPENAI_ADMIN_KEY", admin);
        cloudflare.byHand("PATCH", cloudflare.secretPath(KEY_SECRET), quoted("{'value':'sk-emergency-1f3e'}"));
        due().fails("--accept hand-edited");

        assertThat(cloudflare.takeWrites()).isEmpty();
    }

    @Test
    void itTakesNoNameAndIsNoAnswerToALeak() {
        due("token").fails("--due takes no NAME");
        due("--revoke-old").fails("For a leak, name the key");
        project.run("keys", "rotate", "--yes").fails("needs a NAME, or --due");
    }

    private Result due(String... more) {
        return project.run(Stream.concat(Stream.of("keys", "rotate", "--due", "--yes"), Stream.of(more))
                .toArray(String[]::new));
    }

    private List<MintedKey> keys() {
        return cloudflare.vendors().live("openai");
    }
}
