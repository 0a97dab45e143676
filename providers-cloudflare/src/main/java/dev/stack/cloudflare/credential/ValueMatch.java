package dev.stack.cloudflare.credential;

import dev.stack.cloudflare.account.Facts;
import dev.stack.core.mark.Fingerprints;
import java.util.Comparator;
import java.util.Optional;

/** How a declared value stands to the stored one, which cannot be read. */
public enum ValueMatch {
    SAME(""),
    /** The declared value is not at hand. */
    WITHHELD(""),
    /** The value is the same, and its fingerprint lacks the fingerprint key. */
    UNKEYED(""),
    MISSING("it does not exist"),
    CHANGED("the value changed"),
    UNKNOWN("its value is unknown, so the declared one is written"),
    OTHER_KEY(Fingerprints.KEY_VARIABLE + " is missing or has changed, so the value is written again"),
    AMBIGUOUS("two runs overlapped, and the secret may hold a minted key, so the value is written again"),
    REWRITTEN("--rewrite-secrets writes the value again");

    private final String reason;

    ValueMatch(String reason) {
        this.reason = reason;
    }

    static ValueMatch of(Wanted.Declared declared, Held held, Fingerprints fingerprints) {
        Optional<String> recorded = held.get(Facts.FINGERPRINT);
        if (held.secret().isEmpty()) {
            return MISSING;
        }
        if (!declared.value().isKnown() || recorded.isEmpty()) {
            return declared.value().isKnown() ? UNKNOWN : WITHHELD;
        }
        return declared.texts().stream()
                .map(text -> switch (fingerprints.compare(recorded.get(), text)) {
                    case SAME -> SAME;
                    case SAME_BUT_UNKEYED -> UNKEYED;
                    case DIFFERENT -> CHANGED;
                    case OTHER_KEY -> OTHER_KEY;
                })
                .min(Comparator.naturalOrder())
                .orElseThrow();
    }

    boolean needsWrite() {
        return !reason.isEmpty();
    }

    String reason() {
        return reason;
    }
}
