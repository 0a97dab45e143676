package dev.stack.cloudflare.sandbox;

import java.time.Duration;
import java.util.Set;
import org.apiguardian.api.API;

/**
 * How a sandbox behaves.
 *
 * @param pending how long a new secret cannot be bound
 * @param requestLimit API requests allowed for each credential in five minutes
 * @param down the slugs of the providers that answer 503 to everything
 * @param commentLimit a longer comment is cut to this many characters, without a word
 */
@API(status = API.Status.STABLE)
public record SandboxOptions(
        Set<Quirk> quirks,
        Duration pending,
        int secretQuota,
        int gatewayLimit,
        int storeLimit,
        int requestLimit,
        Set<String> down,
        int commentLimit) {
    /** Out of reach, yet safe for a client to add to. */
    private static final int UNLIMITED = 1_000_000_000;

    public SandboxOptions {
        quirks = Set.copyOf(quirks);
        down = Set.copyOf(down);
    }

    /** With comments kept whole. */
    public SandboxOptions(
            Set<Quirk> quirks,
            Duration pending,
            int secretQuota,
            int gatewayLimit,
            int storeLimit,
            int requestLimit,
            Set<String> down) {
        this(quirks, pending, secretQuota, gatewayLimit, storeLimit, requestLimit, down, UNLIMITED);
    }

    /** With every provider up. */
    public SandboxOptions(
            Set<Quirk> quirks, Duration pending, int secretQuota, int gatewayLimit, int storeLimit, int requestLimit) {
        this(quirks, pending, secretQuota, gatewayLimit, storeLimit, requestLimit, Set.of());
    }

    /** A paid account, with the likelier reading of every open point. */
    public static SandboxOptions defaults() {
        return new SandboxOptions(Set.of(), Duration.ofMillis(300), 100, 20, 1, 1200);
    }

    public SandboxOptions withQuirks(Set<Quirk> quirks) {
        return new SandboxOptions(
                quirks, pending, secretQuota, gatewayLimit, storeLimit, requestLimit, down, commentLimit);
    }

    public SandboxOptions withPending(Duration pending) {
        return new SandboxOptions(
                quirks, pending, secretQuota, gatewayLimit, storeLimit, requestLimit, down, commentLimit);
    }

    public SandboxOptions withSecretQuota(int secretQuota) {
        return new SandboxOptions(
                quirks, pending, secretQuota, gatewayLimit, storeLimit, requestLimit, down, commentLimit);
    }

    public SandboxOptions withGatewayLimit(int gatewayLimit) {
        return new SandboxOptions(
                quirks, pending, secretQuota, gatewayLimit, storeLimit, requestLimit, down, commentLimit);
    }

    public SandboxOptions withStoreLimit(int storeLimit) {
        return new SandboxOptions(
                quirks, pending, secretQuota, gatewayLimit, storeLimit, requestLimit, down, commentLimit);
    }

    public SandboxOptions withRequestLimit(int requestLimit) {
        return new SandboxOptions(
                quirks, pending, secretQuota, gatewayLimit, storeLimit, requestLimit, down, commentLimit);
    }

    public SandboxOptions withDown(Set<String> down) {
        return new SandboxOptions(
                quirks, pending, secretQuota, gatewayLimit, storeLimit, requestLimit, down, commentLimit);
    }

    public SandboxOptions withCommentLimit(int commentLimit) {
        return new SandboxOptions(
                quirks, pending, secretQuota, gatewayLimit, storeLimit, requestLimit, down, commentLimit);
    }

    /** Lifts the limits on secrets, gateways and requests. */
    public SandboxOptions withoutQuotas() {
        return new SandboxOptions(quirks, pending, UNLIMITED, UNLIMITED, storeLimit, UNLIMITED, down, commentLimit);
    }
}
