package dev.stack.cloudflare.credential;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.account.Facts;
import dev.stack.cloudflare.account.Session;
import dev.stack.cloudflare.account.StoredSecret;
import dev.stack.cloudflare.api.ApiException;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.mark.Comment;
import dev.stack.core.mark.Mark;
import dev.stack.core.value.Json;
import dev.stack.core.value.Secret;
import java.time.Instant;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** Writes one secret during an apply, and keeps track of how it stands. A value always goes in one request with its mark. */
public final class SecretWriter {
    private static final Secret PLACEHOLDER = Secret.of("not issued yet");

    /** A value, and the edit that makes a mark vouch for it. */
    private record Vouched(Secret value, UnaryOperator<Mark> edit) {}

    private final Credential credential;
    private final SecretLayout layout;
    private final Session session;
    private Optional<StoredSecret> secret;

    /** What the secret is to hold, where this run has that value. */
    private Optional<Vouched> known = Optional.empty();

    private boolean valuePending;
    private boolean valueMayHaveLanded;
    private Optional<UnaryOperator<Mark>> pendingEdit = Optional.empty();

    SecretWriter(Credential credential, SecretLayout layout, Session session) {
        this.credential = credential;
        this.layout = layout;
        this.session = session;
        this.secret = credential.held().secret();
    }

    /** As this run last saw it. */
    public StoredSecret secret() {
        return secret.orElseThrow();
    }

    /** Makes {@link #sync} write the value. */
    void willStore(Secret value, UnaryOperator<Mark> edit) {
        known = Optional.of(new Vouched(value, edit));
        valuePending = true;
        valueMayHaveLanded = false;
    }

    /** The secret holds this value already, so {@link #restoreIfGone} can put it back. */
    void holds(Secret value) {
        known = Optional.of(new Vouched(value, mark -> mark));
    }

    /** Makes {@link #sync} write the mark with this edit, unless another run has stored another value by then. */
    void willEdit(UnaryOperator<Mark> edit) {
        String value = credential.held().valueName();
        pendingEdit = Optional.of(mark -> Facts.valueName(mark).equals(value) ? edit.apply(mark) : mark);
    }

    boolean isValuePending() {
        return valuePending;
    }

    /** False only where the value was never sent, or Cloudflare clearly refused every request that had it. */
    boolean valueMayHaveLanded() {
        return valueMayHaveLanded;
    }

    /** Whether {@link #restoreIfGone} would bring back what the secret is meant to hold. */
    public boolean canRestore() {
        return known.isPresent() && (valuePending || !secret().isEditedByHand());
    }

    /** Creates the secret if there is none, and writes whatever of its value, mark and scopes is not as planned. */
    public void sync() {
        if (secret.isEmpty()) {
            create(known.orElse(new Vouched(PLACEHOLDER, MarkEditor::withPlaceholder)));
        }
        if (valuePending) {
            storeValue(known.orElseThrow());
        } else if (pendingEdit.isPresent() || !layout.matches(secret())) {
            remark();
        }
    }

    /** Writes the mark and the scopes without the value. */
    public void remark() {
        remark(pendingEdit.orElse(mark -> mark));
        pendingEdit = Optional.empty();
    }

    /** A mark must never vouch for a value that it was not written with, so it starts from the secret as it is now. */
    void remark(UnaryOperator<Mark> edit) {
        secret = Optional.of(session.secrets().current(secret(), kind()));
        patch(layout, Optional.empty(), edit);
    }

    /** Changes some facts of the mark as it is now, and nothing else. */
    public void note(UnaryOperator<Mark> edit) {
        secret = Optional.of(session.secrets().current(secret(), kind()));
        noteAsRead(edit);
    }

    /** The same, for a secret that was read a moment ago. */
    void noteAsRead(UnaryOperator<Mark> edit) {
        if (Held.in(secret).mark().isPresent()) {
            patch(SecretLayout.unchanged(Held.in(secret)), Optional.empty(), edit);
        }
    }

    /** Reads the secret again, and fails unless it is still the stage's. */
    Held reread() {
        secret = Optional.of(session.secrets()
                .recheck()
                .singly(secret())
                .filter(now -> now.ownership().belongsTo(session.stack().owner()))
                .orElseThrow(this::moved));
        return Held.in(secret);
    }

    /** Another run may have been first, so the secret may come out with a credential in it. */
    Held createPlaceholder(UnaryOperator<Mark> edit) {
        Supplier<String> comment = () -> comment(layout, mark -> edit.apply(MarkEditor.withPlaceholder(mark)));
        secret = Optional.of(session.secrets().create(layout.newSecret(Optional.empty(), PLACEHOLDER, comment)));
        return Held.in(secret);
    }

