package dev.stack.cli.keys;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stack.cli.fixtures.MintedKey;
import dev.stack.cli.fixtures.OnMinted;
import dev.stack.cli.fixtures.Project;
import dev.stack.cli.fixtures.Result;
import dev.stack.cloudflare.sandbox.Quirk;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import mockwebserver3.MockResponse;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The life of a key that no person ever sees. */
class MintedKeyTest extends OnMinted {
    private static final String LONG_TEXT = "a-text-of-sixty-characters-which-is-as-long-as-a-project-id-";

    @ParameterizedTest
    @ValueSource(strings = {"openai", "openrouter"})
    void itIsMintedRotatedWhenDueAndRevokedAfterTheOverlap(String vendor) {
        provider = vendor;
        given(minted("rotateAfter: 30d, budget: 12.50, expiresAfter: 90d"));
        MintedKey first = live().get(0);
        assertServesALiveKey();
        assertThat(first.name()).startsWith("stack-012345-chat-dev-default-").hasSizeLessThanOrEqualTo(64);
        assertThat(first.budget()).isEqualByComparingTo("12.5");
        assertThat(first.expiry().toString()).contains("2027-03-21");
        cloudflare.time.sleep(Duration.ofDays(29));
        project.assertSettled();

        cloudflare.time.sleep(Duration.ofDays(2));
        assertThat(project.run("plan").out()).contains("the old key stays valid until", "1h");
        assertThat(project.apply().succeeds().changes()).containsExactly("rotate openai");
        cloudflare.time.sleep(Duration.ofMinutes(59));
        project.assertSettled();
        assertThat(live()).hasSize(2);

        cloudflare.time.sleep(Duration.ofMinutes(2));
        assertThat(project.run("plan").out()).contains("the old key is revoked");
        assertOneKeyIsLeftAfterTheOverlap();
        assertThat(live()).doesNotContain(first);

        project.destroy("--stack", "chat").succeeds();
        assertThat(live()).isEmpty();
        assertNothingIsLeft();
    }

    @ParameterizedTest
    @ValueSource(strings = {"openai", "openrouter"})
    void aBudgetChangesInPlace(String vendor) {
        provider = vendor;
        given(minted("budget: 50"));
        String id = live().get(0).id();

        assertThat(project.declare(minted("budget: 75")).apply().succeeds().changes())
                .containsExactly("update openai");

        assertThat(live())
                .singleElement()
                .matches(key -> key.id().equals(id) && key.budget().intValue() == 75);
        project.assertSettled();
        given(minted(""));
        assertThat(live().get(0).budget()).isNull();
        cloudflare.time.sleep(Duration.ofDays(900));
        project.assertSettled();
    }

    @ParameterizedTest
    @ValueSource(strings = {"openai", "openrouter"})
    void aLeakedKeyIsRevokedAtOnceEvenWhileListsLag(String vendor) {
        provider = vendor;
        restartWith(Quirk.KEY_LISTS_LAG, Quirk.NEW_KEYS_REFUSED);
        given(minted(""));
        MintedKey leaked = live().get(0);
        project.assertSettled();

        assertThat(rotate("--revoke-old").succeeds().changes()).containsExactly("rotate openai");

        assertThat(live()).hasSize(1).doesNotContain(leaked);
        assertServesALiveKey();
        project.assertSettled();
        rotate().succeeds();
        project.declare(GATEWAY_ONLY).apply().succeeds();
        assertThat(live()).isEmpty();
    }

    @Test
    void rotatingChangesNothingElseAndNeedsAMintedKey() {
        given(minted(""));
        project.declare(minted("").replace("    store: store\n", "    store: store\n    cacheTtl: 1m\n"));

        assertThat(rotate().succeeds().changes()).containsExactly("rotate openai");

        project.run("keys", "rotate", "opnai", "--yes").fails("Did you mean 'openai'?");
        project.run("keys", "rotate", "openai").fails("--yes");
        project.declare(Project.CHAT);
        assertThat(rotate().fails("has a declared value").err()).doesNotContain("Revoke");
        rotate("--revoke-old").fails("has a declared value", "Revoke the old key at its vendor first");
    }

