package dev.stack.cloudflare.sandbox.traffic;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.sandbox.Quirk;
import dev.stack.cloudflare.sandbox.Sandbox;
import dev.stack.cloudflare.sandbox.SandboxRequest;
import dev.stack.cloudflare.sandbox.gateways.LogsApi;
import dev.stack.cloudflare.sandbox.storage.Ids;
import dev.stack.cloudflare.sandbox.storage.Table;
import dev.stack.cloudflare.sandbox.vendors.Model;
import dev.stack.cloudflare.sandbox.vendors.VendorCall;
import dev.stack.cloudflare.sandbox.wire.EndpointContext;
import dev.stack.cloudflare.sandbox.wire.ServiceReply;
import dev.stack.core.value.Json;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** One request on its way through one gateway: what all steps know of it, and what they tell of it. */
final class RequestContext {
    /** The member of a counter or a cached reply that says when it can go, in epoch milliseconds. */
    static final String EXPIRES = "expires";

    /** Clients limit the size of a reply's headers. */
    private static final int MAX_STEPS = 40;

    private static final int MAX_STEP_LENGTH = 200;
    private static final Pattern BEYOND_ASCII = Pattern.compile("[^ -~]");

    final EndpointContext context;
    final ObjectNode gateway;
    final SandboxRequest request;
    final Metadata metadata;
    final Instant now;

    private final Map<String, String> replyHeaders;
    private final ArrayNode steps = Json.array();
    private int modelsTried;

    RequestContext(
            EndpointContext context, ObjectNode gateway, SandboxRequest request, Map<String, String> replyHeaders) {
        this.context = context;
        this.gateway = gateway;
        this.request = request;
        this.replyHeaders = replyHeaders;
        this.metadata = Metadata.of(request.header("cf-aig-metadata"));
        this.now = context.time().now();
        for (Table table : List.of(counters(), context.account().cache.of(gatewayId()))) {
            table.rows().stream()
                    .filter(row -> row.path(EXPIRES).asLong() <= now.toEpochMilli())
                    .forEach(table::remove);
        }
        String event = request.header("cf-aig-event-id");
        header("cf-aig-request-id", Ids.uuid());
        header("cf-aig-event-id", event.isEmpty() ? Ids.uuid() : event);
        note("gateway " + gatewayId() + ": let in");
        if (metadata.entries().isEmpty() && !List.of("", "{}").contains(request.header("cf-aig-metadata"))) {
            note("metadata: all dropped, since it is not a flat object of texts, numbers and booleans");
        }
    }

    String gatewayId() {
        return Json.text(gateway, "id");
    }

    Table counters() {
        return context.account().counters.of(gatewayId());
    }

    Optional<ObjectNode> route(String name) {
        return context.account().routes.of(gatewayId()).first("name", name);
    }

    int modelsTried() {
        return modelsTried;
    }

    /** The ids by which policies and spend rules know a model. */
    List<String> idsOf(Model model) {
        return PolicyDecision.idsOf(model, context.has(Quirk.BARE_MODEL_IDS_MATCH));
    }

    void header(String name, String value) {
        replyHeaders.put(name, BEYOND_ASCII.matcher(value).replaceAll("?"));
    }

    /** Tells of one step, in a header that only the sandbox sends. */
    void note(String step) {
        if (steps.size() == MAX_STEPS) {
            steps.remove(MAX_STEPS - 1);
        }
        steps.add(step.length() > MAX_STEP_LENGTH ? step.substring(0, MAX_STEP_LENGTH) + "..." : step);
        replyHeaders.put(
                Sandbox.STEPS_HEADER,
                BEYOND_ASCII
                        .matcher(Json.compact(steps))
                        .replaceAll(letter -> letter.group()
                                .chars()
                                .mapToObj("\\\\u%04x"::formatted)
                                .collect(Collectors.joining())));
    }

    /** Counts one request against a limit, unless it is used up. */
    boolean admit(String what, WindowCounter counter, JsonNode limit) {
        boolean room = counter.hasRoom(limit);
        if (room) {
            counter.add(BigDecimal.ONE);
        }
        note(what + ": " + counter.against(limit) + " requests" + (room ? "" : ", used up"));
        return room;
    }

    /** Whether a budget has room. Spending is added once a model has answered. */
    boolean afford(String what, WindowCounter counter, JsonNode limit) {
        boolean room = counter.hasRoom(limit);
        note(what + ": " + counter.against(limit) + " dollars spent" + (room ? "" : ", used up"));
        return room;
    }

    /** Logs how one model, the cache or a refusal answered, and says so in the reply's headers. */
    void record(VendorCall call, ServiceReply reply, ObjectNode facts) {
        String id = Ids.hex();
        int step = modelsTried++;
        header("cf-aig-step", Integer.toString(step));
        if (reply.status() < 400 && !call.model().name().isEmpty()) {
            header("cf-aig-provider", call.model().provider());
            header("cf-aig-model", call.model().name());
        }
        String asked = request.header("cf-aig-collect-log");
        if (asked.isEmpty() ? gateway.path("collect_logs").asBoolean() : !asked.equals("false")) {
            header("cf-aig-log-id", id);
            facts.put("id", id)
                    .put("provider", call.model().provider())
                    .put("model", call.model().name())
                    .put("path", call.target().path())
                    .put("status_code", reply.status())
                    .put("step", step)
                    .put("event_id", replyHeaders.get("cf-aig-event-id"))
                    .put("response_content_type", reply.contentType())
                    .set("metadata", metadata.entries());
            LogsApi.add(context, gatewayId(), facts);
        }
    }
}
