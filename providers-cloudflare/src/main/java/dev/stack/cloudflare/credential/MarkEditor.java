package dev.stack.cloudflare.credential;

import dev.stack.cloudflare.account.Facts;
import dev.stack.cloudflare.account.StoredSecret;
import dev.stack.core.mark.Comment;
import dev.stack.core.mark.Fingerprints;
import dev.stack.core.mark.Mark;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * The one writer of a credential's mark. Each edit starts from the mark as it is, and keeps every fact that it does not
 * mean to change, also a fact of a newer release.
 */
public final class MarkEditor {
    /** Nobody knows how long a comment may be, and this is the least that is likely. */
    private static final int USUAL_LENGTH = 128;

    /** What the mark of a minted key keeps within, unless the names of the stack and the stage alone forbid it. */
    public static final int MINTED_LENGTH = 190;

    /** What a mark can do without where it is too long, the least useful first. */
    private static final List<UnaryOperator<Mark>> SHORTENINGS = List.of(
            mark -> mark.without(Facts.RESTORED, Facts.OFF),
            mark -> mark.has(Facts.PROJECT) ? mark.without(Facts.PREVIOUS) : mark,
            mark -> mark.has(Facts.GENERATION) ? mark.without(Facts.ID) : mark,
            mark -> mark.has(Facts.FINGERPRINT) ? mark.without(Facts.GENERATION) : mark,
            mark -> mark.has(Facts.PROJECT) ? mark.unbound() : mark,
            mark -> mark.has(Facts.PROJECT) ? mark.without(Facts.AGE) : mark,
            mark -> mark.has(Facts.PROJECT) ? mark.without(Facts.DECLARED_NOTE) : mark);

    private MarkEditor() {}

    /** The start of a mark that is written without the value: it must go on telling that value's age and history. */
    static Mark carriedOver(Held held, Mark blank) {
        StoredSecret live = held.secret().orElseThrow();
        Mark mark = held.mark().orElse(blank).writtenAt(blank.written()).without(Facts.SINCE, Facts.PADDING);
        // Old keys are told from strays by this time, so where an issuer is involved no edit by hand may move it.
        Optional<Instant> stored = held.projects().isEmpty() ? live.valueWritten() : Optional.of(held.storedAt());
        return mark.with(
                        Facts.AGE,
                        stored.map(time -> Math.max(0, blank.written().getEpochSecond() - time.getEpochSecond())))
                .with(Facts.EDITED, !live.isEditedByHand() ? "" : live.lostHandEdit() ? StoredSecret.EDIT_LOST : "1");
    }

    /** For a write of a declared value. */
    static Mark withDeclared(Mark before, Wanted.Declared declared, ValueMatch match, Fingerprints fingerprints) {
        String trace = match == ValueMatch.CHANGED ? Fingerprints.trace(salted(before)) : previousTrace(before);
        return fingerprinted(retired(before), declared, fingerprints).with(Facts.PREVIOUS, trace);
    }

    static Mark fingerprinted(Mark mark, Wanted.Declared declared, Fingerprints fingerprints) {
        String canonical = declared.texts().get(0);
        return mark.with(Facts.FINGERPRINT, fingerprints.inPlaceOf(salted(mark), canonical));
    }

    /** Without a command, a token counts as delivered. */
    static Mark withTerms(Mark mark, Terms terms) {
        return terms.recordIn(terms.commandDigest().isEmpty() && mark.has(Facts.UNDELIVERED) ? delivered(mark) : mark);
    }

    /** The trace of the declared value that was replaced last, without its salt; or "". */
    static String previousTrace(Mark mark) {
        String previous = mark.get(Facts.PREVIOUS).orElse("");
        return previous.substring(previous.indexOf('.') + 1);
    }

    /** The fact that has the secret's salt, or "". */
    static String salted(Mark mark) {
        return mark.get(Facts.FINGERPRINT).or(() -> mark.get(Facts.PREVIOUS)).orElse("");
    }

    /** For a secret that is created without a credential, or comes back without the one that it had. */
    static Mark withPlaceholder(Mark before) {
        return retired(before)
                .with(Facts.PLACEHOLDER, true)
                .with(Facts.PREVIOUS, lastDeclared(before))
                .without(Facts.FINGERPRINT);
    }

    /** For a write of a new key or token.  */
    static Mark withIssued(Mark before, IssuedKey key, Terms terms, Facts.Debt debt, Optional<String> formerProject) {

        Mark mark = terms.recordIn(forNewValue(before).without(Facts.FINGERPRINT))
                .with(Facts.PREVIOUS, lastDeclared(before))
                .with(Facts.UNDELIVERED, !terms.commandDigest().isEmpty());
        return key.generation().isEmpty()
                ? mark.with(Facts.ID, key.id())
                        .with(Facts.DEBT, Optional.of(debt).filter(Facts.Debt.AT_ONCE::equals))
                : mark.with(Facts.GENERATION, key.generation())
                        .with(Facts.DEBT, debt)
                        .with(Facts.AGE, Optional.of(0L).filter(withItsValue -> debt == Facts.Debt.NONE))
                        .with(Facts.PROJECT, terms.project())
                        .with(Facts.OTHER_PROJECT, formerProject);
    }

    /** Names a project in the mark before a key is minted there, so that no key exists that a destroy would not look for. */
    static Mark announcing(Mark before, String project, Optional<String> formerProject) {
        if (before.get(Facts.PROJECT).equals(Optional.of(project))) {
            return before;
        }
        return owing(before)
                .with(Facts.PROJECT, formerProject.orElse(project))
                .with(Facts.OTHER_PROJECT, formerProject.map(former -> project));
    }

