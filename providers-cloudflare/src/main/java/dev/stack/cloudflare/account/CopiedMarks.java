package dev.stack.cloudflare.account;

import static java.util.Objects.requireNonNull;

import dev.stack.core.mark.Comment;
import dev.stack.core.mark.Fingerprints;
import dev.stack.core.mark.Mark;
import dev.stack.core.mark.Ownership;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Tells a mark that we wrote from a copy of one, such as the dashboard's Duplicate makes, and from a damaged one. */
public final class CopiedMarks {
    public static final String KEY_KIND = "key";
    public static final String GATEWAY_TYPE = "AiGateway";
    public static final String CLAIM_KIND = "gateway";
    public static final String CLAIM_PREFIX = "STACK_GATEWAY_";

    /** The lengths of a key's gateway and provider: each may hold '_', so the secret's name alone cannot be split. */
    public static final String LENGTHS_FACT = "n";

    private static final Pattern LENGTHS = Pattern.compile("(\\d{1,3})\\.(\\d{1,3})");

    /** Claims that were created in one batch may have equal marks, and their creation times differ by at most this. */
    private static final Duration ONE_BATCH = Duration.ofMillis(500);

    /** Twice the longest that a request may take to create a secret with its mark. */
    private static final Duration ONE_REQUEST = Duration.ofMinutes(2);

    /** The original has a bound mark, or else is older, or else has the shorter name, as in a and a_copy. */
    private static final Comparator<StoredSecret> ORIGINAL_FIRST = Comparator.comparing(CopiedMarks::isUnbound)
            .thenComparing(CopiedMarks::createdAt)
            .thenComparingInt(secret -> secret.name().length());

    private CopiedMarks() {}

    /** The gateway, the provider and the alias in a key's name; empty where the mark does not fit the name. */
    public static List<String> partsOf(String name, Mark key) {
        Matcher lengths = LENGTHS.matcher(key.fact(LENGTHS_FACT));
        if (!lengths.matches()) {
            return List.of();
        }
        int gatewayEnd = Integer.parseInt(lengths.group(1));
        int providerEnd = gatewayEnd + 1 + Integer.parseInt(lengths.group(2));
        if (gatewayEnd == 0 || !name.startsWith("_", gatewayEnd) || !name.startsWith("_", providerEnd)) {
            return List.of();
        }
        String provider = name.substring(gatewayEnd + 1, providerEnd);
        return List.of(name.substring(0, gatewayEnd), provider, name.substring(providerEnd + 1));
    }

    /** Parses a secret's comment, and rejects a mark that this secret alone shows to be copied or damaged. */
    static Comment commentOf(String name, String text, String created) {
        Comment comment = Comment.parse(text);
        if (!(comment.ownership() instanceof Mark mark)) {
            return comment;
        }
        if (isCopied(mark, name, created)) {
            return new Comment(Ownership.Nobody.UNMARKED, comment.note());
        }
        boolean damaged = mark.kind().equals(KEY_KIND) && partsOf(name, mark).isEmpty();
        return damaged ? new Comment(new Ownership.Damaged(mark.owner(), false), comment.note()) : comment;
    }

    /** A mark is bound to its secret by a hash of the name. A mark of the first release has no hash, so other clues decide. */
    private static boolean isCopied(Mark mark, String name, String created) {
        if (mark.isBound()) {
            return mark.isBoundToOtherThan(name);
        }
        boolean describesAnotherKey = mark.kind().equals(KEY_KIND)
                && LENGTHS.matcher(mark.fact(LENGTHS_FACT)).matches()
                && partsOf(name, mark).isEmpty();
        boolean isMisnamedClaim = mark.kind().equals(CLAIM_KIND) && !name.startsWith(CLAIM_PREFIX);
        boolean isOlderThanItsSecret =
                Rows.time(created).orElse(Instant.EPOCH).isAfter(mark.written().plus(ONE_REQUEST));
        return describesAnotherKey || isMisnamedClaim || isOlderThanItsSecret;
    }

    /**
     * Compares the secrets with each other. Of those whose marks have the same origin, all but the first are copies.
     */
    static List<StoredSecret> withCopiesUnmarked(List<StoredSecret> secrets, Set<String> gateways) {
        Map<String, StoredSecret> originals = new HashMap<>();
        for (StoredSecret secret : secrets) {
            originals.merge(originOf(secret), secret, BinaryOperator.minBy(ORIGINAL_FIRST));
        }
        List<StoredSecret> judged = new ArrayList<>();
        for (StoredSecret secret : secrets) {
            StoredSecret original = requireNonNull(originals.get(originOf(secret)));
            boolean isCopy = !original.id().equals(secret.id()) && !isGenuineClaim(secret, original, gateways);
            judged.add(isCopy ? secret.asCopy() : secret);
        }
        return judged;
    }

    /**
     * The first release gave equal marks to the claims that it wrote in one second, so an equal mark does not make a
     * claim a copy. See {@code OnlyOursTest.equalClaimsOfTheFirstReleaseAreNoCopies}.
     */
    private static boolean isGenuineClaim(StoredSecret secret, StoredSecret original, Set<String> gateways) {
        if (!(secret.ownership() instanceof Mark mark && mark.kind().equals(CLAIM_KIND))) {
            return false;
        }
        boolean hasItsGateway = gateways.contains(secret.name().substring(CLAIM_PREFIX.length()));
        boolean existedBeforeTheMark = createdAt(secret).isBefore(mark.written());
        boolean inTheOriginalsBatch =
                !createdAt(secret).isAfter(createdAt(original).plus(ONE_BATCH));
        return hasItsGateway || existedBeforeTheMark || inTheOriginalsBatch;
    }

    /** A text that only a secret and its copies share. A fingerprint's salt is random, and survives a rotation. */
    private static String originOf(StoredSecret secret) {
        if (!(secret.ownership() instanceof Mark mark)) {
            return secret.id();
        }
        if (mark.kind().equals(CLAIM_KIND)) {
            return mark.isBound() ? secret.id() : secret.commentText();
        }
        String salt = Fingerprints.saltOf(mark.get(Facts.FINGERPRINT).orElse(""));
        String generation = mark.isBound() ? "" : mark.get(Facts.GENERATION).orElse("");
        String unique = salt.isEmpty() ? mark.get(Facts.ID).orElse(generation) : salt;
        return unique.isEmpty() ? secret.id() : mark.owner() + " " + unique;
    }

    private static boolean isUnbound(StoredSecret secret) {
        return secret.ownership() instanceof Mark mark && !mark.isBound();
    }

    private static Instant createdAt(StoredSecret secret) {
        return Rows.time(secret.created()).orElse(Instant.EPOCH);
    }
}
