package dev.stack.cloudflare.secret;

import dev.stack.cloudflare.account.CopiedMarks;
import dev.stack.core.mark.Comment;
import dev.stack.core.mark.Mark;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** Fits a secret's mark and note into a comment. Where they are too long, what can be done without gives way. */
public final class MarkText {
    /** That a key was switched off. Like the next fact, it only helps a saved plan. */
    public static final String OFF_FACT = "off";

    /** Which configs a key's config stands in for, since it was put back after a failure. */
    public static final String RESTORED_FACT = "back";

    /** The ends of the names of minted keys that await their revocation, the latest first. */
    public static final String OLD_FACT = "old";

    /** The vendor's ids for them, which help only while a list lags. */
    public static final String OLD_IDS_FACT = "oid";

    /** Nobody knows how long a comment may be, and this is the least that is likely. */
    private static final int USUAL_LENGTH = 128;

    private MarkText() {}

    /**
     * The comment for the secret of that name. An empty fact is left out.
     *
     * @param declared the note is the file's, and so is never cut
     */
    public static String of(Mark mark, String name, String note, boolean declared) {
        Map<String, String> kept = new HashMap<>(mark.facts());
        kept.values().removeIf(String::isEmpty);
        Supplier<String> text = () -> Comment.write(
                bound(new Mark(mark.owner(), mark.kind(), mark.lifecycle(), mark.written(), kept), name), note);
        if (text.get().length() > Comment.MAX_LENGTH) {
            kept.keySet().removeAll(List.of(OFF_FACT, RESTORED_FACT));
            kept.computeIfPresent(OLD_IDS_FACT, (fact, ids) -> firstOf(ids));
        }
        if (text.get().length() > Comment.MAX_LENGTH) {
            kept.remove(OLD_IDS_FACT);
        }
        if (text.get().length() > Comment.MAX_LENGTH) {
            kept.computeIfPresent(OLD_FACT, (fact, names) -> firstOf(names));
        }
        String comment = text.get();
        return declared ? comment : Notes.cut(comment, Math.max(Comment.MAX_LENGTH, comment.length() - note.length()));
    }

    /** A fingerprint's salt gives a copy away too, so the binding is what goes to keep a mark at its usual length. */
    private static Mark bound(Mark mark, String name) {
        Mark bound = mark.boundTo(name);
        boolean fitsOnlyUnbound = !mark.fact(CopiedMarks.FINGERPRINT_FACT).isEmpty()
                && length(bound) > USUAL_LENGTH
                && length(mark.unbound()) <= USUAL_LENGTH;
        return fitsOnlyUnbound ? mark.unbound() : bound;
    }

    private static String firstOf(String dotted) {
        return dotted.split("\\.", -1)[0];
    }

    private static int length(Mark mark) {
        return Comment.write(mark, "").length();
    }
}
