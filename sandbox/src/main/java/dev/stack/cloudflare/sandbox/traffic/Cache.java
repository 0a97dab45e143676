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

/**
 * The gateway's cache, as one request steers it. Metadata is not in the key, so users share answers.
 *
 * @param seconds how long a reply is kept; zero where the request bypasses the cache
 */
record Cache(GatewayRequest request, VendorCall call, Table table, String key, long seconds) {
    private static final long MIN_SECONDS = 60;
    private static final long MAX_SECONDS = Duration.ofDays(31).toSeconds();
    private static final long SECONDS_FOR_OWN_KEY = 300;
    private static final String OWN_KEY = "cf-aig-cache-key";

    static Cache of(GatewayRequest request, VendorCall call) {
        SandboxRequest sent = request.sent;
        long seconds = request.header("cf-aig-skip-cache").equals("true") || call.isStreamed() ? 0 : lifetime(request);
        List<String> parts = request.header(OWN_KEY).isEmpty()
                ? List.of(sent.method(), call.model().id(), sent.target(), call.ownCredentials(), sent.body())
                : List.of(request.header(OWN_KEY));
        String key = seconds == 0 ? "" : request.account.hash(Json.compact(Json.array(parts)));
        return new Cache(request, call, request.table(request.account.cache), key, seconds);
    }

    Optional<ServiceReply> lookUp() {
        if (seconds == 0) {
            return Optional.empty();
        }
        request.note("cache: " + (table.has(key) ? "hit" : "miss"));
        return table.find(key).map(row -> {
            ServiceReply reply = new ServiceReply(200, Json.text(row, "contentType"), Json.text(row, "body"));
            request.replyHeader("cf-aig-cache-status", "HIT");
            Model model = Model.of(Json.text(row, "provider"), Json.text(row, "model"));
            request.record(call.to(model), reply, Json.object().put("cached", true));
            return reply;
        });
    }

    ServiceReply keep(AttemptResult outcome) {
        if (seconds > 0 && outcome.succeeded()) {
            table.put(Json.object()
                    .put("id", key)
                    .put(GatewayRequest.EXPIRES, request.now.toEpochMilli() + 1000 * seconds)
                    .put("provider", outcome.model().provider())
                    .put("model", outcome.model().name())
                    .put("contentType", outcome.reply().contentType())
                    .put("body", outcome.reply().body()));
        }
        return outcome.reply();
    }

    private static long lifetime(GatewayRequest request) {
        String asked = request.header("cf-aig-cache-ttl");
        if (asked.matches("\\d{1,18}")) {
            long wanted = Long.parseLong(asked);
            return wanted == 0 ? 0 : Math.max(MIN_SECONDS, Math.min(MAX_SECONDS, wanted));
        }
        long usual = request.setting("cache_ttl").asLong();
        return usual == 0 && !request.header(OWN_KEY).isEmpty() ? SECONDS_FOR_OWN_KEY : usual;
    }
}
