package dev.stack.cloudflare.probe;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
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

/** Experiments on a gateway's settings, logs, policies and routes. */
record GatewayExperiments(ProbeFixture fixture) {
    private static final String STORE = "store_id";
    private static final Map<String, String> SOUND_OUTPUTS = Map.of("success", "end", "fallback", "end");

    void creation() {
        Call gateway = fixture.gateway();
        JsonNode created = fixture.api.object(gateway);
        fixture.found("off-reads-as-null", !created.hasNonNull("cache_ttl"));
        long logs = created.path("log_management").asLong();
        if (logs == 100_000 || logs == 10_000_000) {
            fixture.found("other-log-defaults", logs == 100_000);
        } else {
            fixture.inconclusive("other-log-defaults", "a new gateway has neither of the two defaults");
        }
        boolean ignored = !hasStore(created);
        if (ignored && !hasStore(fixture.putDefaults(gateway))) {
            throw new InconclusiveException("no request attached the store");
        }
        fixture.found("gateway-create-ignores-store", ignored);
    }

    private boolean hasStore(JsonNode gateway) {
        return Json.text(gateway, STORE).equals(fixture.store);
    }

    void takenId() {
        String id = fixture.newName();
        fixture.gateway(id);
        try {
            fixture.api.exchange(Endpoints.GATEWAYS.post(
                    () -> ProbeFixture.gatewayFields(fixture.store).put("id", id)));
        } catch (ApiException failure) {
            if (failure.status() != 504 && failure.fault() != Fault.EXISTS && failure.fault() != Fault.REFUSED) {
                throw failure;
            }
            fixture.found("gateway-exists-is-504", failure.status() == 504);
            return;
        }
        throw new InconclusiveException("a taken id was not refused");
    }

    void updates() {
        Call gateway = fixture.gateway();
        String setting = "retry_max_attempts";
        // This also proves that a plain PUT works, so that the refusals below are caused by their one odd field.
        if (fixture.put(gateway, Json.object().put(setting, 4)).path(setting).asInt() != 4) {
            throw new InconclusiveException("an update was not kept");
        }
        fixture.found(
                "gateway-put-merges", fixture.putDefaults(gateway).path(setting).asInt() == 4);
        ObjectNode nulls = Json.object().putNull("rate_limiting_interval").putNull("rate_limiting_limit");
        fixture.found("null-rate-limits-refused", fixture.refuses(() -> fixture.put(gateway, nulls)));
        ObjectNode missingStore =
                Json.object().put(STORE, UUID.randomUUID().toString().replace("-", ""));
        try {
            fixture.found("gateway-store-checked", fixture.refuses(() -> fixture.put(gateway, missingStore)));
        } catch (ApiException failure) {
            if (failure.fault() != Fault.MISSING || fixture.api.find(gateway).isEmpty()) {
                throw failure;
            }
            fixture.found("gateway-store-checked", true);
        }
    }

    /** The collector's host cannot exist, and the gateway has no traffic to report anyway. */
    void credentials() {
        ObjectNode settings = Json.object();
        ObjectNode sent = settings.putArray("otel").addObject().put("url", "https://collector.invalid/v1/traces");
        sent.putObject("headers").putPOJO("Authorization", ProbeFixture.VALUE);
        JsonNode read = fixture.put(fixture.gateway(), settings);
        JsonNode exporter = read.path("otel").path(0);
        if (!exporter.isObject()) {
            throw new InconclusiveException("the setting was not kept");
        }
        JsonNode sentValue = TextNode.valueOf(ProbeFixture.VALUE.reveal());
        fixture.found(
                "credentials-masked", exporter.path("headers").valueStream().noneMatch(sentValue::equals));
    }

    void logs() {
        Call logs = fixture.gateway().below("logs");
        fixture.found("logs-unavailable", fixture.refuses(() -> fixture.api.exchange(logs)));
    }

    void logStorage() {
        JsonNode state =
                fixture.api.exchange(Call.at("ai-gateway", "logging-state")).path("result");
        if (!Json.text(state, "platform").equals("legacy")) {
            throw new InconclusiveException("the account is on the newer log storage, where its plan decides");
        }
        fixture.found("logs-kept-three-days", false);
        fixture.found("logs-kept-seven-days", false);
    }

    /** Without {@code ?commit=true}, Cloudflare's guide says that a POST makes a draft, and its API reference a live policy. */
    void policyContract() {
        Call policies = fixture.gateway().below("policies");
        JsonNode reply = fixture.api.exchange(policies.post(() -> policy("one")));
        boolean draft = !reply.path("committed").asBoolean(true)
                || reply.path("result").path("staging").asBoolean();
        if (!draft && !fixture.becomesTrue(() -> !fixture.api.list(policies).isEmpty())) {
            throw new InconclusiveException("a new policy was neither a draft nor listed");
        }
        fixture.found("policy-reference-contract", !draft);
    }

    void policyNames() {
        Call policies = fixture.gateway().below("policies").with("commit", "true");
        fixture.api.exchange(policies.post(() -> policy("one")));
        fixture.found(
                "policy-names-unique", fixture.refuses(() -> fixture.api.exchange(policies.post(() -> policy("two")))));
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
        JsonNode sound = createRoute(routes, "sound", SOUND_OUTPUTS);
        JsonNode graph = readRoute(routes, sound).path("version").path("data");
        if (graph.isTextual() || graph.isArray()) {
            fixture.found("route-data-as-string", graph.isTextual());
        }
        boolean needsFallback = fixture.refuses(() -> createRoute(routes, "short", Map.of("success", "end")));
        fixture.found("route-fallback-required", needsFallback);
        List<JsonNode> broken = new ArrayList<>();
        if (fixture.refuses(
                () -> broken.add(createRoute(routes, "broken", Map.of("success", "end", "fallback", "nowhere"))))) {
            fixture.found("route-invalid-graph-flagged", false);
        } else if (Stream.of(broken.get(0), readRoute(routes, broken.get(0)))
                .anyMatch(route -> route.findValuesAsText("is_valid").contains("false"))) {
            fixture.found("route-invalid-graph-flagged", true);
        } else {
            fixture.inconclusive("route-invalid-graph-flagged", "a broken graph was stored without a flag");
        }
        ApiException taken = fixture.refusal(() -> createRoute(routes, "sound", SOUND_OUTPUTS))
                .orElseThrow(() -> new InconclusiveException("a taken name was not refused"));
        fixture.found("route-duplicate-is-500", taken.status() == 500);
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
