package dev.stack.cli.safety;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stack.cli.fixtures.FakeCloudflare;
import dev.stack.cli.fixtures.OnChat;
import dev.stack.cli.fixtures.Project;
import dev.stack.cloudflare.sandbox.Quirk;
import dev.stack.cloudflare.sandbox.SandboxRequest;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import mockwebserver3.MockResponse;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A stage owns only what it made, and says what it leaves. */
class OnlyOursTest extends OnChat {
    private static final String CREATE = "POST /ai-gateway/gateways";
    private static final String WITH_TOKEN =
            Project.CHAT + "  token: {type: AiGatewayToken, store: store, secretName: TOKEN}\n"
                    + "  other: {type: StoreSecret, store: store, name: OTHER, value: '${env.OPENAI_API_KEY}'}\n";

    @ParameterizedTest
    @CsvSource({
        KEY_SECRET + ", true",
        KEY_SECRET + ", false",
        "TOKEN, true",
        "TOKEN, false",
        "OTHER, true",
        "OTHER, false",
        CLAIM + ", true",
        CLAIM + ", false"
    })
    void aCopiedMarkOwnsNothing(String original, boolean ofTheFirstRelease) {
        given(WITH_TOKEN);
        if (ofTheFirstRelease) {
            setComment(original, comment(original).replaceAll(" (h|made)=\\w+", ""));
        }
        cloudflare.time.sleep(Duration.ofSeconds(5));
        makeSecretByHand(original + "_copy", "their-value", comment(original));

        project.assertSettled();
        assertThat(project.set("OPENAI_API_KEY", OTHER_KEY).apply().succeeds().err())
                .contains(original + "_copy' has a copy");
        project.assertSettled();
        assertThat(cloudflare.sandbox.holdsLiveToken("TOKEN")).isTrue();
        project.destroy().succeeds();
        assertThat(cloudflare.secrets()).containsOnlyKeys(original + "_copy");
    }

    @ParameterizedTest
    @EnumSource(names = {"NO_LAST_USED", "GATEWAY_EXISTS_IS_504"})
    void aGatewayThatSomebodyCreatesJustBeforeUsIsLeft(Quirk quirk) {
        restartWith(quirk);
        before(CREATE, () -> makeGatewayByHand("chat-dev"));

        project.declare(quirk == Quirk.NO_LAST_USED ? Project.CHAT : gatewayWith("cacheTtl: 1m"))
                .apply()
                .fails("already exists", "--adopt");

        assertThat(cloudflare.secrets()).isEmpty();
        assertTheGatewayIsNotOurs();
    }

    @Test
    void aGatewayThatTheListSkippedIsLeft() {
        restartWith(Quirk.GATEWAY_EXISTS_IS_504);
        makeGatewayByHand("chat-dev");
        cloudflare.time.sleep(Duration.ofSeconds(1));
        onFirst(1, "GET /ai-gateway/gateways", (request, sandbox) -> nothingListed());

        project.apply().fails("already exists");

        assertThat(cloudflare.secrets()).isEmpty();
        assertTheGatewayIsNotOurs();
    }

