package dev.stack.cloudflare.credential;

import dev.stack.cloudflare.account.ReadResult.Cause;
import dev.stack.core.mark.Fingerprints;
import dev.stack.core.plan.Difference;
import dev.stack.core.plan.Hazard;
import dev.stack.core.plan.PlanOptions.Consent;
import dev.stack.core.plan.PlanOptions.Goal;
import java.util.List;

/** Shows a credential's concerns in a plan: each as a warning, a hazard, an obstacle or a refusal. */
record ConcernDiff(Decision decision, Credential credential, Difference difference) {
    private static final String LIMIT_THE_RUN = " and without --without-secrets, or limit the run with --target.";
    private static final String KEY_VARIABLE = Fingerprints.KEY_VARIABLE;

    ConcernDiff(Decision decision, Difference difference) {
        this(decision, decision.credential(), difference);
    }

    void show(Concern concern) {
        if (concern.compareTo(Concern.UNBIND_LOSES_WITHHELD) < 0) {
            showOfValue(concern, "the secret '" + credential.name() + "'");
        } else if (concern.compareTo(Concern.ISSUER_NOT_ASKED) < 0) {
            showObstacle(concern);
        } else if (concern == Concern.SERVES_NOTHING) {
            difference.warn(
                    "the secret '" + credential.name() + "' may hold no key that works, and this run leaves it so",
                    "Run a full 'stack apply', with its value or its admin credential.");
        } else {
            showOfIssuer(concern, new KeyNames(credential));
        }
    }

    private void showOfValue(Concern concern, String secret) {
        String modified = secret + " was modified by hand after stack wrote it, and may hold another value";
        switch (concern) {
            case UNCOMPARED -> difference.uncompared("value");
            case ROLLBACK ->
                difference.hazard(
                        Hazard.Kind.ROLLBACK,
                        newValue() + " is the one that the last rotation replaced",
                        "Check that this is no old job run again, and that every copy of the secret is up to date.");
            case OTHER_FINGERPRINT_KEY ->
                difference.warn(
                        "the declared value cannot be compared with the stored one or the one before it, so it may be an older key",
                        "If " + KEY_VARIABLE + " was not changed on purpose, set it as the other runs do.");
            case EDIT_KEPT ->
                difference.warn(
                        modified,
                        credential.terms().isEmpty()
                                ? "Its value is left as it is. Declare the new value, or pass --rewrite-secrets to write the declared one."
                                : "It is left as it is. 'stack keys rotate' replaces it with " + newValue() + ".");
            case EDIT_OVERWRITTEN ->
                difference.warn(
                        modified,
                        "This plan overwrites it with " + (decision.issues() ? newValue() : "the declared value")
                                + ", and the stored value is gone for good.");
            case EDIT_REPLACED_UNASKED -> {
                String cause = secret + " was edited by hand, so " + newValue()
                        + " may replace a value that exists nowhere else";
                // Nobody watches a scheduled rotation, and no released pipeline has one that relies on a mere warning.
                if (difference.options().has(Consent.DUE_ONLY)) {
                    difference.graveHazard(Hazard.Kind.HAND_EDITED, cause, "Find out who edited it, and why.");
                } else {
                    difference.hazard(Hazard.Kind.HAND_EDITED, cause, "Find out who edited it, and why.");
                }
            }
            case EDIT_UNCOMPARABLE ->
                difference.obstruct(
                        "the declared value cannot be compared, since " + KEY_VARIABLE
                                + " is missing or has changed, and " + secret
                                + " was modified by hand, so writing it may lose an emergency key",
                        "Set the earlier " + KEY_VARIABLE + ", or pass --rewrite-secrets to write the declared value.");
            case EDIT_LOST ->
                difference.refuse(
                        "the value that was set by hand went with its config, so the older, declared one would serve again",
                        "Declare the right value, or pass --rewrite-secrets if the declared one is it.");
            case EDIT_DELETED -> {
                String cause = secret + " was edited by hand, so deleting it may lose a value that exists nowhere else";
                if (difference.options().goal() == Goal.APPLY) {
                    difference.hazard(
                            Hazard.Kind.HAND_EDITED, cause, "Find out who edited it, and declare that value first.");
                } else {
                    difference.warn(cause, "To keep it, give it 'retain: true'.");
                }
            }
            case ADOPTED_OVERWRITTEN ->
                difference.warn(
                        "the stored value was adopted and cannot be compared, so " + newValue()
                                + " replaces it for good",
                        decision.issues()
                                ? "Check that nothing else needs the stored value. It is gone for good, and stack does not revoke it."
                                : "Check that it is the value that is meant for this stage. To keep the stored one, pass --without-secrets.");
            default ->
                difference.warn(
                        secret + " holds an adopted value, which is gone for good once it is deleted",
                        "To keep it, give it 'retain: true'.");
        }
    }

