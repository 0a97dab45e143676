package dev.stack.cloudflare.gateway;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.cloudflare.gateway.part.ModelAliases;
import dev.stack.cloudflare.gateway.part.Policies;
import dev.stack.cloudflare.gateway.part.Routes;
import dev.stack.cloudflare.gateway.part.SpendLimits;
import dev.stack.core.diagnostic.Position;
import dev.stack.core.resource.Resource;
import dev.stack.core.resource.Values;
import dev.stack.core.schema.Property;
import dev.stack.core.value.Json;
import dev.stack.core.value.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A provider or a model that a gateway's rules name.
 *
 * @param entry the name of the route, alias, policy or spend limit
 * @param provider as Cloudflare is told it; "" before a bare model
 * @param model without its provider; "" where only a provider is named. In a policy it may hold a wildcard
 * @param modelPosition differs from {@code position} in a route, which writes the provider and the model apart
 */
public record ModelReference(
        Place place, String entry, String provider, String model, Position position, Position modelPosition) {
    /** The kinds of rule. */
    public enum Place {
        ROUTE,
        ALIAS,
        POLICY,
        SPEND_LIMIT
    }

    /** Every provider and model that the gateway's routes, aliases, policies and spend limits name. */
    public static List<ModelReference> allIn(Resource gateway, List<Resource> stage) {
        List<ModelReference> found = new ArrayList<>();
        Values values = gateway.values();
        for (Map.Entry<String, JsonNode> route :
                Routes.resolved(values.get(Routes.PROPERTY), stage).properties()) {
            Rule rule = new Rule(Place.ROUTE, Routes.PROPERTY, route.getKey(), values, found);
            Routes.steps(route.getValue())
                    .forEach((path, step) -> rule.add(
                            Json.text(step, "provider"),
                            Json.text(step, "model"),
                            path + ".provider",
                            path + ".model"));
        }
        for (Map.Entry<String, JsonNode> alias :
                values.get(ModelAliases.PROPERTY).properties()) {
            Rule rule = new Rule(Place.ALIAS, ModelAliases.PROPERTY, alias.getKey(), values, found);
            JsonNode models = alias.getValue().path("models");
            for (int i = 0; i < models.size(); i++) {
                rule.addModel(Json.text(models.path(i), "model"), "models." + i + ".model");
                rule.addProviders(models.path(i).path("providers"), "models." + i + ".providers");
            }
        }
        for (Map.Entry<String, JsonNode> policy : values.get(Policies.PROPERTY).properties()) {
            Rule rule = new Rule(Place.POLICY, Policies.PROPERTY, policy.getKey(), values, found);
            rule.addModels(policy.getValue().at("/resource/model"), "resource.model");
            rule.addProviders(policy.getValue().at("/resource/provider"), "resource.provider");
        }
        for (Map.Entry<String, JsonNode> limit :
                values.get(SpendLimits.PROPERTY).properties()) {
            Rule rule = new Rule(Place.SPEND_LIMIT, SpendLimits.PROPERTY, limit.getKey(), values, found);
            rule.addModels(SpendLimits.counted(limit.getValue().path("models")), "models");
            rule.addProviders(SpendLimits.counted(limit.getValue().path("providers")), "providers");
        }
        return found;
    }

    /** The model as {@code provider/model}, or the one part that is named. */
    public String id() {
        return provider.isEmpty() || model.isEmpty() ? provider + model : provider + "/" + model;
    }

    /** As in "the route 'main'". */
    public String where() {
        return "the " + Words.label(place).replace('-', ' ') + " '" + entry + "'";
    }

    private record Rule(Place place, Property property, String name, Values values, List<ModelReference> found) {
        void add(String provider, String model, String path, String modelPath) {
            found.add(new ModelReference(place, name, provider, model, at(path), at(modelPath)));
        }

        private Position at(String path) {
            String[] steps = Stream.concat(Stream.of(name), Stream.of(path.split("\\.", -1)))
                    .toArray(String[]::new);
            return values.position(property, steps);
        }

        /** A Workers AI model, such as {@code @cf/meta/llama}, has slashes but no provider prefix. */
        void addModel(String id, String path) {
            int slash = id.startsWith("@") ? -1 : id.indexOf('/');
            add(id.substring(0, Math.max(0, slash)), id.substring(slash + 1), path, path);
        }

        void addModels(JsonNode ids, String path) {
            for (int i = 0; i < ids.size(); i++) {
                addModel(ids.path(i).asText(), path + "." + i);
            }
        }

        void addProviders(JsonNode slugs, String path) {
            for (int i = 0; i < slugs.size(); i++) {
                add(slugs.path(i).asText(), "", path + "." + i, path + "." + i);
            }
        }
    }
}
