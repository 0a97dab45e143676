package dev.stack.cloudflare.gateway.part;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.account.ProviderSlugs;
import dev.stack.cloudflare.account.Read;
import dev.stack.cloudflare.api.Api;
import dev.stack.cloudflare.api.ApiException;
import dev.stack.cloudflare.api.Call;
import dev.stack.cloudflare.customprovider.CustomProviderType;
import dev.stack.core.diagnostic.Diagnostics;
import dev.stack.core.diagnostic.Position;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.plan.RoundTripCheck;
import dev.stack.core.resource.Resource;
import dev.stack.core.schema.Property;
import dev.stack.core.schema.Shape;
import dev.stack.core.schema.Wire;
import dev.stack.core.value.Json;
import dev.stack.core.value.Parallel;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A gateway's dynamic routes. A route is changed by creating a version and deploying it. */
public final class Routes extends NamedCollection {
    private static final String MODELS = "models";
    private static final String ELEMENTS = "elements";
    private static final Shape GRAPH = new Shape.ListOf(RouteGraph.ELEMENT, 2);
    private static final Shape CHAIN = new Shape.ListOf(ModelChain.STEP, 1);
    private static final Shape.Text NAME = new Shape.Text(1, 128, "[\\w.-]+", "letters, digits, '_', '-' and '.'");
    private static final Shape ROUTE = Shape.Struct.of(
            Property.optional(MODELS, CHAIN, "Models that are tried in order: each is `provider/model`, or a map."),
            Property.optional(ELEMENTS, GRAPH, "The route as a graph in the API's own format, instead of `models`."));
    public static final Property PROPERTY = Property.optional(
                    "routes",
                    new Shape.MapOf(NAME, ROUTE),
                    "Dynamic routes by name. A client asks for the model `dynamic/<name>`.")
            .alsoCalled("fallback", "failover", "routing", "model", "fallbackModel");

    public Routes() {
        super(PROPERTY, "routes", Integer.MAX_VALUE);
    }

    /** The list response leaves out the graphs, so each route is also read by itself. */
    @Override
    public Read read(String gateway) {
        Read list = super.read(gateway);
        return new Read(list.call(), api -> {
            List<Optional<JsonNode>> routes = Parallel.map(
                    list.fetch().apply(api), row -> api.find(call(gateway).below(Json.text(row, "id"))));
            return routes.stream().flatMap(Optional::stream).toList();
        });
    }

    @Override
    public void check(Resource gateway, Diagnostics diagnostics) {
        for (Map.Entry<String, JsonNode> entry : gateway.values().get(PROPERTY).properties()) {
            JsonNode route = entry.getValue();
            Position position = gateway.values().position(PROPERTY, entry.getKey());
            String named = "the route '" + entry.getKey() + "'";
            if (route.has(MODELS) == route.has(ELEMENTS)) {
                diagnostics.error(position, named + " needs either 'models' or 'elements'", "Give it one of the two.");
            } else if (route.has(ELEMENTS)) {
                List<String> mistakes = RouteGraph.mistakes(route.path(ELEMENTS));
                mistakes.forEach(each -> diagnostics.error(position, named + ": " + each, "Correct its elements."));
            } else if (!route.path(MODELS).valueStream().allMatch(ModelChain::namesProvider)) {
                diagnostics.error(
                        position,
                        named + " has a model without a provider",
                        "Write it as provider/model, such as openai/gpt-5-mini, or add 'provider'.");
            }
        }
    }

    /** With {@code custom-<slug>} for each provider that names a custom provider of the file. */
    public static JsonNode resolved(JsonNode declared, List<Resource> stage) {
        JsonNode routes = declared.deepCopy();
        for (JsonNode route : routes) {
            if (route.path(MODELS) instanceof ArrayNode models) {
                for (int i = 0; i < models.size(); i++) {
                    models.set(i, ModelChain.longForm(models.get(i)));
                }
            }
            for (ObjectNode step : steps(route).values()) {
                String named = Json.text(step, "provider");
                CustomProviderType.requestName(stage, custom -> custom.address().equals(named))
                        .filter(slug -> !ProviderSlugs.BUILT_IN.contains(named) || hasKey(named, stage))
                        .ifPresent(slug -> step.put("provider", slug));
            }
        }
        return routes;
    }

    /**
     * A name that is both a built-in slug and a custom provider means the built-in one, unless a key uses the custom
     * one.
     */
    private static boolean hasKey(String customProvider, List<Resource> stage) {
        return stage.stream()
                .flatMap(resource -> resource.values().targets().stream())
                .anyMatch(target -> target.address().equals(customProvider));
    }

    /** The objects of a declared route that hold a provider and a model, by their paths, such as {@code models/0}. */
    public static Map<String, ObjectNode> steps(JsonNode route) {
        Map<String, ObjectNode> steps = new LinkedHashMap<>();
        for (int i = 0; i < route.path(MODELS).size(); i++) {
            steps.put(MODELS + "/" + i, (ObjectNode) route.path(MODELS).path(i));
        }
        for (int i = 0; i < route.path(ELEMENTS).size(); i++) {
            JsonNode element = route.path(ELEMENTS).path(i);
            if (Json.text(element, "type").equals("model") && element.path("properties") instanceof ObjectNode step) {
                steps.put(ELEMENTS + "/" + i + "/properties", step);
            }
        }
        return steps;
    }

    @Override
    public Optional<String> lossIn(JsonNode row) {
        return RoundTripCheck.between(deployed(row), Wire.write(GRAPH, Wire.read(GRAPH, deployed(row))));
    }

    @Override
    ObjectNode body(String name, JsonNode route) {
        JsonNode elements = route.has(MODELS) ? ModelChain.toElements(route.path(MODELS)) : route.path(ELEMENTS);
        return Json.object().put("name", name).set(ELEMENTS, elements);
    }

    /** Creates a version and deploys it. A version has no effect until it is deployed, so the POST is safe to retry. */
    @Override
    JsonNode update(Call route, ObjectNode body, Api api) {
        ObjectNode graph = Json.object().set(ELEMENTS, body.path(ELEMENTS));
        Call versions = route.below("versions").postRepeatably(() -> graph);
        JsonNode version = api.exchange(versions).path("result");
        String id = Json.text(version, version.hasNonNull("version_id") ? "version_id" : "id");
        if (id.isEmpty()) {
            throw ApiException.malformed(versions);
        }
        if (!version.path("is_valid").asBoolean(true)) {
            throw new StackException(
                    "Cloudflare finds the new version of a route invalid, so it was not deployed",
                    "Correct its elements.");
        }
        api.exchange(
                route.below("deployments").postRepeatably(() -> Json.object().put("version_id", id)));
        return Json.object().set("version", version);
    }

    @Override
    JsonNode asBody(JsonNode reply) {
        return deployed(reply).isArray() ? Json.object().set(ELEMENTS, deployed(reply)) : Json.object();
    }

    /**
     * The graph is JSON inside a string by Cloudflare's API reference, and an array by users' reports. Both are read.
     */
    private static JsonNode deployed(JsonNode route) {
        JsonNode data = route.path("version").path("data");
        JsonNode graph = data.isTextual() ? Json.parse(data.asText()).orElse(data) : data;
        return graph.isArray() ? graph : route.path(ELEMENTS);
    }

    @Override
    ObjectNode describeEntry(JsonNode row) {
        JsonNode elements = deployed(row);
        return ModelChain.fromElements(elements)
                .map(models -> Json.object().<ObjectNode>set(MODELS, models))
                .orElseGet(() -> Json.object().set(ELEMENTS, Wire.read(GRAPH, elements)));
    }
}
