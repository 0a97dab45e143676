package dev.stack.cloudflare.credential;

import dev.stack.cloudflare.account.Facts;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/**
 * Sorts the credentials that an issuer shows beside the stored one. A predecessor was made before the stored value was
 * written: it may have served, so it stays for the overlap. A stray was made later, by a run that did not store it.
 */
record OldKeys(Credential credential, Held held, Shown shown) {
    /** A run stores its key within minutes, even when it is throttled. Until then, nobody can tell the key from a stray. */
    static final Duration SHORTEST_GRACE = Duration.ofMinutes(5);

    private static final Duration LONGEST_GRACE = Duration.ofMinutes(15);

    OldKeys(Credential credential) {
        this(credential, credential.held(), credential.shown().orElseThrow());
    }

    /** All but the stored credential. Just after a mark has settled its debt, a list may still show what was revoked. */
    List<IssuedKey> all() {
        boolean justSettled = held.get(Facts.DEBT).equals(Optional.of(Facts.Debt.NONE))
                && !shown.hasPassed(held.markWritten(), shown.issuer().listLag());
        return justSettled
                ? List.of()
                : shown.keys().stream().filter(key -> !held.names(key)).toList();
    }

    /** Those that may be revoked now. */
    List<IssuedKey> due() {
        return all().stream()
                .filter(key ->
                        isStray(key) ? !isYoung(key) && !mayBeStored(key) : isOverlapOver() || wasReplacedLongAgo(key))
                .toList();
    }

    /** The strays that the secret may hold in spite of its mark, once no run can still be about to store them. */
    List<IssuedKey> possiblyStored() {
        return all().stream()
                .filter(key -> isStray(key) && mayBeStored(key) && !isYoung(key))
                .toList();
    }

    boolean isOverlapOver() {
        return held.debt() == Facts.Debt.AT_ONCE
                || shown.hasPassed(held.storedAt(), credential.overlap().orElse(Duration.ZERO));
    }

    /** A list that shows the stored credential shows the older ones too. */
    boolean isListComplete() {
        return shown.stored(held).isPresent()
                || shown.hasPassed(held.storedAt(), shown.issuer().listLag());
    }

    /** Times count in seconds. Where the mark owes nothing, a key of the stored key's own second is no predecessor. */
    private boolean isStray(IssuedKey key) {
        long later = key.created().getEpochSecond() - held.storedAt().getEpochSecond();
        return later > 0
                || (later == 0 && held.mark().filter(Facts::isDatedByGeneration).isPresent());
    }

    /**
     * Race: run A reads the mark, run B stores a new key with its mark, and run A writes the earlier mark back without
     * a value. A person who saves a comment from before a rotation does the same. The secret then holds a key that its
     * mark does not name, so no key that is older than the last write passes for unused. See {@code
     * MintingFaultsTest.aMarkThatCrossedARotationDoesNotGetTheStoredKeyRevoked}.
     */
    private boolean mayBeStored(IssuedKey key) {
        return !key.created().isAfter(held.modified());
    }

    private boolean isYoung(IssuedKey key) {
        Duration atLeast = Collections.max(List.of(credential.overlap().orElse(Duration.ZERO), SHORTEST_GRACE));
        Duration grace = Collections.min(List.of(atLeast, LONGEST_GRACE));
        return credential.overlap().isPresent() && !shown.hasPassed(key.created(), grace);
    }

    /** Where each rotation comes before the last overlap has ended, a key's overlap counts from the key after it. */
    private boolean wasReplacedLongAgo(IssuedKey key) {
        Duration overlap = credential.overlap().orElse(Duration.ZERO);
        boolean overlapsNeverEnd = held.terms()
                .flatMap(Terms::rotateAfter)
                .filter(period -> period.compareTo(overlap) <= 0)
                .isPresent();
        return overlapsNeverEnd
                && shown.keys().stream()
                        .anyMatch(next -> next.created().isAfter(key.created())
                                && shown.hasPassed(next.created(), overlap.plus(SHORTEST_GRACE)));
    }
}
