package dev.stack.cloudflare.sandbox.vendors;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.sandbox.storage.Ids;
import dev.stack.cloudflare.sandbox.wire.ServiceReply;
import dev.stack.core.value.Json;

/** Answers in the format of Anthropic's messages. */
final class AnthropicReplies {
    private AnthropicReplies() {}

    /** Builds the message step by step, as its stream tells of it. */
    static ServiceReply message(VendorCall call) {
        ServerSentEvents events = new ServerSentEvents();
        ObjectNode message = Json.object()
                .put("id", "msg_" + Ids.hex())
                .put("type", "message")
                .put("role", "assistant")
                .put("model", call.model().name())
                .putNull("stop_reason")
                .putNull("stop_sequence");
        ArrayNode content = message.putArray("content");
        ObjectNode usage = message.putObject("usage")
                .put("input_tokens", RequestFormat.TOKENS_IN)
                .put("output_tokens", 0);
        events.add("message_start", Json.object().set("message", message));

        ObjectNode block = content.addObject().put("type", "text").put("text", "");
        events.add("content_block_start", firstBlock().set("content_block", block));
        for (String piece : RequestFormat.PIECES) {
            events.add(
                    "content_block_delta",
                    firstBlock()
                            .set(
                                    "delta",
                                    Json.object().put("type", "text_delta").put("text", piece)));
        }
        block.put("text", RequestFormat.TEXT);
        events.add("content_block_stop", firstBlock());

        ObjectNode stop = Json.object().put("stop_reason", "end_turn").putNull("stop_sequence");
        ObjectNode ending = Json.object().set("usage", usage.put("output_tokens", RequestFormat.TOKENS_OUT));
        events.add("message_delta", ending.set("delta", stop));
        events.add("message_stop", Json.object());
        return call.isStreamed() ? events.reply() : ServiceReply.json(200, message.setAll(stop));
    }

    private static ObjectNode firstBlock() {
        return Json.object().put("index", 0);
    }
}
