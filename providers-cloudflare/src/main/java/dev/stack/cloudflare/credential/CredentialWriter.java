package dev.stack.cloudflare.credential;

import dev.stack.cloudflare.account.Facts;
import dev.stack.cloudflare.account.Session;
import dev.stack.cloudflare.account.StoredSecret;
import dev.stack.cloudflare.api.Api;
import dev.stack.cloudflare.credential.CredentialStep.Condemn;
import dev.stack.cloudflare.credential.CredentialStep.Issue;
import dev.stack.cloudflare.credential.CredentialStep.Owe;
import dev.stack.cloudflare.credential.CredentialStep.Recap;
import dev.stack.cloudflare.credential.CredentialStep.RecordTerms;
import dev.stack.cloudflare.credential.CredentialStep.Refingerprint;
import dev.stack.cloudflare.credential.CredentialStep.Revoke;
import dev.stack.cloudflare.credential.CredentialStep.Store;
import dev.stack.cloudflare.credential.Issuer.NewKey;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.mark.Comment;
import dev.stack.core.mark.Fingerprints;
import dev.stack.core.mark.Mark;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/**
 * Carries out a {@link Decision}, for vendors and for Cloudflare's tokens alike. The order never varies: the mark that
 * names the project, the new credential, the write of value and mark, the delivery, and the old credentials last.
 */
public final class CredentialWriter {
    private static final int MOST_ISSUES = 3;
    private static final int REQUESTS_TO_ISSUE = 6;

    /** For how long a placeholder may belong to a run that is still at work, and how that run is waited for. */
    private static final Duration STILL_RUNNING = Duration.ofMinutes(2);

    private static final Duration POLL = Duration.ofMillis(500);
    private static final int MOST_POLLS = 16;

    private final String changeKey;
    private final Decision decision;
    private final Credential credential;
    private final Session session;
    private final SecretWriter secret;
    private boolean leftStray;

    public CredentialWriter(String changeKey, Decision decision, SecretLayout layout, Session session) {
        this.changeKey = changeKey;
        this.decision = decision;
        this.credential = decision.credential();
        this.session = session;
        this.secret = new SecretWriter(credential, layout, session);
    }

    /** For a change that goes by the mark alone, and so leaves the layout as it is. */
    public static CredentialWriter byMark(String changeKey, Session session) {
        Decision decision = Decision.of(changeKey, session);
        return new CredentialWriter(
                changeKey,
                decision,
                SecretLayout.unchanged(decision.credential().held()),
                session);
    }

    /** Revokes the credentials of a secret that is about to be deleted. */
    public static void revokeBeforeDeletion(String changeKey, Session session) {
        Decision decision = Decision.of(changeKey, session);
        Credential credential = decision.credential();
        if (decision.step(Owe.class).isPresent()) {
            throw Revoker.owed(credential);
        }
        // This also shows that Cloudflare takes writes, before a key dies that Cloudflare would go on sending.
        if (decision.step(Condemn.class).isPresent()) {
            byMark(changeKey, session).secret.noteAsRead(MarkEditor::condemned);
        }
        decision.step(Revoke.class).ifPresent(step -> new Revoker(credential, session).revoke(step, key -> false));
        // Race: an apply replaces the condemned key while this run waits for the vendor. Without its mark, no run would
        // find the new key. See MintingFaultsTest.anApplyDuringADestroyKeepsTheMarkOfItsKey.
        Held planned = credential.held();
        Optional<StoredSecret> condemned = decision.step(Condemn.class).flatMap(step -> planned.secret());
        Held now = Held.in(condemned.flatMap(session.secrets().recheck()::singly));
        if (now.marked() == Held.Kind.ISSUED && !now.valueName().equals(planned.valueName())) {
            throw Session.movedMeanwhile("the secret '" + credential.name() + "'");
        }
    }

    /**
     * Carries out the steps, and returns the secret as it was left.
     *
     * @param bind calls {@link SecretWriter#sync}, before or after it has written a provider config
     */
    public StoredSecret write(Consumer<SecretWriter> bind) {
        Optional<Revoke> revoke = decision.step(Revoke.class);
        boolean leak =
                revoke.filter(step -> step.timing() == Revoke.Timing.REGARDLESS).isPresent();
        if (leak) {
            session.checkAtEnd(changeKey, () -> revokeIfReplaced(revoke.get()));
        }
        Optional<Issue> issue = decision.step(Issue.class);
        if (issue.isEmpty()) {
            prepareStoredValue();
            bind.accept(secret);
        } else if (announce(issue.get())) {
            issue(issue.get(), bind);
        } else {
            bind.accept(secret);
            return secret.secret();
        }
        if (decision.step(Owe.class).isPresent()) {
            session.checkAtEnd(changeKey, () -> {
                throw Revoker.owed(credential);
            });
        } else if (!leak && leftStray && credential.overlap().isEmpty()) {
            List<IssuedKey> listed = credential.shown().orElseThrow().keys();
            Revoke sweep = new Revoke(listed, Revoke.Timing.LAST, /* sweep= */ true, /* settles= */ true);
            session.leaveUntilLast(changeKey, () -> revokeOld(sweep));
        } else if (!leak) {
            revoke.ifPresent(step -> session.leaveUntilLast(changeKey, () -> revokeOld(step)));
        }
        return secret.secret();
    }

