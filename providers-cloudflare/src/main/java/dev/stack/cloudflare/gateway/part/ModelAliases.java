package dev.stack.cloudflare.gateway.part;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.account.Rows;
import dev.stack.cloudflare.api.Api;
import dev.stack.cloudflare.api.Call;
import dev.stack.core.diagnostic.Diagnostics;
import dev.stack.core.diagnostic.Position;
import dev.stack.core.resource.Resource;
import dev.stack.core.resource.Values;
import dev.stack.core.schema.Property;
import dev.stack.core.schema.Shape;
import dev.stack.core.schema.Wire;
import dev.stack.core.value.Json;
import java.util.Optional;

/** A gateway's model aliases. The order of an alias's models is the order of preference, so no list is sorted. */
public final class ModelAliases extends NamedCollection {
    private static final int MOST_ALIASES = 100;
    private static final int MOST_MODELS = 50;
    private static final String MODELS = "models";
    private static final String PROVIDERS = "providers";

    private static final Shape MODEL = Shape.Struct.of(
            Property.required(
                    "model",
                    new Shape.Text(1, 256, "(?!custom/).+", "a catalogue model, not another alias"),
                    "As `provider/model` in Cloudflare's catalogue."),
            Property.optional(PROVIDERS, new Shape.ListOf(Shape.TEXT, 1), "Only these providers may serve it."));
    private static final Shape ALGORITHM = Shape.Choice.of("preferred", "smart");
    private static final Shape MODE = Shape.Choice.of("cost", "best");
    private static final Shape STRATEGY = Shape.Struct.of(
            Property.optional("algorithm", ALGORITHM, "Tries the models in order, or lets Cloudflare choose."),
            Property.optional("mode", MODE, "What Cloudflare aims for when it chooses a model."));
    private static final Property ROUTING = Property.optional("routing", STRATEGY, "How a model is picked.");

    private static final Shape.Text NAME = new Shape.Text(
            1,
            64,
            "[a-z0-9]+(?:[._-][a-z0-9]+)*",
            "lower-case letters and digits, with single '.', '_' or '-' between them");
    private static final Shape ALIAS = Shape.Struct.of(
            Property.required(MODELS, new Shape.ListOf(MODEL, 1), "The pool, in order of preference."), ROUTING);

    public static final Property PROPERTY = Property.optional(
            "modelAliases",
            new Shape.MapOf(NAME, ALIAS),
            "Pools of models by name (beta). A client asks for the model `custom/<name>`.");

    public ModelAliases() {
        super(PROPERTY, "model_aliases", MOST_ALIASES);
    }

    @Override
    public void check(Resource gateway, Diagnostics diagnostics) {
        Values values = gateway.values();
        JsonNode aliases = values.get(PROPERTY);
        checkCount("modelAliases", aliases.size(), "aliases", MOST_ALIASES, values.position(PROPERTY), diagnostics);
        aliases.forEachEntry((name, alias) -> {
            Position at = values.position(PROPERTY, name);
            checkCount("the alias '" + name + "'", alias.path(MODELS).size(), "models", MOST_MODELS, at, diagnostics);
        });
    }

    private static void checkCount(
            String holder, int count, String noun, int most, Position at, Diagnostics diagnostics) {
        if (count > most) {
            diagnostics.error(
                    at, holder + " has " + count + " " + noun + ", and Cloudflare allows " + most, "Remove some.");
        }
    }

    @Override
    public Optional<String> lossIn(JsonNode row) {
        return Rows.lossIn(row, body(Json.text(row, "name"), row));
    }

    @Override
    JsonNode update(Call alias, ObjectNode body, Api api) {
        return api.exchange(alias.put(() -> body)).path("result");
    }

    @Override
    ObjectNode body(String name, JsonNode alias) {
        return Json.object().put("name", name).setAll(describeEntry(alias));
    }

    @Override
    ObjectNode describeEntry(JsonNode alias) {
        ObjectNode normal = Json.object();
        ArrayNode models = normal.putArray(MODELS);
        for (JsonNode model : alias.path(MODELS)) {
            ObjectNode entry = models.addObject().put("model", Json.text(model, "model"));
            if (!model.path(PROVIDERS).isEmpty()) {
                entry.set(PROVIDERS, model.path(PROVIDERS));
            }
        }
        JsonNode routing = Wire.read(ROUTING, alias.path(ROUTING.name()));
        return routing.isMissingNode() ? normal : normal.set(ROUTING.name(), routing);
    }
}
