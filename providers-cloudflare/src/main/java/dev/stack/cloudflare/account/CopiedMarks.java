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

    public static final String FINGERPRINT_FACT = "fp";
    public static final String TOKEN_FACT = "id";

    private static final Pattern LENGTHS = Pattern.compile("(\\d{1,3})\\.(\\d{1,3})");

    /** Claims that were created in one batch may have equal marks, and are no further apart than this. */
    private static final Duration ONE_BATCH = Duration.ofMillis(500);

    /** Twice the longest that a request may take to create a secret with its mark. */
    private static final Duration ONE_REQUEST = Duration.ofMinutes(2);

    private CopiedMarks() {}

    /** The gateway, the provider and the alias in a key's name; empty where the mark does not fit the name. */
    public static List<String> partsOf(String name, Mark key) {
        Matcher lengths = LENGTHS.matcher(key.fact(LENGTHS_FACT));
        if (!lengths.matches()) {
            return List.of();
        }
        int gatewayEnd = Integer.parseInt(lengths.group(1));
        int providerEnd = gatewayEnd + 1 + Integer.parseInt(lengths.group(2));
        return gatewayEnd > 0 && name.startsWith("_", gatewayEnd) && name.startsWith("_", providerEnd)
                ? List.of(
                        name.substring(0, gatewayEnd),
                        name.substring(gatewayEnd + 1, providerEnd),
                        name.substring(providerEnd + 1))
                : List.of();
    }

    /** What a secret's comment proves, as far as that secret alone can tell. */
    static Comment commentOf(String name, String text, String created) {
        Comment comment = Comment.parse(text);
        if (!(comment.ownership() instanceof Mark mark)) {
            return comment;
        }
        boolean isKey = mark.kind().equals(KEY_KIND);
        boolean misfit = isKey && partsOf(name, mark).isEmpty();
        // The first release did not bind its marks, but it never put one on a secret that was yet to be created.
        boolean copied = mark.isBound()
                ? mark.isBoundToOtherThan(name)
                : (misfit && LENGTHS.matcher(mark.fact(LENGTHS_FACT)).matches())
                        || (mark.kind().equals(CLAIM_KIND) && !name.startsWith(CLAIM_PREFIX))
                        || Rows.time(created)
                                .filter(time -> time.isAfter(mark.written().plus(ONE_REQUEST)))
                                .isPresent();
        if (copied) {
            return new Comment(Ownership.Nobody.UNMARKED, comment.note());
        }
        return misfit ? new Comment(new Ownership.Damaged(mark.owner(), false), comment.note()) : comment;
    }

    /** Of the secrets whose marks have one origin, all but the first are copies. */
    static List<StoredSecret> withCopiesUnmarked(List<StoredSecret> secrets, Set<String> gateways) {
        Map<String, StoredSecret> originals = new HashMap<>();
        for (StoredSecret secret : secrets) {
            originals.merge(originOf(secret), secret, (one, other) -> cameFirst(one, other) ? one : other);
        }
        List<StoredSecret> judged = new ArrayList<>();
        for (StoredSecret secret : secrets) {
            StoredSecret original = requireNonNull(originals.get(originOf(secret)));
            boolean isCopy = !original.id().equals(secret.id())
                    && (secret.mark(CLAIM_KIND).isEmpty()
                            || (!gateways.contains(secret.name().substring(CLAIM_PREFIX.length()))
                                    && !createdAt(secret)
                                            .isBefore(secret.ownership()
                                                    .mark()
                                                    .orElseThrow()
                                                    .written())
                                    && createdAt(secret)
                                            .isAfter(createdAt(original).plus(ONE_BATCH))));
            judged.add(isCopy ? secret.asCopy() : secret);
        }
        return judged;
    }

    /** What only a secret and its copies share. A salt is random, and outlasts a rotation. */
    private static String originOf(StoredSecret secret) {
        if (!(secret.ownership() instanceof Mark mark)) {
            return secret.id();
        }
        if (mark.kind().equals(CLAIM_KIND)) {
            return mark.isBound() ? secret.id() : secret.commentText();
        }
        String salt = Fingerprints.saltOf(mark.fact(FINGERPRINT_FACT));
        String unique = salt.isEmpty() ? mark.fact(TOKEN_FACT) : salt;
        return unique.isEmpty() ? secret.id() : mark.owner() + " " + unique;
    }

    /** Where the times do not tell, a copy is usually named by adding to the original's name. */
    private static boolean cameFirst(StoredSecret one, StoredSecret other) {
        return Comparator.comparing((StoredSecret secret) ->
                                !secret.ownership().mark().orElseThrow().isBound())
                        .thenComparing(CopiedMarks::createdAt)
                        .thenComparingInt(secret -> secret.name().length())
                        .compare(one, other)
                <= 0;
    }

    private static Instant createdAt(StoredSecret secret) {
        return Rows.time(secret.created()).orElse(Instant.EPOCH);
    }
}
