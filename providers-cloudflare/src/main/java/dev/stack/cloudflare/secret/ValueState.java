package dev.stack.cloudflare.secret;

import dev.stack.cloudflare.account.CopiedMarks;
import dev.stack.cloudflare.account.StoredSecret;
import dev.stack.core.mark.Fingerprints;
import dev.stack.core.plan.PlanOptions;
import dev.stack.core.plan.PlanOptions.Consent;
import dev.stack.core.value.Secret;

/** How a declared value stands to the one in a live secret, which cannot be read. */
enum ValueState {
    SAME(""),
    /** The declared value is not at hand. */
    WITHHELD(""),
    /** The value stays, and only its fingerprint is written again, now with the key. */
    UNKEYED(""),
    CHANGED("the value changed"),
    UNKNOWN("its value is unknown, so the declared one is written"),
    OTHER_KEY(Fingerprints.KEY_VARIABLE + " is missing or has changed, so the value is written again"),
    REWRITTEN("--rewrite-secrets writes the value again");

    private final String reason;

    ValueState(String reason) {
        this.reason = reason;
    }

    static ValueState of(Secret value, StoredSecret live, PlanOptions options) {
        ValueState state = compare(value, live.fact(CopiedMarks.FINGERPRINT_FACT), options.fingerprints());
        return !state.writesValue() && options.has(Consent.REWRITE_SECRETS) ? REWRITTEN : state;
    }

    private static ValueState compare(Secret value, String recorded, Fingerprints fingerprints) {
        if (!value.isKnown() || recorded.isEmpty()) {
            return value.isKnown() ? UNKNOWN : WITHHELD;
        }
        return switch (fingerprints.compare(recorded, value.reveal())) {
            case SAME -> SAME;
            case SAME_BUT_UNKEYED -> UNKEYED;
            case DIFFERENT -> CHANGED;
            case OTHER_KEY -> OTHER_KEY;
        };
    }

    boolean writesValue() {
        return !reason.isEmpty();
    }

    String reason() {
        return reason;
    }
}
