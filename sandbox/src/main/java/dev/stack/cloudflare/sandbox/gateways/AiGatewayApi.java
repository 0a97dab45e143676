package dev.stack.cloudflare.sandbox.gateways;

import dev.stack.cloudflare.sandbox.wire.EndpointContext;
import dev.stack.cloudflare.sandbox.wire.RequestTarget;
import dev.stack.cloudflare.sandbox.wire.ServiceReply;
import dev.stack.cloudflare.sandbox.wire.ServiceRequest;

/** The front of {@code ai-gateway}: finds the endpoint. */
public final class AiGatewayApi {
    private final EndpointContext context;
    private final ConfigsApi configs;
    private final GatewaysApi gateways;

    public AiGatewayApi(EndpointContext context) {
        this.context = context;
        this.configs = new ConfigsApi(context);
        this.gateways = new GatewaysApi(context);
    }

    public ServiceReply handle(ServiceRequest call) {
        RequestTarget target = call.target();
        boolean belowGateway =
                target.segment(0).equals("gateways") && target.segments().size() > 2;
        return switch (target.segment(belowGateway ? 2 : 0)) {
            case "provider_configs" -> configs.handle(call);
            case "policies" -> PoliciesApi.handle(context, call);
            case "routes" -> RoutesApi.handle(context, call);
            case "model_aliases" -> ModelAliasesApi.handle(context, call);
            case "logs", "logging-state" -> new LogsApi(context).handle(call);
            case "custom-providers" -> new CustomProvidersApi(context).handle(call);
            default -> gateways.handle(call);
        };
    }
}
