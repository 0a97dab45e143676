package dev.stack.cli.input;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.cli.fixtures.OnChat;
import dev.stack.core.value.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Defaults in expressions and outputs by instance, which let one line add or remove a customer. */
class CustomersTest extends OnChat {
    private static final Path EXAMPLE = Path.of("..", "examples", "customers");
    private static final String TENANTS = """
            name: chat
            vars:
              tenants:
                acme: {ttl: 5m}
                globex:
            resources:
              store:
                type: SecretsStore
              gateway:
                type: AiGateway
                forEach: ${var.tenants}
                id: ${each.key}
                cacheTtl: ${each.value.ttl:-}
              extra:
                type: AiGateway
                forEach: ${var.extras:-[]}
                id: extra-${each.key}
              live:
                type: AiGateway
                stages: [prod]
                forEach: [a]
            outputs:
            """;

    @Test
    void oneLineTakesACustomerOutOfTheExamplesProtectedStage() throws IOException {
        String file = Files.readString(EXAMPLE.resolve("stack.yaml"));
        String keys = Files.readString(EXAMPLE.resolve("sandbox.env"));
        String[] prod = {"--stage", "prod", "--env-file", "keys.env"};
        project.write("keys.env", keys);
        given(file, prod);
        assertThat(urls().fieldNames()).toIterable().containsExactly("acme", "globex");
        project.destroy(prod).fails("protected");

        project.write("keys.env", keys.replaceAll("GLOBEX.*", ""));
        project.declare(file.replace("    globex:\n", "    globex:\n      removed: true\n"));

        assertThat(project.apply(prod).succeeds().changes())
                .containsExactlyInAnyOrder("delete openai[globex]", "delete gateway[globex]");
        assertThat(cloudflare.gatewayIds()).containsExactly("customers-prod-acme");
        assertThat(urls().fieldNames()).toIterable().containsExactly("acme");
        assertThat(Json.text(urls(), "acme")).endsWith("/customers-prod-acme/openai");
        project.assertSettled(prod);
    }

    @Test
    void aDefaultMayLeaveAPropertyOutOrGiveNoInstances() {
        given(
                TENANTS
                        + "  IDS: ${resources.gateway[*].id}\n  NONE: ${resources.extra[*].id}\n  LIVE: ${resources.live[*].id}\n");

        assertThat(cloudflare.gateway("acme").path("cache_ttl").asInt()).isEqualTo(300);
        assertThat(cloudflare.gateway("globex").path("cache_ttl").asInt()).isZero();
        assertThat(project.run("outputs", "--format", "json").succeeds().json().path("outputs"))
                .isEqualTo(Json.object()
                        .put("IDS", quoted("{'acme':'acme','globex':'globex'}"))
                        .put("NONE", "{}"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            store[*].id   | 'store' has no forEach
            gatway[*].id  | unknown resource 'gatway'
            extra[*].link | offers no attribute 'link'
            gateway.id    | An output also takes gateway[*]
            """)
    void aMistakeInAnOutputByInstanceIsNamed(String expression, String message) {
        project.declare(TENANTS + "  X: ${resources." + expression + "}\n");

        refused(message);
    }

    @Test
    void aKeyInADefaultIsNeverShown() {
        project.declare(keyWith().replace("${env.OPENAI_API_KEY}", "${var.key:-" + OTHER_KEY + "}"));

        assertThat(project.run("plan").succeeds().all())
                .contains("literal secret")
                .doesNotContain(OTHER_KEY);
    }

    private JsonNode urls() {
        JsonNode outputs = project.run("outputs", "--stage", "prod", "--format", "json")
                .succeeds()
                .json();
        return Json.parse(outputs.at("/outputs/OPENAI_BASE_URLS").asText()).orElseThrow();
    }
}
