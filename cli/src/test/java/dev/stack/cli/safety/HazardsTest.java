package dev.stack.cli.safety;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stack.cli.fixtures.OnChat;
import dev.stack.cli.fixtures.Project;
import dev.stack.cli.fixtures.Result;
import dev.stack.core.value.Json;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a user may mean, but usually does not, is named in the plan and refused in a strict stack. */
class HazardsTest extends OnChat {
    private static final String STRICT = "strict: true\n";
    private static final String TENANTS = STRICT + "vars: {tenants: []}\n" + GATEWAY_ONLY
            + "  key: {type: AiGatewayProviderKey, forEach: '${var.tenants}', gateway: gateway, provider: openai, alias: '${each.key}', value: '${env.OPENAI_API_KEY}'}\n";

    @Test
    void goingBackToThePreviousValueIsRefusedUntilItIsAccepted() {
        rotated(STRICT + Project.CHAT);

        assertRefused("rollback", "OPENAI_API_KEY");
        assertThat(serves(OTHER_KEY)).isTrue();

        project.apply("--accept", "shadowed,rollback").succeeds();
        assertThat(serves(Project.OPENAI_KEY)).isTrue();
    }

    @Test
    void aFileThatIsNotStrictWarnsAndGoesOn() {
        rotated(Project.CHAT);

        assertThat(project.apply().succeeds().err()).contains("warning", "rollback");
        assertThat(serves(Project.OPENAI_KEY)).isTrue();
    }

    @ParameterizedTest
    @ValueSource(strings = {"comment: billing", "protect: true", "rateLimit: 5", "keyed", "rewritten"})
    void thePreviousValueIsStillKnownAfterOtherWrites(String change) {
        rotated(STRICT + Project.CHAT);
        project.set("OPENAI_API_KEY", OTHER_KEY);
        switch (change) {
            case "keyed" ->
                project.set("STACK_FINGERPRINT_KEY", "a-long-made-up-text")
                        .apply()
                        .succeeds();
            case "rewritten" -> project.apply("--rewrite-secrets").succeeds();
            default -> given(STRICT + keyWith(change));
        }

        project.set("OPENAI_API_KEY", Project.OPENAI_KEY);
        assertRefused("rollback");
    }

    @Test
    void everyViewNamesAHazardAndASavedPlanRemembersItsAcceptance() {
        rotated(STRICT + Project.CHAT);

        assertThat(project.run("plan").succeeds().out()).contains("Hazard rollback: openai", "--accept rollback");
        assertThat(project.run("plan", "--format", "markdown").out())
                .containsSubsequence("#### Hazards", "rollback", "#### Rotate");
        assertThat(project.plan("--detailed-exitcode").code()).isEqualTo(2);
        project.plan("--out", "p").succeeds();
        project.run("apply", "--plan", "p").fails("--accept rollback");
        project.plan("--out", "p", "--accept", "rolback").fails("Did you mean 'rollback'?");

        project.plan("--out", "p", "--accept", "rollback").succeeds();
        project.run("apply", "--plan", "p").succeeds();
        assertThat(serves(Project.OPENAI_KEY)).isTrue();
    }

    @Test
    void aForgottenVariableFileIsAMassDeletionAndOneTenantLeavingIsNot() {
        project.write("three.yaml", "tenants: [a, b, c]")
                .write("two.yaml", "tenants: [a, b]")
                .write("others.yaml", "tenants: [x, y]");
        given(TENANTS, "--var-file", "three.yaml");

        assertRefused("mass-deletion", "3 of the stage's 3");

        assertThat(hazards(project.apply("--var-file", "two.yaml").succeeds())).isEmpty();
        assertThat(hazards(project.apply("--var-file", "others.yaml").succeeds()))
                .isEmpty();
        assertThat(hazards(project.destroy().succeeds())).isEmpty();
    }

    @Test
    void aWorkingKeyDoesNotGiveWayToAnUnknownProvider() {
        given(STRICT + Project.CHAT.replace("provider: openai", "provider: google-ai-studio"));

        project.declare(STRICT + Project.CHAT.replace("provider: openai", "provider: gemini"));
        assertRefused("unknown-provider", "google-ai-studio");

        project.declare(STRICT + Project.CHAT.replace("provider: openai", "provider: groq"))
                .apply()
                .succeeds();
    }

    @Test
    void aValueFromTheShellDoesNotSilentlyBeatANamedEnvFile() {
        project.declare(STRICT + Project.CHAT)
                .write("prod.env", "OPENAI_API_KEY=" + OTHER_KEY)
                .write("same.env", "OPENAI_API_KEY=" + Project.OPENAI_KEY);

        Result refused =
                project.apply("--env-file", "prod.env").fails("--accept shadowed", "prod.env", "OPENAI_API_KEY");

        assertThat(refused.all()).doesNotContain(OTHER_KEY, Project.OPENAI_KEY);
        project.apply("--env-file", "same.env").succeeds();
        assertThat(hazards(project.plan("--env-file", "prod.env")))
                .as("with nothing to write")
                .isEmpty();
    }

