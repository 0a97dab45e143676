package dev.stack.cloudflare.credential;

import dev.stack.cloudflare.account.Facts;
import dev.stack.cloudflare.account.StoredSecret;
import dev.stack.cloudflare.credential.CredentialStep.Discard;
import dev.stack.cloudflare.credential.CredentialStep.Issue;
import dev.stack.cloudflare.credential.CredentialStep.Issue.Reason;
import dev.stack.cloudflare.credential.CredentialStep.Recap;
import dev.stack.cloudflare.credential.CredentialStep.RecordTerms;
import dev.stack.cloudflare.credential.CredentialStep.Refingerprint;
import dev.stack.cloudflare.credential.CredentialStep.Store;
import dev.stack.cloudflare.credential.Held.Kind;
import dev.stack.core.plan.PlanOptions;
import dev.stack.core.plan.PlanOptions.Consent;
import dev.stack.core.plan.PlanOptions.Goal;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * The state machine of a credential: a pure function from what the secret holds, what the file wants and what the
 * issuer shows, to steps and concerns. Every guard looks at what the secret holds, never at what the file declares.
 */
public final class CredentialPlanner {
    /** How far an expiry at the vendor may be from the declared one, given two clocks and a slow request. */
    private static final Duration EXPIRY_TOLERANCE = Duration.ofHours(1);

    private final Credential credential;
    private final Held held;
    private final Binding binding;
    private final PlanOptions options;
    private final boolean withoutValues;
    private final List<CredentialStep> steps = new ArrayList<>();
    private final Set<Concern> concerns = EnumSet.noneOf(Concern.class);

    private CredentialPlanner(Credential credential, PlanOptions options, boolean withoutValues) {
        this.credential = credential;
        this.held = credential.held();
        this.binding = credential.binding();
        this.options = options;
        this.withoutValues = withoutValues;
    }

    /** Told whether the run has {@code --without-secrets}. */
    public static Decision decide(Credential credential, PlanOptions options, boolean withoutValues) {
        CredentialPlanner planner = new CredentialPlanner(credential, options, withoutValues);
        if (credential.wanted() instanceof Wanted.Declared declared) {
            planner.decideDeclared(declared);
        } else if (credential.wanted() instanceof Wanted.Issued issued) {
            planner.decideIssued(issued);
        } else if (credential.wanted() instanceof Wanted.Removed) {
            planner.raise(
                    options.goal() == Goal.APPLY ? Concern.EDIT_DELETED : Concern.EDIT_DESTROYED, planner.isEdited());
            planner.raise(Concern.ADOPTED_DELETED, credential.held().kind() == Kind.ADOPTED);
        } else if (credential.binding() == Binding.STAYS_OFF
                && credential.held().has(Facts.PLACEHOLDER)
                && !planner.isEdited()) {
            planner.steps.add(new Discard());
            planner.concerns.add(Concern.PLACEHOLDER_DISCARDED);
        }
        Decision ofValue = new Decision(credential, planner.steps, planner.concerns);
        return credential.shown().isEmpty() ? ofValue : RevocationPlanner.extend(ofValue, options, withoutValues);
    }

    private void decideDeclared(Wanted.Declared declared) {
        ValueMatch match = match(declared);
        if (match.needsWrite()) {
            steps.add(new Store(match));
            guardOverwrite(declared, match);
            return;
        }
        if (match == ValueMatch.UNKEYED) {
            steps.add(new Refingerprint());
        }
        boolean withheld = match == ValueMatch.WITHHELD;
        raise(Concern.UNCOMPARED, withheld && !options.has(Consent.DUE_ONLY));
        raise(Concern.EDIT_KEPT, isEdited());
        raise(Concern.SERVES_NOTHING, binding == Binding.STAYS_ON && holdsNothingThatWorks());
        raise(Concern.EDIT_LOST, binding == Binding.BIND && held.lostHandEdit());
        raise(Concern.REBIND_NEEDS_VALUE, binding == Binding.REBIND && withheld);
        raise(Concern.REBIND_LOSES_EDIT, binding == Binding.REBIND && !withheld && (isEdited() || held.lostHandEdit()));
        if (binding == Binding.UNBIND) {
            raise(Concern.UNBIND_LOSES_WITHHELD, withheld && held.kind() != Kind.PLACEHOLDER);
            raise(Concern.UNBIND_LOSES_ONLY_COPY, !withheld && isEdited());
        }
    }

