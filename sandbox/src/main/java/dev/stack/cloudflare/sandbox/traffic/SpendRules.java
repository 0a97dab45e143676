package dev.stack.cloudflare.sandbox.traffic;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import dev.stack.cloudflare.sandbox.Quirk;
import dev.stack.cloudflare.sandbox.vendors.Model;
import dev.stack.cloudflare.sandbox.vendors.Prices;
import dev.stack.core.value.Json;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The gateway's {@code spend_limits}, as they bear on one model. */
record SpendRules(GatewayRequest request, Model model) {

    /** Refuses the request, or gives the counters that its cost goes to. */
    List<WindowCounter> require() {
        JsonNode limits = request.setting("spend_limits");
        List<JsonNode> rules = Json.items(limits.path("rules")).stream()
                .filter(rule -> limits.path("enabled").asBoolean(true)
                        && rule.path("enabled").asBoolean(true))
                .toList();
        // Spend rules are reported to refuse these, even where no rule names them.
        boolean unresolved = model.isAtCustomProvider() || model.provider().matches("google-ai-studio|openrouter");
        if (!rules.isEmpty() && unresolved && !request.sandbox.has(Quirk.SPEND_RULES_PRICE_ALL)) {
            request.note("spend limits: no price for " + model.provider());
            throw GatewayError.of(403, 2040, "Model or provider could not be resolved for spend-limit enforcement");
        }
        if (model.name().isEmpty() || Prices.of(model).isEmpty()) {
            return List.of();
        }
        return rules.stream()
                .flatMap(rule -> share(rule).map(share -> require(rule, share)).stream())
                .toList();
    }

    private WindowCounter require(JsonNode rule, ArrayNode share) {
        String id = Json.text(rule, "id");
        String key = "spend " + id + " " + Json.compact(share);
        long seconds = rule.path("window").asLong();
        String technique = rule.path("technique").asText("sliding");
        WindowCounter counter = technique.equals("fixed")
                ? WindowCounter.fixed(request, key, seconds)
                : WindowCounter.fading(request, key, seconds);
        if (!counter.affords("spend limit " + id, rule.path("limit"))) {
            String limit = rule.path("limit").decimalValue().toPlainString();
            String message = "Spend limit exceeded: rule '%s' (cost limit %s per %ss, %s) for %s %s";
            throw GatewayError.of(
                    429, 2045, message.formatted(id, limit, seconds, technique, model.provider(), model.name()));
        }
        return counter;
    }

    /** The values that pick the request's part of a split rule. Empty where the rule does not apply. */
    private Optional<ArrayNode> share(JsonNode rule) {
        ArrayNode share = Json.array();
        boolean applies = narrow(rule.path("provider"), List.of(model.provider()), share)
                && narrow(rule.path("model"), request.idsOf(model), share);
        for (Map.Entry<String, JsonNode> key : rule.path("metadata").properties()) {
            JsonNode value = request.metadata.entries().path(key.getKey());
            applies &= !value.isMissingNode() && narrow(key.getValue(), List.of(value.asText()), share);
        }
        return applies ? Optional.of(share) : Optional.empty();
    }

    private static boolean narrow(JsonNode dimension, List<String> spellings, ArrayNode share) {
        String mode = Json.text(dimension, "mode");
        if (mode.equals("partition")) {
            share.add(spellings.get(0));
        }
        return !mode.equals("filter") || !Collections.disjoint(Json.texts(dimension.path("values")), spellings);
    }
}
