package dev.stack.cloudflare.credential;

import dev.stack.cloudflare.account.Facts;
import dev.stack.core.mark.Fact;
import dev.stack.core.mark.Mark;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Reads the marks that the second release wrote for minted keys and tokens. The next write stores today's facts. */
final class ReleasedMarks {
    /** The generations that awaited their revocation, the latest first; "1" where there might be some. */
    private static final Fact<List<String>> OLD = Fact.words("old");

    private static final Fact<String> OLD_IDS = Fact.word("oid");
    private static final Fact<Boolean> LEAKED = Fact.flag("leak");
    private static final Fact<String> ALSO = Fact.word("also");
    private static final Fact<String> CREATING_RUN = Fact.word("by");

    /** rotateAfter, overlap, expiresAfter and the budget, each of which was a fact of its own. */
    private static final List<Fact<String>> TERMS =
            Stream.of("r", "o", "x", "b").map(Fact::word).toList();

    private ReleasedMarks() {}

    static Mark upgrade(Mark mark) {
        if (mark.kind().equals(Held.TOKEN_KIND)) {
            return mark.without(CREATING_RUN).with(Facts.PLACEHOLDER, !mark.has(Facts.ID));
        }
        return mark.has(Facts.PROJECT) && !mark.has(Facts.DEBT) ? upgradeMinted(mark) : mark;
    }

    private static Mark upgradeMinted(Mark mark) {
        boolean issued = mark.has(Facts.ID);
        boolean unknownValue = !issued && !mark.has(Facts.FINGERPRINT);
        Optional<String> lastReplaced = mark.get(OLD)
                .map(old -> old.get(0))
                .filter(old -> Facts.timeOf(old).isPresent());
        // A removal took the id out and called the key leaked. A mint over an adopted value began with "old=1".
        boolean condemned = unknownValue && mark.has(LEAKED);
        boolean adopted = mark.has(OLD) && lastReplaced.isEmpty();
        Facts.Debt debt = issued && mark.has(LEAKED)
                ? Facts.Debt.AT_ONCE
                : issued && !mark.has(OLD) ? Facts.Debt.NONE : Facts.Debt.AFTER_OVERLAP;
        Mark upgraded = mark.without(OLD, OLD_IDS, LEAKED, ALSO)
                .without(TERMS.toArray(Fact<?>[]::new))
                .with(
                        Facts.TERMS,
                        TERMS.stream().map(term -> mark.get(term).orElse("")).toList())
                .with(Facts.OTHER_PROJECT, mark.get(ALSO))
                .with(Facts.GENERATION, issued ? mark.get(Facts.GENERATION) : lastReplaced)
                .with(Facts.CONDEMNED, condemned)
                .with(Facts.PLACEHOLDER, unknownValue && !condemned && !adopted)
                .with(Facts.DEBT, debt);
        return Terms.recordedIn(upgraded).recordIn(upgraded);
    }
}
