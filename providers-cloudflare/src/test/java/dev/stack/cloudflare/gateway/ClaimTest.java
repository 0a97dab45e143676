package dev.stack.cloudflare.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stack.core.schema.Property;
import org.junit.jupiter.api.Test;

class ClaimTest {
    @Test
    void aClaimHasABitForEverythingThatAFileCanManage() {
        assertThat(Claim.DECLARABLE)
                .containsAll(
                        GatewayProperties.MANAGED.stream().map(Property::name).toList())
                .doesNotHaveDuplicates();
    }

    @Test
    void theBitsOfVersionOneNeverMove() {
        assertThat(String.join(" ", Claim.DECLARABLE))
                .startsWith(
                        "store authentication byokOnly cacheTtl cacheInvalidateOnUpdate collectLogs"
                                + " logClassification logManagement logManagementStrategy logpush logpushPublicKey rateLimitingLimit rateLimitingInterval"
                                + " rateLimitingTechnique retryMaxAttempts retryDelay retryBackoff workersAiBillingMode zdr spendLimits guardrails dlp otel stripe policies routes");
    }
}
