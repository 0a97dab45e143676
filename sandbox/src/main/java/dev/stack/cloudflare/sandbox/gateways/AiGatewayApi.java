package dev.stack.cloudflare.sandbox.gateways;

import dev.stack.cloudflare.sandbox.wire.Call;
import dev.stack.cloudflare.sandbox.wire.Context;
import dev.stack.cloudflare.sandbox.wire.Reply;
import dev.stack.cloudflare.sandbox.wire.Target;

/** The front of {@code ai-gateway}: finds the endpoint. */
public final class AiGatewayApi {
    private final Context context;
    private final ConfigsApi configs;
    private final GatewaysApi gateways;

    public AiGatewayApi(Context context) {
        this.context = context;
        this.configs = new ConfigsApi(context);
        this.gateways = new GatewaysApi(context);
    }

    public Reply handle(Call call) {
        Target target = call.target();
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
