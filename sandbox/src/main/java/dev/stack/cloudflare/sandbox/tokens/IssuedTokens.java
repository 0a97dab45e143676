package dev.stack.cloudflare.sandbox.tokens;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.sandbox.Sandbox;
import dev.stack.cloudflare.sandbox.storage.Ids;
import dev.stack.cloudflare.sandbox.storage.Table;
import dev.stack.cloudflare.sandbox.wire.EndpointContext;
import dev.stack.cloudflare.sandbox.wire.Timestamps;
import dev.stack.core.value.Json;
import java.util.List;
import java.util.Optional;

/** The values of the tokens that the sandbox itself gave out. Unlike other credentials, they can stop working. */
public record IssuedTokens(EndpointContext context) {
    private static final String PREFIX = "cfat_sandbox";

    static boolean looksIssued(String value) {
        return value.startsWith(PREFIX);
    }

    /** Gives a token a new value, which ends the old one at once. */
    String issue(ObjectNode token) {
        String value = PREFIX + Ids.hex();
        Table.notes(token).put("hash", context.account().hash(value));
        return value;
    }

    Optional<ObjectNode> withValue(String value) {
        return context.account().tokens.withHash(context.account().hash(value));
    }

    public String status(JsonNode token) {
        boolean expired = !isAhead(token, "expires_on").orElse(true);
        return expired ? "expired" : Json.text(token, "status");
    }

    public boolean isLive(JsonNode token) {
        return status(token).equals("active") && !isAhead(token, "not_before").orElse(false);
    }

    /** Whether a token, issued here or not, may send traffic through a gateway. */
    public boolean mayRun(String value) {
        return holds(value, "AI Gateway Run");
    }

    /** Whether it may run models at the API's own address, for which the right to use a gateway is not enough. */
    public boolean mayRunThroughApi(String value) {
        return holds(value, "Workers AI Read");
    }

    boolean mayReadGateways(String value) {
        return holds(value, "AI Gateway Read") || holds(value, "AI Gateway Write");
    }

    private boolean holds(String value, String group) {
        if (looksIssued(value)) {
            return withValue(value)
                    .filter(token -> isLive(token) && grants(token, group))
                    .isPresent();
        }
        return !List.of("", Sandbox.INVALID_TOKEN, Sandbox.READ_ONLY_TOKEN).contains(value);
    }

    private static boolean grants(JsonNode token, String group) {
        List<String> effects = token.path("policies")
                .valueStream()
                .filter(policy -> policy.path("permission_groups")
                        .findValuesAsText("name")
                        .contains(group))
                .map(policy -> Json.text(policy, "effect"))
                .toList();
        return effects.contains("allow") && !effects.contains("deny");
    }

    /** Empty where the token has no such time. */
    private Optional<Boolean> isAhead(JsonNode token, String member) {
        return Timestamps.parse(Json.text(token, member)).map(context.time().now()::isBefore);
    }
}
