package dev.stack.cloudflare.sandbox.vendors;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.stack.cloudflare.sandbox.wire.ServiceReply;
import dev.stack.core.value.Json;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Base64;
import java.util.List;
import java.util.SplittableRandom;

/** Answers a request for embeddings in OpenAI's format, which most other vendors speak too. */
final class Embeddings {
    private static final int DIMENSIONS = 1536;
    private static final int MAX_DIMENSIONS = 3072;

    private Embeddings() {}

    static ServiceReply answer(VendorCall call) {
        JsonNode input = call.body().path("input");
        int dimensions = call.body().path("dimensions").asInt(DIMENSIONS);
        if (input.isMissingNode() || dimensions < 1 || dimensions > MAX_DIMENSIONS) {
            return call.vendor().badRequest("Expected an input, and dimensions from 1 to " + MAX_DIMENSIONS + ".");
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
        return ServiceReply.ok(list);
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
}
