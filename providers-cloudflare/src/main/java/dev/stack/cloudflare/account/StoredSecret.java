package dev.stack.cloudflare.account;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.cloudflare.api.Call;
import dev.stack.core.mark.Comment;
import dev.stack.core.mark.Mark;
import dev.stack.core.mark.Owner;
import dev.stack.core.mark.Ownership;
import dev.stack.core.plan.Sight;
import dev.stack.core.value.Json;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * A secret as Cloudflare lists it, which is never with its value.
 *
 * @param comment without a mark that was copied there
 * @param listsScopes false where Cloudflare leaves the scopes out or inherits them, so that nothing is known of them
 * @param commentText the comment as it is
 */
public record StoredSecret(
        String id,
        String storeId,
        String name,
        Comment comment,
        List<String> scopes,
        boolean listsScopes,
        String status,
        String modified,
        String created,
        String commentText,
        boolean inheritsScopes) {
    /** Far longer than any delay between our write and the server's own touches. */
    private static final Duration HAND_EDIT_AFTER = Duration.ofMinutes(10);

    /** Remembers a hand edit once a later mark has hidden it. */
    public static final String EDITED_FACT = "edited";

    /** A value of that fact. */
    public static final String EDIT_LOST = "x";

    /** When the value was written, where the mark was written later. Only the first release wrote it. */
    public static final String SINCE_FACT = "since";

    /** The fingerprints of a gateway's credentials, which its claim holds. */
    private static final List<String> OF_GATEWAY = List.of("otel", "stripe");

    public StoredSecret(
            String id,
            String storeId,
            String name,
            Comment comment,
            List<String> scopes,
            boolean listsScopes,
            String status,
            String modified) {
        this(id, storeId, name, comment, scopes, listsScopes, status, modified, "", comment.note(), false);
    }

    public static StoredSecret of(String storeId, JsonNode row) {
        String name = Rows.required(row, "name", Endpoints.secrets(storeId));
        String comment = Json.text(row, "comment");
        String created = Json.text(row, "created");
        return new StoredSecret(
                Rows.required(row, "id", Endpoints.secrets(storeId)),
                storeId,
                name,
                CopiedMarks.commentOf(name, comment, created),
                Json.texts(row.path("scopes")),
                row.hasNonNull("scopes"),
                Json.text(row, "status"),
                Json.text(row, "modified"),
                created,
                comment,
                row.path("scopes").isNull());
    }

    /** Cloudflare may keep showing a secret that was deleted. */
    public static boolean isLive(JsonNode row) {
        return !Json.text(row, "status").equals("deleted");
    }

    /** Those that are live. */
    static List<StoredSecret> allOf(String storeId, List<JsonNode> rows) {
        return rows.stream()
                .filter(StoredSecret::isLive)
                .map(row -> of(storeId, row))
                .toList();
    }

    public Ownership ownership() {
        return comment.ownership();
    }

    /** Its mark, if that is of the given kind. */
    public Optional<Mark> mark(String kind) {
        return ownership().mark().filter(mark -> mark.kind().equals(kind));
    }

    boolean isOwnedAs(String kind, Owner owner) {
        return mark(kind).isPresent() && ownership().belongsTo(owner);
    }

    /** A fact of its mark, or "". */
    public String fact(String fact) {
        return ownership() instanceof Mark mark ? mark.fact(fact) : "";
    }

    /** The stage whose mark was copied to it. */
    public Optional<Owner> copiedFrom() {
        return ownership() == Ownership.Nobody.UNMARKED
                ? Comment.parse(commentText).ownership().holder()
                : Optional.empty();
    }

    StoredSecret asCopy() {
        Comment note = new Comment(Ownership.Nobody.UNMARKED, comment.note());
        return new StoredSecret(
                id, storeId, name, note, scopes, listsScopes, status, modified, created, commentText, inheritsScopes);
    }

    public boolean lacksScope(String scope) {
        return listsScopes && !scopes.contains(scope);
    }

    /** The value that was set by hand went with a provider config, and the secret holds the declared one again. */
    public boolean lostHandEdit() {
        return ownership() instanceof Mark mark && mark.fact(EDITED_FACT).equals(EDIT_LOST) && !isModifiedAfter(mark);
    }

    public Call call() {
        return Endpoints.secrets(storeId).below(id);
    }

    /** Someone may have put another value in since we wrote ours. */
    public boolean isEditedByHand() {
        return ownership() instanceof Mark mark && (!mark.fact(EDITED_FACT).isEmpty() || isModifiedAfter(mark));
    }

    /** When its value was last written, as far as can be told. */
    public Optional<Instant> valueWritten() {
        if (ownership() instanceof Mark mark && !isModifiedAfter(mark)) {
            return Optional.of(Facts.storedAt(mark));
        }
        return Rows.time(modified);
    }

    /** Becoming active may move a secret's time, so the time of a pending one says nothing. */
    public boolean isPending() {
        return status.equals("pending");
    }

    /** Whether nobody has written it since it was seen like that. */
    public boolean isStill(StoredSecret seen) {
        return commentText.equals(seen.commentText) && (seen.isPending() || modified.equals(seen.modified));
    }

    /** Whether its comment says what the other does of its owner and its values, whenever each was written. */
    boolean vouchesAs(String otherComment) {
        if (!(Comment.parse(commentText).ownership() instanceof Mark mine
                && Comment.parse(otherComment).ownership() instanceof Mark other)) {
            return commentText.equals(otherComment);
        }
        return mine.owner().equals(other.owner())
                && Facts.valueName(mine).equals(Facts.valueName(other))
                && OF_GATEWAY.stream().allMatch(fact -> mine.fact(fact).equals(other.fact(fact)));
    }

    /** For a saved plan. */
    public static Sight sight(String part, Optional<StoredSecret> seen, boolean restsOn, String... alsoTrue) {
        if (seen.isEmpty()) {
            return Sight.of(part, restsOn, Sight.ABSENT);
        }
        StoredSecret secret = seen.get();
        String content = secret.id + " " + secret.scopes + " " + secret.commentText;
        List<String> states = new ArrayList<>(List.of(content + " " + secret.modified, content));
        states.addAll(List.of(alsoTrue));
        return new Sight(part, states, List.of(), restsOn).passingThrough(secret.isPending(), content);
    }

    private boolean isModifiedAfter(Mark mark) {
        return Rows.time(modified).filter(time -> isLongAfter(time, mark)).isPresent();
    }

    /** Whether a modification came too long after the mark to be part of the same write. */
    public static boolean isLongAfter(Instant modified, Mark mark) {
        return modified.isAfter(mark.written().plus(HAND_EDIT_AFTER));
    }
}
