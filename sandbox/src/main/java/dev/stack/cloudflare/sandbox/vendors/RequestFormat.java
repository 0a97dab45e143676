package dev.stack.cloudflare.sandbox.vendors;

import dev.stack.cloudflare.sandbox.wire.ServiceReply;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** The kinds of request that run a model. The end of the path tells them apart, whoever the vendor is. */
public enum RequestFormat {
    CHAT("(completions|chat)"),
    RESPONSES("responses"),
    MESSAGES("messages"),
    GENERATE_CONTENT(":(generate|streamGenerate)Content"),
    EMBEDDINGS("embeddings");

    static final String TEXT = "Hello from the sandbox.";

    /** The text in the pieces of a stream. */
    static final List<String> PIECES = List.of("Hello", " from", " the", " sandbox.");

    static final int TOKENS_IN = 12;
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

    public int tokensIn() {
        return TOKENS_IN;
    }

    public int tokensOut() {
        return this == EMBEDDINGS ? 0 : TOKENS_OUT;
    }

    ServiceReply answer(VendorCall call) {
        return switch (this) {
            case CHAT -> OpenAiReplies.chat(call);
            case RESPONSES -> OpenAiReplies.response(call);
            case EMBEDDINGS -> OpenAiReplies.embeddings(call);
            case MESSAGES -> AnthropicReplies.message(call);
            case GENERATE_CONTENT -> GoogleReplies.content(call);
        };
    }
}
