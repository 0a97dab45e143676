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

/** All of a secret but its credential: its owner, its guards, its note and its scopes. By default, each stays as it is. */
public interface SecretLayout {
    /** For a write to a marked secret that changes nothing but the credential. */
    static SecretLayout unchanged(Held held) {
        Mark mark = held.mark().orElseThrow();
        return now -> new Mark(mark.owner(), mark.kind(), mark.lifecycle(), now, Map.of());
    }

    /** A mark of the secret's owner, without facts. */
    Mark blankMark(Instant now);

    /** Sets the guards, and the facts that the resource type adds. */
    default Mark applyTo(Mark mark) {
        return mark;
    }

    /** The note that follows the mark, given the comment that the secret has. */
    default String note(Comment before) {
        return before.note();
    }

    /** Empty where the live scopes stay. */
    default Optional<Set<String>> scopesToWrite(StoredSecret live) {
        return Optional.empty();
    }

    /** Whether the live secret needs no write for the sake of its layout. */
    default boolean matches(StoredSecret live) {
        return true;
    }

    /** Told of the secret that went with its config, if the new one takes the place of such a secret. */
    default NewSecret newSecret(Optional<StoredSecret> gone, Secret value, Supplier<String> comment) {
        throw Session.movedMeanwhile("the secret");
    }
}
