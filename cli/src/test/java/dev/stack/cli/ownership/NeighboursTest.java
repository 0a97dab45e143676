package dev.stack.cli.ownership;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stack.cli.fixtures.OnChat;
import dev.stack.cli.fixtures.Project;
import dev.stack.cli.fixtures.Result;
import dev.stack.cli.fixtures.WholeStack;
import dev.stack.cloudflare.sandbox.Quirk;
import dev.stack.core.value.Json;
import java.time.Duration;
import org.junit.jupiter.api.Test;

/** What others have in the account neither harms a stage nor is harmed by it. */
class NeighboursTest extends OnChat {
    @Test
    void theStoreIsNotDetachedUnderTheKeysOfOthers() {
        restartWith(Quirk.STORE_DETACHES_IN_USE);
        given(GATEWAY_ONLY);
        makeKeyByHand("chat-dev", "openai", OTHER_KEY);

        project.declare(GATEWAY_ONLY.replace("    store: store\n", "")).apply().fails("openai/default", "--force");
        assertThat(serves(OTHER_KEY)).isTrue();

        project.apply("--force").succeeds();
    }

    @Test
    void aCustomProviderThatTakesAVendorsSlugDoesNotDivertAKey() {
        cloudflare.byHand(
                "POST",
                "/ai-gateway/custom-providers",
                quoted("{'name':'x','slug':'openai','base_url':'https://llm.example.com'}"));

        Result result = project.apply("--verify-keys").succeeds();

        assertThat(result.json().at("/endpoints/0/url").asText()).endsWith("/chat-dev/openai");
        assertThat(result.json().at("/verifications/0/verdict").asText()).isEqualTo("valid");
        assertThat(result.err()).contains("also has a custom provider");
    }

    @Test
    void aRefusedGatewayLeavesNoClaimOnOneThatIsLaterMadeByHand() {
        refuse("POST /ai-gateway/gateways");
        project.apply().fails("not today");
        cloudflare.behave();
        makeGatewayByHand("chat-dev");

        project.destroy().succeeds();

        assertThat(cloudflare.gatewayIds()).containsExactly("chat-dev");
    }

    @Test
    void aKeysCommentThatWasCopiedToAnotherSecretMarksNothing() {
        given(Project.CHAT);

        makeSecretByHand("COPY", "theirs", Json.text(cloudflare.secrets().get(KEY_SECRET), "comment"));

        project.assertSettled();
    }

    @Test
    void aNameThatDiffersOnlyInCaseIsNamedAsTheObstacle() {
        restartWith(Quirk.SECRET_NAMES_IGNORE_CASE);
        given(keyWith("alias: batch"));

        project.declare(keyWith("alias: Batch")).apply().fails("chat-dev_openai_batch", "only in case");
    }

    @Test
    void aReviewedForceDoesNotCoverAKeyThatCameLater() {
        given(Project.CHAT);
        project.plan("--destroy", "--force", "--out", "p").succeeds();
        makeKeyByHand("chat-dev", "groq", OTHER_KEY);

        project.run("apply", "--plan", "p").fails("stale", "groq/default");
    }

    @Test
    void aReviewedRotationDoesNotOverwriteALaterEmergencyKey() {
        given(Project.CHAT);
        project.set("OPENAI_API_KEY", "sk-third-2c4e6a8b").plan("--out", "p").succeeds();
        rotateByHand();

        project.run("apply", "--plan", "p").fails("stale", "the edit by hand");
    }

    @Test
    void aReviewedHeaderKeepsItsName() {
        WholeStack.in(project, WholeStack.FIRST).plan("--out", "p").succeeds();

        project.declare(WholeStack.FIRST.replace("x-team", "x-other"))
                .run("apply", "--plan", "p")
                .fails("stale", "headers.x-other");
    }

    @Test
    void anEmergencyKeyThatWentWithItsConfigIsNotSilentlyReplacedByTheOldOne() {
        given(Project.CHAT);
        rotateByHand();
        given(keyWith("enabled: false"));
        given(keyWith("enabled: false\ncomment: leaked"));

        project.declare(Project.CHAT).apply().fails("went with its config", "--rewrite-secrets");

        project.set("OPENAI_API_KEY", OTHER_KEY).apply().succeeds();
        assertThat(serves(OTHER_KEY)).isTrue();
        assertThat(project.plan().succeeds().err()).isEmpty();
    }

    private void rotateByHand() {
        cloudflare.time.sleep(Duration.ofHours(1));
        cloudflare.byHand("PATCH", cloudflare.secretPath(KEY_SECRET), quoted("{'value':'" + OTHER_KEY + "'}"));
    }
}
