package dev.stack.cli.ownership;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cli.fixtures.KeyFixtures;
import dev.stack.cli.fixtures.OnChat;
import dev.stack.cli.fixtures.Project;
import dev.stack.cloudflare.sandbox.SandboxOptions;
import dev.stack.core.value.Json;
import mockwebserver3.MockResponse;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A secret that has the wanted name, but belongs to another resource, store or owner, is never overwritten. */
class ForeignSecretsTest extends OnChat {
    private static final String STORE = "name: chat\nresources:\n  store: {type: SecretsStore}\n";
    private static final String SECRET =
            "  plain: {type: StoreSecret, store: store, name: %s, value: '${env.OPENAI_API_KEY}'}\n";
    private static final String CREATE = "POST /secrets_store/stores/ID/secrets";

    @Test
    void aKeysSecretDoesNotBecomeAStoreSecret() {
        given(Project.CHAT);

        assertRefused(GATEWAY_ONLY + SECRET.formatted(KEY_SECRET), "still serves another resource");

        assertThat(serves(Project.OPENAI_KEY)).isTrue();
    }

    @Test
    void aStoreSecretDoesNotBecomeAToken() {
        given(STORE + SECRET.formatted("SHARED"));

        assertRefused(
                STORE + "  token: {type: AiGatewayToken, store: store, secretName: SHARED}\n",
                "still serves another resource");

        assertThat(cloudflare.sandbox.holds("SHARED", Project.OPENAI_KEY)).isTrue();
    }

    /** The provider a_b with the alias c, and the provider a with the alias b_c, give one name. */
    @Test
    void aKeyDoesNotTakeTheSecretOfAnotherKeyWithTheSameName() {
        given(GATEWAY_ONLY + KeyFixtures.key("key", "a_b", "${env.OPENAI_API_KEY}", "alias: c"));

        assertRefused(
                GATEWAY_ONLY + KeyFixtures.key("key", "a", "${env.OPENAI_API_KEY}", "alias: b_c"),
                "still serves another resource");
    }

    @Test
    void aSecretDoesNotMoveToAnotherStore() {
        restartWith(SandboxOptions.defaults().withStoreLimit(2));
        given(STORE + SECRET.formatted("SHARED"));
        cloudflare.byHand("POST", "/secrets_store/stores", quoted("{'name':'second'}"));

        assertRefused(
                STORE.replace("SecretsStore", "SecretsStore, name: second") + SECRET.formatted("SHARED"),
                "a secret cannot move");
    }

    @ParameterizedTest
    @ValueSource(strings = {"another stage", "a person"})
    void aSecretThatSomebodyCreatesAfterThePlanIsLeft(String who) {
        String file = STORE + SECRET.formatted("SHARED");
        Project other = new Project(folder.resolve("elsewhere"), cloudflare).declare(file);
        before(CREATE, () -> {
            if (who.equals("a person")) {
                makeSecretByHand("SHARED", OTHER_KEY, "theirs");
            } else {
                other.set("OPENAI_API_KEY", OTHER_KEY).apply("--stage", "prod").succeeds();
            }
        });

        project.declare(file)
                .apply()
                .fails("appeared while this ran", who.equals("a person") ? "not ours" : "belongs to chat/prod");

        project.destroy().succeeds();
        assertThat(cloudflare.sandbox.holds("SHARED", OTHER_KEY)).isTrue();
    }

    @Test
    void aConfigThatUsesAnotherStagesSecretIsThatStages() {
        given(STORE + SECRET.formatted("THEIRS").replace("}\n", ", scopes: [ai_gateway]}\n"), "--stage", "prod");
        given(GATEWAY_ONLY);
        // The sandbox only lets a config name the secret of its own name. Cloudflare may be less strict.
        ObjectNode config = Json.object()
                .put("id", "theirs")
                .put("provider_slug", "openai")
                .put("alias", "default")
                .put("secret_id", Json.text(cloudflare.secrets().get("THEIRS"), "id"));
        onFirst(
                Integer.MAX_VALUE,
                "GET " + CONFIGS,
                (request, sandbox) -> new MockResponse.Builder()
                        .body("{\"success\":true,\"result\":[" + Json.compact(config) + "]}")
                        .build());

        assertRefused(Project.CHAT, "chat/prod");
    }

    /** No flag lifts these refusals. */
    private void assertRefused(String yaml, String text) {
        project.declare(yaml)
                .set("OPENAI_API_KEY", OTHER_KEY)
                .apply("--adopt", "--force")
                .fails(text);

        assertThat(cloudflare.takeWrites()).isEmpty();
    }
}
