package dev.stack.cloudflare.call;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.api.Api;
import dev.stack.cloudflare.api.Connection;
import dev.stack.cloudflare.api.Fault;
import dev.stack.cloudflare.api.VendorClient;
import dev.stack.cloudflare.vendor.GatewayClient;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.value.Json;
import dev.stack.core.value.Secret;
import java.util.Map;
import okhttp3.HttpUrl;

/** Sends one chat completion through a gateway, as an application would. It is never sent twice, since it costs money. */
public record GatewayCall(Api api, Secret token) {
    /** Room for a model that reasons before it answers. */
    private static final int MAX_TOKENS = 1024;

    /** Fails where there is no gateway token. */
    public GatewayCall(Api api) {
        this(api, GatewayClient.token(api.surroundings()));
    }

    public CallResult send(String gateway, CallRequest request) {
        Connection connection = api.connection();
        Map<String, Secret> headers = GatewayClient.storedKeyHeaders(request.keyAlias());
        if (!request.metadata().isEmpty()) {
            headers.put("cf-aig-metadata", Secret.of(Json.ascii(request.metadata())));
        }

        HttpUrl url;
        if (request.isModelAlias()) {
            // Cloudflare documents model aliases at this address only.
            url = HttpUrl.get(connection.apiUrl() + "/accounts/" + connection.accountId() + "/ai/v1/chat/completions");
            headers.put("Authorization", token);
            headers.put("cf-aig-gateway-id", Secret.of(gateway));
        } else {
            url = HttpUrl.get(connection.gatewayRoot() + "/" + gateway + "/compat/chat/completions");
            headers.put("cf-aig-authorization", token);
        }
        VendorClient.Result result = api.vendors()
                .sendOnce(new VendorClient.Request("POST", url, headers, body(request), Secret.withheld()));
        if (result instanceof VendorClient.Answered answered) {
            return new CallResult(request, answered.reply(), answered.latency());
        }
        throw new StackException(
                "no answer from " + url.host() + ": " + result.excerpt(),
                result.is(Fault.UNCLEAR)
                        ? "Check the network and call again. The vendor may have charged for this request."
                        : ((VendorClient.Unanswered) result).remedy());
    }

    /** Vendors refuse each other's name for the token limit, so a route or a model alias is sent no limit. */
    private static ObjectNode body(CallRequest request) {
        ObjectNode body = Json.object().put("model", request.model());
        body.putArray("messages").addObject().put("role", "user").put("content", request.prompt());
        if (request.isDirect()) {
            body.put(
                    request.provider().matches("(azure-)?openai") ? "max_completion_tokens" : "max_tokens", MAX_TOKENS);
        }
        return body;
    }
}
