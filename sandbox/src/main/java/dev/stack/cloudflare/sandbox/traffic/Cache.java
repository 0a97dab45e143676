package dev.stack.cloudflare.sandbox.traffic;

import dev.stack.cloudflare.sandbox.SandboxRequest;
import dev.stack.cloudflare.sandbox.storage.Table;
import dev.stack.cloudflare.sandbox.vendors.Model;
import dev.stack.cloudflare.sandbox.vendors.VendorCall;
import dev.stack.cloudflare.sandbox.wire.ServiceReply;
import dev.stack.core.value.Json;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** The gateway's cache, as one request steers it. Metadata is not in the key, so users share answers. */
final class Cache {
    private static final long MIN_SECONDS = 60;
    private static final long MAX_SECONDS = Duration.ofDays(31).toSeconds();
    private static final long SECONDS_FOR_OWN_KEY = 300;

    private final RequestContext requestContext;
    private final VendorCall call;
    private final Table table;
    private final String key;

    /** Zero where the request goes past the cache. */
    private final long seconds;

    Cache(RequestContext requestContext, VendorCall call) {
        this.requestContext = requestContext;
        this.call = call;
        this.table = requestContext.context.account().cache.of(requestContext.gatewayId());
        SandboxRequest request = requestContext.request;
        String ownKey = request.header("cf-aig-cache-key");
        this.seconds = request.header("cf-aig-skip-cache").equals("true") || call.isStreamed()
                ? 0
                : lifetime(!ownKey.isEmpty());
        List<String> parts = ownKey.isEmpty()
                ? List.of(request.method(), call.model().id(), request.target(), call.ownCredentials(), request.body())
                : List.of(ownKey);
        this.key = seconds == 0 ? "" : requestContext.context.account().hash(Json.compact(Json.array(parts)));
    }

    Optional<ServiceReply> lookUp() {
        if (seconds == 0) {
            return Optional.empty();
        }
        requestContext.note("cache: " + (table.has(key) ? "hit" : "miss"));
        return table.find(key).map(row -> {
            ServiceReply reply = new ServiceReply(200, Json.text(row, "contentType"), Json.text(row, "body"));
            requestContext.header("cf-aig-cache-status", "HIT");
            Model model = Model.of(Json.text(row, "provider"), Json.text(row, "model"));
            requestContext.record(call.to(model), reply, Json.object().put("cached", true));
            return reply;
        });
    }

    void keep(AttemptResult outcome) {
        if (seconds > 0 && outcome.succeeded()) {
            table.put(Json.object()
                    .put("id", key)
                    .put(
                            RequestContext.EXPIRES,
                            requestContext.now.plusSeconds(seconds).toEpochMilli())
                    .put("provider", outcome.model().provider())
                    .put("model", outcome.model().name())
                    .put("contentType", outcome.reply().contentType())
                    .put("body", outcome.reply().body()));
        }
    }

    private long lifetime(boolean ownKey) {
        String asked = requestContext.request.header("cf-aig-cache-ttl");
        if (asked.matches("\\d{1,18}")) {
            long wanted = Long.parseLong(asked);
            return wanted == 0 ? 0 : Math.max(MIN_SECONDS, Math.min(MAX_SECONDS, wanted));
        }
        long usual = requestContext.gateway.path("cache_ttl").asLong();
        return usual == 0 && ownKey ? SECONDS_FOR_OWN_KEY : usual;
    }
}
