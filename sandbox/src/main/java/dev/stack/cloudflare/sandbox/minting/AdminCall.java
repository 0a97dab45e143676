package dev.stack.cloudflare.sandbox.minting;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.sandbox.SandboxRequest;
import dev.stack.cloudflare.sandbox.wire.ApiError;
import dev.stack.cloudflare.sandbox.wire.EndpointContext;
import dev.stack.cloudflare.sandbox.wire.RequestSchema;
import dev.stack.cloudflare.sandbox.wire.RequestTarget;
import dev.stack.cloudflare.sandbox.wire.ServiceReply;
import dev.stack.cloudflare.sandbox.wire.ShapeViolation;
import dev.stack.core.value.Json;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/**
 * A request to a vendor's key management.
 *
 * @param target what follows the prefix that all of the vendor's calls share
 * @param errors words a refusal, from its status and message, as the vendor does
 */
public record AdminCall(
        EndpointContext context,
        SandboxRequest request,
        RequestTarget target,
        BiFunction<Integer, String, ServiceReply> errors) {
    /** The word that puts an admin credential, or the id of a project, into a second organisation. */
    static final String OTHER_ORGANISATION = "otherorg";

    /** Answers a request whose target starts with a vendor's slug; empty unless it is for key management. */
    public static Optional<ServiceReply> answer(EndpointContext context, SandboxRequest request, RequestTarget target) {
        String path = target.path() + "/";
        if (path.startsWith("openai/v1/organization/")) {
            AdminCall call = new AdminCall(context, request, target.after(3), OpenAiKeys::error);
            call.authenticate(OpenAiKeys.SLUG, OpenAiKeys.NO_ADMIN_KEY);
            return Optional.of(new OpenAiKeys(call).answer());
        }
        if (path.startsWith("openrouter/api/v1/keys/")) {
            AdminCall call = new AdminCall(context, request, target.after(4), OpenRouterKeys::error);
            call.authenticate(OpenRouterKeys.SLUG, OpenRouterKeys.NO_ADMIN_KEY);
            return Optional.of(new OpenRouterKeys(call).answer());
        }
        return Optional.empty();
    }

    MintedKeys keys() {
        return new MintedKeys(context);
    }

    boolean isFromOtherOrganisation() {
        return request.bearer("Authorization").contains(OTHER_ORGANISATION);
    }

    /** The key or service account with this id, if the request can see it. Only reads are known to lag. */
    ObjectNode find(List<ObjectNode> rows, String id, Predicate<JsonNode> visible, String refusal) {
        return Json.first(rows, "id", id)
                .filter(visible.and(row -> request.isWrite() || !keys().isTooNewToRead(row)))
                .orElseThrow(() -> refuse(404, refusal));
    }

    ApiError refuse(int status, String message) {
        return new ApiError(errors.apply(status, message));
    }

    JsonNode body(String file, String schema) {
        if (!request.declaresJson()) {
            throw refuse(400, "Content-Type must be application/json.");
        }
        try {
            RequestSchema.of(file, schema).check(request.json(), List.of());
        } catch (ShapeViolation violation) {
            throw refuse(400, violation.text());
        }
        return request.json();
    }

    /** A query parameter that must match a pattern. */
    String query(String name, String pattern, String fallback) {
        String value = target.query().getOrDefault(name, fallback);
        if (!value.matches(pattern)) {
            throw refuse(400, "Invalid value for " + name + ".");
        }
        return value;
    }

    boolean includesDisabled() {
        return query("include_disabled", "true|false", "false").equals("true");
    }

    /** As with a key, the text decides. A credential that is plainly meant for something else is refused too. */
    private void authenticate(String provider, Pattern meantForElse) {
        String credential = request.bearer("Authorization");
        if (credential.contains("unreachable")) {
            throw new ApiError(ServiceReply.htmlPage(503, "Service Unavailable"));
        }
        if (credential.isEmpty()) {
            throw refuse(401, "No admin credential was sent.");
        }
        String hash = context.account().hash(credential);
        if (credential.contains("invalid")
                || credential.contains("revoked")
                || credential.startsWith("sandbox-token")
                || meantForElse.matcher(credential).lookingAt()
                || context.account().mintedKeys.withHash(hash).isPresent()) {
            throw refuse(401, "This is not a valid admin credential of " + provider + ".");
        }
        if (credential.contains("restricted") && request.isWrite()) {
            throw refuse(403, "This key has insufficient permissions. Missing scopes: api.management.write.");
        }
    }
}
