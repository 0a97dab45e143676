package dev.stack.cloudflare.call;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.cloudflare.api.Http;
import dev.stack.core.value.Json;
import java.time.Duration;
import java.util.Optional;

/** A gateway's reply to a call. It may echo a secret, so scrub whatever is shown of it. */
public record CallResult(CallRequest request, Http.Reply reply, Duration latency) {

    /** The status is not enough, since a proxy's sign-in page has status 200 too. */
    public boolean succeeded() {
        return reply.status() / 100 == 2 && completion().path("choices").isArray();
    }

    /** Empty if a route or a model alias chose the provider and the reply does not name it. */
    public Optional<String> provider() {
        return header("cf-aig-provider")
                .or(() -> Optional.of(request.provider()).filter(any -> request.isDirect()));
    }

    public Optional<String> model() {
        return header("cf-aig-model")
                .or(() -> Optional.of(Json.text(completion(), "model")).filter(name -> !name.isEmpty()))
                .or(() -> Optional.of(request.name()).filter(any -> request.isDirect()));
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

    /** A model alias is called through Cloudflare's API, which may wrap the completion in {@code result}. */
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
