package dev.stack.cloudflare.probe;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.account.Endpoints;
import dev.stack.cloudflare.api.ApiException;
import dev.stack.cloudflare.api.Call;
import dev.stack.cloudflare.api.Fault;
import dev.stack.core.value.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;

/** Questions on a gateway's settings, its logs, its policies and its routes. */
record GatewayExperiments(ProbeFixture fixture) {
    private static final String STORE = "store_id";

    void creation() {
        Call gateway = fixture.gateway();
        JsonNode created = fixture.api.object(gateway);
        fixture.found(OpenPoint.OFF_READS_AS_NULL, !created.hasNonNull("cache_ttl"));
        long logs = created.path("log_management").asLong();
        if (logs == 100_000 || logs == 10_000_000) {
            fixture.found(OpenPoint.OTHER_LOG_DEFAULTS, logs == 100_000);
        } else {
            fixture.untold(OpenPoint.OTHER_LOG_DEFAULTS, "a new gateway has neither of the two defaults");
        }
        boolean ignored = !hasStore(created);
        if (ignored && !hasStore(fixture.put(gateway, fields -> {}))) {
            throw new InconclusiveException("no request attached the store");
        }
        fixture.found(OpenPoint.GATEWAY_CREATE_IGNORES_STORE, ignored);
    }

    private boolean hasStore(JsonNode gateway) {
        return Json.text(gateway, STORE).equals(fixture.store());
    }

    void takenId() {
        String id = fixture.newName();
        fixture.gateway(id);
        try {
            fixture.api.exchange(Endpoints.GATEWAYS.post(
                    () -> ProbeFixture.gatewayFields(fixture.store()).put("id", id)));
        } catch (ApiException failure) {
            if (failure.status() != 504 && failure.fault() != Fault.EXISTS && failure.fault() != Fault.REFUSED) {
                throw failure;
            }
            fixture.found(OpenPoint.GATEWAY_EXISTS_IS_504, failure.status() == 504);
            return;
        }
        throw new InconclusiveException("a taken id was not refused");
    }

    void updates() {
        Call gateway = fixture.gateway();
        String setting = "retry_max_attempts";
        // Also the control for the two refusals below.
        if (fixture.put(gateway, fields -> fields.put(setting, 4)).path(setting).asInt() != 4) {
            throw new InconclusiveException("an update was not kept");
        }
        fixture.found(
                OpenPoint.GATEWAY_PUT_MERGES,
                fixture.put(gateway, fields -> {}).path(setting).asInt() == 4);
        fixture.found(
                OpenPoint.NULL_RATE_LIMITS_REFUSED,
                fixture.refuses(() -> fixture.put(
                        gateway,
                        fields -> fields.putNull("rate_limiting_interval").putNull("rate_limiting_limit"))));
        String nobodys = UUID.randomUUID().toString().replace("-", "");
        try {
            fixture.found(
                    OpenPoint.GATEWAY_STORE_CHECKED,
                    fixture.refuses(() -> fixture.put(gateway, fields -> fields.put(STORE, nobodys))));
        } catch (ApiException failure) {
            if (failure.fault() != Fault.MISSING || fixture.api.find(gateway).isEmpty()) {
                throw failure;
            }
            fixture.found(OpenPoint.GATEWAY_STORE_CHECKED, true);
        }
    }

    /** The collector's host cannot exist, and the gateway has no traffic to report anyway. */
    void credentials() {
        JsonNode read = fixture.put(
                fixture.gateway(),
                fields -> fields.putArray("otel")
                        .addObject()
                        .put("url", "https://collector.invalid/v1/traces")
                        .putObject("headers")
                        .putPOJO("Authorization", ProbeFixture.VALUE));
        JsonNode exporter = read.path("otel").path(0);
        if (!exporter.isObject()) {
            throw new InconclusiveException("the setting was not kept");
        }
        fixture.found(
                OpenPoint.CREDENTIALS_MASKED,
                !exporter.path("headers")
                        .valueStream()
                        .map(JsonNode::asText)
                        .toList()
                        .contains(ProbeFixture.VALUE.reveal()));
    }

    void logs() {
        Call logs = fixture.gateway().below("logs");
        fixture.found(OpenPoint.LOGS_UNAVAILABLE, fixture.refuses(() -> fixture.api.exchange(logs)));
    }

