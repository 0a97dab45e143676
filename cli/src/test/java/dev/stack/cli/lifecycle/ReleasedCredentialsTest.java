package dev.stack.cli.lifecycle;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stack.cli.fixtures.MintedKey;
import dev.stack.cli.fixtures.OnReleasedData;
import dev.stack.cli.fixtures.Project;
import dev.stack.cli.fixtures.Result;
import dev.stack.core.value.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Minted keys and tokens, as the second release left them at each point of their life, carry on in this one. */
class ReleasedCredentialsTest extends OnReleasedData {
    private static final String PASTED = "made-up-pasted-value";
    private static final Duration PAST_EVERY_OVERLAP = Duration.ofHours(3);

    static Stream<String> atBothVendors(String... states) {
        return Stream.of("openai/", "openrouter/")
                .flatMap(vendor -> Stream.of(states).map(state -> vendor + state));
    }

    static Stream<String> servingKeys() {
        return Stream.concat(
                atBothVendors(
                        "minted", "every-term", "rotated", "rotated-four-times", "next-key-not-stored", "note-added"),
                Stream.of("openai/moved"));
    }

    static Stream<String> unfinishedKeys() {
        return Stream.concat(
                atBothVendors("placeholder", "first-key-not-stored", "leaving-value", "destroy-begun"),
                Stream.of("openai/moving"));
    }

    static Stream<String> everyState() {
        return Stream.of(
                        servingKeys(),
                        unfinishedKeys(),
                        atBothVendors("leak-owed", "disabled", "disabled-by-cascade", "back-to-value", "value-pasted"),
                        Stream.of(
                                "token/placeholder",
                                "token/first-not-stored",
                                "token/issued",
                                "token/rolled",
                                "token/next-not-stored",
                                "token/old-not-deleted",
                                "token/value-pasted"))
                .flatMap(states -> states);
    }

    @ParameterizedTest
    @MethodSource("servingKeys")
    void theStoredKeyKeepsServingAndTheOthersAreRevokedAfterTheOverlap(String state) {
        restore(state);
        List<MintedKey> before = live();
        project.assertSettled();

        applyAfterTheOverlap();

        assertServesALiveKey();
        assertThat(live()).hasSize(1).isSubsetOf(before);
    }

    @ParameterizedTest
    @MethodSource("unfinishedKeys")
    void anUnfinishedRunIsFinishedWithANewKey(String state) {
        restore(state);
        List<MintedKey> before = live();

        assertThat(project.apply().succeeds().changes()).containsExactly("rotate key");
        assertServesALiveKey();
        applyAfterTheOverlap();

        assertServesALiveKey();
        assertThat(live()).hasSize(1).noneMatch(before::contains);
    }

    @ParameterizedTest
    @MethodSource("everyState")
    void aDestroyWithoutTheFileLeavesNoCredentialAlive(String state) throws IOException {
        restore(state);
        Files.delete(folder.resolve("stack.yaml"));

        project.destroy("--stack", "chat").succeeds();

        assertNothingIsLeft();
        assertThat(live()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"openai/rotated", "openrouter/rotated", "openai/moved"})
    void theOverlapStillCountsFromTheRotation(String state) {
        restore(state);

        cloudflare.time.sleep(Duration.ofMinutes(58));
        project.assertSettled();
        assertThat(live()).hasSize(2);

        cloudflare.time.sleep(Duration.ofMinutes(3));
        assertThat(project.apply().succeeds().changes()).containsExactly("update key");
        assertThat(live()).hasSize(1);
    }

    @ParameterizedTest
    @CsvSource({
        "openai/every-term, true",
        "openrouter/every-term, true",
        "openai/minted, false",
        "openrouter/minted, false"
    })
    void aKeyIsDueThirtyDaysAfterItWasMinted(String state, boolean withAdminCredential) {
        restore(state);
        if (!withAdminCredential) {
            project.environment.remove(adminVariable());
        }

        cloudflare.time.sleep(Duration.ofDays(30).minusHours(1));
        assertThat(project.plan().succeeds().changes()).isEmpty();

        cloudflare.time.sleep(Duration.ofHours(2));
        assertThat(project.plan().changes()).containsExactly("rotate key");
    }

    @ParameterizedTest
    @ValueSource(strings = {"openai/leak-owed", "openrouter/leak-owed"})
    void aLeakedKeyIsRevokedWithoutAnOverlap(String state) {
        restore(state);
        MintedKey replacement = live().get(1);

        assertThat(project.apply().succeeds().changes()).containsExactly("update key");

        assertThat(live()).containsExactly(replacement);
        assertServesALiveKey();
        project.assertSettled();
    }

