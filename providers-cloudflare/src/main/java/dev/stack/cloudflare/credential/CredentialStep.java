package dev.stack.cloudflare.credential;

import dev.stack.cloudflare.account.Facts;
import java.util.List;
import java.util.Optional;

/** One thing that an apply does to a credential. */
public sealed interface CredentialStep {
    /** Writes the declared value. */
    record Store(ValueMatch match) implements CredentialStep {}

    /** Writes the fingerprint of an unchanged value again, now with the fingerprint key. */
    record Refingerprint() implements CredentialStep {}

    /**
     * Has the issuer make a credential, stores it, and delivers it if the file says how.
     *
     * @param debt what is owed once it is stored
     * @param formerProject another project that still has keys of this secret
     */
    record Issue(Reason reason, Facts.Debt debt, Optional<String> formerProject) implements CredentialStep {
        /** Why the stored value is replaced. */
        enum Reason {
            ASKED,
            NONE_HELD,
            PROJECT,
            EXPIRY,
            AGE,
            DEAD,
            /** Somebody changed a term at the issuer that only a new credential restores. */
            ALTERED,
            VERSION,
            PERMISSIONS,
            COMMAND,
            UNDELIVERED,
            /** The secret may hold another of our keys than its mark names. */
            AMBIGUOUS,
            REBIND,
            REWRITE
        }
    }

    /** Sets the stored key's budget at the vendor. */
    record Recap(Budget from, Budget to) implements CredentialStep {}

    /** Writes terms into the mark that need no new credential. */
    record RecordTerms(Terms terms) implements CredentialStep {}

    /** Marks the stored key as dead before a removal revokes it, so that no later plan takes it for a working key. */
    record Condemn() implements CredentialStep {}

    /** A release deletes a placeholder. Without its mark it would pass for a key, and a later adoption would bind it. */
    record Discard() implements CredentialStep {}

    /**
     * Revokes old credentials.
     *
     * @param sweep all but the stored credential go, also one that the plan's list did not show yet
     * @param settles nothing is owed afterwards
     */
    record Revoke(List<IssuedKey> keys, Timing timing, boolean sweep, boolean settles) implements CredentialStep {
        /** When in the run. */
        enum Timing {
            /** Once all else has succeeded. */
            LAST,
            /** For a leak: as soon as a new value is stored, whatever else has failed. */
            REGARDLESS,
            /** For a removal: first, since the mark by which the keys are found is about to go. */
            BEFORE_DELETION
        }
    }

    /** A revocation is due, and the issuer cannot be asked. The run does all else, and then fails. */
    record Owe() implements CredentialStep {}
}
