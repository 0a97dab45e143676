package dev.stack.cloudflare.sandbox.gateways;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.sandbox.wire.EndpointContext;
import dev.stack.cloudflare.sandbox.wire.RequestTarget;
import dev.stack.cloudflare.sandbox.wire.ServiceReply;
import dev.stack.cloudflare.sandbox.wire.ServiceRequest;
import dev.stack.core.value.Json;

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

    /** The members that a new row of this kind has unless the request sets them. */
    static ObjectNode defaults(String kind) {
        return Json.resource(AiGatewayApi.class, "defaults.json").required(kind).deepCopy();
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
