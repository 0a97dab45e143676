package dev.stack.cloudflare.account;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.api.Api;
import dev.stack.cloudflare.api.ApiException;
import dev.stack.cloudflare.api.Call;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.plan.RoundTripCheck;
import dev.stack.core.value.Json;
import dev.stack.core.value.Timestamps;
import java.time.Instant;
import java.util.Optional;
import java.util.regex.Pattern;

/** Reads what the API returned, and checks that a reply holds what was sent. */
public final class Rows {

    /** The members that the server sets by itself. */
    private static final Pattern SERVER_SET = Pattern.compile("id|account_tag|\\w+_(?:id|at|by)");

    private Rows() {}

    /** A row without this member would pass for absent, so it is an error. */
    static String required(JsonNode row, String name, Call source) {
        String text = Json.text(row, name);
        if (text.isEmpty()) {
            throw ApiException.malformed(source);
        }
        return text;
    }

    /** The answer to a write need not repeat the comment, which holds the mark. */
    static JsonNode withSentComment(JsonNode row, JsonNode sent) {
        return row instanceof ObjectNode answer && !row.hasNonNull("comment")
                ? answer.deepCopy().put("comment", Json.text(sent, "comment"))
                : row;
    }

    /** Nobody knows how long a comment may be, and a mark that is cut short vouches for nothing. */
    public static void requireWhole(String name, String sent, String kept) {
        if (!kept.isEmpty() && kept.length() < sent.strip().length() && sent.startsWith(kept)) {
            throw new StackException(
                    "Cloudflare cut the comment of '" + name + "' from " + sent.length() + " to " + kept.length()
                            + " characters",
                    kept.contains("]")
                            ? "Shorten the comment, so that it fits that length together with the mark."
                            : "The mark does not fit that length. Use shorter names for the stack and the stage, and please report the limit.");
        }
    }

    /**
     * Warns if the reply to a write lacks something that was sent, as when Cloudflare drops a property that it does not
     * know. A reply may be terse, so a top-level member that it omits counts as kept.
     */
    public static void warnIfNotKept(String what, ObjectNode sent, JsonNode reply, Api api) {
        ObjectNode echoed = sent.deepCopy();
        echoed.properties().removeIf(member -> !reply.has(member.getKey()));
        RoundTripCheck.between(echoed, reply)
                .ifPresent(name -> api.notice("warning: Cloudflare accepted " + what + " but did not keep " + name
                        + ", so the next plan will show it again."));
    }

    /** The first member of a row that its rewritten form loses, apart from those that the server sets. */
    public static Optional<String> lossIn(JsonNode row, JsonNode rewritten) {
        ObjectNode own = Json.object();
        row.propertyStream()
                .filter(member -> !SERVER_SET.matcher(member.getKey()).matches())
                .forEach(member -> own.set(member.getKey(), member.getValue()));
        return RoundTripCheck.between(own, rewritten);
    }

    /** Empty where the text is no timestamp. */
    public static Optional<Instant> time(String text) {
        return Timestamps.parse(text);
    }
}