    @ParameterizedTest
    @ValueSource(strings = {"openai", "openrouter"})
    void withoutTheAdminCredentialAPlanGoesByTheMarksAndNothingIsRemoved(String vendor) {
        provider = vendor;
        given(minted("rotateAfter: 30d"));
        project.environment.remove(adminVariable());

        assertThat(project.plan().succeeds().err()).contains("was not asked", adminVariable());
        project.assertSettled();
        project.destroy("--stack", "chat").fails(adminVariable());
        project.run("stages", "prune", "--match", "*", "--yes").fails(adminVariable());
        cloudflare.time.sleep(Duration.ofDays(31));
        assertThat(project.plan().succeeds().changes()).containsExactly("rotate openai");
        project.apply().fails(adminVariable());
        project.apply("--without-secrets").succeeds();
        project.set(adminVariable(), "invalid").destroy().fails(adminVariable());

        assertThat(cloudflare.takeWrites()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"openai", "openrouter"})
    void aKeyThatWasRevokedAtTheVendorIsReplacedButAVendorThatFailsProvesNothing(String vendor) {
        provider = vendor;
        given(minted(""));
        revokeAtVendor(live().get(0));
        cloudflare.time.sleep(Duration.ofMinutes(3));
        onFirst(
                Integer.MAX_VALUE,
                "GET /vendor/.*",
                (request, sandbox) -> new MockResponse.Builder()
                        .code(404)
                        .body("<html></html>")
                        .build());

        assertThat(project.plan().succeeds().err()).contains("could not be asked");
        project.assertSettled();

        cloudflare.behave();
        assertThat(project.apply().succeeds().changes()).containsExactly("rotate openai");
        assertServesALiveKey();
    }

    @Test
    void aKeyGoesFromAValueToMintingAndBackWithoutAGap() {
        given(Project.CHAT);
        cloudflare.watch((request, sandbox) -> {
            assertThat(cloudflare.sandbox.serves("chat-dev", "openai", "default"))
                    .isTrue();
            return sandbox.get();
        });
        given(minted("overlap: 10m"));
        assertServesALiveKey();

        given(Project.CHAT);
        assertThat(serves(Project.OPENAI_KEY)).isTrue();
        assertThat(live()).hasSize(1);
        project.assertSettled();

        cloudflare.time.sleep(Duration.ofMinutes(11));
        given(Project.CHAT);
        assertThat(live()).isEmpty();
        project.environment.remove("OPENAI_ADMIN_KEY");
        project.assertSettled();
        cloudflare.behave();
        project.destroy().succeeds();
    }

    @Test
    void aKeyMovesToAnotherProjectAndLeavesNoneBehind() {
        given(minted(""));

        given(minted("").replace("proj_abc123", "proj_other"));

        assertThat(live()).hasSize(2);
        assertOneKeyIsLeftAfterTheOverlap();
        assertThat(comment(secret())).doesNotContain("proj_abc123");
    }

    @ParameterizedTest
    @ValueSource(strings = {"release", "retain"})
    void aReleasedKeyStaysAliveAndThePlanSaysSo(String how) {
        given(minted("", "retain: true"));
        project.environment.remove("OPENAI_ADMIN_KEY");

        Result result = how.equals("release")
                ? project.run("release", "--yes")
                : project.declare(GATEWAY_ONLY).apply();

        assertThat(result.succeeds().err()).contains("stays alive at OpenAI");
        assertServesALiveKey();
    }

    @ParameterizedTest
    @ValueSource(strings = {"openai", "openrouter"})
    void theKeysOfOtherPeopleAndStagesAreNeverTouched(String vendor) {
        provider = vendor;
        restartWith(Quirk.SMALL_PAGES);
        given(minted(""), "--stage", "dev-default");
        IntStream.range(0, 4).forEach(i -> atVendor("POST", "", "{'name':'stack-012345-chat-dev-default-by-hand'}"));
        List<MintedKey> others = live();
        given(minted(""));
        rotate().succeeds();
        cloudflare.time.sleep(Duration.ofHours(2));
        project.apply().succeeds();
        assertThat(live()).hasSize(others.size() + 1);

        project.destroy().succeeds();

        assertThat(live()).isEqualTo(others);
    }

