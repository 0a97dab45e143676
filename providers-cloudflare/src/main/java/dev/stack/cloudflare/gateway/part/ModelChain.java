package dev.stack.cloudflare.gateway.part;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.core.schema.Property;
import dev.stack.core.schema.Shape;
import dev.stack.core.schema.Wire;
import dev.stack.core.value.Json;
import java.util.Optional;

/** The short form of a route: models that are tried in order, each the fallback of the one before. */
final class ModelChain {
    private static final String TIMEOUT = "timeout";
    private static final long LONGEST_SECONDS = 3600;
    private static final long MOST_RETRIES = 10;
    private static final int DEFAULT_SECONDS = 60;
    private static final Shape SECONDS = new Shape.Seconds(1, LONGEST_SECONDS);
    private static final Shape RETRIES = new Shape.Whole(0, MOST_RETRIES);
    private static final Shape.Text MODEL_ID =
            new Shape.Text(1, 8192, "[\\w-]+/\\S+", "provider/model, such as openai/gpt-5-mini");

    private static final Shape MODEL = Shape.Struct.of(
            Property.optional(
                    "provider", Shape.TEXT, "The provider's slug, or an `AiGatewayCustomProvider` of this file."),
            Property.required("model", Shape.TEXT, "The model's name. Without `provider`, it is `provider/model`."),
            Property.optional(TIMEOUT, SECONDS, "How long to wait before the next model is tried.")
                    .orElse(DEFAULT_SECONDS),
            Property.optional("retries", RETRIES, "How often to retry this model before the next one is tried.")
                    .orElse(0));

    static final Shape STEP = new Shape.Either(MODEL_ID, MODEL);

    private ModelChain() {}

    /** A declared step in its long form. It has no provider where the file names none. */
    static ObjectNode longForm(JsonNode step) {
        ObjectNode full = step instanceof ObjectNode written
                ? written.deepCopy()
                : Json.object()
                        .put("model", step.asText())
                        .put(TIMEOUT, DEFAULT_SECONDS)
                        .put("retries", 0);
        String id = Json.text(full, "model");
        if (!full.has("provider") && id.matches(MODEL_ID.pattern())) {
            full.put("provider", id.substring(0, id.indexOf('/'))).put("model", id.substring(id.indexOf('/') + 1));
        }
        return full;
    }

    static boolean namesProvider(JsonNode step) {
        return longForm(step).has("provider");
    }

    static ArrayNode toElements(JsonNode models) {
        ArrayNode elements = Json.array();
        link(element(elements, "start", "start"), "next", "model-1");
        for (int i = 1; i <= models.size(); i++) {
            JsonNode model = models.path(i - 1);
            ObjectNode element = element(elements, "model-" + i, "model");
            long millis = model.path(TIMEOUT).asLong() * 1000;
            element.set("properties", model.<ObjectNode>deepCopy().put(TIMEOUT, millis));
            link(element, "success", "end");
            // Cloudflare's documents disagree on whether the last model needs a fallback, so it gets one.
            link(element, "fallback", i < models.size() ? "model-" + (i + 1) : "end");
        }
        element(elements, "end", "end");
        return elements;
    }

    /** The short form of a graph, whatever its element ids. Empty unless the graph is exactly such a chain. */
    static Optional<ArrayNode> fromElements(JsonNode elements) {
        JsonNode byId = SettingShapes.byId(elements);
        JsonNode start = Json.first(Json.items(elements), "type", "start").orElse(MissingNode.getInstance());
        ArrayNode models = Json.array();
        JsonNode next = follow(start, "next", byId);
        while (is(next, "model") && is(follow(next, "success", byId), "end") && models.size() < elements.size()) {
            JsonNode properties = next.path("properties");
            long millis = properties.path(TIMEOUT).asLong();
            boolean fits = millis > 0
                    && millis % 1000 == 0
                    && millis / 1000 <= LONGEST_SECONDS
                    && properties.path("retries").asLong() <= MOST_RETRIES;
            if (!fits || Wire.read(MODEL, properties).size() < properties.size()) {
                return Optional.empty();
            }
            models.add(Wire.read(MODEL, properties).<ObjectNode>deepCopy().put(TIMEOUT, millis / 1000));
            next = follow(next, "fallback", byId);
        }
        boolean whole =
                !models.isEmpty() && (next.isMissingNode() || is(next, "end")) && elements.size() == models.size() + 2;
        return whole ? Optional.of(models) : Optional.empty();
    }

    private static JsonNode follow(JsonNode element, String output, JsonNode byId) {
        return byId.path(Json.text(element.path("outputs").path(output), "elementId"));
    }

    private static boolean is(JsonNode element, String type) {
        return Json.text(element, "type").equals(type);
    }

    private static ObjectNode element(ArrayNode elements, String id, String type) {
        return elements.addObject().put("id", id).put("type", type).set("outputs", Json.object());
    }

    private static void link(ObjectNode element, String output, String target) {
        element.withObjectProperty("outputs").putObject(output).put("elementId", target);
    }
}
