package dev.stack.cloudflare.sandbox.tokens;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.sandbox.Sandbox;
import dev.stack.cloudflare.sandbox.SandboxRequest;
import dev.stack.cloudflare.sandbox.wire.ApiError;
import dev.stack.cloudflare.sandbox.wire.Service;
import dev.stack.cloudflare.sandbox.wire.ServiceReply;
import dev.stack.cloudflare.sandbox.wire.ServiceRequest;
import dev.stack.core.value.Json;
import java.util.Optional;

/** The token or API key that an API request carries, and what it may do. */
public final class Caller {
    private final String credential;

    private Caller(String credential) {
        this.credential = credential;
    }

    public static Caller of(SandboxRequest request) {
        if (request.headers().containsKey("Authorization")) {
            String token = request.bearer("Authorization");
            if (token.isEmpty()) {
                ObjectNode error = ApiError.error(6003, "Invalid request headers");
                error.putArray("error_chain").add(ApiError.error(6111, "Invalid format for Authorization header"));
                throw new ApiError(ServiceReply.failure(400, error));
            }
            return new Caller(token);
        }
        if (request.header("X-Auth-Key").isEmpty()
                || request.header("X-Auth-Email").isEmpty()) {
            throw new ApiError(400, 9106, "Missing X-Auth-Key, X-Auth-Email or Authorization headers");
        }
        return new Caller(request.header("X-Auth-Key"));
    }

    public String credential() {
        return credential;
    }

    public ServiceReply verify(boolean asUser, IssuedTokens issued) {
        boolean issuedHere = IssuedTokens.looksIssued(credential);
        boolean ofAccount = issuedHere || credential.equals(Sandbox.ACCOUNT_TOKEN);
        Optional<ObjectNode> token = issuedHere
                ? issued.withValue(credential)
                : Optional.of(Json.object().put("id", "0".repeat(32)).put("status", "active"));
        if (token.isEmpty() || credential.equals(Sandbox.INVALID_TOKEN) || (asUser && ofAccount)) {
            throw new ApiError(401, 1000, "Invalid API Token");
        }
        return ServiceReply.full(token.get()
                .deepCopy()
                .retain("id", "expires_on", "not_before")
                .put("status", issued.status(token.get())));
    }

    public void authorize(ServiceRequest call, IssuedTokens issued) {
        boolean allowed = switch (credential) {
            case Sandbox.INVALID_TOKEN -> false;
            case Sandbox.READ_ONLY_TOKEN -> !call.request().isWrite();
            case Sandbox.NO_TOKEN_ADMIN_TOKEN -> call.service() != Service.TOKENS;
            default ->
                !IssuedTokens.looksIssued(credential)
                        || (call.service() == Service.AI_GATEWAY
                                && !call.request().isWrite()
                                && issued.mayReadGateways(credential));
        };
        if (!allowed) {
            throw ApiError.forbidden();
        }
    }
}
