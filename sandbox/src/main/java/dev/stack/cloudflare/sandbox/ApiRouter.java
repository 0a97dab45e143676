package dev.stack.cloudflare.sandbox;

import dev.stack.cloudflare.sandbox.gateways.AiGatewayApi;
import dev.stack.cloudflare.sandbox.secrets.SecretsApi;
import dev.stack.cloudflare.sandbox.storage.Ids;
import dev.stack.cloudflare.sandbox.tokens.Caller;
import dev.stack.cloudflare.sandbox.tokens.IssuedTokens;
import dev.stack.cloudflare.sandbox.tokens.TokensApi;
import dev.stack.cloudflare.sandbox.wire.ApiError;
import dev.stack.cloudflare.sandbox.wire.EndpointContext;
import dev.stack.cloudflare.sandbox.wire.RequestTarget;
import dev.stack.cloudflare.sandbox.wire.Service;
import dev.stack.cloudflare.sandbox.wire.ServiceReply;
import dev.stack.cloudflare.sandbox.wire.ServiceRequest;
import java.util.Map;

/** The front of {@code /client/v4}: checks who calls, then finds the endpoint. */
final class ApiRouter {
    private final EndpointContext context;
    private final RequestLimit limit;
    private final SecretsApi secrets;
    private final AiGatewayApi gateways;

    ApiRouter(EndpointContext context) {
        this.context = context;
        this.limit = new RequestLimit(context);
        this.secrets = new SecretsApi(context);
        this.gateways = new AiGatewayApi(context);
    }

    /** Answers a request whose target is below the API's root, adding to the response's headers. */
    ServiceReply handle(SandboxRequest request, RequestTarget target, Map<String, String> headers) {
        Caller caller = Caller.of(request);
        limit.count(caller.credential(), headers);
        if (!request.isWrite() && target.path().equals("user/tokens/verify")) {
            return caller.verify(true, new IssuedTokens(context));
        }
        if (!target.segment(0).equals("accounts")) {
            throw ApiError.noRoute();
        }
        if (!Ids.isHex(target.segment(1))) {
            throw new ApiError(404, 7003, "Could not route to this account, perhaps its identifier is invalid?");
        }
        if (!request.isWrite() && target.after(2).path().equals("tokens/verify")) {
            return caller.verify(false, new IssuedTokens(context));
        }
        ServiceRequest call = switch (target.segment(2)) {
            case "secrets_store" -> new ServiceRequest(Service.SECRETS_STORE, request, target.after(3));
            case "ai-gateway" -> new ServiceRequest(Service.AI_GATEWAY, request, target.after(3));
            case "tokens" -> new ServiceRequest(Service.TOKENS, request, target.after(2));
            case "logs" -> new ServiceRequest(Service.AUDIT_LOG, request, target.after(3));
            default -> throw ApiError.noRoute();
        };
        caller.authorize(call, new IssuedTokens(context));
        if (target.segments().contains("")) {
            throw new ApiError(400, 1000, "The path has an empty identifier");
        }
        ServiceReply reply = switch (call.service()) {
            case SECRETS_STORE -> secrets.handle(call);
            case AI_GATEWAY -> gateways.handle(call);
            case TOKENS -> new TokensApi(context).handle(call);
            case AUDIT_LOG -> new AuditLogApi(context).list(call);
        };
        if (request.isWrite() && reply.status() < 300) {
            new AuditLogApi(context).record(call, caller.credential(), reply);
        }
        return reply;
    }
}
