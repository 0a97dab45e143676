package dev.stack.cloudflare.credential;

import dev.stack.core.plan.Difference;
import dev.stack.core.plan.Hazard;

/**
 * What a plan has to say of a credential beside its steps: how much it weighs, the message, and the remedy. {@link
 * Phrases} fills in the names in braces.
 */
public enum Concern {
    UNCOMPARED((difference, field, unused) -> difference.uncompared(field), "value", ""),
    ROLLBACK(
            hazard(Hazard.Kind.ROLLBACK),
            "{value} is the one that the last rotation replaced",
            "Check that this is no old job run again, and that every copy of the secret is up to date."),
    ROLLBACK_AFTER_LOSS(
            hazard(Hazard.Kind.ROLLBACK),
            "{value} is the one that the secret held before it was given up",
            "Check that this key has not leaked."),
    OTHER_FINGERPRINT_KEY(
            Difference::warn,
            "the declared value cannot be compared with the stored one or the one before it, so it may be an older key",
            "If STACK_FINGERPRINT_KEY was not changed on purpose, set it as the other runs do."),

    // A value that may exist nowhere else.
    EDIT_KEPT(Difference::warn, "{edited}", "Its value is left as it is. {replacing}"),
    EDIT_OVERWRITTEN(
            Difference::warn,
            "{edited}",
            "This plan overwrites it with {value}, and the stored value is gone for good."),
    EDIT_REPLACED_UNASKED(
            hazard(Hazard.Kind.HAND_EDITED),
            "{secret} was edited by hand, so {value} may replace a value that exists nowhere else",
            "Find out who edited it, and why."),
    /** Nobody watches a scheduled rotation, so a warning would not do. */
    EDIT_REPLACED_UNWATCHED(
            graveHazard(Hazard.Kind.HAND_EDITED),
            "{secret} was edited by hand, so {value} may replace a value that exists nowhere else",
            "Find out who edited it, and why."),
    EDIT_UNCOMPARABLE(
            Difference::obstruct,
            "the declared value cannot be compared, since STACK_FINGERPRINT_KEY is missing or has changed, and {secret} was modified by hand, so writing it may lose an emergency key",
            "Set the earlier STACK_FINGERPRINT_KEY, or pass --rewrite-secrets to write the declared value."),
    EDIT_LOST(
            Difference::refuse,
            "the value that was set by hand went with its config, so the older, declared one would serve again",
            "Declare the right value, or pass --rewrite-secrets if the declared one is it."),
    EDIT_DELETED(
            hazard(Hazard.Kind.HAND_EDITED),
            "{secret} was edited by hand, so deleting it may lose a value that exists nowhere else",
            "Find out who edited it, and declare that value first."),
    EDIT_DESTROYED(
            Difference::warn,
            "{secret} was edited by hand, and its value is gone for good once it is deleted",
            "To keep it, give it 'retain: true'."),
    ADOPTED_OVERWRITTEN(
            Difference::warn,
            "the stored value was adopted and cannot be compared, so {value} replaces it",
            "The stored value is then gone for good. {keeping}"),
    ADOPTED_DELETED(
            Difference::warn,
            "{secret} holds an adopted value, which is gone for good once it is deleted",
            "To keep it, give it 'retain: true'."),

    // A provider config that may take its secret along.
    UNBIND_LOSES_WITHHELD(
            graveHazard(Hazard.Kind.VALUE_LOSS),
            "Cloudflare may delete the secret along with its provider config, so this change needs {missing}. Without it, the stored value may be gone for good",
            "Apply with that value, unless the key has leaked and need not be kept."),
    UNBIND_LOSES_ONLY_COPY(
            hazard(Hazard.Kind.VALUE_LOSS),
            "removing the config may take the secret along, and with it the value that was {origin}, for good",
            "Check that the value exists elsewhere, or is not needed. Enabling the key again may then need a new one."),
    REBIND_NEEDS_VALUE(
            Difference::obstruct,
            "Cloudflare may delete the secret along with its provider config, so this change needs {missing}",
            "Apply with that value and without --without-secrets, or limit the run with --target."),
    REBIND_LOSES_EDIT(
            Difference::refuse,
            "recreating the config may take the secret along, and with it the value that was set by hand",
            "Declare that value, or pass --rewrite-secrets to go back to the declared one."),

    // What stands in the way of a new credential.
    NOTHING_TO_ROTATE(
            Difference::refuse,
            "the {noun} does not exist, so there is nothing to rotate",
            "Run 'stack apply' to create it."),
    MINT_WITHOUT_SECRETS(
            Difference::obstruct,
            "this change needs a newly minted key, and secrets are left out",
            "Apply with {admin} and without --without-secrets, or limit the run with --target."),
    ADOPTION_WITHOUT_SECRETS(
            Difference::obstruct,
            "adopting a token issues a new one over the stored value, and secrets are left out",
            "Adopt it without --without-secrets, for example with --target."),
    NEEDS_ISSUER(Difference::obstruct, "{need}", "{access}"),
    NEEDS_COMMAND(
            Difference::obstruct,
            "this change runs the command in 'deliver', and commands are not allowed",
            "Check the command, and pass --allow-commands."),
    COMMAND_UNKNOWN(
            Difference::obstruct,
            "the token is due, and the file no longer has the 'deliver' command that was applied",
            "Apply the file first, or run this with the file as it was applied."),
    STILL_MOVING(
            Difference::refuse,
            "the key is still moving between two other projects",
            "Apply with the project that it has now until its old key is revoked."),

