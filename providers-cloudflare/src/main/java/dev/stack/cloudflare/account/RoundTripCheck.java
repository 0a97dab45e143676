package dev.stack.cloudflare.account;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.api.Api;
import dev.stack.core.diagnostic.SourceFile;
import dev.stack.core.plan.Trees;
import dev.stack.core.value.Json;
import java.util.Optional;
import java.util.regex.Pattern;

/** Finds what a value loses on a round trip: through the file's form in an import, or through Cloudflare in a write. */
public final class RoundTripCheck {
    /** The members that the server sets by itself. */
    private static final Pattern SERVER_SET = Pattern.compile("id|account_tag|\\w+_(?:id|at|by)");

    private RoundTripCheck() {}

    /**
     * Warns if the reply to a write lacks something that was sent, as when Cloudflare drops a property that it does not
     * know. A reply may be terse, so a top-level member that it omits counts as kept.
     */
    public static void warnIfNotKept(String what, ObjectNode sent, JsonNode reply, Api api) {
        ObjectNode echoed = sent.deepCopy();
        echoed.properties().removeIf(member -> !reply.has(member.getKey()));
        between(echoed, reply)
                .ifPresent(name -> api.surroundings()
                        .notices()
                        .accept("warning: Cloudflare accepted " + what + " but did not keep " + name
                                + ", so the next plan will show it again."));
    }

    public static Optional<String> ofEntry(JsonNode row, JsonNode rewritten) {
        ObjectNode own = Json.object();
        row.propertyStream()
                .filter(member -> !SERVER_SET.matcher(member.getKey()).matches())
                .forEach(member -> own.set(member.getKey(), member.getValue()));
        return between(own, rewritten);
    }

    /** The name of the first member that is lost or changed. Order, defaults and what is empty or off do not count. */
    public static Optional<String> between(JsonNode live, JsonNode rewritten) {
        return between("its value", live, rewritten);
    }

    private static Optional<String> between(String name, JsonNode live, JsonNode rewritten) {
        if (live.isObject()) {
            return live.propertyStream()
                    .map(member -> between(
                            SourceFile.quote(member.getKey()), member.getValue(), rewritten.path(member.getKey())))
                    .flatMap(Optional::stream)
                    .findFirst();
        }
        if (live.isArray()) {
            return live.valueStream()
                    .flatMap(item -> among(name, item, rewritten).stream())
                    .findFirst();
        }
        if (rewritten.isArray()) {
            return among(name, live, rewritten);
        }
        boolean nothing = live.isNull()
                || live.asText().isEmpty()
                || (live.equals(BooleanNode.FALSE) && rewritten.isMissingNode());
        return nothing || rewritten.isPojo() || Trees.same(live, rewritten) ? Optional.empty() : Optional.of(name);
    }

    private static Optional<String> among(String name, JsonNode item, JsonNode list) {
        if (list.valueStream()
                .anyMatch(candidate -> between(name, item, candidate).isEmpty())) {
            return Optional.empty();
        }
        JsonNode sameId = list.valueStream()
                .filter(candidate -> candidate.path("id").equals(item.path("id")))
                .findFirst()
                .orElse(list.path(0));
        return between(name, item, sameId);
    }
}
