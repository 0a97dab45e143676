package dev.stack.cli.safety;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.cli.fixtures.FakeCloudflare;
import dev.stack.cli.fixtures.OnChat;
import dev.stack.cli.fixtures.Project;
import dev.stack.core.value.Json;
import java.time.Duration;
import java.util.List;
import mockwebserver3.MockResponse;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Another run, or a person, writes a custom provider or a gateway's claim between this run's plan and its write. */
class GuardedRacesTest extends OnChat {
    private static final String PROVIDERS = "/ai-gateway/custom-providers";
    private static final String STRIPE = "stripe: {authorization: '${env.STRIPE}', usageEvents: [{payload: tokens}]}";

    @Test
    void aProviderThatChangedSinceThePlanIsNotOverwritten() {
        given(provider("first"));
        afterThePlan(() -> elsewhere(provider("theirs")).apply().succeeds());

        project.declare(provider("ours")).apply().fails("the custom provider 'own' was changed or removed");

        assertThat(baseUrls()).containsExactly("https://theirs.example.com");
    }

    @Test
    void aProviderThatChangedAsWeWantedNeedsNoSecondWrite() {
        given(provider("first"));
        afterThePlan(() -> elsewhere(provider("ours")).apply().succeeds());

        project.declare(provider("ours")).apply().succeeds();

        assertThat(cloudflare.takeWrites()).containsExactly("PATCH " + PROVIDERS + "/ID");
        project.assertSettled();
    }

    @ParameterizedTest
    @ValueSource(strings = {"protect: true", "description: Theirs", "headers: {x-team: '${env.OPENAI_API_KEY}'}"})
    void aProviderThatChangedAlmostAsWeWantedIsNotTakenForDone(String more) {
        given(provider("first"));
        afterThePlan(() -> elsewhere(provider("ours", more)).apply().succeeds());

        project.declare(provider("ours")).apply().fails("was changed or removed");

        elsewhere(provider("ours", more)).assertSettled();
    }

    @Test
    void aProviderThatChangedOwnerIsLeftToTheNewOwner() {
        given(provider("first"));
        afterThePlan(() -> {
            project.run("release", "--yes").succeeds();
            project.apply("--stage", "prod", "--adopt").succeeds();
        });

        project.declare(provider("ours")).apply().fails("was changed or removed");

        project.assertSettled("--stage", "prod");
    }

    @Test
    void aProviderThatWasDeletedSinceThePlanIsNotUpdated() {
        given(provider("first"));
        afterThePlan(() -> project.destroy().succeeds());

        project.declare(provider("ours")).apply().fails("was changed or removed");

        assertThat(baseUrls()).isEmpty();
    }

    @Test
    void aProviderThatAppearedByHandIsLeft() {
        before(
                "POST " + PROVIDERS,
                () -> cloudflare.byHand(
                        "POST",
                        PROVIDERS,
                        quoted("{'name':'own','slug':'own','base_url':'https://hand.example.com'}")));

        project.declare(provider("ours")).apply().fails("appeared while this ran", "not ours");

        project.destroy().succeeds();
        assertThat(baseUrls()).containsExactly("https://hand.example.com");
    }

    @Test
    void aProviderThatAppearedForAnotherStageIsLeft() {
        before("POST " + PROVIDERS, () -> project.apply("--stage", "prod").succeeds());

        project.declare(provider("ours")).apply().fails("appeared while this ran");

        project.assertSettled("--stage", "prod");
    }

    @Test
    void aProviderThatAppearedForTheSameStageIsOurs() {
        before("POST " + PROVIDERS, () -> project.apply().succeeds());

        project.declare(provider("ours")).apply().succeeds();

        assertThat(baseUrls()).hasSize(1);
        project.assertSettled();
    }

    @Test
    void aProviderThatAppearedWithOtherSettingsIsNotReportedAsCreated() {
        before("POST " + PROVIDERS, () -> elsewhere(provider("theirs")).apply().succeeds());

        project.declare(provider("ours")).apply().fails("while this ran");

        assertThat(baseUrls()).containsExactly("https://theirs.example.com");
    }

    @Test
    void aProviderWhoseReplyWasLostIsFoundAgain() {
        onFirst(1, "POST " + PROVIDERS, (request, sandbox) -> {
            sandbox.get();
            return FakeCloudflare.dropped();
        });

        given(provider("ours", "description: Ours, headers: {x-team: '${env.OPENAI_API_KEY}'}"));

        assertThat(baseUrls()).hasSize(1);
        project.assertSettled();
    }

    @ParameterizedTest
    @ValueSource(strings = {"destroy", "release"})
    void aRemovalSparesAProviderThatWasProtectedSinceThePlan(String command) {
        given(provider("first"));
        Project other = elsewhere(provider("first", "protect: true"));
        afterThePlan(() -> other.apply().succeeds());

        project.run(command, "--yes").fails("was changed or removed");

        other.assertSettled();
    }

    @Test
    void aRemovalOfAProviderThatIsAlreadyDeletedSucceeds() {
        given(provider("first"));
        afterThePlan(() -> project.destroy().succeeds());

        project.destroy().succeeds();

        assertThat(baseUrls()).isEmpty();
    }

    @Test
    void aClaimKeepsTheFingerprintOfCredentialsThatAnotherRunWrote() {
        project.set("STRIPE", "made-up-first-credential");
        given(gatewayWith(STRIPE));
        Project other = elsewhere(gatewayWith(STRIPE)).set("STRIPE", "made-up-second-credential");
        before("GET /secrets_store/stores/ID/secrets/ID", () -> other.apply().succeeds());

        given(gatewayWith(STRIPE, "collectLogs: true"));

        assertThat(cloudflare.sandbox.holdsCredential("made-up-second-credential"))
                .isTrue();
        other.declare(gatewayWith(STRIPE, "collectLogs: true")).assertSettled();
    }

    private static String provider(String host, String... more) {
        return "name: chat\nresources:\n  own: {type: AiGatewayCustomProvider, slug: own, baseUrl: 'https://" + host
                + ".example.com'" + (more.length == 0 ? "" : ", " + more[0]) + "}\n";
    }

    private List<String> baseUrls() {
        List<JsonNode> rows = cloudflare.list(PROVIDERS);
        return rows.stream().map(row -> Json.text(row, "base_url")).toList();
    }

    private Project elsewhere(String yaml) {
        return new Project(folder.resolve("elsewhere"), cloudflare).declare(yaml);
    }

    /** Runs once the plan has its list of custom providers. */
    private void afterThePlan(Runnable other) {
        onFirst(1, "GET " + PROVIDERS, (request, sandbox) -> {
            MockResponse seen = sandbox.get();
            cloudflare.time.sleep(Duration.ofSeconds(1));
            other.run();
            return seen;
        });
    }
}
