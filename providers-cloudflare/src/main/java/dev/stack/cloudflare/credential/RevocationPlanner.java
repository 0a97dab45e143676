package dev.stack.cloudflare.credential;

import dev.stack.cloudflare.account.Facts;
import dev.stack.cloudflare.account.ReadResult.Cause;
import dev.stack.cloudflare.credential.CredentialStep.Condemn;
import dev.stack.cloudflare.credential.CredentialStep.Issue;
import dev.stack.cloudflare.credential.CredentialStep.Owe;
import dev.stack.cloudflare.credential.CredentialStep.Revoke;
import dev.stack.cloudflare.credential.CredentialStep.Revoke.Timing;
import dev.stack.cloudflare.credential.Held.Kind;
import dev.stack.core.plan.PlanOptions;
import dev.stack.core.plan.PlanOptions.Consent;
import dev.stack.core.plan.PlanOptions.Goal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The second half of {@link CredentialPlanner}: once the stored value is settled, which other credentials go, and when. */
final class RevocationPlanner {
    private final Decision ofValue;
    private final Credential credential;
    private final Held held;
    private final Shown shown;
    private final OldKeys old;
    private final PlanOptions options;
    private final List<CredentialStep> steps;
    private final Set<Concern> concerns = EnumSet.noneOf(Concern.class);

    private RevocationPlanner(Decision ofValue, PlanOptions options) {
        this.ofValue = ofValue;
        this.credential = ofValue.credential();
        this.held = credential.held();
        this.shown = credential.shown().orElseThrow();
        this.old = new OldKeys(credential);
        this.options = options;
        this.steps = new ArrayList<>(ofValue.steps());
        concerns.addAll(ofValue.concerns());
    }

    static Decision extend(Decision ofValue, PlanOptions options, boolean withoutValues) {
        RevocationPlanner planner = new RevocationPlanner(ofValue, options);
        Wanted wanted = ofValue.credential().wanted();
        if (wanted instanceof Wanted.Removed) {
            planner.decideRemoval();
        } else if (wanted instanceof Wanted.Released) {
            planner.raise(
                    Concern.KEYS_SURVIVE,
                    !new Phrases(ofValue.credential()).alive().isEmpty());
            planner.raise(Concern.PROJECT_GONE, planner.hasLostProject());
        } else {
            planner.decideStaying(withoutValues);
        }
        return new Decision(ofValue.credential(), planner.steps, planner.concerns);
    }

    /** Once the mark is gone no run can find a credential, so all go, whatever their age. */
    private void decideRemoval() {
        boolean announced = !held.projects().isEmpty();
        boolean dropsDebt = shown.failedWith(Cause.NO_PROJECT) && options.has(Consent.FORCE);
        if (!announced && shown.keys().isEmpty()) {
            raise(Concern.NOT_SEARCHED, !shown.answered());
            return;
        }
        if (announced && shown.refuses() && !dropsDebt) {
            // A destroy has no other work to protect, so it stops before its first write.
            concerns.add(options.goal() == Goal.APPLY ? Concern.REMOVAL_OWED : Concern.NEEDS_ISSUER);
            steps.add(new Owe());
            return;
        }
        if (held.marked() == Kind.ISSUED && shown.issuer().isVendor()) {
            steps.add(new Condemn());
        }
        steps.add(new Revoke(shown.keys(), Timing.BEFORE_DELETION, /* sweep= */ !dropsDebt, /* settles= */ true));
        raise(Concern.DEBT_DROPPED, dropsDebt);
        // An earlier attempt has most likely revoked a condemned key, so no lag is needed to explain its absence.
        boolean condemnedIsGone = held.has(Facts.CONDEMNED)
                && shown.answered()
                && shown.stored(held).isEmpty();

        raise(
                Concern.STORED_KEY_UNKNOWN,
                shown.issuer().isVendor() && (shown.lacksStored(held) || condemnedIsGone || showsOnlyOthers()));
        raise(
                Concern.NO_OLD_KEY_LISTED,
                !held.namesKey()
                        && held.has(Facts.GENERATION)
                        && shown.answered()
                        && shown.keys().isEmpty()
                        && old.isListComplete());
        raise(Concern.PROJECT_GONE, hasLostProject());
    }

