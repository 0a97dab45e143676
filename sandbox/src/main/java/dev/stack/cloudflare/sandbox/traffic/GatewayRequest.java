package dev.stack.cloudflare.sandbox.traffic;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.sandbox.Quirk;
import dev.stack.cloudflare.sandbox.Sandbox;
import dev.stack.cloudflare.sandbox.SandboxRequest;
import dev.stack.cloudflare.sandbox.gateways.LogsApi;
import dev.stack.cloudflare.sandbox.storage.AccountData;
import dev.stack.cloudflare.sandbox.storage.Ids;
import dev.stack.cloudflare.sandbox.storage.Table;
import dev.stack.cloudflare.sandbox.vendors.Model;
import dev.stack.cloudflare.sandbox.vendors.VendorCall;
import dev.stack.cloudflare.sandbox.wire.EndpointContext;
import dev.stack.cloudflare.sandbox.wire.ServiceReply;
import dev.stack.core.value.Json;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** One request on its way through one gateway: what all steps know of it, and what they tell of it. */
final class GatewayRequest {
    /** The member of a counter or a cached reply that says when it can go, in epoch milliseconds. */
    static final String EXPIRES = "expires";

    /** Clients limit the size of a reply's headers. */
    private static final int MAX_STEPS = 40;

    private static final int MAX_STEP_LENGTH = 200;

    final EndpointContext sandbox;
    final AccountData account;
    final SandboxRequest sent;
    final Metadata metadata;
    final Instant now;
    final String gatewayId;

    private final ObjectNode gateway;
    private final Map<String, String> replyHeaders;
    private final ArrayNode steps = Json.array();
    private int modelsTried;

    GatewayRequest(EndpointContext sandbox, ObjectNode gateway, SandboxRequest sent, Map<String, String> replyHeaders) {
        this.sandbox = sandbox;
        this.account = sandbox.account();
        this.gateway = gateway;
        this.gatewayId = Json.text(gateway, "id");
        this.sent = sent;
        this.replyHeaders = replyHeaders;
        this.metadata = Metadata.of(header("cf-aig-metadata"));
        this.now = sandbox.time().now();
        for (Table table : List.of(table(account.counters), table(account.cache))) {
            table.rows().stream()
                    .filter(row -> row.path(EXPIRES).asLong() <= now.toEpochMilli())
                    .forEach(table::remove);
        }
        replyHeader("cf-aig-request-id", Ids.uuid());
        replyHeader("cf-aig-event-id", header("cf-aig-event-id", Ids.uuid()));
        note("gateway " + gatewayId + ": let in");
        if (metadata.entries().isEmpty() && !header("cf-aig-metadata", "{}").equals("{}")) {
            note("metadata: all dropped, since it is not a flat object of texts, numbers and booleans");
        }
    }

    JsonNode setting(String name) {
        return gateway.path(name);
    }

    Table table(AccountData.PerGateway tables) {
        return tables.of(gatewayId);
    }

    Optional<ObjectNode> route(String name) {
        return table(account.routes).first("name", name);
    }

    String header(String name) {
        return sent.header(name);
    }

    String header(String name, String fallback) {
        return header(name).isEmpty() ? fallback : header(name);
    }

    int modelsTried() {
        return modelsTried;
    }

    /** The ids by which policies and spend rules know a model. */
    List<String> idsOf(Model model) {
        return sandbox.has(Quirk.BARE_MODEL_IDS_MATCH) ? model.idsAndBareName() : model.ids();
    }

    void replyHeader(String name, String value) {
        replyHeaders.put(name, value.replaceAll("[^ -~]", "?"));
    }

    /** Tells of one step, in a header that only the sandbox sends. */
    void note(String step) {
        if (steps.size() == MAX_STEPS) {
            steps.remove(MAX_STEPS - 1);
        }
        steps.add(step.length() > MAX_STEP_LENGTH ? step.substring(0, MAX_STEP_LENGTH) + "..." : step);
        replyHeader(Sandbox.STEPS_HEADER, Json.ascii(steps));
    }

    /** Logs how one model, the cache or a refusal answered, and says so in the reply's headers. */
    void record(VendorCall call, ServiceReply reply, ObjectNode facts) {
        String id = Ids.hex();
        int step = modelsTried++;
        replyHeader("cf-aig-step", Integer.toString(step));
        if (reply.status() < 400 && !call.model().name().isEmpty()) {
            replyHeader("cf-aig-provider", call.model().provider());
            replyHeader("cf-aig-model", call.model().name());
        }
        if (!header("cf-aig-collect-log", "" + setting("collect_logs").asBoolean())
                .equals("false")) {
            replyHeader("cf-aig-log-id", id);
            facts.put("id", id)
                    .put("provider", call.model().provider())
                    .put("model", call.model().name())
                    .put("path", call.target().path())
                    .put("status_code", reply.status())
                    .put("step", step)
                    .put("event_id", replyHeaders.get("cf-aig-event-id"))
                    .put("response_content_type", reply.contentType())
                    .set("metadata", metadata.entries());
            LogsApi.add(sandbox, gatewayId, facts);
        }
    }
}
