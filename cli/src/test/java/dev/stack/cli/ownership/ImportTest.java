package dev.stack.cli.ownership;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import dev.stack.cli.fixtures.Editor;
import dev.stack.cli.fixtures.FakeCloudflare;
import dev.stack.cli.fixtures.HandMade;
import dev.stack.cli.fixtures.Project;
import dev.stack.cli.fixtures.Result;
import dev.stack.cloudflare.sandbox.Quirk;
import dev.stack.cloudflare.sandbox.SandboxOptions;
import dev.stack.core.value.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code stack import}, and the adoption of what it prints. */
class ImportTest {
    private static final Map<String, String> IN_USE = Map.of(
            "MAIN_OPENAI_API_KEY", "value-by-hand",
            "_2ND_GW_OPENAI_API_KEY", "value-by-hand",
            "OPENAI_BATCH_API_KEY", "value-by-hand",
            "LOCAL_API_KEY", "value-by-hand",
            "LOCAL_HEADERS_X_TEAM", "hush-custom",
            "MAIN_OTEL_1_HEADERS_AUTHORIZATION", "hush-otel",
            "MAIN_OTEL_2_HEADERS_X_API_KEY", "hush-header",
            "MAIN_STRIPE_AUTHORIZATION", "hush-stripe");

    @AutoClose
    private FakeCloudflare cloudflare;

    @TempDir
    private Path folder;

    private Project project;

    private HandMade account(Quirk... quirks) {
        return account(SandboxOptions.defaults().withQuirks(Set.of(quirks)));
    }

    private HandMade account(SandboxOptions options) {
        cloudflare = new FakeCloudflare(options);
        project = new Project(folder, cloudflare);
        return new HandMade(cloudflare);
    }

    static List<Set<Quirk>> readings() {
        return List.of(
                Set.of(),
                Set.of(
                        Quirk.CREDENTIALS_MASKED,
                        Quirk.OFF_READS_AS_NULL,
                        Quirk.DEFAULT_ALIAS_LISTS_EMPTY,
                        Quirk.SMALL_PAGES),
                Set.of(
                        Quirk.OTHER_LOG_DEFAULTS,
                        Quirk.BOOLEAN_DEFAULT_CONFIG,
                        Quirk.ROUTE_DATA_AS_STRING,
                        Quirk.POLICY_REFERENCE_CONTRACT,
                        Quirk.GATEWAY_PUT_MERGES));
    }

    @ParameterizedTest
    @MethodSource("readings")
    void adoptingARichAccountChangesNoSetting(Set<Quirk> quirks) {
        account(quirks.toArray(Quirk[]::new)).everything();

        Result imported = importing("main", "2nd_gw");

        assertThat(cloudflare.takeWrites()).isEmpty();
        assertThat(imported.all()).doesNotContain("hush-", "****", "unused");
        assertThat(imported.err()).containsOnlyOnce("warning").contains("an apply writes the declared values");
        assertThat(imported.out())
                .contains(
                        "spendLimits:",
                        "guardrails:",
                        "dlp:",
                        "otel:",
                        "$${tokens}",
                        "action: no-limit",
                        "timeout: 5s",
                        "elements:",
                        "slug: local");
        assertThat(Editor.complaints(imported.out())).isEmpty();
        project.environment.putAll(IN_USE);
        JsonNode adoption = adopt(imported);
        assertThat(adoption.path("changes").findValuesAsText("action"))
                .hasSize(7)
                .containsOnly("adopt");
        assertThat(List.of("hush-otel", "hush-header", "hush-stripe", "hush-custom"))
                .allMatch(cloudflare.sandbox::holdsCredential);
    }

    @Test
    void theGuideLeadsFromAHandMadeGatewayToStages() throws IOException {
        HandMade hand = account();
        hand.gateway("my-gateway", "'cache_ttl': 300");
        hand.key("my-gateway", "openai", "default", "'default_config': true");
        Matcher blocks = Pattern.compile("(?s)```(sh|yaml)\n(.*?)```")
                .matcher(Files.readString(Path.of("../docs/guides/importing.md")));
        YAMLMapper yaml = new YAMLMapper();
        ObjectNode file = yaml.createObjectNode();
        String printed = "";

        while (blocks.find()) {
            if (blocks.group(1).equals("yaml")) {
                if (file.isEmpty()) {
                    assertThat(printed).endsWith(blocks.group(2));
                }
                // A later block shows only the parts of the file that change.
                yaml.readerForUpdating(file).readTree(blocks.group(2));
                project.declare(file.toString());
                continue;
            }
            for (String line : blocks.group(2).lines().toList()) {
                printed += project.run(line.replaceAll("^stack | > .*", "").split(" "))
                        .succeeds()
                        .out();
            }
        }

        assertThat(printed).contains("No changes. chat/prod", "/chat-pr-1/openai");
        assertThat(cloudflare.gatewayIds()).containsExactly("my-gateway");
        project.destroy("--stage", "prod").fails("protected");
    }

