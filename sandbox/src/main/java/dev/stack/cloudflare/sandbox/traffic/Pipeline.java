package dev.stack.cloudflare.sandbox.traffic;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.cloudflare.sandbox.vendors.VendorCall;
import dev.stack.cloudflare.sandbox.wire.ApiError;
import dev.stack.cloudflare.sandbox.wire.ServiceReply;
import dev.stack.core.value.Json;
import java.util.List;
import java.util.stream.Stream;

/** The order in which a gateway treats a request: rate limit, policies, cache, budgets, and then the models. */
record Pipeline(GatewayRequest request) {
    /** A call that the policies allow. */
    private record Admitted(VendorCall call, List<Budgets.Grant> grants) {}

    /** Tries the calls in turn, until one succeeds. */
    ServiceReply run(List<VendorCall> calls) {
        request.replyHeader("cf-aig-cache-status", "MISS");
        try {
            limitRate();
            List<Admitted> admitted =
                    calls.stream().flatMap(this::admit).distinct().toList();
            if (admitted.isEmpty()) {
                throw GatewayError.byPolicy(403, Json.object().put("message", "Access denied by policy"));
            }
            Cache cache = Cache.of(request, admitted.get(0).call());
            return cache.lookUp().orElseGet(() -> cache.keep(firstSuccess(admitted)));
        } catch (ApiError refusal) {
            request.record(calls.get(0), refusal.reply(), Json.object());
            return refusal.reply();
        }
    }

    private void limitRate() {
        JsonNode limit = request.setting("rate_limiting_limit");
        long seconds = request.setting("rate_limiting_interval").asLong();
        boolean slides = request.setting("rate_limiting_technique").asText().equals("sliding");
        WindowCounter counter = slides
                ? WindowCounter.sliding(request, "rate", seconds)
                : WindowCounter.fixed(request, "rate", seconds);
        if (limit.asLong() != 0 && seconds != 0 && !counter.admits("rate limit", limit)) {
            throw GatewayError.rateLimited();
        }
    }

    private Stream<Admitted> admit(VendorCall call) {
        return PolicyDecision.of(request, call.model()).grants().map(grants -> new Admitted(call, grants)).stream();
    }

    private AttemptResult firstSuccess(List<Admitted> admitted) {
        VendorCall call = admitted.get(0).call();
        List<WindowCounter> budgets =
                new Budgets(request).require(admitted.get(0).grants());
        AttemptResult outcome = call.model().isRoute()
                ? new RouteRun(request, call).run()
                : new Forwarding(request, call).send(Retries.ofGateway(request));
        budgets.forEach(budget -> budget.add(outcome.cost()));
        return outcome.succeeded() || admitted.size() == 1
                ? outcome
                : firstSuccess(admitted.subList(1, admitted.size()));
    }
}
