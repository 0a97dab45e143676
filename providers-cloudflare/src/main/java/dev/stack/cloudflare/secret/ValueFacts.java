package dev.stack.cloudflare.secret;

import dev.stack.cloudflare.account.CopiedMarks;
import dev.stack.cloudflare.account.StoredSecret;
import dev.stack.core.mark.Fingerprints;
import dev.stack.core.mark.Mark;
import dev.stack.core.value.Secret;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;

/** What a mark remembers of a secret's value. */
public final class ValueFacts {
    /** A trace of the value that the last rotation replaced. */
    private static final String PREVIOUS = "p";

    private ValueFacts() {}

    /** Whether the last rotation replaced this very value. */
    static boolean wasReplaced(Secret value, StoredSecret live, Fingerprints fingerprints) {
        return fingerprints.leftTrace(value.reveal(), live.fact(PREVIOUS), live.fact(CopiedMarks.FINGERPRINT_FACT));
    }

    /** For a mark that is written together with the value, in place of what the secret had. */
    static Map<String, String> withValue(
            Secret value, StoredSecret before, ValueState state, Fingerprints fingerprints) {
        String recorded = before.fact(CopiedMarks.FINGERPRINT_FACT);
        Map<String, String> facts = new HashMap<>();
        facts.put(CopiedMarks.FINGERPRINT_FACT, fingerprints.inPlaceOf(recorded, value.reveal()));
        facts.put(PREVIOUS, state == ValueState.CHANGED ? Fingerprints.trace(recorded) : before.fact(PREVIOUS));
        return facts;
    }

    /** A mark that is written without the value must go on telling that value's age and history. */
    public static Map<String, String> kept(StoredSecret live, Instant now) {
        Map<String, String> facts =
                new HashMap<>(live.ownership().mark().map(Mark::facts).orElse(Map.of()));
        facts.remove(StoredSecret.SINCE_FACT);
        facts.remove(Notes.DECLARED_FACT);
        live.valueWritten()
                .ifPresent(time -> facts.put(
                        StoredSecret.AGE_FACT,
                        Mark.compact(Math.max(0, now.getEpochSecond() - time.getEpochSecond()))));
        if (live.isEditedByHand()) {
            facts.put(StoredSecret.EDITED_FACT, live.lostHandEdit() ? StoredSecret.EDIT_LOST : "1");
        }
        return facts;
    }
}
