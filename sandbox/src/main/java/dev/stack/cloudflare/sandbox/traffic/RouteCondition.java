package dev.stack.cloudflare.sandbox.traffic;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.cloudflare.sandbox.wire.ApiError;

/** Tests the {@code conditions} of a route's element, such as <code>{"metadata.plan": {"$eq": "free"}}</code>. */
record RouteCondition(GatewayRequest request) {

    boolean holds(JsonNode conditions) {
        return conditions.propertyStream().allMatch(entry -> holds(entry.getKey(), entry.getValue()));
    }

    private boolean holds(String key, JsonNode operand) {
        return switch (key) {
            case "$and" -> operand.valueStream().allMatch(this::holds);
            case "$or" -> operand.valueStream().anyMatch(this::holds);
            default -> {
                if (key.startsWith("$")) {
                    throw unknown(key);
                }
                JsonNode value = request.metadata.field(key);
                yield operand.isObject()
                        ? operand.propertyStream().allMatch(test -> passes(value, test.getKey(), test.getValue()))
                        : same(value, operand);
            }
        };
    }

    private boolean passes(JsonNode value, String operator, JsonNode operand) {
        boolean numbers = value.isNumber() && operand.isNumber();
        int order = value.decimalValue().compareTo(operand.decimalValue());
        return switch (operator) {
            case "$eq" -> same(value, operand);
            case "$ne" -> !same(value, operand);
            case "$in" -> operand.valueStream().anyMatch(item -> same(value, item));
            case "$nin" -> operand.valueStream().noneMatch(item -> same(value, item));
            case "$gt" -> numbers && order > 0;
            case "$gte" -> numbers && order >= 0;
            case "$lt" -> numbers && order < 0;
            case "$lte" -> numbers && order <= 0;
            default -> throw unknown(operator);
        };
    }

    /** Taking either branch would pass a guess off as a rehearsal. */
    private ApiError unknown(String operator) {
        request.note("route: the sandbox does not know the operator " + operator);
        return GatewayError.noAnswer();
    }

    private static boolean same(JsonNode value, JsonNode operand) {
        boolean areNumbers = value.isNumber() && operand.isNumber();
        return areNumbers ? value.decimalValue().compareTo(operand.decimalValue()) == 0 : value.equals(operand);
    }
}
