package dev.stack.cloudflare.sandbox.traffic;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.sandbox.gateways.CelCondition;
import dev.stack.cloudflare.sandbox.storage.Table;
import dev.stack.cloudflare.sandbox.vendors.Model;
import dev.stack.core.value.Globs;
import dev.stack.core.value.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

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

    static PolicyDecision of(GatewayRequest request, Model model) {
        String country = request.header("cf-ipcountry", "US");
        Map<String, ?> variables = Map.of("metadata", request.metadata.values(), "cf", Map.of("country", country));
        Function<String, Optional<String>> field = path -> Optional.ofNullable(
                path.equals("cf.country")
                        ? country
                        : request.metadata.field(path).asText(null));
        return new PolicyDecision(
                request.table(request.account.policies), model, request.idsOf(model), variables, field, request::note);
    }

    /** On the kindest reading: a bare id matches, and every actor can be filled in. */
    public static boolean leavesAWay(Table policies, Model model) {
        Map<String, ?> variables = Map.of("metadata", Map.of(), "cf", Map.of());
        return new PolicyDecision(policies, model, model.idsAndBareName(), variables, Optional::of, note -> {})
                .grants()
                .isPresent();
    }

    /** Empty if the request is denied. A gateway without policies allows it with no grant. */
    Optional<List<Budgets.Grant>> grants() {
        List<ObjectNode> enforced = policies.rows().stream()
                .filter(policy -> !policy.has("staging"))
                .toList();
        List<Budgets.Grant> grants = new ArrayList<>();
        for (JsonNode policy : enforced.stream().filter(this::fits).toList()) {
            String named = "policy " + Json.text(policy, "name") + ": ";
            Optional<Boolean> holds = new CelCondition(Json.text(policy, "condition")).holds(variables);
            Optional<String> actor = fill(Json.text(policy, "actor"));
            String lack = holds.isEmpty() ? "its condition" : actor.isEmpty() ? "its actor" : "";
            String orElse = holds.isEmpty() ? ", or cannot be evaluated" : "";
            String why = lack.isEmpty() ? "" : ", since " + lack + " needs a field that the request lacks" + orElse;
            if (holds.equals(Optional.of(false))) {
                notes.accept(named + "skipped, since its condition is false");
            } else if (Json.text(policy.path("action"), "type").equals("block")) {
                notes.accept(named + "blocks " + model.label() + why);
                return Optional.empty();
            } else if (lack.isEmpty()) {
                notes.accept(named + "allows " + model.label() + " for " + actor.orElseThrow());
                grants.add(new Budgets.Grant(policy, actor.orElseThrow()));
            } else {
                notes.accept(named + "skipped" + why);
            }
        }
        if (grants.isEmpty() && !enforced.isEmpty()) {
            notes.accept("policies: none allows " + model.label());
            return Optional.empty();
        }
        return Optional.of(grants);
    }

    private boolean fits(JsonNode policy) {
        JsonNode providers = policy.path("resource").path("provider");
        JsonNode models = policy.path("resource").path("model");
        boolean covered = (providers.isMissingNode() || listed(providers).contains(model.provider()))
                && (models.isMissingNode() || listed(models).stream().anyMatch(this::names));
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

    private boolean names(String pattern) {
        return ids.stream().anyMatch(id -> Globs.matches(pattern, id));
    }
}