    @ParameterizedTest
    @ValueSource(strings = {"openai/back-to-value", "openrouter/back-to-value"})
    void aKeyThatADeclaredValueReplacedIsRevokedAfterTheOverlap(String state) {
        restore(state);
        project.assertSettled();
        assertThat(live()).hasSize(1);

        applyAfterTheOverlap();

        assertThat(live()).isEmpty();
        assertThat(cloudflare.sandbox.serves("chat-dev", provider, "default", Project.OPENAI_KEY))
                .isTrue();
    }

    /** Where deleting the config deleted the secret too, the stored key was lost and a new one is minted. */
    @ParameterizedTest
    @CsvSource({
        "openai/disabled, true",
        "openrouter/disabled, true",
        "openai/disabled-by-cascade, false",
        "openrouter/disabled-by-cascade, false"
    })
    void aDisabledKeyStaysOffUntilItIsEnabled(String state, boolean keepsItsKey) {
        restore(state);
        List<MintedKey> before = live();
        project.assertSettled();
        assertThat(cloudflare.configs("chat-dev")).isEmpty();

        given(released(state, "stack.yaml").replace("    enabled: false\n", ""));
        applyAfterTheOverlap();

        assertServesALiveKey();
        assertThat(live()).hasSize(1);
        assertThat(live().equals(before)).isEqualTo(keepsItsKey);
    }

    @ParameterizedTest
    @CsvSource({
        "openai/value-pasted, chat-dev_openai_default",
        "openrouter/value-pasted, chat-dev_openrouter_default",
        "token/value-pasted, TOKEN"
    })
    void aPastedValueIsKeptWithAWarning(String state, String secret) {
        restore(state);

        Result result = project.apply().succeeds();

        assertThat(result.changes()).isEmpty();
        assertThat(result.all()).contains("by hand");
        assertThat(cloudflare.sandbox.holds(secret, PASTED)).isTrue();
    }

    @ParameterizedTest
    @CsvSource({"openai/note-added, ask Kim", "openrouter/every-term, Ours"})
    void aRotationKeepsTheNote(String state, String note) {
        restore(state);

        project.run("keys", "rotate", "key", "--yes").succeeds();

        assertThat(comment(secret())).endsWith("] " + note);
    }

    /** Keys are found by name, by this release and by an older one that a second pipeline still runs. */
    @ParameterizedTest
    @CsvSource({
        "openai/minted, stack-012345-chat-dev-default-bbb7b54be3-",
        "openrouter/minted, stack-012345-chat-dev-default-0bbb7b1567-"
    })
    void aNewKeyIsNamedLikeTheReleasedOnes(String state, String prefix) {
        restore(state);
        String minted = Long.toString(cloudflare.time.now().getEpochSecond(), Character.MAX_RADIX);

        project.run("keys", "rotate", "key", "--yes").succeeds();

        assertThat(live()).hasSize(2).allMatch(key -> key.name().matches(prefix + "[0-9a-z]{9}"));
        assertThat(live().get(1).name()).startsWith(prefix + minted);
    }

    @ParameterizedTest
    @CsvSource({
        "token/issued, , true",
        "token/rolled, , true",
        "token/old-not-deleted, update token, true",
        "token/placeholder, rotate token, false",
        "token/first-not-stored, rotate token, false",
        "token/next-not-stored, rotate token, false"
    })
    void aTokenEndsAsTheOnlyOneAlive(String state, String change, boolean keepsItsToken) {
        restore(state);
        List<String> before = tokens("id");

        assertThat(project.apply().succeeds().changes())
                .isEqualTo(Stream.ofNullable(change).toList());

        assertThat(cloudflare.sandbox.holdsLiveToken("TOKEN")).isTrue();
        assertThat(tokens("id")).hasSize(1);
        assertThat(before.containsAll(tokens("id"))).isEqualTo(keepsItsToken);
        project.assertSettled();
    }

    @Test
    void aRolledTokenIsNamedLikeTheReleasedOne() {
        restore("token/issued");
        List<String> ids = tokens("id");
        List<String> names = tokens("name");

        given(released("token/rolled", "stack.yaml"));

        assertThat(tokens("id")).isNotEqualTo(ids);
        assertThat(tokens("name")).isEqualTo(names);
    }

    private List<String> tokens(String field) {
        return cloudflare.list("/tokens").stream()
                .map(token -> Json.text(token, field))
                .toList();
    }

    private void applyAfterTheOverlap() {
        cloudflare.time.sleep(PAST_EVERY_OVERLAP);
        project.apply().succeeds();
        project.assertSettled();
    }
}
