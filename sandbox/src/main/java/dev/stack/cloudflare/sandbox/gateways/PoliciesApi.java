package dev.stack.cloudflare.sandbox.gateways;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.sandbox.Quirk;
import dev.stack.cloudflare.sandbox.storage.Ids;
import dev.stack.cloudflare.sandbox.storage.Table;
import dev.stack.cloudflare.sandbox.wire.ApiError;
import dev.stack.cloudflare.sandbox.wire.RequestSchema;
import dev.stack.cloudflare.sandbox.wire.ServiceReply;
import dev.stack.cloudflare.sandbox.wire.ServiceRequest;
import dev.stack.core.value.Json;
import java.util.List;

/** A gateway's policies, under either of the two contracts that Cloudflare publishes. */
record PoliciesApi(ServiceRequest call, Table policies) {
    private static final int REFERENCE_LIMIT = 100;
    private static final RequestSchema POLICY = RequestSchema.of("policies", "policy");

    ServiceReply answer() {
        return call.has(Quirk.POLICY_REFERENCE_CONTRACT) ? byReference() : byGuide();
    }

    private ServiceReply byGuide() {
        boolean commit = call.query("commit").equals("true");
        return switch (call.route()) {
            case "GET gateways/{}/policies" ->
                call.ok(Json.array().addAll(listed(call.query("includeStaging").equals("true"))));
            case "POST gateways/{}/policies" ->
                ServiceReply.ok(call.envelope(create(commit)).put("committed", commit));
            case "POST gateways/{}/policies/{}" -> commitDrafts();
            case "GET gateways/{}/policies/{}" -> call.ok(policy());
            case "PUT gateways/{}/policies/{}" -> {
                if (!commit || policy().has("staging")) {
                    throw ApiError.invalid("Only a committed policy can be updated, and only with commit=true");
                }
                update();
                yield ServiceReply.ok(success().put("committed", true));
            }
            case "DELETE gateways/{}/policies/{}" -> {
                policies.remove(policy());
                yield ServiceReply.ok(success());
            }
            default -> throw ApiError.noRoute();
        };
    }

    private ServiceReply byReference() {
        return switch (call.route()) {
            case "GET gateways/{}/policies" -> call.page(listed(false), 100, Table::shown);
            case "POST gateways/{}/policies" -> {
                if (policies.size() >= REFERENCE_LIMIT) {
                    throw ApiError.invalid("A gateway has at most " + REFERENCE_LIMIT + " policies");
                }
                yield call.ok(create(true));
            }
            case "GET gateways/{}/policies/{}" -> call.ok(policy());
            case "PATCH gateways/{}/policies/{}" -> call.ok(update());
            case "DELETE gateways/{}/policies/{}" ->
                call.ok(policies.remove(policy()).retain("id"));
            default -> throw ApiError.noRoute();
        };
    }

    private List<ObjectNode> listed(boolean withDrafts) {
        return policies.rows().stream()
                .filter(policy -> withDrafts || !policy.has("staging"))
                .toList();
    }

    private ObjectNode create(boolean committed) {
        ObjectNode policy = Json.object()
                .put("id", Ids.uuid())
                .put("created_at", call.context().epochSeconds());
        if (!committed) {
            policy.put("staging", true);
        }
        return save(policy, call.body(POLICY));
    }

    private ObjectNode update() {
        return save(policy().deepCopy(), call.body(POLICY.partial()));
    }

    private ObjectNode save(ObjectNode policy, JsonNode fields) {
        policy.put("updated_at", call.context().epochSeconds()).setAll(POLICY.known(fields));
        if (!new CelCondition(Json.text(policy, "condition")).isWellFormed()) {
            throw call.invalidMember("condition", "Invalid CEL expression");
        }
        if (policy.path("resource").isObject() && policy.path("resource").isEmpty()) {
            throw call.invalidMember("resource", "Expected a model or a provider");
        }
        if (call.has(Quirk.POLICY_NAMES_UNIQUE) && policies.isTaken("name", Json.text(policy, "name"), policy)) {
            throw ApiError.invalid("A policy with this name already exists");
        }
        return policies.put(policy);
    }

    private ServiceReply commitDrafts() {
        if (!call.id(1).equals("commit")) {
            throw ApiError.noRoute();
        }
        policies.rows().forEach(policy -> policy.remove("staging"));
        return ServiceReply.ok(success());
    }

    private ObjectNode policy() {
        return call.row(policies, 1);
    }

    private static ObjectNode success() {
        return Json.object().put("success", true);
    }
}
