package dev.stack.cloudflare.sandbox.traffic;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.sandbox.SandboxRequest;
import dev.stack.cloudflare.sandbox.gateways.GatewaySettings;
import dev.stack.cloudflare.sandbox.storage.Ids;
import dev.stack.cloudflare.sandbox.storage.Table;
import dev.stack.cloudflare.sandbox.tokens.IssuedTokens;
import dev.stack.cloudflare.sandbox.vendors.Model;
import dev.stack.cloudflare.sandbox.vendors.Prices;
import dev.stack.cloudflare.sandbox.vendors.RequestFormat;
import dev.stack.cloudflare.sandbox.vendors.VendorCall;
import dev.stack.cloudflare.sandbox.wire.ApiError;
import dev.stack.cloudflare.sandbox.wire.EndpointContext;
import dev.stack.cloudflare.sandbox.wire.RequestTarget;
import dev.stack.cloudflare.sandbox.wire.ServiceReply;
import dev.stack.core.value.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * The addresses at which gateways take traffic. Each checks the token, and turns the request into the calls that may
 * answer it, in the order in which they are tried.
 *
 * @param replyHeaders is added to
 */
public record GatewayRouter(EndpointContext context, SandboxRequest request, Map<String, String> replyHeaders) {
    private static final String TOKEN = "cf-aig-authorization";
    private static final String AUTHORIZATION = "Authorization";
    private static final List<String> COMPAT_PATHS = List.of("chat/completions", "embeddings");
    private static final List<String> API_PATHS = List.of("v1/chat/completions", "v1/responses", "v1/messages");

    /** At the gateways' own host, for a target of the form {@code account/gateway/provider/path}. */
    public ServiceReply atGateway(RequestTarget target) {
        boolean compat = target.segment(2).equals("compat");
        boolean tokenAsKey = compat && request.header(TOKEN).isEmpty();
        boolean authenticated = new IssuedTokens(context).mayRun(request.bearer(tokenAsKey ? AUTHORIZATION : TOKEN));
        ObjectNode gateway = gateway(target.segment(0), target.segment(1), authenticated);
        boolean guarded = gateway.path("authentication").asBoolean();
        if (guarded && !authenticated) {
            throw GatewayError.of(401, 2009, "Unauthorized");
        }
        GatewayRequest incoming = new GatewayRequest(context, gateway, request, replyHeaders);
        RequestTarget rest = target.after(2);
        if (compat) {
            return compat(incoming, tokenAsKey && guarded ? request.without(AUTHORIZATION) : request, rest.after(1));
        }
        List<VendorCall> calls = rest.path().isEmpty() && request.isWrite() ? listed() : List.of(own(request, rest));
        return new Pipeline(incoming).run(calls);
    }

    /** At the API's host, for a target below {@code accounts/account/ai}. */
    public ServiceReply atApi(String account, RequestTarget target) {
        if (!new IssuedTokens(context).mayRunThroughApi(request.bearer(AUTHORIZATION))) {
            throw new ApiError(401, 10000, "Authentication error");
        }
        if (!request.method().equals("POST") || !API_PATHS.contains(target.path())) {
            throw ApiError.noRoute();
        }
        String named = request.header("cf-aig-gateway-id");
        GatewayRequest incoming = new GatewayRequest(
                context, gateway(account, named.isEmpty() ? "default" : named, true), request, replyHeaders);
        Model model = Model.fromCatalogue(Json.text(request.json(), "model"))
                .filter(found -> found.isRoute()
                        ? incoming.route(found.name()).isPresent()
                        : found.isAlias() || isProvider(found))
                .orElseThrow(GatewayRouter::modelNotFound);
        return translated(incoming, model, request.without(AUTHORIZATION).without(Forwarding.KEY_ALIAS), target);
    }

