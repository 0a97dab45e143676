package dev.stack.cloudflare.sandbox.vendors;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.sandbox.wire.ServiceReply;
import dev.stack.core.value.Json;

/** Answers in the format of Google's {@code generateContent}. */
final class GoogleReplies {
    private GoogleReplies() {}

    static ServiceReply content(VendorCall call) {
        if (!call.isStreamed()) {
            return ServiceReply.json(200, chunk(call, RequestFormat.TEXT, true));
        }
        ArrayNode chunks = Json.array();
        for (String piece : RequestFormat.PIECES) {
            chunks.add(chunk(call, piece, chunks.size() == RequestFormat.PIECES.size() - 1));
        }
        if (!call.target().query().getOrDefault("alt", "").equals("sse")) {
            return ServiceReply.json(200, chunks);
        }
        ServerSentEvents events = new ServerSentEvents();
        chunks.forEach(chunk -> events.add(Json.compact(chunk)));
        return events.reply();
    }

    private static ObjectNode chunk(VendorCall call, String text, boolean last) {
        ObjectNode chunk = Json.object().put("modelVersion", call.model().name());
        ObjectNode candidate = chunk.putArray("candidates").addObject().put("index", 0);
        candidate
                .putObject("content")
                .put("role", "model")
                .putArray("parts")
                .addObject()
                .put("text", text);
        if (last) {
            candidate.put("finishReason", "STOP");
            chunk.putObject("usageMetadata")
                    .put("promptTokenCount", RequestFormat.TOKENS_IN)
                    .put("candidatesTokenCount", RequestFormat.TOKENS_OUT)
                    .put("totalTokenCount", RequestFormat.TOKENS_IN + RequestFormat.TOKENS_OUT);
        }
        return chunk;
    }
}