    private ValueMatch match(Wanted.Declared declared) {
        ValueMatch match = ValueMatch.of(declared, held, options.fingerprints());
        if (match.needsWrite()) {
            return match;
        }
        if (options.has(Consent.REWRITE_SECRETS)
                && declared.value().unsetVariables().isEmpty()) {
            return ValueMatch.REWRITTEN;
        }
        if (match == ValueMatch.WITHHELD) {
            // Nothing dead goes into service. The write needs the value, so the plan cannot be applied without it.
            return binding == Binding.BIND && holdsNothingThatWorks() ? ValueMatch.UNKNOWN : match;
        }
        return isAmbiguous() ? ValueMatch.AMBIGUOUS : match;
    }

    private void guardOverwrite(Wanted.Declared declared, ValueMatch match) {
        boolean otherKey = match == ValueMatch.OTHER_KEY;
        raise(Concern.EDIT_OVERWRITTEN, isEdited());
        raise(
                Concern.EDIT_UNCOMPARABLE,
                otherKey && (isEdited() || held.lostHandEdit()) && !options.has(Consent.REWRITE_SECRETS));
        raise(Concern.OTHER_FINGERPRINT_KEY, otherKey);
        raise(Concern.ADOPTED_OVERWRITTEN, held.kind() == Kind.ADOPTED);
        boolean differs = match != ValueMatch.REWRITTEN && match != ValueMatch.AMBIGUOUS;
        raise(
                held.has(Facts.PLACEHOLDER) ? Concern.ROLLBACK_AFTER_LOSS : Concern.ROLLBACK,
                differs && declared.value().isKnown() && wasReplacedLast(declared));
    }

    private boolean wasReplacedLast(Wanted.Declared declared) {

        String salted = held.mark().map(MarkEditor::salted).orElse("");
        String trace = held.mark().map(MarkEditor::previousTrace).orElse("");
        return declared.texts().stream().anyMatch(text -> options.fingerprints().leftTrace(text, trace, salted));
    }

    private void decideIssued(Wanted.Issued issued) {
        Shown shown = credential.shown().orElseThrow();
        raise(
                Concern.NEVER_DELIVERED,
                held.has(Facts.UNDELIVERED) && issued.terms().commandDigest().isEmpty());
        Optional<Reason> reason = whyIssue(issued.terms(), shown);
        if (reason.isPresent()) {
            issue(reason.get(), issued, shown);
            return;
        }
        raise(Concern.UNCOMPARED, withoutValues && shown.issuer().isVendor());
        raise(Concern.EDIT_KEPT, isEdited());
        raise(Concern.UNBIND_LOSES_ONLY_COPY, binding == Binding.UNBIND && held.mayBeOnlyCopy());
        raise(Concern.SERVES_NOTHING, binding == Binding.STAYS_ON && credential.isDead());
        Instant modified = told().modified().orElse(Instant.EPOCH);
        boolean altered = held.mark().stream().anyMatch(mark -> StoredSecret.isLongAfter(modified, mark));
        raise(Concern.ALTERED_AT_ISSUER, altered && !isEdited());
        held.terms()
                .filter(recorded -> !options.has(Consent.DUE_ONLY))
                .ifPresent(recorded -> updateInPlace(recorded, issued.terms(), shown));
    }

