package dev.stack.cloudflare.credential;

import dev.stack.cloudflare.account.Facts;
import dev.stack.cloudflare.account.Rows;
import dev.stack.cloudflare.account.StoredSecret;
import dev.stack.core.mark.Fact;
import dev.stack.core.mark.Mark;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What a secret holds, as far as its mark and its times tell. The value itself cannot be read.
 *
 * @param mark in today's format; empty where the secret is absent or has no mark
 */
public record Held(Optional<StoredSecret> secret, Optional<Mark> mark) {
    public static final String TOKEN_KIND = "token";

    /** The states of a secret. */
    public enum Kind {
        ABSENT,
        /** No credential, or one that a removal has begun to revoke. */
        PLACEHOLDER,
        /** A value from the file, known by its fingerprint. */
        DECLARED,
        /** A key or token that an issuer made for stack. */
        ISSUED,
        /** A value that was there before stack, and may exist nowhere else. */
        ADOPTED,
        /** Someone wrote to the secret after stack did, so it may hold a value that exists nowhere else. */
        EDITED_BY_HAND
    }

    public static Held in(Optional<StoredSecret> secret) {
        return new Held(
                secret, secret.flatMap(found -> found.ownership().mark()).map(ReleasedMarks::upgrade));
    }

    public static Held in(StoredSecret secret) {
        return in(Optional.of(secret));
    }

    public Kind kind() {
        return secret.filter(live -> live.isEditedByHand() && !live.lostHandEdit())
                        .isPresent()
                ? Kind.EDITED_BY_HAND
                : marked();
    }

    /** What the secret held when stack last wrote a value. An edit by hand may have changed only the comment. */
    public Kind marked() {
        return secret.isEmpty() ? Kind.ABSENT : mark.map(Held::kindOf).orElse(Kind.ADOPTED);
    }

    static Kind kindOf(Mark mark) {
        if (mark.has(Facts.PLACEHOLDER) || mark.has(Facts.CONDEMNED)) {
            return Kind.PLACEHOLDER;
        }
        if (mark.has(Facts.FINGERPRINT)) {
            return Kind.DECLARED;
        }
        return mark.has(Facts.GENERATION) || mark.has(Facts.ID) ? Kind.ISSUED : Kind.ADOPTED;
    }

    /** Whether the stored value may be the only copy of a key. */
    boolean mayBeOnlyCopy() {
        return kind() == Kind.ADOPTED || kind() == Kind.EDITED_BY_HAND;
    }

    /** The value that was set by hand went with a provider config, and the secret holds the declared one again. */
    boolean lostHandEdit() {
        return secret.filter(StoredSecret::lostHandEdit).isPresent();
    }

    public <T> Optional<T> get(Fact<T> fact) {
        return mark.flatMap(found -> found.get(fact));
    }

    public boolean has(Fact<?> fact) {
        return get(fact).isPresent();
    }

    /** See {@link Facts#valueName}. */
    public String valueName() {
        return mark.map(Facts::valueName).orElse("");
    }

    /** Where the stage may have credentials for this secret, the stored one's project first. */
    public List<String> projects() {
        return mark.filter(found -> found.kind().equals(TOKEN_KIND)).isPresent()
                ? List.of("")
                : Stream.of(Facts.PROJECT, Facts.OTHER_PROJECT)
                        .flatMap(fact -> get(fact).stream())
                        .toList();
    }

    Facts.Debt debt() {
        return get(Facts.DEBT).orElse(Facts.Debt.NONE);
    }

    /** The terms that the last apply recorded for the stored credential. Empty unless an issuer made it. */
    public Optional<Terms> terms() {
        return mark.filter(found -> marked() == Kind.ISSUED).map(Terms::recordedIn);
    }

    /** Whether the mark names a credential as the stored one. */
    boolean namesKey() {
        return marked() == Kind.ISSUED || has(Facts.CONDEMNED);
    }

    /** Whether the mark names this very credential as the stored one. */
    boolean names(IssuedKey key) {
        return namesKey()
                && (get(Facts.ID).equals(Optional.of(key.id()))
                        || get(Facts.GENERATION).equals(Optional.of(key.generation())));
    }

    Instant storedAt() {
        return mark.map(Facts::storedAt).orElse(Instant.EPOCH);
    }

    Instant markWritten() {
        return mark.map(Mark::written).orElse(Instant.EPOCH);
    }

    /** When anybody last wrote to the secret. */
    Instant modified() {
        return secret.flatMap(live -> Rows.time(live.modified())).orElse(markWritten());
    }

    /** When the stored credential was made. No edit of the comment moves this time. */
    Instant issuedAt() {
        return get(Facts.GENERATION).flatMap(Facts::timeOf).orElse(storedAt());
    }

    /** The latest time at which the stored key can have been made. It is named before its request waits out a 429. */
    Instant issuedBy() {
        return Collections.min(List.of(markWritten(), issuedAt().plus(OldKeys.SHORTEST_GRACE)));
    }

    /** When the stored credential is to be rotated, by the recorded terms. */
    public Optional<Instant> due() {
        return terms().flatMap(Terms::rotateAfter).map(issuedAt()::plus);
    }

    /** When the stored credential stops working, by the recorded terms. */
    public Optional<Instant> expires() {
        return terms().flatMap(Terms::expiresAfter).map(issuedAt()::plus);
    }
}