    // What stack cannot know or cannot revoke.
    ISSUER_NOT_ASKED(
            Difference::warn,
            "{issuer} was not asked, since {trouble}, so this plan goes by the key's mark",
            "With that variable, a plan also notices a key that was revoked or has expired."),
    ISSUER_FAILED(
            Difference::warn,
            "{issuer} could not be asked, so this plan goes by the key's mark: {trouble}",
            "{access}"),
    NOT_SEARCHED(
            Difference::warn,
            "{issuer} was not searched, since {trouble}, so any {noun} named {all} is left",
            "Revoke those at {issuer}."),
    ALTERED_AT_ISSUER(
            Difference::warn,
            "the token or its secret was modified by hand, so the two may no longer match",
            "Change 'version' to roll it."),
    SERVES_NOTHING(
            Difference::warn,
            "{secret} may hold no key that works, and this run leaves it so",
            "Run a full 'stack apply', with its value or its admin credential."),
    NOT_REVOCABLE(
            Difference::warn,
            "stack did not {issue} the stored {noun}, so it cannot revoke it",
            "Revoke it at {issuer}."),
    STORED_KEY_UNKNOWN(
            Difference::warn,
            "{issuer} does not know the stored {noun}, {last}, so this cannot revoke it",
            "Either it is revoked already, or {admin} is of another account. If so, revoke every {noun} named {all} there."),
    NO_OLD_KEY_LISTED(
            Difference::warn,
            "{issuer} does not list {owed}, so this revokes none",
            "Either it is revoked already, or {admin} is of another account. If so, revoke every {noun} named {all} there."),
    PROJECT_GONE(
            Difference::warn,
            "{issuer} does not know the former project {gone}, so no key is revoked there",
            "If the project is in another organisation, revoke the keys named {prefix}* there."),
    REVOCATION_OWED(
            Difference::warn,
            "{owed} is due to be revoked, and {trouble}, so an apply does all else and then fails",
            "{access} To leave the revocation for later, pass --without-secrets."),
    REMOVAL_OWED(
            Difference::warn,
            "its keys cannot be revoked, since {trouble}, so an apply leaves it in place and fails",
            "{access}"),
    DEBT_DROPPED(
            Difference::warn,
            "--force gives up revoking {owed}: {trouble}",
            "If the project still exists, revoke the keys named {prefix}* there."),
    LEAK_WAITS(
            Difference::warn,
            "{owed} has leaked and is still to be revoked, which a run without secrets does not do",
            "Apply with {admin} and without --without-secrets."),
    MAY_BE_STORED(
            Difference::warn,
            "the secret may hold {doubtful}, and not the {noun} that its mark names, {last}, so neither is revoked",
            "The next value that stack writes settles it, as with --rewrite-secrets."),
    NEVER_DELIVERED(
            Difference::warn,
            "the stored token was never delivered, and without 'deliver' the older tokens are revoked all the same by a later apply. They are named {last}",
            "Move the application to {secret} now, or put 'deliver' back."),
    KEYS_TAKEN_OVER(
            Difference::warn,
            "adopting it takes over {alive} at {issuer}",
            "Once a new {noun} is stored, stack revokes each of them. Check that nothing else uses one."),
    PLACEHOLDER_DISCARDED(
            Difference::warn,
            "{secret} holds a placeholder and no key, so it is deleted",
            "Whoever declares the key next creates it again."),
    KEYS_SURVIVE(
            Difference::warn,
            "its {noun} stays alive at {issuer}, and stack will no longer rotate or revoke it: {alive}",
            "Revoke it there once nothing uses it.");

    /** A warning, a hazard, an obstacle that keeps the plan from being applied, or a refusal of the plan itself. */
    private interface Weight {
        void report(Difference difference, String message, String remedy);
    }

    @SuppressWarnings("ImmutableEnumChecker") // Each is a function without state.
    private final Weight weight;

    private final String message;
    private final String remedy;

    Concern(Weight weight, String message, String remedy) {
        this.weight = weight;
        this.message = message;
        this.remedy = remedy;
    }

    void show(Credential credential, Difference difference) {
        Phrases phrases = new Phrases(credential);
        weight.report(difference, phrases.fill(message), phrases.fill(remedy));
        if (this == EDIT_KEPT || this == ALTERED_AT_ISSUER) {
            difference.keepsEditByHand();
        }
    }

    private static Weight hazard(Hazard.Kind kind) {
        return (difference, cause, remedy) -> difference.hazard(kind, cause, remedy);
    }

    private static Weight graveHazard(Hazard.Kind kind) {
        return (difference, cause, remedy) -> difference.graveHazard(kind, cause, remedy);
    }
}
