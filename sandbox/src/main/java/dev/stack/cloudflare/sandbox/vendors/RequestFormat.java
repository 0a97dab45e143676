package dev.stack.cloudflare.sandbox.vendors;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.sandbox.storage.Ids;
import dev.stack.cloudflare.sandbox.wire.ServiceReply;
import dev.stack.core.value.Json;
import dev.stack.core.value.Words;
import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Pattern;

/** The kinds of request that run a model. The end of the path tells them apart, whoever the vendor is. */
public enum RequestFormat {
    CHAT("(completions|chat)"),
    RESPONSES("responses"),
    MESSAGES("messages"),
    GENERATE_CONTENT(":(generate|streamGenerate)Content"),
    EMBEDDINGS("embeddings");

    public static final int TOKENS_IN = 12;
    static final int TOKENS_OUT = 8;

    private final Pattern path;

    RequestFormat(String ending) {
        this.path = Pattern.compile(".*" + ending);
    }

    static Optional<RequestFormat> at(String path) {
        return Arrays.stream(values())
                .filter(format -> format.path.matcher(path).matches())
                .findFirst();
    }

    public int tokensOut() {
        return this == EMBEDDINGS ? 0 : TOKENS_OUT;
    }

    /** Every model gives the same answer, which {@code replies/} holds for each format. */
    ServiceReply answer(VendorCall call) {
        if (this == EMBEDDINGS) {
            return Embeddings.answer(call);
        }
        JsonNode templates = Json.resource(RequestFormat.class, "replies/" + Words.label(this) + ".json");
        ObjectNode values = Json.object()
                .put("id", Ids.hex())
                .put("now", call.context().epochSeconds())
                .put("model", call.model().name())
                .put("tokensIn", TOKENS_IN)
                .put("tokensOut", TOKENS_OUT)
                .put("tokens", TOKENS_IN + TOKENS_OUT);
        JsonNode reply = Templates.fill(templates.path(call.isStreamed() ? "stream" : "whole"), values);
        // Without alt=sse, Google streams a JSON array.
        boolean asArray =
                this == GENERATE_CONTENT && !"sse".equals(call.target().query().get("alt"));
        return call.isStreamed() && !asArray ? serverSentEvents(reply, call) : ServiceReply.ok(reply);
    }

    private ServiceReply serverSentEvents(JsonNode events, VendorCall call) {
        boolean withoutUsage =
                this == CHAT && !call.body().at("/stream_options/include_usage").asBoolean();
        StringBuilder text = new StringBuilder();
        for (JsonNode event : events) {
            if (!(withoutUsage && event.has("usage"))) {
                text.append(event.has("type") ? "event: " + Json.text(event, "type") + "\n" : "");
                text.append("data: " + Json.compact(event) + "\n\n");
            }
        }
        return new ServiceReply(200, "text/event-stream", text + (this == CHAT ? "data: [DONE]\n\n" : ""));
    }
}
