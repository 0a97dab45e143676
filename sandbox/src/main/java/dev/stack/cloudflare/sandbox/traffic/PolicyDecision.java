package dev.stack.cloudflare.sandbox.traffic;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.sandbox.gateways.CelCondition;
import dev.stack.cloudflare.sandbox.storage.Table;
import dev.stack.cloudflare.sandbox.vendors.Model;
import dev.stack.core.value.Json;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * What a gateway's policies say to a request for one model.
 *
 * @param ids the spellings of the model that a policy may use
 * @param variables what conditions read
 * @param field fills an actor's blanks
 * @param notes hears what each policy that fits the model came to
 */
public record PolicyDecision(
        Table policies,
        Model model,
        List<String> ids,
        Map<String, ?> variables,
        Function<String, Optional<String>> field,
        Consumer<String> notes) {
    private static final Pattern BLANK = Pattern.compile("\\{([^{}]*)}");

    /** A policy that allows the request, with its actor filled in. */
    record Grant(JsonNode policy, String actor) {}

    record Ruling(boolean allowed, List<Grant> grants) {}

    static PolicyDecision of(RequestContext requestContext, Model model) {
        String sent = requestContext.request.header("cf-ipcountry");
        String country = sent.isEmpty() ? "US" : sent;
        return new PolicyDecision(
                requestContext.context.account().policies.of(requestContext.gatewayId()),
                model,
                requestContext.idsOf(model),
                Map.of("metadata", requestContext.metadata.values(), "cf", Map.of("country", country)),
                path -> path.equals("cf.country")
                        ? Optional.of(country)
                        : Optional.of(requestContext.metadata.field(path))
                                .filter(JsonNode::isValueNode)
                                .map(JsonNode::asText),
                requestContext::note);
    }

    /** On the kindest reading: a bare id matches, and every actor can be filled in. */
    public static boolean leavesAWay(Table policies, Model model) {
        Map<String, ?> variables = Map.of("metadata", Map.of(), "cf", Map.of());
        return new PolicyDecision(policies, model, idsOf(model, true), variables, Optional::of, note -> {})
                .rule()
                .allowed();
    }

    static List<String> idsOf(Model model, boolean bareToo) {
        return bareToo ? List.of(model.id(), model.spelling(), model.name()) : List.of(model.id(), model.spelling());
    }

    Ruling rule() {
        List<ObjectNode> enforced = policies.rows().stream()
                .filter(policy -> !policy.has("staging"))
                .toList();
        List<Grant> grants = new ArrayList<>();
        for (JsonNode policy : enforced.stream().filter(this::fits).toList()) {
            String named = "policy " + Json.text(policy, "name") + ": ";
            Optional<Boolean> holds = new CelCondition(Json.text(policy, "condition")).holds(variables);
            Optional<String> actor = fill(Json.text(policy, "actor"));
            String lack = holds.isEmpty() ? "its condition" : actor.isEmpty() ? "its actor" : "";
            String why = lack.isEmpty()
                    ? ""
                    : ", since " + lack + " needs a field that the request lacks"
                            + (holds.isEmpty() ? ", or cannot be evaluated" : "");
            if (holds.equals(Optional.of(false))) {
                notes.accept(named + "skipped, since its condition is false");
            } else if (Json.text(policy.path("action"), "type").equals("block")) {
                notes.accept(named + "blocks " + model.label() + why);
                return new Ruling(false, List.of());
            } else if (lack.isEmpty()) {
                notes.accept(named + "allows " + model.label() + " for " + actor.orElseThrow());
                grants.add(new Grant(policy, actor.orElseThrow()));
            } else {
                notes.accept(named + "skipped" + why);
            }
        }
        boolean allowed = enforced.isEmpty() || !grants.isEmpty();
        if (!allowed) {
            notes.accept("policies: none allows " + model.label());
        }
        return new Ruling(allowed, grants);
    }

    private boolean fits(JsonNode policy) {
        JsonNode providers = policy.path("resource").path("provider");
        JsonNode models = policy.path("resource").path("model");
        boolean covered = (providers.isMissingNode() || listed(providers).contains(model.provider()))
                && (models.isMissingNode()
                        || listed(models).stream()
                                .map(PolicyDecision::glob)
                                .anyMatch(glob -> ids.stream().anyMatch(glob)));
        return covered != policy.path("action").path("except").asBoolean();
    }

    private Optional<String> fill(String actor) {
        Matcher blanks = BLANK.matcher(actor);
        return blanks.results().allMatch(blank -> field.apply(blank.group(1)).isPresent())
                ? Optional.of(blanks.replaceAll(blank ->
                        Matcher.quoteReplacement(field.apply(blank.group(1)).orElseThrow())))
                : Optional.empty();
    }

    private static List<String> listed(JsonNode names) {
        return names.isArray() ? Json.texts(names) : List.of(names.asText());
    }

    private static Predicate<String> glob(String pattern) {
        return Pattern.compile(Arrays.stream(pattern.split("\\*", -1))
                        .map(Pattern::quote)
                        .collect(Collectors.joining("[^/]*")))
                .asMatchPredicate();
    }
}
