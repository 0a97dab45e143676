package dev.stack.cloudflare.gateway.part;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.account.Endpoints;
import dev.stack.cloudflare.account.Read;
import dev.stack.cloudflare.api.Api;
import dev.stack.cloudflare.api.Call;
import dev.stack.core.diagnostic.Diagnostics;
import dev.stack.core.plan.Difference;
import dev.stack.core.plan.Trees;
import dev.stack.core.resource.Resource;
import dev.stack.core.resource.Values;
import dev.stack.core.schema.Property;
import dev.stack.core.schema.Shape;
import dev.stack.core.schema.Wire;
import dev.stack.core.value.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A gateway's model aliases. The order of an alias's models is the order of preference, so no list is sorted. */
public final class ModelAliases implements GatewayCollection {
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
    private static final Property ROUTING = Property.optional(
            "routing",
            Shape.Struct.of(
                    Property.optional(
                            "algorithm",
                            Shape.Choice.of("preferred", "smart"),
                            "Tries the models in order, or lets Cloudflare choose."),
                    Property.optional("mode", Shape.Choice.of("cost", "best"), "What Cloudflare chooses by.")),
            "How a model is picked.");

    public static final Property PROPERTY = Property.optional(
            "modelAliases",
            new Shape.MapOf(
                    new Shape.Text(
                            1,
                            64,
                            "[a-z0-9]+(?:[._-][a-z0-9]+)*",
                            "lower-case letters and digits, with single '.', '_' or '-' between them"),
                    Shape.Struct.of(
                            Property.required(MODELS, new Shape.ListOf(MODEL, 1), "The pool, in order of preference."),
                            ROUTING)),
            "Pools of models by name (beta). A client asks for the model `custom/<name>`.");

    @Override
    public Property property() {
        return PROPERTY;
    }

    @Override
    public Read read(String gateway) {
        return Read.listBelowGateway(call(gateway));
    }

    @Override
    public void check(Resource gateway, Diagnostics diagnostics) {
        Values values = gateway.values();
        JsonNode aliases = values.get(PROPERTY);
        if (aliases.size() > MOST_ALIASES) {
            diagnostics.error(
                    values.position(PROPERTY),
                    "modelAliases has " + aliases.size() + " aliases, and Cloudflare allows " + MOST_ALIASES,
                    "Remove some.");
        }
        for (Map.Entry<String, JsonNode> alias : aliases.properties()) {
            int models = alias.getValue().path(MODELS).size();
            if (models > MOST_MODELS) {
                diagnostics.error(
                        values.position(PROPERTY, alias.getKey()),
                        "the alias '" + alias.getKey() + "' has " + models + " models, and Cloudflare allows "
                                + MOST_MODELS,
                        "Remove some.");
            }
        }
    }

    @Override
    public Optional<String> lossIn(JsonNode row) {
        return RoundTripCheck.ofEntry(row, body(Json.text(row, "name"), row));
    }

    @Override
    public ObjectNode describe(List<JsonNode> live) {
        ObjectNode byName = Json.object();
        live.forEach(row -> byName.set(Json.text(row, "name"), normalised(row)));
        return byName;
    }

    @Override
    public boolean compare(JsonNode declared, List<JsonNode> live, boolean serving, Difference difference) {
        ObjectNode wanted = Json.object();
        declared.properties().forEach(alias -> wanted.set(alias.getKey(), normalised(alias.getValue())));
        return difference.tree(PROPERTY.name(), describe(live), wanted);
    }

    @Override
    public List<Call> sync(String gateway, JsonNode declared, List<JsonNode> live, boolean serving, Api api) {
        List<Call> stale = new ArrayList<>();
        live.stream()
                .filter(row -> !declared.has(Json.text(row, "name")))
                .forEach(row -> stale.add(call(gateway).below(Json.text(row, "id"))));
        // At Cloudflare's limit some must go early.
        while (declared.size() + stale.size() > MOST_ALIASES) {
            api.delete(stale.remove(0));
        }
        for (Map.Entry<String, JsonNode> alias : declared.properties()) {
            String name = alias.getKey();
            ObjectNode body = body(name, alias.getValue());
            Optional<JsonNode> row = GatewayCollection.named(live, name).or(() -> create(gateway, body, api));
            if (row.isPresent() && !Trees.same(normalised(row.get()), normalised(body))) {
                api.exchange(call(gateway).below(Json.text(row.get(), "id")).put(() -> body));
            }
        }
        return stale;
    }

    /** Empty where this created it; otherwise the alias that was found in its place. */
    private static Optional<JsonNode> create(String gateway, ObjectNode body, Api api) {
        List<JsonNode> found = api.create(
                () -> {
                    api.object(call(gateway).post(() -> body));
                    return List.of();
                },
                () -> GatewayCollection.named(api.list(call(gateway)), Json.text(body, "name"))
                        .map(List::of));
        return found.stream().findFirst();
    }

    private static ObjectNode body(String name, JsonNode alias) {
        return Json.object().put("name", name).setAll(normalised(alias));
    }

    private static ObjectNode normalised(JsonNode alias) {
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

    private static Call call(String gateway) {
        return Endpoints.GATEWAYS.below(gateway, "model_aliases");
    }
}
