package dev.stack.cloudflare.secret;

import com.fasterxml.jackson.databind.node.NullNode;
import dev.stack.cloudflare.account.CopiedMarks;
import dev.stack.cloudflare.account.StoredSecret;
import dev.stack.core.mark.Fingerprints;
import dev.stack.core.mark.Mark;
import dev.stack.core.plan.Action;
import dev.stack.core.plan.Difference;
import dev.stack.core.plan.Hazard;
import dev.stack.core.plan.PlanOptions;
import dev.stack.core.plan.PlanOptions.Consent;
import dev.stack.core.value.Json;
import java.util.TreeSet;

/** Compares a declared secret with the live one, and guards the overwriting of its value. */
record SecretDiff(ManagedSecret wanted, Difference difference) {
    void describe() {
        if (!wanted.issued()) {
            difference.sensitiveField("value");
            difference.writes(wanted.value());
        }
        Notes.compare(wanted.resource(), ManagedSecret.COMMENT, Notes.NONE, difference);
    }

    void compare(StoredSecret live) {
        ValueState state = wanted.stateOf(live, difference.options());
        if (state.writesValue()) {
            difference.sensitiveField("value");
            difference.needs(Action.ROTATE, state.reason());
            difference.writes(wanted.value());
            guardOverwrite(live, state);
        } else if (state == ValueState.UNKEYED) {
            difference.field("keyedFingerprint", false, true);
            difference.needs(
                    Action.UPDATE,
                    "its fingerprint is now keyed with " + Fingerprints.KEY_VARIABLE,
                    "the fingerprint by which stack notices a changed value is now protected by "
                            + Fingerprints.KEY_VARIABLE);
        } else if (state == ValueState.WITHHELD) {
            difference.uncompared("value");
        }
        if (live.isEditedByHand() && state.writesValue()) {
            difference.field("editedByHand", true, false);
        }
        if (!wanted.issued() && live.isEditedByHand() && !live.lostHandEdit()) {
            difference.warn(
                    "the secret '" + live.name()
                            + "' was modified by hand after stack wrote it, and may hold another value",
                    state.writesValue()
                            ? "This plan overwrites it with the declared value."
                            : "Its value is left as it is. Declare the new value, or pass --rewrite-secrets to write the declared one.");
        }
        if (wanted.lacksScopes(live)) {
            difference.field(
                    "scopes",
                    live.inheritsScopes() ? NullNode.getInstance() : Json.array(new TreeSet<>(live.scopes())),
                    Json.array(wanted.wantedScopes(live)));
            difference.needs(Action.UPDATE, "the secret's scopes differ");
        }
        Notes.compare(wanted.resource(), ManagedSecret.COMMENT, live.comment(), difference);
    }

    private void guardOverwrite(StoredSecret live, ValueState state) {
        PlanOptions options = difference.options();
        if (state == ValueState.OTHER_KEY && live.isEditedByHand() && !options.has(Consent.REWRITE_SECRETS)) {
            difference.obstruct(
                    "the declared value cannot be compared, since " + Fingerprints.KEY_VARIABLE
                            + " is missing or has changed, and the secret '" + live.name()
                            + "' was modified by hand, so writing it may lose an emergency key",
                    "Set the earlier " + Fingerprints.KEY_VARIABLE
                            + ", or pass --rewrite-secrets to write the declared value.");
        }
        if (state == ValueState.UNKNOWN
                && live.ownership() instanceof Mark
                && live.fact(CopiedMarks.TOKEN_FACT).isEmpty()) {
            difference.warn(
                    "the stored value was adopted and cannot be compared, so the value from "
                            + wanted.value().origin() + " replaces it for good",
                    "Check that it is the value that is meant for this stage. To keep the stored one, pass --without-secrets.");
        }
        if (state == ValueState.OTHER_KEY) {
            difference.warn(
                    "the declared value cannot be compared with the stored one or the one before it, so it may be an older key",
                    "If " + Fingerprints.KEY_VARIABLE + " was not changed on purpose, set it as the other runs do.");
        }
        if ((state == ValueState.CHANGED || state == ValueState.OTHER_KEY)
                && ValueFacts.wasReplaced(wanted.value(), live, options.fingerprints())) {
            difference.hazard(
                    Hazard.Kind.ROLLBACK,
                    "the value from " + wanted.value().origin() + " is the one that the last rotation replaced",
                    "Check that this is no old job run again, and that every copy of the secret is up to date.");
        }
    }
}