    @ParameterizedTest
    @CsvSource({"403, 0", "500, 0", "0, 10"})
    void aGatewayMadeByHandAfterOurCreateFailedIsLeft(int status, int minutesLater) {
        AtomicBoolean killed = new AtomicBoolean();
        // With no status, the run is killed at its create, and so cannot give its claim back.
        cloudflare.intercept((request, sandbox) -> {
            boolean creates = FakeCloudflare.line(request).equals(CREATE);
            killed.compareAndSet(false, creates && status == 0);
            return creates || killed.get()
                    ? FakeCloudflare.error(Math.max(400, status), 10001, "no").build()
                    : sandbox.get();
        });
        project.apply().fails();
        cloudflare.behave();
        cloudflare.time.sleep(Duration.ofMinutes(minutesLater));

        makeGatewayByHand("chat-dev");

        assertTheGatewayIsNotOurs();
        assertThat(cloudflare.secrets()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"(?<=^.{50}).*", "(?<=chat/pr).*", " n=[\\d.]+", " at=\\d+", "^(?=.)"})
    void aDamagedMarkStillNamesItsOwnerWhoAloneCanMendIt(String damage) {
        String shared =
                GATEWAY_ONLY + "    id: chat-dev\n    existing: true\n" + Project.CHAT.substring(GATEWAY_ONLY.length());
        makeGatewayByHand("chat-dev");
        given(shared, "--stage", "prod");
        setComment(KEY_SECRET, comment(KEY_SECRET).replaceFirst(damage, damage.startsWith("^") ? "urgent: " : ""));

        project.set("OPENAI_API_KEY", OTHER_KEY).apply("--adopt").fails("belongs to stack 'chat'");
        assertThat(project.destroy("--stage", "prod").succeeds().err()).contains(KEY_SECRET + "' is damaged");
        project.apply("--stage", "prod").fails("damaged", "--adopt");
        assertThat(serves(Project.OPENAI_KEY)).isTrue();

        project.apply("--stage", "prod", "--adopt").succeeds();
        project.assertSettled("--stage", "prod");
    }

    @Test
    void aKeyWhoseSecretIsNotListedYetIsNotCutOff() {
        given(GATEWAY_ONLY);
        AtomicReference<MockResponse> stale = new AtomicReference<>();
        onFirst(
                Integer.MAX_VALUE,
                "GET /secrets_store/stores/ID/secrets",
                (request, sandbox) -> stale.updateAndGet(first -> first == null ? sandbox.get() : first));
        project.plan().succeeds();
        makeKeyByHand("chat-dev", "groq", OTHER_KEY);

        project.destroy().fails("groq/default", "--force");
    }

    @Test
    void aKeyWhoseConfigIsNotListedYetIsNotCutOff() {
        restartWith(Quirk.CONFIG_LIST_LAG);
        given(GATEWAY_ONLY);
        makeKeyByHand("chat-dev", "groq", OTHER_KEY);

        project.destroy().fails("groq/default", "--force");
    }

    @Test
    void aSecretThatTheListMissedIsNotOverwrittenAsIfItWereNew() {
        given(
                GATEWAY_ONLY
                        + "    existing: false\n  other: {type: StoreSecret, store: store, name: OTHER, value: '${env.OPENAI_API_KEY}'}\n");
        project.declare(
                "name: chat\nresources:\n  store: {type: SecretsStore}\n  other: {type: StoreSecret, store: store, name: OTHER, value: '${env.OPENAI_API_KEY}'}\n");
        onFirst(1, "GET /secrets_store/stores/ID/secrets", (request, sandbox) -> nothingListed());

        project.set("OPENAI_API_KEY", OTHER_KEY).apply().fails("with another value");

        assertThat(cloudflare.sandbox.holds("OTHER", Project.OPENAI_KEY)).isTrue();
    }

    @Test
    void equalClaimsOfTheFirstReleaseAreNoCopies() {
        given(GATEWAY_ONLY);
        cloudflare.time.sleep(Duration.ofDays(1));
        given(GATEWAY_ONLY + "  second: {type: AiGateway, id: second, store: store}\n");
        cloudflare.time.sleep(Duration.ofDays(1));
        String equal = "[stack/1 chat/dev gateway at=" + cloudflare.time.now().getEpochSecond() + " set=1]";
        List.of(CLAIM, "STACK_GATEWAY_second").forEach(claim -> setComment(claim, equal));
        cloudflare.byHand("DELETE", "/ai-gateway/gateways/second", "");

        assertThat(project.apply().succeeds().changes()).containsExactly("create second");
    }

