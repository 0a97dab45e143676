package dev.stack.cloudflare.sandbox.tokens;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.sandbox.Sandbox;
import dev.stack.cloudflare.sandbox.SandboxRequest;
import dev.stack.cloudflare.sandbox.wire.ApiError;
import dev.stack.cloudflare.sandbox.wire.EndpointContext;
import dev.stack.cloudflare.sandbox.wire.Service;
import dev.stack.cloudflare.sandbox.wire.ServiceReply;
import dev.stack.cloudflare.sandbox.wire.ServiceRequest;
import dev.stack.core.value.Json;

/** The token or API key that an API request carries, and what it may do. */
public record Caller(IssuedTokens issued, String credential) {
    public static Caller of(EndpointContext context, SandboxRequest request) {
        if (request.headers().containsKey("Authorization")) {
            String token = request.bearer("Authorization");
            if (token.isEmpty()) {
                ObjectNode error = ApiError.error(6003, "Invalid request headers");
                error.putArray("error_chain").add(ApiError.error(6111, "Invalid format for Authorization header"));
                throw new ApiError(ServiceReply.failure(400, error));
            }
            return new Caller(new IssuedTokens(context), token);
        }
        if (request.header("X-Auth-Key").isEmpty()
                || request.header("X-Auth-Email").isEmpty()) {
            throw new ApiError(400, 9106, "Missing X-Auth-Key, X-Auth-Email or Authorization headers");
        }
        return new Caller(new IssuedTokens(context), request.header("X-Auth-Key"));
    }

    /** The user's endpoint knows no token of the account. */
    public ServiceReply verifyAsUser() {
        if (IssuedTokens.looksIssued(credential) || credential.equals(Sandbox.ACCOUNT_TOKEN)) {
            throw invalidToken();
        }
        return verify();
    }

    public ServiceReply verify() {
        if (credential.equals(Sandbox.INVALID_TOKEN)) {
            throw invalidToken();
        }
        ObjectNode token = IssuedTokens.looksIssued(credential)
                ? issued.withValue(credential).orElseThrow(Caller::invalidToken)
                : Json.object().put("id", "0".repeat(32)).put("status", "active");
        ObjectNode shown = token.deepCopy().retain("id", "expires_on", "not_before");
        return ServiceReply.ok(ServiceReply.envelope(shown.put("status", issued.status(token))));
    }

    private static ApiError invalidToken() {
        return new ApiError(401, 1000, "Invalid API Token");
    }

    public void authorize(ServiceRequest call) {
        boolean readsGateways =
                call.service() == Service.AI_GATEWAY && !call.request().isWrite();
        boolean allowed = switch (credential) {
            case Sandbox.INVALID_TOKEN -> false;
            case Sandbox.READ_ONLY_TOKEN -> !call.request().isWrite();
            case Sandbox.NO_TOKEN_ADMIN_TOKEN -> call.service() != Service.TOKENS;
            default -> !IssuedTokens.looksIssued(credential) || (readsGateways && issued.mayReadGateways(credential));
        };
        if (!allowed) {
            throw ApiError.forbidden();
        }
    }
}
