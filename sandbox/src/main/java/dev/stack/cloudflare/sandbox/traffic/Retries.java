package dev.stack.cloudflare.sandbox.traffic;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.function.IntPredicate;

/**
 * How often a vendor is asked. The waits between tries are counted, not slept.
 *
 * @param worthAnother tells by the vendor's status
 */
record Retries(long tries, long delayMillis, String backoff, IntPredicate worthAnother) {
    private static final int MAX_TRIES = 5;

    /** A route's element may ask for any number, and the sandbox's answer never changes. */
    private static final int MAX_ROUTE_RETRIES = 100;

    /** The request's headers win over the gateway's settings. */
    static Retries ofGateway(GatewayRequest request) {

        long tries = Math.min(MAX_TRIES, number(request, "cf-aig-max-attempts", "retry_max_attempts"));
        long delay = number(request, "cf-aig-retry-delay", "retry_delay");
        String backoff = request.header(
                "cf-aig-backoff", request.setting("retry_backoff").asText());
        return new Retries(tries, delay, backoff, status -> status >= 500 || status == 429);
    }

    static Retries ofElement(JsonNode properties) {
        return new Retries(
                Math.min(MAX_ROUTE_RETRIES, properties.path("retries").asLong()) + 1, 0, "", status -> status >= 400);
    }

    long waitAfter(int tried) {
        return switch (backoff) {
            case "linear" -> delayMillis * tried;
            case "exponential" -> delayMillis << (tried - 1);
            default -> delayMillis;
        };
    }

    private static long number(GatewayRequest request, String header, String setting) {
        String asked = request.header(header);
        boolean isNumber = asked.matches("\\d{1,9}");
        return isNumber ? Long.parseLong(asked) : request.setting(setting).asLong();
    }
}