    private void showObstacle(Concern concern) {
        String cascade = "Cloudflare may delete the secret along with its provider config, so this change needs ";
        switch (concern) {
            case UNBIND_LOSES_WITHHELD ->
                difference.graveHazard(
                        Hazard.Kind.VALUE_LOSS,
                        cascade + withheldValue() + ". Without it, the stored value may be gone for good",
                        "Apply with that value. A leaked key needs none: enabling it again then needs a value.");
            case UNBIND_LOSES_ONLY_COPY ->
                difference.hazard(
                        Hazard.Kind.VALUE_LOSS,
                        "removing the config may take the secret along, and with it the value that was "
                                + (credential.held().kind() == Held.Kind.ADOPTED ? "adopted" : "set by hand")
                                + ", for good",
                        "Check that the value is not needed, or exists elsewhere."
                                + (credential.terms().isEmpty()
                                        ? " Enabling the key again needs a new declared value, or --rewrite-secrets."
                                        : ""));
            case REBIND_NEEDS_VALUE ->
                difference.obstruct(cascade + withheldValue(), "Apply with that value" + LIMIT_THE_RUN);
            case REBIND_LOSES_EDIT ->
                difference.refuse(
                        "recreating the config may take the secret along, and with it the value that was set by hand",
                        "Declare that value, or pass --rewrite-secrets to go back to the declared one.");
            case NOTHING_TO_ROTATE ->
                difference.refuse(
                        "the " + credential.issuer().noun() + " does not exist, so there is nothing to rotate",
                        "Run 'stack apply' to create it.");
            case ISSUE_WITHOUT_SECRETS ->
                credential
                        .issuer()
                        .adminVariable()
                        .ifPresentOrElse(
                                admin -> difference.obstruct(
                                        "this change needs a newly minted key, and secrets are left out",
                                        "Apply with " + admin + LIMIT_THE_RUN),
                                () -> difference.obstruct(
                                        "adopting a token issues a new one over the stored value, and secrets are left out",
                                        "Adopt it without --without-secrets, for example with --target "
                                                + difference.address() + "."));
            case NEEDS_ISSUER -> showNeedOfIssuer(new KeyNames(credential));
            case NEEDS_COMMAND ->
                difference.obstruct(
                        "this change runs the command in 'deliver', and commands are not allowed",
                        "Check the command, and pass --allow-commands.");
            case COMMAND_UNKNOWN ->
                difference.obstruct(
                        "the token is due, and the file no longer has the 'deliver' command that was applied",
                        "Apply the file first, or run this with the file as it was applied.");
            default ->
                difference.refuse(
                        "the key is still moving between two other projects",
                        "Apply with the project that it has now until its old key is revoked.");
        }
    }

    private void showNeedOfIssuer(KeyNames names) {
        boolean wrongProject =
                names.shown().failedWith(Cause.NO_PROJECT) && credential.terms().isPresent();
        difference.obstruct(
                names.shown().failedWith(Cause.NO_CREDENTIAL)
                        ? "this change needs " + names.admin() + ", which is not set"
                        : names.trouble(),
                wrongProject
                        ? "Check 'project', and that " + names.admin() + " is of its organisation."
                        : names.remedyForDebt());
    }

