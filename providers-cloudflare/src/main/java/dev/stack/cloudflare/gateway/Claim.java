package dev.stack.cloudflare.gateway;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.cloudflare.account.Account;
import dev.stack.cloudflare.account.CopiedMarks;
import dev.stack.cloudflare.account.NewSecret;
import dev.stack.cloudflare.account.ProviderConfig;
import dev.stack.cloudflare.account.Session;
import dev.stack.cloudflare.account.StoredSecret;
import dev.stack.cloudflare.store.Stores;
import dev.stack.core.mark.Comment;
import dev.stack.core.mark.Fact;
import dev.stack.core.mark.Lifecycle;
import dev.stack.core.mark.Mark;
import dev.stack.core.resource.Resource;
import dev.stack.core.resource.Stack;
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
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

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

    private static final Fact<Long> DECLARED_BITS = new Fact<>(
            "set",
            text -> text.matches("[0-9a-f]{1,15}") ? Optional.of(Long.parseLong(text, 16)) : Optional.empty(),
            Long::toHexString);

    private static final Secret VALUE = Secret.of("This secret only marks the owner of an AI Gateway.");

    static String nameFor(String gatewayId) {
        return CopiedMarks.CLAIM_PREFIX + gatewayId;
    }

    /** With several stores, more than one secret may have the claim's name. The one with a mark is preferred. */
    static Optional<StoredSecret> secretOf(String gatewayId, Account account) {
        String name = nameFor(gatewayId);
        return account.secret("", name)
                .or(() -> account.secretsNamed(name).stream().findFirst());
    }

    static Claim of(String gatewayId, Account account) {
        return secretOf(gatewayId, account).map(Claim::of).orElse(NONE);
    }

    static Claim of(StoredSecret secret) {
        return secret.mark(KIND).map(Claim::of).orElse(NONE);
    }

    private static Claim of(Mark mark) {
        long bits = mark.get(DECLARED_BITS).orElse(0L);
        Set<String> declared = new LinkedHashSet<>();
        for (int bit = 0; bit < DECLARABLE.size(); bit++) {
            if ((bits >> bit & 1) == 1) {
                declared.add(DECLARABLE.get(bit));
            }
        }
        Map<String, String> fingerprints = new HashMap<>(mark.facts());
        fingerprints.keySet().retainAll(declared);
        return new Claim(declared, fingerprints);
    }

    /** The declared store in which a new claim goes, or null if the file declares none. */
    static @Nullable Resource storeFor(Resource gateway, Stack stack) {
        return gateway.values().target(GatewayProperties.STORE).orElse(Stores.firstDeclared(stack));
    }

    String fingerprint(String setting) {
        return fingerprints.getOrDefault(setting, "");
    }

    /** The claim's secret as it is now. If the plan saw none, it is created. */
    StoredSecret readOrCreate(Resource gateway, UnaryOperator<Mark> timing, Session session) {
        return secretOf(gateway.id(), session.account())
                .map(seen -> session.secrets().current(seen, KIND))
                .orElseGet(() -> create(gateway, timing, session));
    }

    /**
     * Creates the claim, or fails because another stage has it.
     *
     * @param timing sets the {@link ClaimTiming} facts, at the moment of sending
     */
    StoredSecret create(Resource gateway, UnaryOperator<Mark> timing, Session session) {
        String storeId = Stores.ensure(storeFor(gateway, session.stack()), session);
        return createIn(storeId, gateway.id(), () -> timing.apply(session.mark(gateway, KIND, Map.of())), session);
    }

    /** Creates again a claim that this run has deleted, for a gateway that another run has created since. */
    static void restore(StoredSecret deleted, JsonNode gateway, Session session) {
        Mark old = deleted.mark(KIND).orElseThrow();
        Mark timed = ClaimTiming.matching(gateway)
                .apply(new Mark(old.owner(), KIND, old.lifecycle(), old.written(), Map.of()));
        Supplier<Mark> mark = () -> timed.writtenAt(session.api().serverTime());
        of(old).createIn(deleted.storeId(), Json.text(gateway, "id"), mark, session);
    }

    private StoredSecret createIn(String storeId, String gatewayId, Supplier<Mark> mark, Session session) {
        Supplier<String> comment = () -> comment(gatewayId, mark.get());
        return session.createSecret(new NewSecret(
                GatewayType.NAME, KIND, storeId, nameFor(gatewayId), VALUE, List.of(ProviderConfig.SCOPE), comment));
    }

    /** Whether the secret's mark already holds this claim and the gateway's lifecycle. */
    boolean isRecorded(Resource gateway, StoredSecret secret) {
        return secret.mark(KIND)
                .filter(mark -> mark.lifecycle().sameAs(gateway.lifecycle()) && equals(of(mark)))
                .isPresent();
    }

    /**
     * Writes this claim to a secret that was just read, unless nothing would change.
     *
     * @param timing edits the {@link ClaimTiming} facts
     */
    StoredSecret write(Resource gateway, StoredSecret secret, UnaryOperator<Mark> timing, Session session) {
        Optional<Mark> live = secret.mark(KIND);
        if (isRecorded(gateway, secret) && live.map(timing).equals(live)) {
            return secret;
        }
        Map<String, String> kept = live.map(Mark::facts).orElse(Map.of());
        Supplier<Mark> mark = () -> timing.apply(session.mark(gateway, KIND, kept));
        return session.patchSecret(secret, () -> Json.object().put("comment", comment(gateway.id(), mark.get())));
    }

    /** Saved plans hash this text, so it never changes. It leaves out the times and salts, which differ on each run. */
    String savedPlanState(Lifecycle lifecycle) {
        return lifecycle.protect() + " " + lifecycle.retain() + " " + new TreeSet<>(declared) + " "
                + new TreeSet<>(fingerprints.keySet());
    }

    /** Lays this claim over a mark. The facts and the bits that a newer release added stay. */
    private String comment(String gatewayId, Mark base) {
        long bits = base.get(DECLARED_BITS).orElse(0L) & (-1L << DECLARABLE.size());
        Mark mark = base;
        for (String name : DECLARABLE) {
            bits |= declared.contains(name) ? 1L << DECLARABLE.indexOf(name) : 0;
            mark = mark.with(Fact.word(name), Optional.ofNullable(fingerprints.get(name)));
        }
        return Comment.write(mark.with(DECLARED_BITS, bits).boundTo(nameFor(gatewayId)), "");
    }
}