    private void decideStaying(boolean withoutValues) {
        Optional<Issue> issue = ofValue.step(Issue.class);
        boolean leaked = issue.map(Issue::debt).orElse(held.debt()) == Facts.Debt.AT_ONCE;
        raise(
                shown.failedWith(Cause.NO_CREDENTIAL) ? Concern.ISSUER_NOT_ASKED : Concern.ISSUER_FAILED,
                !shown.answered() && !concerns.contains(Concern.NEEDS_ISSUER));
        raise(
                Concern.KEYS_TAKEN_OVER,
                held.secret().isPresent()
                        && held.mark().isEmpty()
                        && !shown.keys().isEmpty());
        raise(
                Concern.NOT_REVOCABLE,
                options.has(Consent.REVOKE_OLD) && held.kind() != Kind.ISSUED && held.kind() != Kind.PLACEHOLDER);
        raise(
                Concern.MAY_BE_STORED,
                !ofValue.writesValue() && !old.possiblyStored().isEmpty());

        boolean hadTimeToShow = shown.hasPassed(held.issuedAt(), shown.issuer().listLag());
        boolean isUnlisted =
                held.namesKey() ? shown.lacksStored(held) : hadTimeToShow && shown.mayBeAnotherAccount(held);
        raise(
                Concern.STORED_KEY_UNKNOWN,
                ofValue.writesValue() && isUnlisted && (leaked || shown.mayBeAnotherAccount(held)));
        if (withoutValues && shown.issuer().isVendor()) {
            raise(Concern.LEAK_WAITS, leaked);
        } else if (ofValue.writesValue() && (leaked || credential.overlap().isEmpty())) {
            revokeAllReplaced(leaked);
        } else if (mayRevokeBesideStored()) {
            revokeDue(leaked);
        }
        raise(
                Concern.PROJECT_GONE,
                hasLostProject() && steps.stream().anyMatch(step -> step instanceof Issue || step instanceof Revoke));
    }

    private void revokeAllReplaced(boolean leaked) {
        if (leaked && shown.refuses() && !ofValue.issues()) {
            oweOrDrop();
        } else if (leaked || !shown.keys().isEmpty()) {
            steps.add(new Revoke(
                    shown.keys(), leaked ? Timing.REGARDLESS : Timing.LAST, /* sweep= */ leaked, /* settles= */ true));
        }
    }

    /** An adopted or missing secret may stand for any of the keys, and an application may still have only an old token. */
    private boolean mayRevokeBesideStored() {
        boolean awaitsFirstKey = (ofValue.issues() || !shown.issuer().isVendor()) && held.marked() != Kind.ISSUED;
        boolean awaitsDelivery = held.has(Facts.UNDELIVERED);
        return held.marked() != Kind.ABSENT && held.marked() != Kind.ADOPTED && !awaitsFirstKey && !awaitsDelivery;
    }

    private void revokeDue(boolean leaked) {
        boolean owed = held.debt() != Facts.Debt.NONE && old.isOverlapOver();
        if (!shown.answered()) {
            if (owed && !ofValue.issues()) {
                oweOrDrop();
            }
            return;
        }
        List<IssuedKey> due = old.due();
        boolean makesNewDebt = ofValue.issues() || (ofValue.writesValue() && held.namesKey());
        // After a leak, the writer waits for a list that lags, and revokes what the list then shows.
        // So the debt is settled even though the list is incomplete now.
        boolean sweeps = leaked && due.size() == old.all().size() && !old.isListComplete();
        boolean settles = !makesNewDebt
                && !held.has(Facts.CONDEMNED)
                && old.isOverlapOver()
                && (old.isListComplete() || sweeps)
                && due.size() == old.all().size();
        if (!due.isEmpty() || (owed && settles)) {
            steps.add(new Revoke(due, leaked ? Timing.REGARDLESS : Timing.LAST, sweeps, settles));
            raise(Concern.NO_OLD_KEY_LISTED, due.isEmpty() && !sweeps && !hasLostProject());
            raise(Concern.STORED_KEY_UNKNOWN, settles && !sweeps && showsOnlyOthers());
        }
    }

    /** A revocation in a project that is gone can never succeed, so {@code --force} gives up that one and no other. */
    private void oweOrDrop() {
        if (shown.failedWith(Cause.NO_PROJECT) && options.has(Consent.FORCE)) {
            steps.add(new Revoke(List.of(), Timing.LAST, /* sweep= */ false, /* settles= */ true));
            concerns.add(Concern.DEBT_DROPPED);
        } else {
            steps.add(new Owe());
            concerns.add(Concern.REVOCATION_OWED);
        }
        concerns.removeAll(Set.of(Concern.ISSUER_NOT_ASKED, Concern.ISSUER_FAILED));
    }

    /** The vendor lists older keys, but not the last one that the secret held. */
    private boolean showsOnlyOthers() {
        return !held.namesKey() && !shown.keys().isEmpty() && shown.mayBeAnotherAccount(held);
    }

    private boolean hasLostProject() {
        return !Collections.disjoint(shown.goneProjects(), held.projects());
    }

    private void raise(Concern concern, boolean applies) {
        CredentialPlanner.add(concerns, concern, applies);
    }
}
