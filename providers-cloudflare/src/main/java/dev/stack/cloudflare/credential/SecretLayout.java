package dev.stack.cloudflare.credential;

import dev.stack.cloudflare.account.NewSecret;
import dev.stack.cloudflare.account.Session;
import dev.stack.cloudflare.account.StoredSecret;
import dev.stack.core.mark.Comment;
import dev.stack.core.mark.Mark;
import dev.stack.core.value.Secret;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/** All of a secret but its credential: its owner, its guards, its note and its scopes. */
public interface SecretLayout {
    /** A mark of the secret's owner, without facts. */
    Mark blankMark(Instant now);

    /** Sets the guards, and the facts that the resource type adds. */
    Mark applyTo(Mark mark);

    /** The note that follows the mark, given the comment that the secret has. */
    String note(Comment before);

    /** Empty where the live scopes stay. */
    Optional<Set<String>> scopesToWrite(StoredSecret live);

    /** Whether the live secret needs no write for the sake of its layout. */
    boolean matches(StoredSecret live);

    /** Told of the secret that went with its config, if the new one takes the place of such a secret. */
    NewSecret newSecret(Optional<StoredSecret> gone, Secret value, Supplier<String> comment);

    /** The layout that a marked secret has, for a write that leaves all but the credential as it is. */
    record Unchanged(StoredSecret secret) implements SecretLayout {
        @Override
        public Mark blankMark(Instant now) {
            Mark mark = secret.ownership().mark().orElseThrow();
            return new Mark(mark.owner(), mark.kind(), mark.lifecycle(), now, Map.of());
        }

        @Override
        public Mark applyTo(Mark mark) {
            return mark;
        }

        @Override
        public String note(Comment before) {
            return before.note();
        }

        @Override
        public Optional<Set<String>> scopesToWrite(StoredSecret live) {
            return Optional.empty();
        }

        @Override
        public boolean matches(StoredSecret live) {
            return true;
        }

        @Override
        public NewSecret newSecret(Optional<StoredSecret> gone, Secret value, Supplier<String> comment) {
            throw Session.movedMeanwhile("the secret '" + secret.name() + "'");
        }
    }
}