    private ServiceReply compat(GatewayRequest incoming, SandboxRequest sent, RequestTarget target) {
        if (!request.isWrite() && target.path().equals("models")) {
            return Prices.list();
        }
        if (!request.method().equals("POST") || !COMPAT_PATHS.contains(target.path())) {
            throw new ApiError(new ServiceReply(404, "text/plain", "Not Found"));
        }
        Model model = Model.parse(Json.text(request.json(), "model")).orElseThrow(GatewayError::noAnswer);
        if (model.isRoute() && incoming.route(model.name()).isEmpty()) {
            incoming.note("route " + model.name() + ": the gateway has none of that name");
            throw GatewayError.noAnswer();
        }
        if (!model.isRoute() && !model.isAlias() && !isProvider(model)) {
            throw GatewayError.noSuchProvider();
        }
        return translated(incoming, model, sent, target);
    }

    private ServiceReply translated(GatewayRequest incoming, Model model, SandboxRequest sent, RequestTarget target) {
        VendorCall call = new VendorCall(context, VendorCall.Way.TRANSLATED, model, sent, target);
        if (model.isRoute() && !call.format().equals(Optional.of(RequestFormat.CHAT))) {
            throw GatewayError.of(400, 2005, "Dynamic routes take chat completions only");
        }
        List<Model> models = model.isAlias() ? pool(incoming, model.name()) : List.of(model);
        // A key's alias is one vendor's, so it means nothing where the gateway picks the vendor.
        VendorCall each = model.isRoute() || model.isAlias() ? call.without(Forwarding.KEY_ALIAS) : call;
        return new Pipeline(incoming).run(models.stream().map(each::to).toList());
    }

    private List<Model> pool(GatewayRequest incoming, String name) {
        ObjectNode alias = incoming.table(incoming.account.modelAliases)
                .first("name", name)
                .orElseThrow(GatewayRouter::modelNotFound);
        List<Model> pool = new ArrayList<>();
        for (JsonNode entry : alias.path("models")) {
            List<String> providers = Json.texts(entry.path("providers"));
            Model.fromCatalogue(Json.text(entry, "model"))
                    .ifPresent(model -> pool.addAll(
                            providers.isEmpty()
                                    ? List.of(model)
                                    : providers.stream().map(model::at).toList()));
        }
        pool.removeIf(model -> !isProvider(model));
        incoming.note("alias " + name + ": "
                + String.join(", ", pool.stream().map(Model::id).toList()));
        if (pool.isEmpty()) {
            throw new ApiError(400, 7001, "The model alias " + name + " has no available models");
        }
        return pool;
    }

    /** The body lists whole requests, each the fallback of the one before. */
    private List<VendorCall> listed() {
        List<VendorCall> calls = new ArrayList<>();
        for (JsonNode item : Json.items(request.json())) {
            Map<String, String> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
            headers.putAll(request.headers());
            item.path("headers").forEachEntry((name, value) -> headers.put(name, value.asText()));
            String target = "/" + Json.text(item, "provider") + "/" + Json.text(item, "endpoint");
            calls.add(own(
                    new SandboxRequest("POST", target, headers, Json.compact(item.path("query"))),
                    RequestTarget.parse(target)));
        }
        if (calls.isEmpty()) {
            throw GatewayError.noAnswer();
        }
        return calls;
    }

    private VendorCall own(SandboxRequest sent, RequestTarget target) {
        VendorCall call = VendorCall.of(context, VendorCall.Way.NATIVE, sent, target);
        if (!isProvider(call.model())) {
            throw GatewayError.noSuchProvider();
        }
        return call;
    }

    private ObjectNode gateway(String account, String id, boolean authenticated) {
        Table gateways = context.account().gateways;
        if (Ids.isHex(account) && authenticated && id.equals("default") && !gateways.has(id)) {
            gateways.put(new GatewaySettings(context).created(id, Json.object()));
        }
        return gateways.find(id)
                .filter(found -> Ids.isHex(account))
                .orElseThrow(() -> GatewayError.of(400, 2001, "No such gateway"));
    }

    private boolean isProvider(Model model) {
        return model.keySlug(context.account()).isPresent();
    }

    private static ApiError modelNotFound() {
        return new ApiError(404, 7003, "Model not found");
    }
}
