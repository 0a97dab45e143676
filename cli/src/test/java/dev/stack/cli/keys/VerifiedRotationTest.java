package dev.stack.cli.keys;

import static dev.stack.cli.fixtures.KeyFixtures.VENDORS;
import static dev.stack.cli.fixtures.KeyFixtures.customProvider;
import static dev.stack.cli.fixtures.KeyFixtures.everyVendor;
import static dev.stack.cli.fixtures.KeyFixtures.key;
import static dev.stack.cli.fixtures.KeyFixtures.rows;
import static dev.stack.cli.fixtures.KeyFixtures.takeRequestsTo;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stack.cli.fixtures.OnChat;
import dev.stack.cli.fixtures.Project;
import dev.stack.cli.fixtures.Result;
import dev.stack.cloudflare.sandbox.Sandbox;
import dev.stack.cloudflare.sandbox.SandboxRequest;
import java.io.ByteArrayInputStream;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import mockwebserver3.MockResponse;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** When an apply asks a vendor, and what it sends where. */
class VerifiedRotationTest extends OnChat {
    private static final String VERIFIED = Project.CHAT + "    verify: true\n";
    private static final String BAD_KEY = "sk-invalid-93b7f1c05a";

    @BeforeEach
    void declareChat() {
        project.declare(VERIFIED);
    }

    @Test
    void aRejectedKeyStopsTheWholeApplyAndTheOldKeyServes() {
        project.apply().succeeds();
        cloudflare.takeRequests();
        project.declare(
                VERIFIED + key("groq", "groq", "gsk_fine_1a2b3c4d") + "  second: {type: AiGateway, id: second}\n");

        Result result =
                project.set("OPENAI_API_KEY", BAD_KEY).apply().fails("OpenAI rejected the new key", "stack.yaml:12");

        assertThat(rows(result, "errors", "address")).containsExactly("openai");
        assertThat(cloudflare.takeWrites()).isEmpty();
        assertThat(cloudflare.sandbox.serves("chat-dev", "openai", "default", Project.OPENAI_KEY))
                .isTrue();
    }

    @Test
    void eachOfTheTenVendorsGetsItsOwnKeyAndNothingElse() {
        Result result = project.declare(everyVendor("good-key-for-"))
                .apply("--verify-keys")
                .succeeds();

        assertThat(rows(result, "verifications", "verdict")).hasSize(10).containsOnly("valid");
        assertThat(takeRequestsTo("/vendor/", cloudflare)).hasSize(10).allSatisfy(request -> {
            String slug = request.target().split("/")[2];
            assertThat(request.headers().values())
                    .filteredOn(value -> value.contains("good-key"))
                    .singleElement()
                    .asString()
                    .endsWith("-for-" + slug);
            assertThat(request.headers().toString()).doesNotContain(Sandbox.TOKEN);
            assertThat(request.target()).doesNotContain("good-key");
        });
    }

    @Test
    void eachOfTheTenVendorsIsUnderstoodWhenItRejects() {
        Result result =
                project.declare(everyVendor("invalid-")).apply("--verify-keys").fails();

        assertThat(rows(result, "verifications", "verdict")).hasSize(10).containsOnly("rejected");
        assertThat(cloudflare.takeWrites()).isEmpty();
    }

    @Test
    void vendorsAreAskedSideBySide() {
        CountDownLatch allArrived = new CountDownLatch(VENDORS.size());
        cloudflare.watch((request, sandbox) -> {
            if (!request.target().startsWith("/vendor/")) {
                return sandbox.get();
            }
            allArrived.countDown();
            try {
                return allArrived.await(20, TimeUnit.SECONDS)
                        ? sandbox.get()
                        : new MockResponse.Builder().code(404).build();
            } catch (InterruptedException e) {
                throw new IllegalStateException(e);
            }
        });

        project.declare(everyVendor("good-key-for-")).apply("--verify-keys").succeeds();

        assertThat(allArrived.getCount()).isZero();
    }

    @Test
    void onlyValuesThatThePlanWritesAreSent() {
        project.apply().succeeds();
        cloudflare.takeRequests();

        project.declare(VERIFIED + "    rateLimit: 5\n" + key("groq", "groq", "gsk_fine_1a2b3c4d"))
                .apply("--verify-keys")
                .succeeds();

        assertThat(takeRequestsTo("/vendor/", cloudflare))
                .extracting(SandboxRequest::target)
                .containsExactly("/vendor/groq/openai/v1/models");
    }

    @Test
    void keysThatShareAValueShareOneRequest() {
        Result result = project.declare(
                        VERIFIED + key("twin", "openai", "${env.OPENAI_API_KEY}", "alias: twin", "verify: true"))
                .apply()
                .succeeds();

        assertThat(rows(result, "verifications", "address", "verdict"))
                .containsExactlyInAnyOrder("openai valid", "twin valid");
        assertThat(takeRequestsTo("/vendor/", cloudflare)).hasSize(1);
    }

    @Test
    void noVendorHearsOfAPlanADeclinedApplyOrAKeyWithoutVerify() {
        project.plan("--out", "dev.plan").succeeds();
        project.runAtTerminal(new ByteArrayInputStream("n\n".getBytes(UTF_8)), "apply")
                .fails("cancelled");
        project.declare(Project.CHAT).apply().succeeds();
        project.declare(VERIFIED).destroy().succeeds();

        assertThat(takeRequestsTo("/vendor/", cloudflare)).isEmpty();
    }

    @Test
    void aSavedPlanIsVerifiedWhenItIsApplied() {
        project.set("OPENAI_API_KEY", BAD_KEY).plan("--out", "dev.plan").succeeds();

        project.run("apply", "--plan", "dev.plan").fails("rejected the new key");
        project.declare(Project.CHAT)
                .run("apply", "--plan", "dev.plan", "--verify-keys")
                .fails("rejected the new key");

        assertThat(cloudflare.takeWrites()).isEmpty();
    }

    @Test
    void aCustomProvidersKeyNeverGoesToTheVendorOfTheSameSlug() {
        project.declare(Project.CHAT.replace("provider: openai", "provider: own") + customProvider("own", "openai"));

        Result result = project.apply("--verify-keys").succeeds();

        assertThat(result.err()).contains("no check is known for the custom provider 'openai'");
        assertThat(takeRequestsTo("/vendor/", cloudflare)).isEmpty();
    }

    @Test
    void theSandboxAnswersForTheVendorsWithoutAnyRequest() {
        project.apply("--sandbox").succeeds();
        project.set("OPENAI_API_KEY", BAD_KEY).apply("--sandbox").fails("OpenAI rejected the new key");

        assertThat(cloudflare.takeRequests()).isEmpty();
    }

    @Test
    void aMalformedVendorAddressIsRefusedBeforeAnyWrite() {
        project.set("STACK_VENDOR_URL", "not an address").apply().fails("STACK_VENDOR_URL is not a valid address");

        assertThat(cloudflare.takeWrites()).isEmpty();
    }

    @Test
    void theCheckCanBeSkippedAndTheResultSaysSo() {
        project.set("OPENAI_API_KEY", "sk-unreachable-5d1e").apply().fails("--no-verify-keys", "verify: false");
        project.apply("--verify-keys", "--no-verify-keys").fails("cannot go with");

        assertThat(rows(project.apply("--no-verify-keys").succeeds(), "warnings", "message"))
                .singleElement()
                .asString()
                .contains("not verified");
        assertThat(cloudflare.sandbox.holds(KEY_SECRET, "sk-unreachable-5d1e")).isTrue();
    }
}