    @Test
    void anEmergencyKeyDoesNotGoWithARenamedGateway() {
        given(STRICT + Project.CHAT);
        cloudflare.time.sleep(Duration.ofHours(1));
        cloudflare.byHand("PATCH", cloudflare.secretPath(KEY_SECRET), quoted("{'value':'sk-emergency-1f3e'}"));

        project.declare(STRICT + gatewayWith("id: renamed"));
        assertRefused("hand-edited", KEY_SECRET);

        assertThat(hazards(project.destroy().succeeds())).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "sk-ant-api03-4f9a1c7e, openai, true",
        "sk-proj-4f9a1c7e2b8d, anthropic, true",
        "gsk_4f9a1c7e2b8d, grok, true",
        "sk-or-v1-4f9a1c7e, openrouter, false",
        "sk-4f9a1c7e2b8d, deepseek, false",
        "sk-ant-api03-4f9a1c7e, inhouse, false"
    })
    void anotherVendorsPrefixIsAHazard(String value, String provider, boolean hazard) {
        project.set("OPENAI_API_KEY", value)
                .declare(
                        Project.CHAT.replace("provider: openai", "provider: " + provider)
                                + "  inhouse: {type: AiGatewayCustomProvider, slug: inhouse, baseUrl: 'https://llm.example.com'}\n");

        assertThat(hazards(project.plan())).isEqualTo(hazard ? List.of("wrong-vendor") : List.of());
    }

    @Test
    void textThatIsNoKeyNeverOverwritesOneUnasked() {
        given(Project.CHAT);
        project.set("OPENAI_API_KEY", "op://Team/OpenAI/credential");

        assertThat(assertRefused("not-a-key", "OPENAI_API_KEY", "reference").all())
                .doesNotContain("Team/OpenAI");

        project.apply("--accept", "not-a-key").succeeds();
    }

    @Test
    void forANewSecretItIsAnOrdinaryHazard() {
        String secret = "  other: {type: StoreSecret, store: store, name: OTHER, value: '${env.OTHER}'}\n";
        project.set("OPENAI_API_KEY", "dummy")
                .set("OTHER", "null <a b> ***")
                .declare(STRICT + Project.CHAT + secret)
                .apply()
                .succeeds();

        project.apply("--rewrite-secrets").succeeds();

        project.set("OTHER", "$(other)")
                .set("NEXT", "<your-api-key>")
                .declare(
                        Project.CHAT + secret
                                + "  next: {type: AiGatewayProviderKey, gateway: gateway, provider: openai, alias: next, value: '${env.NEXT}'}\n");

        assertThat(hazards(project.apply().succeeds())).containsExactly("not-a-key", "not-a-key");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void switchingOffWithoutTheValueIsAHazardInEveryStack(boolean strict) {
        String head = "strict: " + strict + "\n";
        given(head + Project.CHAT);
        project.declare(head + keyWith("enabled: false")).environment.remove("OPENAI_API_KEY");

        project.apply("--without-secrets").fails("--accept value-loss");
        assertThat(cloudflare.takeWrites()).isEmpty();
        project.apply("--without-secrets", "--accept", "value-loss").succeeds();

        assertThat(cloudflare.configs("chat-dev")).isEmpty();
        project.assertSettled("--without-secrets");
        project.declare(head + Project.CHAT).apply("--without-secrets").fails("OPENAI_API_KEY");
        assertThat(project.set("OPENAI_API_KEY", Project.OPENAI_KEY).plan().all())
                .contains("rollback", "has not leaked");
        project.set("OPENAI_API_KEY", OTHER_KEY).apply().succeeds();
        assertThat(serves(OTHER_KEY)).isTrue();
        assertThat(project.set("OPENAI_API_KEY", Project.OPENAI_KEY).plan().all())
                .contains("rollback");
    }

    @Test
    void aUsualMarkStaysWithin128Characters() {
        project.set("STACK_FINGERPRINT_KEY", "a-long-made-up-text").set("STACK_STAGE", "production");
        String yaml = keyWith("comment: billing")
                .replace("name: chat", "name: support-assistant\nstages: {production: {protect: true}}");
        rotated(yaml);

        cloudflare.time.sleep(Duration.ofDays(900));
        project.set("OPENAI_API_KEY", OTHER_KEY)
                .declare(yaml.replace("billing", "research"))
                .apply()
                .succeeds();
        project.assertSettled();

        assertThat(cloudflare.secrets().values())
                .hasSize(2)
                .allSatisfy(secret ->
                        assertThat(Json.text(secret, "comment").indexOf(']')).isBetween(1, 127));
    }

    /** Leaves the first value declared, and the second stored. */
    private void rotated(String yaml) {
        given(yaml);
        assertThat(hazards(project.set("OPENAI_API_KEY", OTHER_KEY).apply().succeeds()))
                .isEmpty();
        project.set("OPENAI_API_KEY", Project.OPENAI_KEY);
    }

    private Result assertRefused(String hazard, String... texts) {
        cloudflare.takeRequests();
        assertThat(hazards(project.plan().succeeds())).containsExactly(hazard);
        Result refused = project.apply().fails("--accept " + hazard).fails(texts);
        assertThat(hazards(refused)).containsExactly(hazard);
        assertThat(cloudflare.takeWrites()).isEmpty();
        return refused;
    }

    private static List<String> hazards(Result result) {
        return Json.items(result.json().required("hazards")).stream()
                .map(hazard -> Json.text(hazard, "name"))
                .toList();
    }
}
