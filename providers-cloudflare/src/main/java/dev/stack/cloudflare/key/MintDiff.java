package dev.stack.cloudflare.key;

import dev.stack.cloudflare.account.StoredSecret;
import dev.stack.cloudflare.mint.RotationPolicy;
import dev.stack.cloudflare.mint.VendorDiff;
import dev.stack.core.plan.Action;
import dev.stack.core.plan.Difference;
import dev.stack.core.plan.Hazard;
import dev.stack.core.plan.PlanOptions;
import dev.stack.core.plan.PlanOptions.Consent;

/** Decides whether a provider key gets a newly minted value. */
record MintDiff(DeclaredKey key, RotationPolicy minting, Difference difference) {
    /** Told whether the plan deletes the key's config. */
    void compare(boolean deletesConfig) {
        boolean keepsValues = difference.stack().directives().withoutValues();
        boolean handEdited =
                key.liveSecret().filter(StoredSecret::isEditedByHand).isPresent();
        boolean declared = minting.terms().isPresent();
        // Nobody has the value, so a secret that is missing, or that may go with its config, needs a new one.
        boolean cannotWait = declared
                && key.isEnabled()
                && (deletesConfig || key.liveSecret().isEmpty() || isPlaceholder());
        String why = !declared ? "" : why(cannotWait, keepsValues, handEdited);
        if (!why.isEmpty()) {
            difference.sensitiveField(KeyProperties.VALUE.name());
            difference.needs(Action.ROTATE, why);
            guard(keepsValues, handEdited);
        } else if (declared && keepsValues) {
            difference.uncompared(KeyProperties.VALUE.name());
        }
        if (declared && handEdited && why.isEmpty()) {
            difference.warn(
                    "the secret '" + key.name().secretName()
                            + "' was modified by hand after stack wrote it, and may hold another value",
                    "It is left as it is. 'stack keys rotate' replaces it with a minted key.");
        }
        new VendorDiff(minting, difference).compare(!why.isEmpty(), keepsValues);
    }

    private String why(boolean cannotWait, boolean keepsValues, boolean handEdited) {
        PlanOptions options = difference.options();
        if (options.has(Consent.ROTATE_NOW)) {
            if (key.liveSecret().isEmpty()) {
                difference.refuse(
                        "the key does not exist, so there is nothing to rotate", "Run 'stack apply' to create it.");
            }
            if (options.has(Consent.REVOKE_OLD)
                    && minting.mark().id().isEmpty()
                    && !minting.mark().hasOld()) {
                difference.warn(
                        "stack did not mint the stored key, so it cannot revoke it", "Revoke it at the vendor.");
            } else if (options.has(Consent.REVOKE_OLD)) {
                difference.field("replacedKey", "valid", "revoked at once");
            }
            return "a new key is asked for";
        }
        if (!key.isEnabled() || (keepsValues && !cannotWait)) {
            return "";
        }
        String due = minting.whyMint();
        if (due.isEmpty() && cannotWait) {
            return "Cloudflare may delete the secret along with its config, so a new key is minted";
        }
        return due.isEmpty() && handEdited && options.has(Consent.REWRITE_SECRETS)
                ? "--rewrite-secrets replaces what was set by hand"
                : due;
    }

    private void guard(boolean keepsValues, boolean handEdited) {
        PlanOptions options = difference.options();
        if (keepsValues) {
            difference.obstruct(
                    "this change needs a newly minted key, and secrets are left out",
                    "Apply with " + minting.minter().vendor().credential()
                            + " and without --without-secrets, or limit the run with --target.");
        }
        if (handEdited && !options.has(Consent.REWRITE_SECRETS)) {
            difference.hazard(
                    Hazard.Kind.HAND_EDITED,
                    "the secret '" + key.name().secretName()
                            + "' was edited by hand, so a minted key may replace a value that exists nowhere else",
                    "Find out who edited it, and why.");
        }
    }

    /** An adopted secret has no minted key either, but its config shows that it holds a value. */
    private boolean isPlaceholder() {
        return minting.mark().isCondemned()
                || (key.liveConfig().isEmpty()
                        && minting.mark().id().isEmpty()
                        && !minting.mark().projects().isEmpty());
    }
}
