package dev.stack.cloudflare.gateway;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.cloudflare.gateway.part.ModelAliases;
import dev.stack.cloudflare.gateway.part.Policies;
import dev.stack.cloudflare.gateway.part.Routes;
import dev.stack.cloudflare.gateway.part.SpendLimits;
import dev.stack.core.diagnostic.Position;
import dev.stack.core.resource.Resource;
import dev.stack.core.schema.Property;
import dev.stack.core.value.Json;
import dev.stack.core.value.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A route, model alias, policy or spend limit that the file declares on a gateway. */
public record GatewayRule(Resource gateway, Kind kind, String name, JsonNode json) {
    /** Each kind is a map by name, under one property of the gateway. */
    public enum Kind {
        ROUTE,
        ALIAS,
        POLICY,
        SPEND_LIMIT;

        private Property property() {
            return switch (this) {
                case ROUTE -> Routes.PROPERTY;
                case ALIAS -> ModelAliases.PROPERTY;
                case POLICY -> Policies.PROPERTY;
                case SPEND_LIMIT -> SpendLimits.PROPERTY;
            };
        }
    }

    /**
     * A provider or a model that a rule names.
     *
     * @param provider as Cloudflare is told it; "" before a bare model
     * @param model without its provider; "" where only a provider is named. In a policy it may hold a wildcard
     * @param modelPosition differs from {@code position} in a route, which writes the provider and the model apart
     */
    public record Reference(
            GatewayRule rule, String provider, String model, Position position, Position modelPosition) {
        /** The model as {@code provider/model}, or the one part that is named. */
        public String id() {
            return provider.isEmpty() || model.isEmpty() ? provider + model : provider + "/" + model;
        }
    }

    public static Stream<GatewayRule> allIn(Resource gateway, List<Resource> stage) {
        List<GatewayRule> rules = new ArrayList<>();
        for (Kind kind : Kind.values()) {
            JsonNode declared = gateway.values().get(kind.property());
            (kind == Kind.ROUTE ? Routes.resolved(declared, stage) : declared)
                    .forEachEntry((name, json) -> rules.add(new GatewayRule(gateway, kind, name, json)));
        }
        return rules.stream();
    }

    public boolean isRoute() {
        return kind == Kind.ROUTE;
    }

    /** As in "the route 'main'". */
    public String where() {
        return "the " + Words.label(kind).replace('-', ' ') + " '" + name + "'";
    }

    /** Whether it limits dollars, and so needs the prices of the models that it covers. */
    public boolean limitsCost() {
        return switch (kind) {
            case ROUTE -> json.findValuesAsText("limitType").contains("cost");
            case ALIAS -> false;
            case POLICY -> Json.text(json.path("action"), "type").equals("limit");
            case SPEND_LIMIT -> SpendLimits.isEnabled(json);
        };
    }

    /** Every provider and model that it names. */
    public Stream<Reference> references() {
        return switch (kind) {
            case ROUTE -> Routes.steps(json).entrySet().stream().map(step -> routeStep(step.getKey(), step.getValue()));
            case ALIAS ->
                IntStream.range(0, json.path("models").size())
                        .mapToObj(index -> "models/" + index)
                        .flatMap(path -> Stream.concat(
                                Stream.of(model(json.at("/" + path + "/model").asText(), path + "/model")),
                                each(path + "/providers", this::provider)));
            case POLICY, SPEND_LIMIT -> Stream.concat(coveredModels(), coveredProviders());
        };
    }

    /** The models to which a policy or a spend limit is narrowed. None means every model. */
    public Stream<Reference> coveredModels() {
        return each(kind == Kind.POLICY ? "resource/model" : "models", this::model);
    }

    /** The same for providers. */
    public Stream<Reference> coveredProviders() {
        return each(kind == Kind.POLICY ? "resource/provider" : "providers", this::provider);
    }

    private Stream<Reference> each(String path, BiFunction<String, String, Reference> reader) {
        List<String> names = Json.texts(SpendLimits.counted(json.at("/" + path)));
        return IntStream.range(0, names.size()).mapToObj(index -> reader.apply(names.get(index), path + "/" + index));
    }

    private Reference routeStep(String path, JsonNode step) {
        String provider = Json.text(step, "provider");
        return new Reference(this, provider, Json.text(step, "model"), at(path + "/provider"), at(path + "/model"));
    }

    /** A Workers AI model, such as {@code @cf/meta/llama}, has slashes but no provider prefix. */
    private Reference model(String id, String path) {
        int slash = id.startsWith("@") ? -1 : id.indexOf('/');
        return new Reference(this, id.substring(0, Math.max(0, slash)), id.substring(slash + 1), at(path), at(path));
    }

    private Reference provider(String slug, String path) {
        return new Reference(this, slug, "", at(path), at(path));
    }

    private Position at(String path) {
        Stream<String> steps = Stream.concat(Stream.of(name), Stream.of(path.split("/", -1)));
        return gateway.values().position(kind.property(), steps.toArray(String[]::new));
    }
}
