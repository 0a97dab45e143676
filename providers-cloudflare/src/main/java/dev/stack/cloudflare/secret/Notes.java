package dev.stack.cloudflare.secret;

import dev.stack.core.diagnostic.Diagnostics;
import dev.stack.core.diagnostic.Position;
import dev.stack.core.mark.Comment;
import dev.stack.core.mark.Mark;
import dev.stack.core.mark.Owner;
import dev.stack.core.plan.Action;
import dev.stack.core.plan.Difference;
import dev.stack.core.resource.Resource;
import dev.stack.core.schema.Property;
import dev.stack.core.schema.Shape;

/** The note: the user's own text in a comment, behind the mark. It is left alone unless the file declares it. */
public final class Notes {
    /** Says that the note came from the file, so that it goes when the file drops it. */
    public static final String DECLARED_FACT = "note";

    public static final Shape.Text SHAPE =
            new Shape.Text(0, Comment.MAX_LENGTH, "[^\\x00-\\x1f\\x7f]*", "one line of text");

    /** No way of clearing a comment is known, so a released resource without a note gets this one. */
    private static final String RELEASED = "Released by stack";
    /** The longest that the rest of any mark gets: kind, time, flags, a fingerprint and the facts. */
    private static final int MARK_ALLOWANCE = 126;

    private Notes() {}

    public static void check(Resource resource, Property property, Diagnostics diagnostics) {
        String note = resource.values().text(property);
        Position position = resource.values().position(property);
        if (Comment.imitatesMark(note)) {
            diagnostics.error(position, property.name() + " looks like a mark of stack", "Start it with other words.");
        } else if (note.length() > room(resource.owner())) {
            diagnostics.error(
                    position,
                    property.name() + " has " + note.length() + " characters, and " + room(resource.owner())
                            + " fit beside the mark",
                    "Shorten it. Mark and text together stay within " + Comment.MAX_LENGTH + " characters.");
        }
    }

    /** The note that the resource should have, given the comment that it has. */
    public static String wanted(Resource resource, Property property, Comment live) {
        if (resource.values().has(property)) {
            return resource.values().text(property).strip();
        }
        String kept = current(live);
        boolean wasDeclared = live.ownership() instanceof Mark mark
                && !mark.fact(DECLARED_FACT).isEmpty();
        if (wasDeclared || Comment.imitatesMark(kept)) {
            return "";
        }
        return Comment.cut(kept, room(resource.owner()));
    }

    public static String current(Comment live) {
        return live.note().equals(RELEASED) ? "" : live.note().strip();
    }

    public static void compare(Resource resource, Property property, Comment live, Difference difference) {
        String wanted = wanted(resource, property, live);
        if (!wanted.equals(current(live))) {
            difference.field(property.name(), current(live), wanted);
            difference.needs(Action.UPDATE, "the " + property.name() + " differs");
        }
    }

    public static boolean saysReleased(Comment live) {
        return live.note().equals(RELEASED);
    }

    /** What is left of a comment once its mark goes. */
    public static String released(Comment live) {
        return live.note().isBlank() || Comment.imitatesMark(live.note()) ? RELEASED : live.note();
    }

    /** How many characters fit beside a mark of this owner. */
    public static int room(Owner owner) {
        return Comment.MAX_LENGTH - MARK_ALLOWANCE - owner.toString().length();
    }
}
