package dev.stack.cloudflare.sandbox.traffic;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.cloudflare.sandbox.vendors.VendorCall;
import dev.stack.cloudflare.sandbox.wire.ApiError;
import dev.stack.cloudflare.sandbox.wire.ServiceReply;
import dev.stack.core.value.Json;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The order in which a gateway treats a request: rate limit, policies, cache, budgets, and then the models. */
record Pipeline(RequestContext requestContext) {

    /** Tries the calls in turn, until one succeeds. */
    ServiceReply run(List<VendorCall> calls) {
        requestContext.header("cf-aig-cache-status", "MISS");
        try {
            limitRate();
            Map<VendorCall, PolicyDecision.Ruling> admitted = admit(calls);
            VendorCall first = admitted.keySet().iterator().next();
            Cache cache = new Cache(requestContext, first);
            return cache.lookUp().orElseGet(() -> {
                AttemptResult outcome = firstSuccess(admitted);
                cache.keep(outcome);
                return outcome.reply();
            });
        } catch (ApiError refusal) {
            requestContext.record(calls.get(0), refusal.reply(), Json.object());
            return refusal.reply();
        }
    }

    private void limitRate() {
        JsonNode limit = requestContext.gateway.path("rate_limiting_limit");
        long seconds = requestContext.gateway.path("rate_limiting_interval").asLong();
        if (limit.asLong() == 0 || seconds == 0) {
            return;
        }
        WindowCounter counter =
                Json.text(requestContext.gateway, "rate_limiting_technique").equals("sliding")
                        ? WindowCounter.sliding(requestContext.counters(), "rate", requestContext.now, seconds)
                        : WindowCounter.fixed(requestContext.counters(), "rate", requestContext.now, seconds);
        if (!requestContext.admit("rate limit", counter, limit)) {
            throw GatewayError.rateLimited();
        }
    }

    /** The calls that the policies allow, of which there is at least one. */
    private Map<VendorCall, PolicyDecision.Ruling> admit(List<VendorCall> calls) {
        Map<VendorCall, PolicyDecision.Ruling> admitted = new LinkedHashMap<>();
        for (VendorCall call : calls) {
            PolicyDecision.Ruling ruling =
                    PolicyDecision.of(requestContext, call.model()).rule();
            if (ruling.allowed()) {
                admitted.put(call, ruling);
            }
        }
        if (admitted.isEmpty()) {
            throw GatewayError.byPolicy(403, Json.object().put("message", "Access denied by policy"));
        }
        return admitted;
    }

    private AttemptResult firstSuccess(Map<VendorCall, PolicyDecision.Ruling> admitted) {
        Iterator<Map.Entry<VendorCall, PolicyDecision.Ruling>> calls =
                admitted.entrySet().iterator();
        while (true) {
            Map.Entry<VendorCall, PolicyDecision.Ruling> next = calls.next();
            VendorCall call = next.getKey();
            List<WindowCounter> budgets =
                    Budgets.require(requestContext, next.getValue().grants());
            AttemptResult outcome = call.model().isRoute()
                    ? new RouteRun(requestContext, call).run()
                    : new Forwarding(requestContext, call).send(Retries.ofGateway(requestContext));
            budgets.forEach(budget -> budget.add(outcome.cost()));
            if (outcome.succeeded() || !calls.hasNext()) {
                return outcome;
            }
        }
    }
}