    @ParameterizedTest
    @EnumSource(names = {"NO_LAST_USED", "CONFIG_DELETE_KEEPS_SECRET"})
    void itsConfigChangesAndItIsSwitchedOffAndOn(Quirk quirk) {
        restartWith(quirk);
        given(minted(""));
        given(minted("", "rateLimit: 5"));
        assertServesALiveKey();
        String admin = project.environment.remove("OPENAI_ADMIN_KEY");

        given(minted("", "enabled: false"));
        project.assertSettled();

        project.set("OPENAI_ADMIN_KEY", admin);
        given(minted(""));
        assertOneKeyIsLeftAfterTheOverlap();
    }

    @ParameterizedTest
    @EnumSource(names = {"NO_LAST_USED", "CONFIG_DELETE_KEEPS_SECRET"})
    void aLeakedKeyThatIsSwitchedOffCanStillBeRevoked(Quirk quirk) {
        restartWith(quirk);
        given(minted(""));
        MintedKey leaked = live().get(0);
        given(minted("", "enabled: false"));

        rotate("--revoke-old").succeeds();

        assertThat(live()).doesNotContain(leaked);
        assertThat(cloudflare.configs("chat-dev")).isEmpty();
    }

    @Test
    void aRemovalWarnsOfAKeyThatTheVendorDoesNotKnow() {
        provider = "openrouter";
        given(minted(""));
        MintedKey key = live().get(0);
        revokeAtVendor(key);
        cloudflare.time.sleep(Duration.ofMinutes(3));

        assertThat(project.destroy().succeeds().err()).contains("does not know the stored key", key.name());
    }

    @Test
    void anEmergencyKeyDoesNotGiveWayToAScheduledRotation() {
        given("strict: true\n" + minted("rotateAfter: 2d"));
        cloudflare.time.sleep(Duration.ofHours(1));
        cloudflare.byHand("PATCH", cloudflare.secretPath(secret()), quoted("{'value':'sk-emergency-1f3e'}"));
        cloudflare.time.sleep(Duration.ofDays(3));

        project.apply().fails("--accept hand-edited");

        assertThat(serves("sk-emergency-1f3e")).isTrue();
    }

    @Test
    void theListShowsWhatIsMintedAndWhenItIsDue() {
        given(minted("rotateAfter: 30d"));

        assertThat(project.run("keys", "list", "--stack", "chat").succeeds().out())
                .contains("minted, due 2027-01-20");
        assertThat(project.run("keys", "list", "--format", "json")
                        .json()
                        .at("/keys/0/due")
                        .asText())
                .startsWith("2027-01-20T");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "anthropic | mint: {} | Only openai and openrouter can mint",
                "google-vertex-ai | mint: {} | Only openai and openrouter can mint",
                "openai | mint: {} | mint.project is required",
                "openrouter | mint: {project: p} | has no projects",
                "openrouter | mint: | value is required",
                "openrouter | mint: {}, value: '${env.OPENAI_API_KEY}' | not both",
                "openrouter | mint: {expiresAfter: 90d} | missed rotation",
                "openrouter | mint: {rotateAfter: 30d, expiresAfter: 45d} | missed rotation",
                "openrouter | mint: {budget: 0.001} | whole cents",
                "openai | mint: {project: p, rotateAfter: 30d, expiresAfter: 366d} | at most 365 days",
                "openai | mint: {project: p, budget: 5, budgetPeriod: daily} | only monthly budgets",
                "openrouter | mint: {budgetPeriod: weekly} | limits nothing without mint.budget",
                "openai | mint: {project: " + LONG_TEXT
                        + ", rotateAfter: 30d, overlap: 2h, budget: 5000}, protect: true, comment: " + LONG_TEXT
                        + LONG_TEXT + " | leaves room for a comment"
            })
    void aMistakeIsReportedBeforeAnyRequest(String slug, String properties, String message) {
        project.declare(GATEWAY_ONLY + "  key: {type: AiGatewayProviderKey, gateway: gateway, provider: " + slug + ", "
                + properties + " }\n");

        refused(message, "stack.yaml:8");
    }
}