    private void prepareStoredValue() {
        Fingerprints fingerprints = session.options().fingerprints();
        Optional<ValueMatch> match = decision.step(Store.class).map(Store::match);
        if (credential.wanted() instanceof Wanted.Declared declared
                && declared.value().isKnown()) {
            secret.holds(declared.value());
            match.ifPresent(how -> secret.willStore(
                    declared.value(), mark -> MarkEditor.withDeclared(mark, declared, how, fingerprints)));
            decision.step(Refingerprint.class)
                    .ifPresent(step -> secret.willEdit(mark -> MarkEditor.fingerprinted(mark, declared, fingerprints)));
        }
        decision.step(Recap.class).ifPresent(recap -> new Revoker(credential, session).setBudget(recap.to()));
        decision.step(RecordTerms.class)
                .ifPresent(step -> secret.willEdit(mark -> MarkEditor.withTerms(mark, step.terms())));
    }

    /**
     * Writes the project into the mark, and pads the mark to the length that it will have with the key. Returns false
     * where an overlapping run has already stored a credential on the same terms.
     */
    private boolean announce(Issue issue) {
        Terms terms = credential.terms().orElseThrow();
        Held held = credential.held();
        boolean vendor = credential.issuer().isVendor();
        int length = MarkEditor.length(
                MarkEditor.afterMint(secret.nextMark(), terms, issue.debt(), issue.formerProject()), credential.name());
        UnaryOperator<Mark> announcing = mark -> vendor
                ? MarkEditor.padded(
                        MarkEditor.announcing(mark, terms.project(), issue.formerProject()), length, credential.name())
                : mark;
        if (held.secret().isEmpty()) {
            held = secret.createPlaceholder(announcing);
        } else if (vendor && (!held.projects().contains(terms.project()) || length > markLength(held))) {
            secret.remark(announcing);
        }
        if (credential.held().secret().isPresent() && held.marked() != Held.Kind.PLACEHOLDER) {
            return true;
        }
        Held now = vendor ? held : awaitTwin(held);
        if (now.marked() != Held.Kind.PLACEHOLDER && now.kind() != Held.Kind.ISSUED) {
            throw SecretWriter.appeared(credential.name());
        }
        return now.terms().filter(terms::equals).isEmpty();
    }

    private static int markLength(Held held) {
        return Comment.write(held.secret().orElseThrow().ownership().mark().orElseThrow(), "")
                .length();
    }

    /**
     * Race: two runs create one token. Names of secrets are unique and names of tokens are not, so the run that created
     * the secret issues, and the other waits a few seconds for it. A run that was killed never finishes, and the waiting
     * one then takes over. See {@code RaceTest.fourAppliesOfTheWholeStackLeaveOneOfEverything}.
     */
    private Held awaitTwin(Held seen) {
        Held held = seen;
        boolean atWork = !session.secrets().made(secret.secret())
                && held.markWritten().plus(STILL_RUNNING).isAfter(session.api().serverTime());
        for (int polls = 0; atWork && polls < MOST_POLLS && held.marked() == Held.Kind.PLACEHOLDER; polls++) {
            session.api().surroundings().sleep(POLL);
            held = secret.reread();
        }
        return held;
    }

    /**
     * Race: run A issues a credential, run B takes it for a stray and revokes it, and run A then stores it. So each
     * credential is tried again once it is stored, and replaced if it is dead. See {@code
     * MintingFaultsTest.aKeyThatWasRevokedWhileItsWriteWaitedIsReplaced}.
     */
    private void issue(Issue issue, Consumer<SecretWriter> bind) {
        Api api = session.api();
        for (int issues = 0; issues < MOST_ISSUES; issues++) {
            Consumer<SecretWriter> store = issues == 0 ? bind : SecretWriter::sync;
            List<NewKey> stored = new ArrayList<>();
            Runnable steps = () -> stored.add(issueAndStore(issue, store));
            if (credential.issuer().isVendor()) {
                steps.run();
            } else {
                api.indivisibly(REQUESTS_TO_ISSUE, steps);
            }
            if (credential.issuer().stillWorks(api, stored.get(0))) {
                deliver(stored.get(0));
                return;
            }
        }
        throw new StackException(
                "the new " + credential.issuer().noun() + " was deleted as soon as it was issued",
                "Run the command again once no other run is at work.");
    }

