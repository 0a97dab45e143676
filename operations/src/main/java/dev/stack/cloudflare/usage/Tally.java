package dev.stack.cloudflare.usage;

import com.fasterxml.jackson.databind.JsonNode;
import java.math.BigDecimal;

/**
 * What some log entries add up to.
 *
 * @param cost Cloudflare's estimate, in dollars
 * @param unpriced requests that used tokens and have no estimate, so that the cost leaves them out
 */
public record Tally(long requests, long errors, long tokensIn, long tokensOut, BigDecimal cost, long unpriced) {
    static final Tally NONE = new Tally(0, 0, 0, 0, BigDecimal.ZERO, 0);

    static Tally of(JsonNode entry) {
        boolean succeeded =
                entry.path("success").asBoolean(entry.path("status_code").asInt() < 400);
        long in = entry.path("tokens_in").asLong();
        long out = entry.path("tokens_out").asLong();
        JsonNode cost = entry.path("cost");
        return new Tally(1, succeeded ? 0 : 1, in, out, cost.decimalValue(), !cost.isNumber() && in + out > 0 ? 1 : 0);
    }

    Tally plus(Tally other) {
        return new Tally(
                requests + other.requests,
                errors + other.errors,
                tokensIn + other.tokensIn,
                tokensOut + other.tokensOut,
                cost.add(other.cost),
                unpriced + other.unpriced);
    }
}
