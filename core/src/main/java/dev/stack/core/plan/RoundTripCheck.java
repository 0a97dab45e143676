package dev.stack.core.plan;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import dev.stack.core.diagnostic.SourceFile;
import java.util.Optional;

/** Finds what a value loses on a round trip: through the file's form in an import, or through the provider in a write. */
public final class RoundTripCheck {

    private RoundTripCheck() {}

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
        boolean offAndLeftOut = live.equals(BooleanNode.FALSE) && rewritten.isMissingNode();
        boolean nothing = live.isNull() || live.asText().isEmpty() || offAndLeftOut;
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
