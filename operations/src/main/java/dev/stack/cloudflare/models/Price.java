package dev.stack.cloudflare.models;

import com.fasterxml.jackson.databind.JsonNode;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Optional;

/** What Cloudflare takes a model to cost, in dollars for a million tokens. */
public record Price(BigDecimal input, BigDecimal output) {
    /** Cloudflare's figures are for one token. A model that makes no tokens, such as an embedding, may lack the second. */
    static Optional<Price> of(JsonNode row) {
        return perMillion(row.path("cost_in"))
                .map(input -> new Price(input, perMillion(row.path("cost_out")).orElse(BigDecimal.ZERO)));
    }

    /** Goes through a double to bound the exponent, and rounds to drop the binary error. */
    private static Optional<BigDecimal> perMillion(JsonNode cost) {
        double dollars = cost.isNumber() || cost.isTextual() ? cost.asDouble(-1) : -1;
        if (dollars < 0 || !Double.isFinite(dollars)) {
            return Optional.empty();
        }
        BigDecimal rounded = BigDecimal.valueOf(dollars).round(new MathContext(10));
        return Optional.of(
                new BigDecimal(rounded.movePointRight(6).stripTrailingZeros().toPlainString()));
    }
}