    private void showOfIssuer(Concern concern, KeyNames names) {
        Shown shown = names.shown();
        String issuer = names.issuer().name();
        String noun = names.issuer().noun();
        switch (concern) {
            case ISSUER_NOT_ASKED -> {
                if (shown.failedWith(Cause.NO_CREDENTIAL)) {
                    difference.warn(
                            issuer + " was not asked, since " + names.trouble()
                                    + ", so this plan goes by the key's mark",
                            "With that variable, a plan also notices a key that was revoked or has expired.");
                } else {
                    difference.warn(
                            issuer + " could not be asked, so this plan goes by the key's mark: " + names.trouble(),
                            shown.refuses()
                                    ? "Check 'mint' and " + names.admin() + "."
                                    : "Plan again to have the key checked.");
                }
            }
            case ALTERED_AT_ISSUER ->
                difference.warn(
                        "the token or its secret was modified by hand, so the two may no longer match",
                        "Change 'version' to roll it.");
            case NOT_REVOCABLE ->
                difference.warn(
                        "stack did not " + (names.issuer().isVendor() ? "mint" : "issue") + " the stored " + noun
                                + ", so it cannot revoke it",
                        "Revoke it at " + (names.issuer().isVendor() ? "the vendor." : "Cloudflare."));
            case STORED_KEY_UNKNOWN ->
                difference.warn(
                        issuer + " does not know the stored " + noun + ", so this cannot revoke it",
                        names.whyUnknown() + " Its name is " + names.lastIssued());
            case NO_OLD_KEY_LISTED ->
                difference.warn(
                        issuer + " does not list " + names.owed() + ", so this revokes none", names.whyUnknown());
            case PROJECT_GONE ->
                difference.warn(
                        issuer + " does not know the former project " + String.join(", ", shown.goneProjects())
                                + ", so no key is revoked there",
                        "If the project is in another organisation, revoke the keys named "
                                + names.issuer().prefix() + "* there.");
            case DEBT_DROPPED ->
                difference.warn(
                        "--force gives up revoking " + names.owed() + ": " + names.trouble(),
                        "If the project still exists, revoke the keys named "
                                + names.issuer().prefix() + "* there.");
            case LEAK_WAITS ->
                difference.warn(
                        names.owed()
                                + " has leaked and is still to be revoked, which a run without secrets does not do",
                        "Apply with " + names.admin() + " and without --without-secrets.");
            case MAY_BE_STORED ->
                difference.warn(
                        "the secret may hold " + KeyNames.labels(new OldKeys(credential).possiblyStored())
                                + ", which its mark does not name, so that " + noun + " is not revoked",
                        "The next value that stack writes settles it, as with --rewrite-secrets.");
            case KEYS_TAKEN_OVER ->
                difference.warn(
                        "adopting it takes over " + String.join(", ", names.alive()) + " at " + issuer,
                        "Once a new " + noun
                                + " is stored, stack revokes each of them. Check that nothing else uses one.");
            default -> showSurvivors(names, names.alive());
        }
    }

    private void showSurvivors(KeyNames names, List<String> alive) {
        if (!alive.isEmpty()) {
            difference.warn(
                    "its " + (names.issuer().isVendor() ? "minted key" : "token") + " stays alive at "
                            + names.issuer().name() + ", and stack will no longer rotate or revoke it: "
                            + String.join(", ", alive),
                    "Revoke it there once nothing uses it.");
        }
    }

    private String newValue() {
        if (credential.wanted() instanceof Wanted.Declared declared) {
            return "the value from " + declared.value().origin();
        }
        return credential.issuer().isVendor() ? "a minted key" : "a new token";
    }

    private String withheldValue() {
        return Difference.missingValue(((Wanted.Declared) credential.wanted()).value());
    }
}