    void logStorage() {
        JsonNode state =
                fixture.api.exchange(Call.at("ai-gateway", "logging-state")).path("result");
        if (!Json.text(state, "platform").equals("legacy")) {
            throw new InconclusiveException("the account is on the newer log storage, where its plan decides");
        }
        fixture.found(OpenPoint.LOGS_KEPT_THREE_DAYS, false);
        fixture.found(OpenPoint.LOGS_KEPT_SEVEN_DAYS, false);
    }

    /** Without {@code ?commit=true}, the guide makes a draft and the reference a policy. */
    void policyContract() {
        Call policies = fixture.gateway().below("policies");
        JsonNode reply = fixture.api.exchange(policies.post(() -> policy("one")));
        boolean draft = !reply.path("committed").asBoolean(true)
                || reply.path("result").path("staging").asBoolean();
        if (!draft
                && !fixture.becomesTrue(
                        ProbeFixture.LAG, () -> !fixture.api.list(policies).isEmpty())) {
            throw new InconclusiveException("a new policy was neither a draft nor listed");
        }
        fixture.found(OpenPoint.POLICY_REFERENCE_CONTRACT, !draft);
    }

    void policyNames() {
        Call policies = fixture.gateway().below("policies").with("commit", "true");
        fixture.api.exchange(policies.post(() -> policy("one")));
        fixture.found(
                OpenPoint.POLICY_NAMES_UNIQUE,
                fixture.refuses(() -> fixture.api.exchange(policies.post(() -> policy("two")))));
    }

    private static ObjectNode policy(String actor) {
        return Json.object()
                .put("name", "probe")
                .put("actor", "probe:" + actor)
                .put("resource", "*")
                .put("condition", "true")
                .set("action", Json.object().put("type", "no-limit"));
    }

    void routes() {
        Call routes = fixture.gateway().below("routes");
        JsonNode sound = createRoute(routes, "sound", Map.of("success", "end", "fallback", "end"));
        JsonNode graph = readRoute(routes, sound).path("version").path("data");
        if (graph.isTextual() || graph.isArray()) {
            fixture.found(OpenPoint.ROUTE_DATA_AS_STRING, graph.isTextual());
        }
        fixture.found(
                OpenPoint.ROUTE_FALLBACK_REQUIRED,
                fixture.refuses(() -> createRoute(routes, "short", Map.of("success", "end"))));
        List<JsonNode> broken = new ArrayList<>();
        if (fixture.refuses(
                () -> broken.add(createRoute(routes, "broken", Map.of("success", "end", "fallback", "nowhere"))))) {
            fixture.found(OpenPoint.ROUTE_INVALID_GRAPH_FLAGGED, false);
        } else if (Stream.of(broken.get(0), readRoute(routes, broken.get(0)))
                .anyMatch(route -> route.findValuesAsText("is_valid").contains("false"))) {
            fixture.found(OpenPoint.ROUTE_INVALID_GRAPH_FLAGGED, true);
        } else {
            fixture.untold(OpenPoint.ROUTE_INVALID_GRAPH_FLAGGED, "a broken graph was stored without a flag");
        }
        ApiException taken = fixture.refusal(
                        () -> createRoute(routes, "sound", Map.of("success", "end", "fallback", "end")))
                .orElseThrow(() -> new InconclusiveException("a taken name was not refused"));
        fixture.found(OpenPoint.ROUTE_DUPLICATE_IS_500, taken.status() == 500);
    }

    private JsonNode readRoute(Call routes, JsonNode route) {
        return fixture.api.object(routes.below(Json.text(route, "id")));
    }

    /** A route through one model, whose outputs lead to the given elements. */
    private JsonNode createRoute(Call routes, String name, Map<String, String> outputs) {
        ObjectNode route = Json.object().put("name", name);
        ObjectNode model = element("model", outputs);
        model.putObject("properties")
                .put("provider", "openai")
                .put("model", "gpt-5-mini")
                .put("timeout", 1000)
                .put("retries", 0);
        route.putArray("elements")
                .add(element("start", Map.of("next", "model")))
                .add(model)
                .add(element("end", Map.of()));
        return fixture.api.object(routes.post(() -> route));
    }

    private static ObjectNode element(String type, Map<String, String> outputs) {
        ObjectNode element = Json.object().put("id", type).put("type", type);
        ObjectNode links = element.putObject("outputs");
        outputs.forEach((output, target) -> links.putObject(output).put("elementId", target));
        return element;
    }
}
