package dev.stack.cloudflare.sandbox.vendors;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.cloudflare.sandbox.Driver;
import dev.stack.cloudflare.sandbox.Quirk;
import dev.stack.core.value.Json;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each vendor answers where its SDK looks. */
class VendorRepliesTest {
    private static final String[] VERSION = {"anthropic-version", "2023-06-01"};
    private static final String GEMINI = "/google-ai-studio/v1beta/models";

    private final Driver api = new Driver(Quirk.SMALL_PAGES);

    @BeforeEach
    void createGateway() {
        api.gateway();
    }

    @ParameterizedTest
    @CsvSource({
        "/openai/chat/completions,/choices/0/message/content,/usage/completion_tokens",
        "/openai/responses,/output/0/content/0/text,/usage/output_tokens",
        "/anthropic/v1/messages,/content/0/text,/usage/output_tokens",
        GEMINI + "/m:generateContent,/candidates/0/content/parts/0/text,/usageMetadata/candidatesTokenCount"
    })
    void aCompletionComesInTheVendorsFormat(String path, String text, String tokens) {
        JsonNode body = api.traffic("POST", path, "{'model':'m'}", VERSION).body();

        assertThat(body.at(text).asText()).isEqualTo("Hello from the sandbox.");
        assertThat(body.at(tokens).asInt()).isEqualTo(8);
        assertThat(api.logged("cost")).containsExactly("0.0001");
    }

    @ParameterizedTest
    @CsvSource({
        "/openai/chat/completions,/choices/0/delta/content,[DONE]",
        "/openai/responses,/delta,response.completed",
        "/anthropic/v1/messages,/delta/text,message_stop",
        GEMINI + "/m:streamGenerateContent?alt=sse,/candidates/0/content/parts/0/text,STOP"
    })
    void aStreamAddsUpToTheText(String path, String piece, String ending) {
        Driver.Answer answer = api.traffic("POST", path, "{'model':'m','stream':true}", VERSION);
        List<String> data = answer.response()
                .body()
                .lines()
                .filter(line -> line.startsWith("data: "))
                .toList();

        assertThat(answer.header("Content-Type")).isEqualTo("text/event-stream");
        assertThat(data.stream()
                        .flatMap(line -> Json.parse(line.substring("data: ".length())).stream())
                        .map(event -> event.at(piece).asText())
                        .collect(Collectors.joining()))
                .isEqualTo("Hello from the sandbox.");
        assertThat(data).last().asString().contains(ending);
        assertThat(api.logged("model")).containsExactly("m");
    }

    @Test
    void embeddingsAreTheSameAsNumbersAndAsBytes() {
        String body = "{'model':'m','input':['a','b'],'dimensions':4,'encoding_format':'%s'}";
        JsonNode numbers = api.traffic("POST", "/openai/embeddings", body.formatted("float"))
                .body();
        JsonNode packed = api.traffic("POST", "/openai/embeddings", body.formatted("base64"))
                .body();

        ByteBuffer bytes = ByteBuffer.wrap(Base64.getDecoder()
                        .decode(packed.at("/data/1/embedding").asText()))
                .order(ByteOrder.LITTLE_ENDIAN);
        assertThat(numbers.at("/data/1/embedding"))
                .hasSize(4)
                .allSatisfy(number -> assertThat(number.floatValue()).isEqualTo(bytes.getFloat()));
    }

    @ParameterizedTest
    @CsvSource({
        "openai,/chat/completions,Authorization,Bearer unused,401",
        "openai,/chat/completions,Authorization,Bearer x,401",
        "openai,/chat/completions,Authorization,Bearer sk-placeholder,401",
        "openai,/chat/completions,Authorization,Bearer sandbox-token,401",
        "openai,/chat/completions,Authorization,Bearer this-key-is-not-needed-here,401",
        "anthropic,/v1/messages,x-api-key,unused,401",
        "anthropic,/v1/messages,Authorization,Bearer unused,401",
        "google-ai-studio,/v1beta/models/m:generateContent,x-goog-api-key,unused,400",
        "anthropic,/v1/messages,x-api-key,'',200",
        "anthropic,/v1/messages,Authorization,Bearer sk-ant-own,200",
        "openai,/chat/completions,Authorization,Bearer sk-own,200",
        "openai,/chat/completions,Authorization,Bearer dummy,200"
    })
    void aPlaceholderDisplacesTheStoredKeyAndIsRejected(
            String provider, String path, String header, String value, int status) {
        api.key(provider, "default", "dummy");

        assertThat(api.traffic("POST", "/" + provider + path, "{}", VERSION).status())
                .isEqualTo(200);
        assertThat(api.traffic("POST", "/" + provider + path, "{}", VERSION[0], VERSION[1], header, value)
                        .status())
                .isEqualTo(status);
    }

    @ParameterizedTest
    @CsvSource({
        "/openai/models,shutdown_date,2026-12-31",
        "/anthropic/v1/models?after_id=claude-sonnet-4-5,retires_at,2026-12-31T00:00:00Z",
        "/mistral/v1/models,deprecation,2026-12-31T00:00:00Z",
        "/openrouter/v1/models,expiration_date,2026-12-31",
        "/cohere/v1/models?page_token=sandbox-model,is_deprecated,true"
    })
    void eachListSaysInItsOwnWayThatAModelEnds(String path, String field, String value) {
        assertThat(api.traffic("GET", path, "", VERSION).body().findParents(field))
                .filteredOn(model -> Json.compact(model).contains("sandbox-retiring"))
                .extracting(model -> Json.text(model, field))
                .containsExactly(value);
    }

    @ParameterizedTest
    @CsvSource({
        "/anthropic/v1/models?after_id=,last_id,id,5",
        GEMINI + "?pageToken=,nextPageToken,name,5",
        "/cohere/v1/models?page_token=,next_page_token,name,5"
    })
    void aListIsReadPageByPage(String path, String next, String name, int models) {
        List<String> names = new ArrayList<>();
        JsonNode page = Json.object();
        do {
            page = api.traffic("GET", path + Json.text(page, next), "", VERSION).body();
            assertThat(page.findValuesAsText(name)).hasSizeBetween(1, 2);
            names.addAll(page.findValuesAsText(name));
        } while (page.path("has_more").asBoolean(page.has(next)));

        assertThat(names).hasSize(models).doesNotHaveDuplicates();
    }

    @Test
    void aRetiredModelIsGoneAndAnthropicListsItOnlyOnRequest() {
        assertThat(api.traffic("GET", "/anthropic/v1/models?lifecycle%5B%5D=retired", "", VERSION)
                        .body()
                        .findValuesAsText("id"))
                .containsExactly("sandbox-retired");
        assertThat(api.ask("anthropic/sandbox-retired").status()).isEqualTo(404);
    }

    @Test
    void thePriceListLeavesOutWhatHasNoPrice() {
        JsonNode list = api.traffic("GET", "/compat/models", "").body();
        JsonNode first = list.at("/data/0");

        assertThat(list.findValuesAsText("id"))
                .contains("openai/gpt-5-mini", "google-ai-studio/gemini-2.5-flash")
                .noneMatch(id -> id.endsWith("sandbox-unpriced"));
        assertThat(new Prices(
                                first.path("cost_in").decimalValue(),
                                first.path("cost_out").decimalValue())
                        .cost(12, 8))
                .isEqualByComparingTo("0.0001");
    }
}