    private Optional<Reason> whyIssue(Terms wanted, Shown shown) {
        if (options.has(Consent.ROTATE_NOW)) {
            return Optional.of(Reason.ASKED);
        }
        List<Reason> reasons = held.terms()
                .map(recorded -> reasons(recorded, wanted, shown))
                .orElseGet(() -> new ArrayList<>(List.of(Reason.NONE_HELD)));
        // Nobody has the value, so a secret that may go with its config can only come back with a new one.
        add(reasons, Reason.REBIND, binding == Binding.REBIND);
        add(reasons, Reason.REWRITE, isEdited() && options.has(Consent.REWRITE_SECRETS));
        return reasons.stream().filter(reason -> counts(reason, shown)).findFirst();
    }

    /** The reasons to replace the stored credential, in order of priority: the plan names the first that counts. */
    private List<Reason> reasons(Terms recorded, Terms wanted, Shown shown) {
        List<Reason> reasons = new ArrayList<>();
        boolean delivers = !wanted.commandDigest().isEmpty();
        add(reasons, Reason.PROJECT, !recorded.project().equals(wanted.project()));
        add(reasons, Reason.EXPIRY, !recorded.expiresAfter().equals(wanted.expiresAfter()));
        Instant due = wanted.rotateAfter().map(held.issuedAt()::plus).orElse(Instant.MAX);
        add(reasons, Reason.AGE, !due.isAfter(shown.now()));
        add(reasons, Reason.DEAD, credential.isDead());
        add(reasons, Reason.ALTERED, isAltered(recorded));
        add(reasons, Reason.VERSION, !recorded.version().equals(wanted.version()));
        add(reasons, Reason.PERMISSIONS, !recorded.permissions().equals(wanted.permissions()));
        add(reasons, Reason.COMMAND, delivers && !recorded.commandDigest().equals(wanted.commandDigest()));
        add(reasons, Reason.UNDELIVERED, delivers && held.has(Facts.UNDELIVERED));
        add(reasons, Reason.AMBIGUOUS, isAmbiguous());
        return reasons;
    }

    /** Whether this run acts on the reason, or leaves it to a later one. */
    private boolean counts(Reason reason, Shown shown) {
        if (options.has(Consent.DUE_ONLY)) {
            return binding.endsOn() && (reason == Reason.AGE || reason == Reason.UNDELIVERED);
        }
        if (!withoutValues) {
            return binding.endsOn() || reason == Reason.AMBIGUOUS;
        }
        if (!shown.issuer().isVendor()) {
            // Earlier releases rolled a token under --without-secrets, and users rely on that.
            // Only a roll for age waits for a full apply.
            return reason != Reason.AGE;
        }
        boolean nothingToServe = held.marked() == Kind.ABSENT || held.marked() == Kind.PLACEHOLDER;
        boolean wouldBindDead = binding == Binding.BIND && credential.isDead();
        return binding.endsOn() && (binding == Binding.REBIND || nothingToServe || wouldBindDead);
    }

    private void issue(Reason reason, Wanted.Issued issued, Shown shown) {
        List<String> former = formerProjects(issued.terms(), shown);
        steps.add(new Issue(reason, debtAfterIssue(shown), former.stream().findFirst()));
        boolean delivers = !issued.terms().commandDigest().isEmpty();
        // A new version is the way to say that a token is to be rolled, as a new value is for a declared key.
        String version = issued.terms().version();
        boolean newVersion = !held.terms().map(Terms::version).orElse(version).equals(version);
        boolean meant = newVersion || options.has(Consent.REWRITE_SECRETS);
        Concern unasked =
                options.has(Consent.DUE_ONLY) ? Concern.EDIT_REPLACED_UNWATCHED : Concern.EDIT_REPLACED_UNASKED;
        raise(meant ? Concern.EDIT_OVERWRITTEN : unasked, isEdited());
        raise(Concern.ADOPTED_OVERWRITTEN, held.kind() == Kind.ADOPTED);
        raise(Concern.NOTHING_TO_ROTATE, reason == Reason.ASKED && held.kind() == Kind.ABSENT);
        raise(Concern.MINT_WITHOUT_SECRETS, withoutValues && shown.issuer().isVendor());
        raise(
                Concern.ADOPTION_WITHOUT_SECRETS,
                withoutValues && !shown.issuer().isVendor() && held.kind() == Kind.ADOPTED);
        raise(Concern.NEEDS_ISSUER, shown.refuses());
        raise(Concern.STILL_MOVING, former.size() > 1);
        raise(Concern.COMMAND_UNKNOWN, delivers && issued.delivery().isEmpty());
        raise(Concern.NEEDS_COMMAND, issued.delivery().isPresent() && !options.has(Consent.ALLOW_COMMANDS));
    }

