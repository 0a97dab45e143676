package dev.stack.cloudflare.sandbox.vendors;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.stack.cloudflare.sandbox.storage.Ids;
import dev.stack.cloudflare.sandbox.wire.ServiceReply;
import dev.stack.core.value.Json;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Base64;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Answers in OpenAI's formats, which most other vendors speak too. */
final class OpenAiReplies {
    private static final int DIMENSIONS = 1536;
    private static final int MAX_DIMENSIONS = 3072;

    private OpenAiReplies() {}

    static ServiceReply chat(VendorCall call) {
        ObjectNode head = Json.object()
                .put("id", "chatcmpl-" + Ids.hex())
                .put("object", call.isStreamed() ? "chat.completion.chunk" : "chat.completion")
                .put("created", call.context().time().now().getEpochSecond())
                .put("model", call.model().name());
        ObjectNode usage = usage("prompt_tokens", "completion_tokens");
        ObjectNode message = Json.object().put("role", "assistant");
        if (!call.isStreamed()) {
            return ServiceReply.json(
                    200,
                    choice(head, "message", message.put("content", RequestFormat.TEXT), "stop")
                            .set("usage", usage));
        }
        ServerSentEvents events = new ServerSentEvents();
        events.add(Json.compact(choice(head, "delta", message.put("content", ""), null)));
        for (String piece : RequestFormat.PIECES) {
            events.add(Json.compact(choice(head, "delta", Json.object().put("content", piece), null)));
        }
        events.add(Json.compact(choice(head, "delta", Json.object(), "stop")));
        if (call.body().path("stream_options").path("include_usage").asBoolean()) {
            head.putArray("choices");
            events.add(Json.compact(head.set("usage", usage)));
        }
        events.add("[DONE]");
        return events.reply();
    }

    /** Builds the response step by step, as its stream tells of it. */
    static ServiceReply response(VendorCall call) {
        ServerSentEvents events = new ServerSentEvents();
        BiConsumer<String, ObjectNode> emit =
                (type, data) -> events.add("response." + type, data.put("sequence_number", events.count()));
        ObjectNode response = Json.object()
                .put("id", "resp_" + Ids.hex())
                .put("object", "response")
                .put("created_at", call.context().time().now().getEpochSecond())
                .put("model", call.model().name())
                .put("status", "in_progress");
        ArrayNode output = response.putArray("output");
        emit.accept("created", Json.object().set("response", response));

        String id = "msg_" + Ids.hex();
        ObjectNode item = output.addObject()
                .put("id", id)
                .put("type", "message")
                .put("role", "assistant")
                .put("status", "in_progress");
        ArrayNode content = item.putArray("content");
        emit.accept("output_item.added", Json.object().put("output_index", 0).set("item", item));

        ObjectNode place =
                Json.object().put("item_id", id).put("output_index", 0).put("content_index", 0);
        ObjectNode part = content.addObject().put("type", "output_text").put("text", "");
        part.putArray("annotations");
        emit.accept("content_part.added", place.deepCopy().set("part", part));
        RequestFormat.PIECES.forEach(
                piece -> emit.accept("output_text.delta", place.deepCopy().put("delta", piece)));
        emit.accept("output_text.done", place.deepCopy().put("text", RequestFormat.TEXT));
        emit.accept("content_part.done", place.deepCopy().set("part", part.put("text", RequestFormat.TEXT)));
        emit.accept(
                "output_item.done", Json.object().put("output_index", 0).set("item", item.put("status", "completed")));

        response.put("status", "completed").set("usage", usage("input_tokens", "output_tokens"));
        emit.accept("completed", Json.object().set("response", response));
        return call.isStreamed() ? events.reply() : ServiceReply.json(200, response);
    }

    static ServiceReply embeddings(VendorCall call) {
        JsonNode input = call.body().path("input");
        int dimensions = call.body().path("dimensions").asInt(DIMENSIONS);
        if (input.isMissingNode() || dimensions < 1 || dimensions > MAX_DIMENSIONS) {
            return call.vendor().problem(400, "Expected an input, and dimensions from 1 to " + MAX_DIMENSIONS + ".");
        }
        // An array of numbers is one input, already in tokens.
        List<JsonNode> inputs = input.isArray() && !input.path(0).isNumber() ? Json.items(input) : List.of(input);
        boolean packed = Json.text(call.body(), "encoding_format").equals("base64");
        ObjectNode list =
                Json.object().put("object", "list").put("model", call.model().name());
        ArrayNode data = list.putArray("data");
        for (int i = 0; i < inputs.size(); i++) {
            data.addObject()
                    .put("object", "embedding")
                    .put("index", i)
                    .set("embedding", vector(inputs.get(i), dimensions, packed));
        }
        list.putObject("usage")
                .put("prompt_tokens", RequestFormat.TOKENS_IN)
                .put("total_tokens", RequestFormat.TOKENS_IN);
        return ServiceReply.json(200, list);
    }

    /** Of length one, and the same for the same input. */
    private static JsonNode vector(JsonNode input, int dimensions, boolean packed) {
        SplittableRandom signs = new SplittableRandom(Json.compact(input).hashCode());
        ArrayNode numbers = Json.array();
        ByteBuffer bytes = ByteBuffer.allocate(dimensions * Float.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        for (int i = 0; i < dimensions; i++) {
            float number = (float) ((signs.nextBoolean() ? 1 : -1) / Math.sqrt(dimensions));
            numbers.add(number);
            bytes.putFloat(number);
        }
        return packed ? TextNode.valueOf(Base64.getEncoder().encodeToString(bytes.array())) : numbers;
    }

    private static ObjectNode choice(ObjectNode head, String member, ObjectNode message, @Nullable String finish) {
        ObjectNode completion = head.deepCopy();
        completion
                .putArray("choices")
                .addObject()
                .put("index", 0)
                .put("finish_reason", finish)
                .set(member, message);
        return completion;
    }

    private static ObjectNode usage(String in, String out) {
        return Json.object()
                .put(in, RequestFormat.TOKENS_IN)
                .put(out, RequestFormat.TOKENS_OUT)
                .put("total_tokens", RequestFormat.TOKENS_IN + RequestFormat.TOKENS_OUT);
    }
}
