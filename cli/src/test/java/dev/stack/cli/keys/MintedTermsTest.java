package dev.stack.cli.keys;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.stack.cli.fixtures.MintedKey;
import dev.stack.cli.fixtures.OnMinted;
import dev.stack.cli.fixtures.Project;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What {@code mint} sets at a vendor is read back, and restored. */
class MintedTermsTest extends OnMinted {
    @ParameterizedTest
    @CsvSource({"openai, 5000", "openai,", "openrouter, 5000", "openrouter,"})
    void aBudgetThatWasRaisedOrRemovedIsRestoredOnTheSameKey(String vendor, BigDecimal dollars) {
        provider = vendor;
        given(minted("budget: 50"));
        MintedKey key = live().get(0);
        cloudflare.vendors().setBudget(key, dollars);

        assertThat(project.run("apply", "--yes").succeeds().out())
                .contains((dollars == null ? "(not set)" : dollars) + " -> 50");

        assertThat(live()).extracting(MintedKey::id).containsExactly(key.id());
        assertThat(live().get(0).budget()).isEqualByComparingTo("50");
        project.assertSettled();
    }

    @Test
    void aBudgetThatTheFileNeverDeclaredStays() {
        given(minted(""));
        MintedKey key = live().get(0);

        cloudflare.vendors().setBudget(key, BigDecimal.TEN);

        project.assertSettled();
    }

    @ParameterizedTest
    @CsvSource({
        "'', monthly, daily",
        "', budgetPeriod: weekly', weekly, monthly",
        "', budgetPeriod: daily', daily, weekly"
    })
    void aPeriodThatWasChangedIsRestored(String declared, String period, String byHand) {
        provider = "openrouter";
        given(minted("budget: 50" + declared));
        project.assertSettled();
        atVendor("PATCH", "/" + live().get(0).id(), "{'limit_reset':'" + byHand + "'}");

        assertThat(project.run("apply", "--yes").succeeds().out())
                .contains(quoted("'%s' -> '%s'").formatted(byHand, period));

        assertThat(live()).hasSize(1);
        project.assertSettled();
    }

    @ParameterizedTest
    @ValueSource(strings = {"3600000", "31536000"})
    void aKeyWhoseExpiryWasChangedIsReplaced(String seconds) {
        given(minted("rotateAfter: 30d, expiresAfter: 90d"));
        MintedKey key = live().get(0);
        atOpenAi("POST", "/api_keys/" + key.id(), "{'expires_in_seconds':" + seconds + "}");

        assertThat(project.run("apply", "--yes").succeeds().out()).contains("its expiry was changed at OpenAI");

        assertOneKeyIsLeftAfterTheOverlap();
        assertThat(live().get(0).expiry()).isCloseTo(key.expiry(), within(1, ChronoUnit.MINUTES));
    }

    @Test
    void aKeyThatHasLostItsProjectIsReplaced() {
        given(minted(""));
        MintedKey key = live().get(0);
        cloudflare.vendors().removeProjectAccess(key);

        assertThat(project.apply().succeeds().changes()).containsExactly("rotate openai");

        assertOneKeyIsLeftAfterTheOverlap();
        assertThat(live()).doesNotContain(key);
    }

    @Test
    void aRefusedServiceAccountMentionsTheDefaultProjectAndAnotherProjectSettlesIt() {
        project.declare(minted("").replace("proj_abc123", "proj_default"))
                .apply()
                .fails("Default project, name another");

        given(minted(""));

        assertOneKeyIsLeftAfterTheOverlap();
    }

    @ParameterizedTest
    @CsvSource({"release, true", "release, false", "apply, true", "apply, false"})
    void aKeyThatIsGivenUpIsNamedWithItsExpiry(String command, boolean hasAdminCredential) {
        given(minted("rotateAfter: 30d, expiresAfter: 90d", "retain: true"));
        cloudflare.time.sleep(Duration.ofDays(1));
        rotate().succeeds();
        List<MintedKey> keys = live();
        if (!hasAdminCredential) {
            project.environment.remove(adminVariable());
        }

        String warnings =
                project.declare(GATEWAY_ONLY).run(command, "--yes").succeeds().err();

        assertThat(warnings)
                .contains(
                        keys.get(1).name() + " (expires 2027-03-22",
                        hasAdminCredential ? keys.get(0).name() + " (expires 2027-03-21" : "any other key named");
        assertThat(live()).isEqualTo(keys);
    }

    @Test
    void anAdoptionNamesTheKeyThatItWillRevoke() {
        given(minted("rotateAfter: 30d, expiresAfter: 90d"));
        MintedKey key = live().get(0);
        project.run("release", "--yes").succeeds();
        cloudflare.time.sleep(Duration.ofDays(1));

        assertThat(project.apply("--adopt").succeeds().err()).contains(key.name() + " (expires 2027-03-21", "for good");

        assertOneKeyIsLeftAfterTheOverlap();
        assertThat(live()).doesNotContain(key);
    }

    @Test
    void eachStageNeedsOnlyItsOwnVariable() {
        project.declare(keyWith("mint: {project: proj_abc123, stages: ['prod*']}"));
        String admin = project.environment.remove(adminVariable());
        project.apply().succeeds();
        project.assertSettled();
        assertThat(serves(Project.OPENAI_KEY)).isTrue();
        project.apply("--stage", "production").fails(adminVariable());

        project.set(adminVariable(), admin).environment.remove("OPENAI_API_KEY");
        project.apply("--stage", "production").succeeds();

        assertThat(cloudflare.vendors().isLiveIn("chat-production_openai_default"))
                .isTrue();
        project.assertSettled("--stage", "production");
        project.apply().fails("OPENAI_API_KEY");
        project.environment.remove(adminVariable());
        project.destroy().succeeds();
        assertThat(live()).hasSize(1);
    }

    @Test
    void aStageThatDoesNotMintNeedsAValue() {
        project.declare(minted("stages: [prod]"));

        refused("value is required", "mint.stages");
    }

    @Test
    void theValueOfTheOtherStagesIsNoOutputWhereTheKeyIsMinted() {
        project.declare(
                keyWith("mint: {project: proj_abc123, stages: [dev]}") + "outputs: {KEY: '${env.OPENAI_API_KEY}'}\n");

        refused("would show a secret");
    }
}
