package dev.stack.cloudflare.call;

import com.fasterxml.jackson.databind.JsonNode;
import dev.cel.common.CelValidationException;
import dev.cel.runtime.CelEvaluationException;
import dev.cel.runtime.CelRuntime;
import dev.cel.runtime.CelRuntimeFactory;
import dev.stack.cloudflare.gateway.part.PolicyCondition;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** Evaluates a policy's condition for a request's metadata, as the gateway does. */
final class ConditionEvaluator {
    private ConditionEvaluator() {}

    /** Empty if the condition cannot be evaluated, for example because a field is missing. */
    static Optional<Boolean> holds(PolicyCondition condition, JsonNode fields) {
        if (condition.isAlways()) {
            return Optional.of(true);
        }
        Map<String, Object> metadata = new HashMap<>();
        fields.properties().forEach(field -> metadata.put(field.getKey(), valueOf(field.getValue())));
        try {
            CelRuntime runtime = CelRuntimeFactory.plannerRuntimeBuilder().build();
            Object result = runtime.createProgram(condition.parsed().getAst()).eval(Map.of("metadata", metadata));
            return result instanceof Boolean holds ? Optional.of(holds) : Optional.empty();
        } catch (CelValidationException | CelEvaluationException cannotTell) {
            return Optional.empty();
        }
    }

    private static Object valueOf(JsonNode field) {
        return switch (field.getNodeType()) {
            case BOOLEAN -> field.asBoolean();
            case NUMBER -> field.isIntegralNumber() ? (Object) field.asLong() : (Object) field.asDouble();
            default -> field.asText();
        };
    }
}
