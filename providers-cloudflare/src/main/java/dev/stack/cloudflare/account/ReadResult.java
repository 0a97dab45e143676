package dev.stack.cloudflare.account;

import java.util.Optional;

/** How a read ended. A read that the plan cannot do without throws instead of ending in one of the failures. */
public sealed interface ReadResult<T> {
    /** The server answered. */
    record Found<T>(T value) implements ReadResult<T> {}

    /** The server would not or could not answer, which says nothing of what exists. */
    record Unread<T>(Cause cause, String message) implements ReadResult<T> {}

    /** From the most passing cause to the most lasting. */
    enum Cause {
        /** A fault of the network or the server, which may be gone at the next try. */
        FAILED,
        /** The vendor has no such project for this admin credential, or has archived the project. */
        NO_PROJECT,
        /** The credential is wrong or lacks the permission, or the account lacks the feature. */
        DENIED,
        /** The variable of the admin credential is not set, so no request was sent. */
        NO_CREDENTIAL
    }

    default Optional<T> found() {
        return this instanceof Found<T> found ? Optional.of(found.value()) : Optional.empty();
    }
}
