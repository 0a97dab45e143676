package dev.stack.core.mark;

import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apiguardian.api.API;

/**
 * A comment at the provider: a mark, if there is one, and then the user's own note.
 *
 * <pre>[stack/1 chat/prod key at=1797847200 protect fp=...] the user's note</pre>
 *
 * <p>Every later version keeps the opening {@code [stack/VERSION STACK/STAGE}, so that an older release can tell
 * whether a mark that it cannot read concerns it.
 */
public record Comment(Ownership ownership, String note) {
    /** The provider's real limit is unknown, so this stays at the most common one. */
    public static final int MAX_LENGTH = 255;

    private static final int VERSION = 1;
    private static final String OPENING = "[stack/";
    private static final Pattern HEAD = Pattern.compile("\\[stack/(\\d{1,9})(?: ([a-z0-9-]{1,40})/([a-z0-9-]{1,40}))?");
    private static final Pattern BODY = Pattern.compile(" ([a-z]+) at=(\\d{1,12})([\\w =.-]*)] ?");

    private static final Pattern REMAINS =
            Pattern.compile("\\[stack/1 ([a-z0-9-]{1,40})/([a-z0-9-]{0,40})(?: [\\w =.-]*)?]? ?");

    public static Comment parse(String text) {

        Matcher head = HEAD.matcher(text);
        if (!head.lookingAt()) {
            return withoutMark(text);
        }
        Owner owner = head.group(2) == null ? null : new Owner(head.group(2), head.group(3));
        int version = Integer.parseInt(head.group(1));
        if (version > VERSION) {
            return new Comment(new Ownership.Newer(owner), "");
        }
        Matcher body = BODY.matcher(text).region(head.end(), text.length());
        if (version < VERSION || owner == null || !body.lookingAt()) {
            return withoutMark(text);
        }
        List<String> words = List.of(body.group(3).split(" ", -1));
        Map<String, String> facts = new HashMap<>();
        for (String word : words) {
            int equals = word.indexOf('=');
            if (equals > 0) {
                facts.put(word.substring(0, equals), word.substring(equals + 1));
            }
        }
        Lifecycle lifecycle = new Lifecycle(words.contains("protect"), words.contains("retain"));
        Instant written = Instant.ofEpochSecond(Long.parseLong(body.group(2)));
        return new Comment(new Mark(owner, body.group(1), lifecycle, written, facts), text.substring(body.end()));
    }

    /** A mark that was cut short, edited, or pushed from the front by other text still names its owner. */
    private static Comment withoutMark(String text) {
        Matcher remains = REMAINS.matcher(text);
        if (!remains.find()) {
            return new Comment(Ownership.Nobody.UNMARKED, text);
        }
        return new Comment(
                new Ownership.Damaged(new Owner(remains.group(1), remains.group(2)), remains.end(2) == text.length()),
                text.substring(0, remains.start()) + text.substring(remains.end()));
    }

    public static String write(Mark mark, String note) {
        StringBuilder text = new StringBuilder(OPENING + VERSION + " " + mark.owner() + " " + mark.kind());
        text.append(" at=").append(mark.written().getEpochSecond());
        text.append(mark.lifecycle().protect() ? " protect" : "")
                .append(mark.lifecycle().retain() ? " retain" : "");
        mark.facts()
                .forEach((name, value) ->
                        text.append(' ').append(name).append('=').append(value));
        return text.append(note.isEmpty() ? "]" : "] " + note).toString();
    }

    /** The start of a text, never ending in half a character. */
    @API(status = API.Status.INTERNAL)
    public static String cut(String text, int length) {
        int end = Math.min(text.length(), length);
        return text.substring(0, end < text.length() && Character.isLowSurrogate(text.charAt(end)) ? end - 1 : end);
    }

    /** Such a note would become a mark once the real one in front of it is released. */
    public static boolean imitatesMark(String note) {
        return note.stripLeading().startsWith(OPENING);
    }
}
