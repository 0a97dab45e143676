package dev.stack.cloudflare.sandbox.gateways;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.sandbox.secrets.SecretLifecycle;
import dev.stack.cloudflare.sandbox.storage.AccountData;
import dev.stack.cloudflare.sandbox.wire.ServiceReply;
import dev.stack.cloudflare.sandbox.wire.ServiceRequest;
import dev.stack.core.value.Json;
import java.util.List;

/** The front of {@code ai-gateway}: finds the endpoint. */
public final class AiGatewayApi {
    private AiGatewayApi() {}

    /** The members that a new row of this kind has unless the request sets them. */
    static ObjectNode defaults(String kind) {
        return Json.resource(AiGatewayApi.class, "defaults.json").required(kind).deepCopy();
    }

    public static ServiceReply answer(ServiceRequest call) {
        AccountData account = call.account();
        List<String> path = call.target().segments();
        return switch (call.target().segment(path.size() > 2 && path.get(0).equals("gateways") ? 2 : 0)) {
            case "provider_configs" -> new ConfigsApi(call, new SecretLifecycle(call.context())).answer();
            case "policies" -> new PoliciesApi(call, call.table(account.policies)).answer();
            case "routes" -> new RoutesApi(call, call.table(account.routes)).answer();
            case "model_aliases" -> new ModelAliasesApi(call, call.table(account.modelAliases)).answer();
            case "logs", "logging-state" -> new LogsApi(call).answer();
            case "custom-providers" -> new CustomProvidersApi(call, account.customProviders).answer();
            default -> new GatewaysApi(call, new GatewaySettings(call.context())).answer();
        };
    }
}
