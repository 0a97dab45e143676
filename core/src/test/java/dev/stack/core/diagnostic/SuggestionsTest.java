package dev.stack.core.diagnostic;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SuggestionsTest {
    private static final List<String> NAMES =
            List.of("id", "type", "pr-*", "rateLimitingLimit", "rateLimitingInterval", "cacheTtl");

    @ParameterizedTest
    @CsvSource({
        "tpye, type",
        "cache_ttl, cacheTtl",
        "CacheTTL, cacheTtl",
        "cache, cacheTtl",
        "rate_limit, rateLimitingLimit",
        "rateLimt, rateLimitingLimit",
        "rateLimitInterval, rateLimitingInterval"
    })
    void aSlipFindsItsName(String typed, String meant) {
        assertThat(Suggestions.nearest(typed, NAMES)).contains(meant);
    }

    @Test
    void aListThatMustBeCutStartsWithTheLikeliest() {
        List<String> names = new ArrayList<>();
        IntStream.range(0, 100).forEach(i -> names.add("customer-number-" + i));
        names.add("openai");

        assertThat(Suggestions.remedy("oai", names))
                .startsWith("Use one of openai, ")
                .endsWith(", ...");
    }

    @ParameterizedTest
    @ValueSource(strings = {"qa", "prod", "", "somethingElse"})
    void anUnrelatedWordGetsTheChoicesInstead(String typed) {
        assertThat(Suggestions.remedy(typed, NAMES)).startsWith("Use id, type,").endsWith(" or cacheTtl.");
    }
}
