package dev.stack.cloudflare.gateway;

import dev.stack.cloudflare.account.Account;
import dev.stack.cloudflare.account.CopiedMarks;
import dev.stack.cloudflare.account.NewSecret;
import dev.stack.cloudflare.account.Session;
import dev.stack.cloudflare.account.StoredSecret;
import dev.stack.cloudflare.secret.StoreSecretType;
import dev.stack.core.mark.Comment;
import dev.stack.core.mark.Lifecycle;
import dev.stack.core.mark.Mark;
import dev.stack.core.mark.Owner;
import dev.stack.core.resource.Resource;
import dev.stack.core.value.Json;
import dev.stack.core.value.Secret;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/**
 * The secret that carries a gateway's mark, since a gateway has no field for one. Secret names are unique, so of two
 * stages that race for a gateway exactly one gets its claim.
 *
 * @param declared the settings and collections that the file manages
 * @param fingerprints of the credentials in a setting, by the setting's name
 */
record Claim(Set<String> declared, Map<String, String> fingerprints) {
    static final String KIND = CopiedMarks.CLAIM_KIND;
    static final Claim NONE = new Claim(Set.of(), Map.of());

    /** Stored as a set of bits in this order, so names may be appended here but never moved or removed. */
    static final List<String> DECLARABLE = List.of(
            "store",
            "authentication",
            "byokOnly",
            "cacheTtl",
            "cacheInvalidateOnUpdate",
            "collectLogs",
            "logClassification",
            "logManagement",
            "logManagementStrategy",
            "logpush",
            "logpushPublicKey",
            "rateLimitingLimit",
            "rateLimitingInterval",
            "rateLimitingTechnique",
            "retryMaxAttempts",
            "retryDelay",
            "retryBackoff",
            "workersAiBillingMode",
            "zdr",
            "spendLimits",
            "guardrails",
            "dlp",
            "otel",
            "stripe",
            "policies",
            "routes",
            "multiproviderEnabled",
            "modelAliases");

    private static final String DECLARED_FACT = "set";
    private static final Pattern BITS = Pattern.compile("[0-9a-f]{1,15}");
    private static final Secret VALUE = Secret.of("This secret only marks the owner of an AI Gateway.");

    static String nameFor(String gatewayId) {
        return StoreSecretType.CLAIM_PREFIX + gatewayId;
    }

    /** A marked one comes first: with several stores, the name could stand in more than one. */
    static Optional<StoredSecret> secretOf(String gatewayId, Account account) {
        List<StoredSecret> named = account.secretsNamed(nameFor(gatewayId));
        return named.size() < 2
                ? named.stream().findFirst()
                : account.secret("", nameFor(gatewayId)).or(() -> Optional.of(named.get(0)));
    }

    static Claim of(String gatewayId, Account account) {
        return secretOf(gatewayId, account).map(Claim::of).orElse(NONE);
    }

    static Claim of(StoredSecret secret) {
        Map<String, String> facts =
                new HashMap<>(secret.mark(KIND).map(Mark::facts).orElse(Map.of()));
        String hex = facts.getOrDefault(DECLARED_FACT, "");
        long bits = BITS.matcher(hex).matches() ? Long.parseLong(hex, 16) : 0;
        Set<String> declared = new LinkedHashSet<>();
        for (int bit = 0; bit < DECLARABLE.size(); bit++) {
            if ((bits >> bit & 1) == 1) {
                declared.add(DECLARABLE.get(bit));
            }
        }
        facts.keySet().retainAll(declared);
        return new Claim(declared, facts);
    }

    String fingerprint(String setting) {
        return fingerprints.getOrDefault(setting, "");
    }

    /**
     * Creates the claim, or fails because another stage has it.
     *
     * @param timing the {@link ClaimTiming} facts, asked at the moment of sending
     */
    StoredSecret create(
            String gatewayId,
            Owner owner,
            Lifecycle lifecycle,
            Supplier<Map<String, String>> timing,
            String storeId,
            Session session) {
        return session.createSecret(new NewSecret(
                GatewayType.NAME,
                KIND,
                storeId,
                nameFor(gatewayId),
                VALUE,
                List.of("ai_gateway"),
                () -> comment(gatewayId, owner, lifecycle, timing.get(), session)));
    }

    /** Whether the secret says this already. */
    boolean isRecorded(Resource gateway, StoredSecret secret) {
        return secret.mark(KIND)
                        .filter(mark -> mark.lifecycle().sameAs(gateway.lifecycle()))
                        .isPresent()
                && of(secret).facts().equals(facts());
    }

    /**
     * Writes this to a secret that was just read, unless it says the same already.
     *
     * @param timing the {@link ClaimTiming} facts that change; "" takes one out
     */
    StoredSecret record(Resource gateway, StoredSecret secret, Map<String, String> timing, Session session) {
        if (isRecorded(gateway, secret)
                && timing.entrySet().stream().allMatch(fact -> fact.getValue().equals(secret.fact(fact.getKey())))) {
            return secret;
        }
        Map<String, String> all = new HashMap<>(timing);
        ClaimTiming.FACTS.forEach(fact -> all.putIfAbsent(fact, secret.fact(fact)));
        return session.patchSecret(
                secret,
                () -> Json.object()
                        .put("comment", comment(gateway.id(), gateway.owner(), gateway.lifecycle(), all, session)));
    }

    /** As a state for a saved plan, without what differs from one run to the next. */
    String savedPlanState(Lifecycle lifecycle) {
        return lifecycle.protect() + " " + lifecycle.retain() + " " + new TreeSet<>(declared) + " "
                + new TreeSet<>(fingerprints.keySet());
    }

    private String comment(
            String gatewayId, Owner owner, Lifecycle lifecycle, Map<String, String> timing, Session session) {
        Map<String, String> all = facts();
        all.putAll(timing);
        all.values().removeIf(String::isEmpty);
        return Comment.write(
                new Mark(owner, KIND, lifecycle, session.api().serverTime(), all).boundTo(nameFor(gatewayId)), "");
    }

    private Map<String, String> facts() {
        long bits = 0;
        for (String name : declared) {
            bits |= 1L << DECLARABLE.indexOf(name);
        }
        Map<String, String> facts = new HashMap<>(fingerprints);
        facts.put(DECLARED_FACT, Long.toHexString(bits));
        return facts;
    }
}