    /** Takes {@link #announcing} back, where the vendor clearly made no key. */
    static Mark unannounced(Mark mark, Held before) {
        return mark.with(Facts.PROJECT, before.get(Facts.PROJECT))
                .with(Facts.OTHER_PROJECT, before.get(Facts.OTHER_PROJECT))
                .with(Facts.DEBT, before.get(Facts.DEBT));
    }

    /** The mark gets no longer, so that a key which could be minted can be revoked: the flag takes the binding's place. */
    static Mark condemned(Mark mark) {
        return owing(mark).without(Facts.AGE).with(Facts.CONDEMNED, true);
    }

    /** The overlap starts now, since the application had only the old token until now. */
    static Mark delivered(Mark mark) {
        // After an edit, the secret may hold a later token than the mark names. A later time would make that an old
        // one.
        return mark.has(Facts.EDITED) ? mark.without(Facts.UNDELIVERED) : mark.without(Facts.UNDELIVERED, Facts.AGE);
    }

    /** Once the old keys are revoked. A secret that holds no issued credential has no more to do with the issuer. */
    static Mark settled(Mark mark) {
        if (Held.kindOf(mark) != Held.Kind.ISSUED) {
            return mark.without(Facts.PROJECT, Facts.OTHER_PROJECT, Facts.GENERATION, Facts.TERMS, Facts.DEBT);
        }
        return mark.without(Facts.OTHER_PROJECT)
                .with(Facts.DEBT, mark.get(Facts.PROJECT).map(any -> Facts.Debt.NONE));
    }

    /** Makes the mark at least as long as a later one will be. */
    static Mark padded(Mark mark, int length, String name) {
        int missing = length - length(mark, name);
        return missing <= 0 ? mark : mark.with(Facts.PADDING, "x".repeat(Math.max(1, missing - " pad=".length())));
    }

    /** The mark that a key will have once it is minted. No rotation makes it longer. */
    static Mark afterMint(Mark before, Terms terms, Facts.Debt debt, Optional<String> formerProject) {
        String generation = Facts.newGeneration(before.written());
        IssuedKey key = IssuedKey.minted(terms.project(), "", "", generation, true, IssuedKey.Settings.UNTOLD);
        return withIssued(before, key, terms, debt, formerProject);
    }

    /** The length of the shortest mark that a key with these terms can have, for refusing a mark that cannot fit. */
    public static int leastLength(Mark blank, Terms terms) {
        return Comment.write(shortened(afterMint(blank, terms, Facts.Debt.NONE, Optional.empty()), 0), "")
                .length();
    }

    /** How long the mark is once it is fitted for the secret of that name. */
    static int length(Mark mark, String name) {
        return comment(mark, name, "").length();
    }

    /** The comment for the secret of that name. A note is cut to fit, unless the file declares it. */
    static String comment(Mark mark, String name, String note) {
        Mark whole = Facts.isDatedByGeneration(mark) ? mark.without(Facts.AGE) : mark;
        whole = mark.has(Facts.CONDEMNED) ? whole.unbound() : whole.boundTo(name);
        boolean declared = mark.has(Facts.DECLARED_NOTE);
        int room = Comment.MAX_LENGTH - (declared && !note.isEmpty() ? note.length() + 1 : 0);
        if (mark.has(Facts.PROJECT) && bareLength(shortened(whole, 0)) <= MINTED_LENGTH) {
            room = Math.min(room, MINTED_LENGTH);
        }
        Mark fitted = shortened(whole, room);
        // A fingerprint's salt gives a copy away too, so the binding is what goes to keep the usual length.
        if (mark.has(Facts.FINGERPRINT)
                && bareLength(fitted) > USUAL_LENGTH
                && bareLength(fitted.unbound()) <= USUAL_LENGTH) {
            fitted = fitted.unbound();
        }
        String comment = Comment.write(fitted, note);
        return declared ? comment : Comment.cut(comment, Math.max(Comment.MAX_LENGTH, bareLength(fitted)));
    }

    private static Mark shortened(Mark whole, int room) {
        Mark mark = whole;
        for (UnaryOperator<Mark> shortening : SHORTENINGS) {
            mark = bareLength(mark) > room ? shortening.apply(mark) : mark;
        }
        return mark;
    }

    private static int bareLength(Mark mark) {
        return Comment.write(mark, "").length();
    }

    /** When a minted key is replaced by something else, the mark keeps its project and name, and records that it must be revoked. */
    private static Mark retired(Mark before) {
        Mark mark = forNewValue(before);
        return mark.has(Facts.PROJECT) ? Terms.recordedIn(mark).overlapOnly().recordIn(owing(mark)) : mark;
    }

    /** The salted trace of the last declared value. It outlives that value, so that a job which brings it back is noticed. */
    private static Optional<String> lastDeclared(Mark before) {
        return before.get(Facts.FINGERPRINT)
                .map(recorded -> Fingerprints.saltOf(recorded) + "." + Fingerprints.trace(recorded))
                .or(() -> before.get(Facts.PREVIOUS));
    }

    private static Mark owing(Mark mark) {
        return mark.with(
                Facts.DEBT,
                mark.get(Facts.DEBT).filter(Facts.Debt.AT_ONCE::equals).orElse(Facts.Debt.AFTER_OVERLAP));
    }

    /** Without what was true only of the value that goes. */
    private static Mark forNewValue(Mark mark) {
        return mark.without(Facts.AGE, Facts.SINCE, Facts.EDITED, Facts.ID, Facts.UNDELIVERED)
                .without(Facts.PLACEHOLDER, Facts.CONDEMNED, Facts.PADDING, Facts.RESTORED);
    }
}
