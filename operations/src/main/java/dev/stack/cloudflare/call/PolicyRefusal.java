package dev.stack.cloudflare.call;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.cloudflare.api.Http;
import dev.stack.cloudflare.gateway.part.PolicyCondition;
import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.value.Globs;
import dev.stack.core.value.Json;
import dev.stack.core.value.Words;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/**
 * Finds the policy behind a refusal. Cloudflare does not name it, so this evaluates the live policies as the gateway does.
 *
 * @param model the id that policies match. For a model alias it is the pool's first model, since all were refused
 */
record PolicyRefusal(StageGateway gateway, CallRequest request, String model) {
    private static final String POLICIES = "policies";
    private static final String CHECK_TYPES =
            "Check the condition's names and types. --metadata KEY=3 sends a text, and KEY:=3 a number.";
    private static final Pattern FIELD = Pattern.compile("\\bmetadata\\.(\\w+)");

    static PolicyRefusal of(StageGateway gateway, CallRequest request) {
        List<JsonNode> aliases =
                request.isModelAlias() ? gateway.list("model_aliases").orElse(List.of()) : List.of();
        String model = Json.first(aliases, "name", request.name())
                .map(alias -> Json.text(alias.path("models").path(0), "model"))
                .orElse(request.model());
        return new PolicyRefusal(gateway, request, model);
    }

    Diagnostic explain(Http.Reply reply) {
        List<JsonNode> policies = gateway.list(POLICIES).orElse(List.of()).stream()
                .filter(this::fits)
                .toList();
        return reply.status() == 429 ? overBudget(policies, reply.json().path("error")) : denied(policies);
    }

    private Diagnostic overBudget(List<JsonNode> policies, JsonNode error) {
        List<JsonNode> budgets = policies.stream()
                .filter(policy -> is(policy, "limit") && mayHold(policy))
                .filter(policy -> lacking(policy, "actor").isEmpty())
                .filter(policy -> !error.path("limit").isNumber()
                        || amount(policy.path("action").path("amount")).equals(amount(error.path("limit"))))
                .toList();
        String bucket = Json.text(error, "bucket");
        List<JsonNode> ofBucket = budgets.stream()
                .filter(policy -> bucket.startsWith(Json.text(policy, "actor").split("\\{", 2)[0]))
                .toList();
        List<JsonNode> meant = ofBucket.isEmpty() ? budgets : ofBucket;
        String figures = error.path("spent").isNumber()
                ? ": " + bucket + " has spent $" + amount(error.path("spent")) + " of $" + amount(error.path("limit"))
                : "";
        String whose = meant.isEmpty() ? "a policy" : "the policy " + names(meant);
        String remedy = "Wait for the next period, or raise the policy's 'amount'.";
        return at(meant, "the budget of " + whose + " is used up" + figures, remedy);
    }

    private Diagnostic denied(List<JsonNode> policies) {
        List<JsonNode> fitting = policies.stream().filter(this::mayHold).toList();
        Optional<JsonNode> block = fitting.stream()
                .filter(policy -> is(policy, "block"))
                .min(Comparator.comparing(policy -> holds(policy).isEmpty()));
        if (block.isPresent()) {
            return blocked(block.get());
        }
        for (JsonNode policy : fitting) {
            List<String> lacking = new ArrayList<>(lacking(policy, "actor"));
            if (holds(policy).isEmpty()) {
                lacking.addAll(lacking(policy, "condition"));
            }
            String name = names(List.of(policy));
            if (!lacking.isEmpty()) {
                String message = "no policy allows the call: the policy " + name + " needs the metadata field '"
                        + lacking.get(0) + "'";
                return at(
                        List.of(policy), message, pass(lacking.get(0)) + ", or add a policy for requests without it.");
            }
            if (fails(policy)) {
                String message = "no policy allows the call: the condition of " + name + " cannot be evaluated";
                return at(List.of(policy), message, CHECK_TYPES);
            }
        }
        List<JsonNode> near = policies.stream()
                .filter(policy -> !is(policy, "block") && !mayHold(policy))
                .toList();
        String why = near.isEmpty() ? "" : ": the call does not meet the condition of " + names(near);
        String remedy =
                "A gateway with policies denies what none allows. Add one under 'policies' that names the model as provider/model"
                        + (near.isEmpty() ? "." : ", or pass other --metadata.");
        return at(near, "no policy allows " + model + why, remedy);
    }

    private Diagnostic blocked(JsonNode policy) {
        String message = "the policy " + names(List.of(policy)) + " blocks " + model;
        List<String> lacking = holds(policy).isEmpty() ? lacking(policy, "condition") : List.of();
        if (!lacking.isEmpty()) {
            message += ", since its condition reads the metadata field '" + lacking.get(0) + "', which the call lacks";
            return at(List.of(policy), message, pass(lacking.get(0)) + ", or guard the field with has().");
        }
        if (fails(policy)) {
            return at(List.of(policy), message + ", since its condition cannot be evaluated", CHECK_TYPES);
        }
        String remedy = policy.path("action").path("except").asBoolean()
                ? "The policy blocks all but its 'resource'. Call one of those, or add this model there as provider/model."
                : "Call another model, or change the policy's 'resource' or 'condition'.";
        return at(List.of(policy), message, remedy);
    }

    private boolean fits(JsonNode policy) {
        JsonNode resource = policy.path("resource");
        boolean covered = anyOf(resource.path("provider"), model.split("/", 2)[0]::equals)
                && anyOf(resource.path("model"), pattern -> Globs.matches(pattern, model));
        return covered != policy.path("action").path("except").asBoolean();
    }

    private static boolean anyOf(JsonNode names, Predicate<String> test) {
        return names.isMissingNode()
                || (names.isArray() ? Json.texts(names) : List.of(names.asText()))
                        .stream().anyMatch(test);
    }

    private Optional<Boolean> holds(JsonNode policy) {
        return ConditionEvaluator.holds(new PolicyCondition(Json.text(policy, "condition")), request.metadata());
    }

    /** Whether the condition cannot be evaluated. One that reads {@code cf} is excused: only the gateway has those fields. */
    private boolean fails(JsonNode policy) {
        return holds(policy).isEmpty() && !Json.text(policy, "condition").contains("cf.");
    }

    private boolean mayHold(JsonNode policy) {
        return holds(policy).orElse(true);
    }

    /** The metadata fields that a member of the policy reads and the request lacks. */
    private List<String> lacking(JsonNode policy, String member) {
        return FIELD.matcher(Json.text(policy, member))
                .results()
                .map(field -> field.group(1))
                .filter(field -> !request.metadata().has(field))
                .toList();
    }

    private Diagnostic at(List<JsonNode> policies, String message, String remedy) {
        return gateway.error(message, remedy, POLICIES, policies.isEmpty() ? "" : Json.text(policies.get(0), "name"));
    }

    private static String pass(String field) {
        return "Pass --metadata " + field + "=VALUE";
    }

    private static boolean is(JsonNode policy, String type) {
        return Json.text(policy.path("action"), "type").equals(type);
    }

    private static String names(List<JsonNode> policies) {
        return Words.either(policies.stream()
                .map(policy -> "'" + Json.text(policy, "name") + "'")
                .toList());
    }

    private static String amount(JsonNode dollars) {
        return dollars.decimalValue().stripTrailingZeros().toPlainString();
    }
}
