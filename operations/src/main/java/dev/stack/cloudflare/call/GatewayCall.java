package dev.stack.cloudflare.call;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.account.ProviderConfig;
import dev.stack.cloudflare.api.Api;
import dev.stack.cloudflare.api.Connection;
import dev.stack.cloudflare.api.Fault;
import dev.stack.cloudflare.api.VendorClient;
import dev.stack.cloudflare.vendor.GatewayClient;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.value.Json;
import dev.stack.core.value.Secret;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Collectors;
import okhttp3.HttpUrl;

/** Sends one chat completion through a gateway, as an application would. It is never sent twice, since it costs money. */
public final class GatewayCall {
    /** Room for a model that reasons before it answers. */
    private static final int MAX_TOKENS = 1024;

    private final Api api;
    private final Secret token;

    /** Fails where there is no gateway token. */
    public GatewayCall(Api api) {
        this.api = api;
        this.token = GatewayClient.token(api.surroundings());
    }

    public CallResult send(String gateway, CallRequest question) {
        Connection connection = api.connection();
        Map<String, Secret> headers = new HashMap<>();
        headers.put("cf-aig-no-wholesale", Secret.of("true"));
        if (!question.metadata().isEmpty()) {
            headers.put("cf-aig-metadata", Secret.of(inAscii(Json.compact(question.metadata()))));
        }
        if (!question.keyAlias().equals(ProviderConfig.DEFAULT_ALIAS)) {
            headers.put("cf-aig-byok-alias", Secret.of(question.keyAlias()));
        }
        HttpUrl url;
        if (question.isModelAlias()) {
            // Cloudflare documents model aliases at this address only.
            url = HttpUrl.get(connection.apiUrl() + "/accounts/" + connection.accountId() + "/ai/v1/chat/completions");
            headers.put("Authorization", token);
            headers.put("cf-aig-gateway-id", Secret.of(gateway));
        } else {
            url = HttpUrl.get(connection.gatewayRoot() + "/" + gateway + "/compat/chat/completions");
            headers.put("cf-aig-authorization", token);
        }
        VendorClient.Result result = api.vendors()
                .sendOnce(new VendorClient.Request("POST", url, headers, body(question), Secret.withheld()));
        if (result instanceof VendorClient.Answered answered) {
            return new CallResult(question, answered.reply(), answered.latency());
        }
        throw new StackException(
                "no answer from " + url.host() + ": " + result.excerpt(),
                result.is(Fault.UNCLEAR)
                        ? "Check the network and call again. The vendor may have charged for this request."
                        : ((VendorClient.Unanswered) result).remedy());
    }

    /** Vendors refuse each other's name for the cap, so there is none where the gateway picks the vendor. */
    private static ObjectNode body(CallRequest question) {
        ObjectNode body = Json.object().put("model", question.model());
        body.putArray("messages").addObject().put("role", "user").put("content", question.prompt());
        if (question.isDirect()) {
            body.put(
                    question.provider().matches("(azure-)?openai") ? "max_completion_tokens" : "max_tokens",
                    MAX_TOKENS);
        }
        return body;
    }

    private static String inAscii(String json) {
        return json.chars()
                .mapToObj(letter -> letter <= '~' ? Character.toString(letter) : "\\u%04x".formatted(letter))
                .collect(Collectors.joining());
    }
}