    /** A mark has room for one of these. Of two, one that is known to have no keys is forgotten. */
    private List<String> formerProjects(Terms wanted, Shown shown) {
        List<String> former = new ArrayList<>(held.projects());
        former.remove(wanted.project());
        former.removeAll(shown.goneProjects());
        if (former.size() > 1 && shown.answered() && new OldKeys(credential).isListComplete()) {
            former.removeIf(project ->
                    shown.keys().stream().noneMatch(key -> key.project().equals(project)));
        }
        return former;
    }

    private Facts.Debt debtAfterIssue(Shown shown) {
        if (!held.namesKey() && held.debt() == Facts.Debt.NONE && shown.keys().isEmpty()) {
            return Facts.Debt.NONE;
        }
        boolean leaked = options.has(Consent.REVOKE_OLD) || held.debt() == Facts.Debt.AT_ONCE;
        return leaked ? Facts.Debt.AT_ONCE : Facts.Debt.AFTER_OVERLAP;
    }

    /** A budget that no apply has set is somebody else's, and stays. */
    private void updateInPlace(Terms recorded, Terms wanted, Shown shown) {
        Budget live = told().budget()
                .filter(budget ->
                        !budget.equals(wanted.budget()) && !wanted.budget().equals(Budget.NONE))
                .orElse(recorded.budget());
        Terms updated = recorded.updatedInPlace(wanted);
        boolean recaps = !live.equals(wanted.budget()) && !credential.isDead();
        if (recaps) {
            steps.add(new Recap(live, wanted.budget()));
            raise(Concern.NEEDS_ISSUER, shown.refuses());
        }
        if (!updated.equals(recorded)) {
            steps.add(new RecordTerms(updated));
        }
    }

    private boolean isAltered(Terms recorded) {
        boolean otherPermissions = told().permissions()
                .filter(granted -> !granted.equals(recorded.permissions()))
                .isPresent();
        boolean otherExpiry = held.expires()
                .flatMap(declared ->
                        told().expires().map(live -> Math.abs(live.getEpochSecond() - declared.getEpochSecond())))
                .filter(seconds -> seconds > EXPIRY_TOLERANCE.toSeconds())
                .isPresent();
        return otherPermissions || otherExpiry;
    }

    /** After an edit by hand, writing a value to end the doubt could lose another, so the doubt only warns. */
    private boolean isAmbiguous() {
        return credential.shown().isPresent()
                && !isEdited()
                && !new OldKeys(credential).possiblyStored().isEmpty();
    }

    private IssuedKey.Settings told() {
        Optional<IssuedKey> stored = credential.shown().flatMap(shown -> shown.stored(held));
        return stored.map(IssuedKey::settings).orElse(IssuedKey.Settings.UNTOLD);
    }

    private boolean holdsNothingThatWorks() {
        return held.marked() == Kind.PLACEHOLDER || credential.isDead();
    }

    private boolean isEdited() {
        return held.kind() == Kind.EDITED_BY_HAND;
    }

    private void raise(Concern concern, boolean applies) {
        add(concerns, concern, applies);
    }

    static <T> void add(Collection<T> found, T item, boolean applies) {
        if (applies) {
            found.add(item);
        }
    }
}
