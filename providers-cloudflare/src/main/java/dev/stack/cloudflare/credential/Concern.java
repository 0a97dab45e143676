package dev.stack.cloudflare.credential;

/** What a plan has to say of a credential beside its steps. {@link ConcernDiff} has the words and the weight of each. */
public enum Concern {
    UNCOMPARED,
    ROLLBACK,
    OTHER_FINGERPRINT_KEY,

    // A value that may exist nowhere else.
    EDIT_KEPT,
    EDIT_OVERWRITTEN,
    EDIT_REPLACED_UNASKED,
    EDIT_UNCOMPARABLE,
    EDIT_LOST,
    EDIT_DELETED,
    ADOPTED_OVERWRITTEN,
    ADOPTED_DELETED,

    // A provider config that may take its secret along.
    UNBIND_LOSES_WITHHELD,
    UNBIND_LOSES_ONLY_COPY,
    REBIND_NEEDS_VALUE,
    REBIND_LOSES_EDIT,

    // What stands in the way of a new credential.
    NOTHING_TO_ROTATE,
    ISSUE_WITHOUT_SECRETS,
    NEEDS_ISSUER,
    NEEDS_COMMAND,
    COMMAND_UNKNOWN,
    STILL_MOVING,

    // What stack cannot know or cannot revoke.
    ISSUER_NOT_ASKED,
    ALTERED_AT_ISSUER,
    SERVES_NOTHING,
    NOT_REVOCABLE,
    STORED_KEY_UNKNOWN,
    NO_OLD_KEY_LISTED,
    PROJECT_GONE,
    DEBT_DROPPED,
    LEAK_WAITS,
    MAY_BE_STORED,
    KEYS_TAKEN_OVER,
    KEYS_SURVIVE
}