    @Test
    void awkwardTextSurvivesAsNameAndAsValue() {
        List<String> texts = List.of(
                "no",
                "null",
                "~",
                "1e3",
                "<<",
                "a: b",
                "a #b",
                " a ",
                "*",
                "- a",
                "it's \"x\"",
                "a\\b",
                "${a}",
                "$${a}",
                "${",
                "[a]",
                "a,b",
                "é😀\u2028\u202e");
        account().gateway("main", "");
        cloudflare.sandbox.editGateway("main", gateway -> {
            ArrayNode policies = gateway.putObject("dlp").put("enabled", true).putArray("policies");
            for (String text : texts) {
                policies.addObject()
                        .put("id", text)
                        .put("action", "FLAG")
                        .put("enabled", true)
                        .set("profiles", Json.array(List.of(text, text + "\t\r\n\u001b")));
            }
        });

        Result imported = importing("main");

        assertThat(imported.err()).isEmpty();
        assertThat(imported.out()).doesNotContain("\u001b", "\u202e").contains("\"<<\":");
        adopt(imported);
    }

    @Test
    void whatAFileCannotHoldIsLeftOutAndLeftAlone() {
        HandMade hand = account();
        hand.gateway("main", "'rate_limiting_limit': 5, 'zdr': true");
        cloudflare.sandbox.editGateway(
                "main", gateway -> gateway.put("retry_backoff", "linear").put("cache_ttl", 99_999_999));
        for (String actor : List.of("a", "b")) {
            hand.post(
                    HandMade.GATEWAYS + "/main/policies?commit=true",
                    "{'name': 'twin', 'actor': '" + actor
                            + "', 'resource': '*', 'condition': 'true', 'action': {'type': 'no-limit'}}");
        }

        Result imported = importing("main");

        assertThat(imported.err())
                .contains("cacheTtl is left out", "rateLimitingLimit is left out", "policies is left out");
        assertThat(imported.out()).contains("zdr: true", "retryBackoff: linear");
        adopt(imported);
    }

    @Test
    void aKeyOnAnOpenGatewayIsCommentedOutRatherThanLockingClientsOut() {
        HandMade hand = account();
        hand.gateway("main", "");
        hand.key("main", "openai", "default", "'default_config': true");
        cloudflare.sandbox.editGateway("main", gateway -> gateway.put("authentication", false));

        Result imported = importing("main");

        assertThat(imported.err()).contains("authentication off");
        assertThat(imported.out()).contains("authentication: false", "  # openai:");
        adopt(imported);
    }

    @Test
    void theKeyOfAnotherStackIsLeftToIt() {
        account().gateway("main", "");
        project.declare(Project.CHAT
                        .replace("name: chat", "name: guest")
                        .replace("store: store", "id: main\n    existing: true"))
                .apply()
                .succeeds();

        Result imported = importing("main");

        assertThat(imported.err()).contains("another stage manages it");
        assertThat(adopt(imported).path("changes")).hasSize(1);
    }

    @Test
    void namesThatWouldCollideGetVariablesOfTheirOwn() {
        HandMade hand = account();
        hand.gateway("main", "");
        hand.key("main", "openai", "a-b", "'default_config': false");
        hand.key("main", "openai", "a_b", "'default_config': false");

        assertThat(importing("main", "main").out())
                .containsOnlyOnce("${env.OPENAI_A_B_API_KEY}")
                .containsOnlyOnce("${env.OPENAI_A_B_API_KEY_2}");
    }

    @ParameterizedTest
    @ValueSource(strings = {"main", "other", "detached", "main other detached"})
    void amongSeveralStoresEachGatewayKeepsItsOwn(String gateways) {
        HandMade hand = account(SandboxOptions.defaults().withStoreLimit(2));
        hand.gateway("main", "");
        hand.key("main", "openai", "default", "'default_config': true");
        String second = Json.text(hand.post("/secrets_store/stores", "{'name': 'second'}"), "id");
        hand.gateway("other", "'store_id': '" + second + "'");
        hand.gateway("detached", "'store_id': ''");

        JsonNode adoption = adopt(importing(gateways.split(" ")));

        assertThat(adoption.path("changes").findValuesAsText("action")).containsOnly("adopt");
    }

    @Test
    void aConfigWithoutItsSecretIsPointedOut() {
        HandMade hand = account();
        hand.gateway("main", "");
        hand.key("main", "openai", "default", "'default_config': true");
        cloudflare.byHand("DELETE", cloudflare.secretPath("main_openai_default"), "");

        assertThat(importing("main").err())
                .contains("does not use the secret 'main_openai_default'", "recreates the config");
    }

    @Test
    void anAccountWithoutTheBetaIsImportedButAFailedReadIsNotTakenForNothing() {
        account().gateway("main", "");
        cloudflare.intercept((request, sandbox) -> request.target().contains("/policies")
                ? FakeCloudflare.error(404, 7000, "No route").build()
                : sandbox.get());
        assertThat(importing("main").err()).contains("policies is left out");

        cloudflare.intercept((request, sandbox) -> request.target().contains("/routes")
                ? FakeCloudflare.error(500, 1000, "internal trouble").build()
                : sandbox.get());
        assertThat(project.run("import", "main", "--stack", "chat")
                        .fails("HTTP 500")
                        .out())
                .isEmpty();
    }

    @Test
    void aMistypedCommandPrintsNoFile() {
        account().gateway("main", "");

        assertThat(project.run("import", "main", "mian", "--stack", "chat")
                        .fails("Did you mean 'main'")
                        .out())
                .isEmpty();
        project.run("import", "main").fails("needs --stack");
        project.run("import", "main", "--stack", "My Chat").fails("my-chat");
    }

    private Result importing(String... gateways) {
        return project.run(Stream.concat(Stream.of("import", "--stack", "chat"), Stream.of(gateways))
                        .toArray(String[]::new))
                .succeeds();
    }

    private JsonNode adopt(Result imported) {
        return new Adoption(project, cloudflare).of(imported);
    }
}
