package dev.stack.cloudflare.call;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.cloudflare.api.Http;
import dev.stack.core.value.Json;
import java.time.Duration;
import java.util.Optional;

/** What a gateway made of a question. The reply may echo a secret, so scrub whatever is shown of it. */
public record CallResult(CallRequest question, Http.Reply reply, Duration latency) {

    /** A proxy's sign-in page is a 200 too. */
    public boolean succeeded() {
        return reply.status() / 100 == 2 && completion().path("choices").isArray();
    }

    /** Empty where the gateway chose, and does not say whom. */
    public Optional<String> provider() {
        return header("cf-aig-provider")
                .or(() -> Optional.of(question.provider()).filter(any -> question.isDirect()));
    }

    public Optional<String> model() {
        return header("cf-aig-model")
                .or(() -> Optional.of(Json.text(completion(), "model")).filter(name -> !name.isEmpty()))
                .or(() -> Optional.of(question.name()).filter(any -> question.isDirect()));
    }

    public String text() {
        return Json.text(completion().path("choices").path(0).path("message"), "content");
    }

    public Optional<Long> tokensIn() {
        return tokens("prompt_tokens");
    }

    public Optional<Long> tokensOut() {
        return tokens("completion_tokens");
    }

    public boolean cached() {
        return reply.header("cf-aig-cache-status").equalsIgnoreCase("HIT");
    }

    /** Whether a model answered after another had failed. */
    public boolean fellBack() {
        return succeeded() && reply.header("cf-aig-step").matches("[1-9]\\d*");
    }

    public Optional<String> logId() {
        return header("cf-aig-log-id");
    }

    /** The API's address may wrap it in the API's envelope. */
    private JsonNode completion() {
        JsonNode json = reply.json();
        return json.path("result").isObject() ? json.path("result") : json;
    }

    private Optional<Long> tokens(String name) {
        return Optional.of(completion().path("usage").path(name))
                .filter(JsonNode::isNumber)
                .map(JsonNode::asLong);
    }

    private Optional<String> header(String name) {
        return Optional.of(reply.header(name)).filter(value -> !value.isEmpty());
    }
}