    /**
     * Race: run A plans to recreate a config, run B rotates the key, and run A deletes the config. If the secret goes
     * with it, run A would put its own older value back. So the secret is read again first. See {@code
     * PassingTimeTest.aRotationSinceThePlanIsNeitherUndoneNorDisowned}.
     */
    public void requireUnmoved() {
        StoredSecret planned = credential.held().secret().orElse(secret());
        StoredSecret now = session.secrets().recheck().singly(secret()).orElse(planned);
        Held held = Held.in(now);
        boolean rotated = !held.valueName().equals(Held.in(planned).valueName()) && !isOurValue(held);
        boolean takenAway = !now.ownership().belongsTo(session.stack().owner());
        boolean edited = now.isEditedByHand() && !planned.isEditedByHand();
        if (!now.isStill(planned) && (rotated || takenAway || edited)) {
            throw moved();
        }
    }

    /** Looks again at a secret that a deleted config may have taken along, and puts it back if so. */
    public void restoreIfGone() {
        if (session.api().find(secret().call()).filter(StoredSecret::isLive).isPresent()) {
            return;
        }
        if (known.isPresent()) {
            UnaryOperator<Mark> edit = valuePending
                    ? known.get().edit()
                    : mark -> mark.with(Facts.EDITED, mark.get(Facts.EDITED).map(any -> StoredSecret.EDIT_LOST));
            create(new Vouched(known.get().value(), edit));
        } else if (credential.binding() == Binding.UNBIND) {
            // The value is lost. The mark comes back, so that the stage keeps the name and forgets no minted key.
            create(new Vouched(PLACEHOLDER, MarkEditor::withPlaceholder));
        } else {
            secret = Optional.of(session.secrets().current(secret(), kind()));
        }
    }

    /**
     * Creating returns the existing secret if the stage has one of that name after all: a list missed it, or another run
     * made it. If that secret holds another value, the run fails, since no plan said that the value would be overwritten.
     */
    private void create(Vouched content) {
        Set<String> sent = ConcurrentHashMap.newKeySet();
        valueMayHaveLanded = true;
        StoredSecret created = session.secrets().create(layout.newSecret(secret, content.value(), () -> {
            String comment = comment(layout, content.edit());
            sent.add(comment);
            return comment;
        }));
        boolean planned = session.account().secretWithId(created.id()).isPresent();
        boolean holdsIt = sent.contains(created.commentText())
                || session.secrets().made(created)
                || (!planned && isOurValue(Held.in(created)));
        if (valuePending && !holdsIt && !planned && Held.in(created).kind() != Held.Kind.PLACEHOLDER) {
            throw appeared(created.name());
        }
        secret = Optional.of(created);
        valuePending &= !holdsIt;
    }

    private void storeValue(Vouched content) {
        boolean before = valueMayHaveLanded;
        valueMayHaveLanded = true;
        try {
            patch(layout, Optional.of(content.value()), content.edit());
        } catch (ApiException failure) {
            valueMayHaveLanded = before || failure.mayHaveLanded();
            throw failure;
        }
        valuePending = false;
    }

    private void patch(SecretLayout laidOut, Optional<Secret> value, UnaryOperator<Mark> edit) {
        StoredSecret live = secret();
        secret = Optional.of(session.secrets().patch(live, () -> {
            ObjectNode changes = Json.object();
            value.ifPresent(written -> changes.set("value", written.toJson()));
            laidOut.scopesToWrite(live).ifPresent(scopes -> changes.set("scopes", Json.array(scopes)));
            return changes.put("comment", comment(laidOut, edit));
        }));
    }

    /** Asked at the moment of sending, since a mark holds that time. */
    private String comment(SecretLayout laidOut, UnaryOperator<Mark> edit) {
        Comment before = secret.map(StoredSecret::comment).orElse(Comment.parse(""));
        return MarkEditor.comment(edit.apply(nextMark(laidOut)), credential.name(), laidOut.note(before));
    }

    /** The mark that a write without any edit would have. */
    Mark nextMark() {
        return nextMark(layout);
    }

    private Mark nextMark(SecretLayout laidOut) {
        Mark blank = laidOut.blankMark(session.api().serverTime());
        return laidOut.applyTo(secret.isEmpty() ? blank : MarkEditor.carriedOver(Held.in(secret), blank));
    }

    /** Whether the mark vouches for the declared value, or for the one that this run stored. */
    private boolean isOurValue(Held held) {
        return credential.wanted() instanceof Wanted.Declared declared
                ? !ValueMatch.of(declared, held, session.options().fingerprints())
                        .needsWrite()
                : held.valueName().equals(Held.in(secret).valueName());
    }

    private String kind() {
        return layout.blankMark(Instant.EPOCH).kind();
    }

    private StackException moved() {
        return Session.movedMeanwhile("the secret '" + credential.name() + "'");
    }

    static StackException appeared(String name) {
        return new StackException(
                "the secret '" + name + "' appeared while this ran, with another value",
                "It was left as it is. Run 'stack plan' to see how things stand.");
    }
}
