package dev.stack.cloudflare.sandbox;

import dev.stack.cloudflare.sandbox.gateways.AiGatewayApi;
import dev.stack.cloudflare.sandbox.secrets.StoresApi;
import dev.stack.cloudflare.sandbox.storage.Ids;
import dev.stack.cloudflare.sandbox.tokens.Caller;
import dev.stack.cloudflare.sandbox.tokens.TokensApi;
import dev.stack.cloudflare.sandbox.wire.ApiError;
import dev.stack.cloudflare.sandbox.wire.EndpointContext;
import dev.stack.cloudflare.sandbox.wire.RequestTarget;
import dev.stack.cloudflare.sandbox.wire.Service;
import dev.stack.cloudflare.sandbox.wire.ServiceReply;
import dev.stack.cloudflare.sandbox.wire.ServiceRequest;
import dev.stack.cloudflare.sandbox.wire.ShapeViolation;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;

/**
 * The front of {@code /client/v4}: checks who calls, then finds the endpoint.
 *
 * @param replyHeaders is added to
 */
record ApiRouter(EndpointContext context, SandboxRequest request, Map<String, String> replyHeaders) {
    private static final Duration WINDOW = Duration.ofMinutes(5);

    ServiceReply handle(RequestTarget target) {
        Caller caller = Caller.of(context, request);
        limitRate(caller.credential());
        if (!request.isWrite() && target.path().equals("user/tokens/verify")) {
            return caller.verifyAsUser();
        }
        if (!target.segment(0).equals("accounts")) {
            throw ApiError.noRoute();
        }
        if (!Ids.isHex(target.segment(1))) {
            throw new ApiError(404, 7003, "Could not route to this account, perhaps its identifier is invalid?");
        }
        if (!request.isWrite() && target.after(2).path().equals("tokens/verify")) {
            return caller.verify();
        }
        Service service = switch (target.segment(2)) {
            case "secrets_store" -> Service.SECRETS_STORE;
            case "ai-gateway" -> Service.AI_GATEWAY;
            case "tokens" -> Service.TOKENS;
            case "logs" -> Service.AUDIT_LOG;
            default -> throw ApiError.noRoute();
        };
        ServiceRequest call =
                new ServiceRequest(context, service, request, target.after(service == Service.TOKENS ? 2 : 3));
        caller.authorize(call);
        if (target.segments().contains("")) {
            throw new ApiError(400, 1000, "The path has an empty identifier");
        }
        try {
            ServiceReply reply = switch (service) {
                case SECRETS_STORE -> new StoresApi(call).answer();
                case AI_GATEWAY -> AiGatewayApi.answer(call);
                case TOKENS -> new TokensApi(call, caller.issued()).answer();
                case AUDIT_LOG -> new AuditLogApi(call).list();
            };
            if (request.isWrite() && reply.status() < 300) {
                new AuditLogApi(call).record(caller.credential(), reply);
            }
            return reply;
        } catch (ShapeViolation violation) {
            return violation.reply(service);
        }
    }

    /** Counts each credential's requests in five minutes, and blocks it for five more when it passes the limit. */
    private void limitRate(String credential) {

        int limit = context.options().requestLimit();
        EndpointContext.Window window = context.count("api " + credential, WINDOW);
        Instant now = context.time().now();
        if (window.used() == limit + 1L) {
            window = new EndpointContext.Window(now.plus(WINDOW), window.used());
            context.windows().put("api " + credential, window);
        }
        long seconds =
                Duration.between(now, window.end()).plusNanos(999_999_999).toSeconds();
        replyHeaders.put("Ratelimit", "\"default\";r=" + Math.max(0, limit - window.used()) + ";t=" + seconds);
        replyHeaders.put("Ratelimit-Policy", "\"default\";q=" + limit + ";w=" + WINDOW.toSeconds());
        if (window.used() > limit) {
            replyHeaders.put("Retry-After", Long.toString(seconds));
            throw new ApiError(429, 971, "Please wait and consider throttling your request speed");
        }
    }
}