    private NewKey issueAndStore(Issue issue, Consumer<SecretWriter> store) {
        Terms terms = credential.terms().orElseThrow();
        NewKey key = issueAtIssuer(terms);
        leftStray |= key.leftStray();
        // Where another run created the secret, that run may have issued a credential too.
        boolean hasTwin =
                credential.held().secret().isEmpty() && !session.secrets().made(secret.secret());
        Facts.Debt debt = hasTwin && issue.debt() == Facts.Debt.NONE ? Facts.Debt.AFTER_OVERLAP : issue.debt();
        secret.willStore(
                key.value(), mark -> MarkEditor.withIssued(mark, key.key(), terms, debt, issue.formerProject()));
        try {
            // After a stop within the write nobody knows whether the value was sent, so the key would have to stay.
            session.api().surroundings().stop().check();
            store.accept(secret);
        } catch (StackException failure) {
            // After any doubt the credential stays, since the secret may hold it. A later apply finds it by its name.
            if (!secret.valueMayHaveLanded()) {
                Revoker.ifPossible(session.api(), () -> credential.issuer().revoke(session.api(), key.key()));
            }
            throw failure;
        }
        return key;
    }

    /** If the vendor clearly made no key, takes the announced project out of the mark again, so that nothing is owed there. */
    private NewKey issueAtIssuer(Terms terms) {
        try {
            return credential.issuer().issue(session.api(), terms);
        } catch (IssuerFailure failure) {
            Held before = credential.held();
            StoredSecret announced = secret.secret();
            boolean unstored = Held.in(announced).valueName().equals(before.valueName());
            boolean wasAnnounced =
                    before.secret().isPresent() && !before.projects().contains(terms.project());
            if (!failure.isUnclear() && unstored && wasAnnounced) {
                Revoker.ifPossible(session.api(), () -> {
                    if (secret.reread().secret().orElseThrow().isStill(announced)) {
                        secret.noteAsRead(mark -> MarkEditor.unannounced(mark, before));
                    }
                });
            }
            throw failure;
        }
    }

    /**
     * Race: run B stores and delivers a token, and run A then delivers its earlier one. The application would lose that
     * one after the overlap, so B's counts as undelivered again. See {@code
     * DeliveredTokenTest.aDeliveryThatWasOvertakenIsMadeAgain}.
     */
    private void deliver(NewKey stored) {
        if (credential.wanted() instanceof Wanted.Issued issued
                && issued.delivery().isPresent()) {
            issued.delivery().get().run(stored.value(), session.api().surroundings());
            Optional<String> id = Optional.of(stored.key().id());
            secret.note(mark -> mark.get(Facts.ID).equals(id)
                    ? MarkEditor.delivered(mark)
                    : mark.with(Facts.UNDELIVERED, mark.has(Facts.COMMAND)));
            if (!Held.in(secret.secret()).get(Facts.ID).equals(id)) {
                throw new StackException(
                        "another run stored a token while this one delivered its own, so the application may have the wrong one",
                        "Apply again with --allow-commands once no other run is at work.");
            }
        }
    }

    /** A leaked key goes whatever else has failed, but not while it may still serve. */
    private void revokeIfReplaced(Revoke step) {
        boolean replaced = !secret.isValuePending() && secret.valueMayHaveLanded();
        if (!decision.writesValue() || (replaced && !Held.in(secret.secret()).has(Facts.UNDELIVERED))) {
            revokeOld(step);
        }
    }

    /**
     * Race: run A plans to revoke a stray, and run B stores that very credential. So the mark is read before the
     * revocation, to spare what it names, and afterwards, to replace a dead credential. See {@code
     * PassingTimeTest.twoRollsAtOnceLeaveALiveValue}.
     */
    private void revokeOld(Revoke step) {
        Held ours = Held.in(secret.secret());
        Held before = secret.reread();
        List<IssuedKey> revoked = new Revoker(credential, session).revoke(step, before::names);
        Held after = revoked.isEmpty() ? before : secret.reread();
        if (revoked.stream().anyMatch(after::names)) {
            // A command runs only where the plan has shown it.
            if (credential.terms().isEmpty() || !after.terms().equals(credential.terms()) || after.has(Facts.COMMAND)) {
                throw new StackException(
                        "another run stored a " + credential.issuer().noun() + " just as this one revoked it",
                        "Run 'stack apply' at once, which replaces it.");
            }
            Issue again = new Issue(Issue.Reason.DEAD, Facts.Debt.AFTER_OVERLAP, after.get(Facts.OTHER_PROJECT));
            issue(again, SecretWriter::sync);
            return;
        }
        // The secret went with its provider config, so the key that it held is an old one now, and still owed.
        boolean lostKey = credential.held().namesKey() && !decision.writesValue() && !after.namesKey();
        boolean sameKeys =
                after.valueName().equals(ours.valueName()) && after.projects().equals(ours.projects());
        // Even a mark that owed nothing is written, which tells the next plan that a list may still show the revoked
        // keys.
        if (step.settles() && sameKeys && !lostKey && after.has(Facts.DEBT)) {
            secret.noteAsRead(MarkEditor::settled);
        }
    }
}