    @Test
    void inheritedScopesStayInherited() {
        makeGatewayByHand("chat-dev");
        makeKeyByHand("chat-dev", "openai", OTHER_KEY);
        cloudflare.byHand("PATCH", cloudflare.secretPath(KEY_SECRET), quoted("{'scopes':null}"));

        given(Project.CHAT, "--adopt");
        given(keyWith("rateLimit: 5"));

        assertThat(cloudflare.secrets().get(KEY_SECRET).path("scopes").isNull()).isTrue();
        project.assertSettled();
    }

    @Test
    void aDestroyRemovesATokenWithoutItsSecretAndNamesAGatewayWithoutItsClaim() {
        given(WITH_TOKEN);
        cloudflare.byHand("DELETE", cloudflare.secretPath("TOKEN"), "");
        cloudflare.byHand("DELETE", cloudflare.secretPath(CLAIM), "");

        assertThat(project.destroy().succeeds().err()).contains("AiGateway 'chat-dev' exists without a mark");

        assertThat(cloudflare.list("/tokens")).isEmpty();
        assertThat(project.destroy("--stack", "chat").succeeds().err()).contains("'chat-dev' exists without a mark");
    }

    @Test
    void aDestroyNamesTheCustomProvidersThatItCouldNotList() {
        given(Project.CHAT + "  own: {type: AiGatewayCustomProvider, slug: own, baseUrl: 'https://llm.example.com'}\n");
        onFirst(
                Integer.MAX_VALUE,
                "GET /ai-gateway/custom-providers",
                (request, sandbox) -> new MockResponse.Builder()
                        .code(404)
                        .body("<html></html>")
                        .build());

        assertThat(project.destroy().succeeds().err()).contains("custom providers", "are left: own");
    }

    @Test
    void aKeyThatLeftTheFileWithoutItsMarkIsNamed() {
        given(Project.CHAT);
        setComment(KEY_SECRET, "tidied up");

        assertThat(project.declare(GATEWAY_ONLY).apply().succeeds().err()).contains(KEY_SECRET + "' serves from");
    }

    @ParameterizedTest
    @CsvSource({"caht, dev", "chat, dve"})
    void aDestroyOfNothingNamesWhatTheAccountHas(String stack, String stage) {
        given(Project.CHAT);

        assertThat(project.destroy("--stack", stack, "--stage", stage)
                        .succeeds()
                        .err())
                .contains("the account has chat/dev");
    }

    @Test
    void aMisspeltStageDoesNotPassAnAgeCheckInSilence() {
        given(Project.CHAT);

        assertThat(project.run("keys", "list", "--stage", "dve", "--max-age", "1s")
                        .err())
                .contains("the account has chat/dev");
    }

    @ParameterizedTest
    @CsvSource({"50, does not fit", "110, Shorten the comment"})
    void aCommentThatCloudflareCutsFailsAtOnce(int limit, String remedy) {
        given(GATEWAY_ONLY);
        cloudflare.intercept((request, sandbox) -> FakeCloudflare.convert(cloudflare.sandbox.handle(new SandboxRequest(
                request.method(),
                request.target(),
                request.headers(),
                request.body().replaceAll("(\"comment\":\"[^\"]{" + limit + "})[^\"]+", "$1")))));

        project.declare(keyWith("comment: " + "c".repeat(60)))
                .apply()
                .fails("cut the comment", "to " + limit + " characters", remedy);

        assertThat(cloudflare.secrets().containsKey(KEY_SECRET))
                .as("a secret is kept if its mark is whole")
                .isEqualTo(limit > 100);
    }

    private void assertTheGatewayIsNotOurs() {
        cloudflare.behave();
        project.apply().fails("--adopt");
        project.destroy().succeeds();
        assertThat(cloudflare.gatewayIds()).containsExactly("chat-dev");
    }

    private static MockResponse nothingListed() {
        return new MockResponse.Builder()
                .body(quoted("{'success':true,'result':[]}"))
                .build();
    }
}
