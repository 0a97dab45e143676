package dev.stack.cloudflare.sandbox.gateways;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.sandbox.Quirk;
import dev.stack.cloudflare.sandbox.storage.Ids;
import dev.stack.cloudflare.sandbox.storage.Table;
import dev.stack.cloudflare.sandbox.wire.ApiError;
import dev.stack.cloudflare.sandbox.wire.EndpointContext;
import dev.stack.cloudflare.sandbox.wire.ListPage;
import dev.stack.cloudflare.sandbox.wire.RequestSchema;
import dev.stack.cloudflare.sandbox.wire.ServiceReply;
import dev.stack.cloudflare.sandbox.wire.ServiceRequest;
import dev.stack.core.value.Json;
import java.util.List;

/** A gateway's policies, under either of the two contracts that Cloudflare publishes. */
record PoliciesApi(EndpointContext context, ServiceRequest call, Table policies) {
    private static final int REFERENCE_LIMIT = 100;
    private static final RequestSchema POLICY = RequestSchema.of("policies", "policy");

    static ServiceReply handle(EndpointContext context, ServiceRequest call) {
        context.gateway(call.id(0));
        PoliciesApi api = new PoliciesApi(context, call, context.account().policies(call.id(0)));
        return context.has(Quirk.POLICY_REFERENCE_CONTRACT) ? api.byReference() : api.byGuide();
    }

    private ServiceReply byGuide() {
        boolean commit = call.query("commit").equals("true");
        return switch (call.route()) {
            case "GET gateways/{}/policies" ->
                ServiceReply.bare(
                        Json.array().addAll(listed(call.query("includeStaging").equals("true"))));
            case "POST gateways/{}/policies" ->
                ServiceReply.json(
                        200, ServiceReply.bareEnvelope("result", create(commit)).put("committed", commit));
            case "POST gateways/{}/policies/{}" -> commitDrafts();
            case "GET gateways/{}/policies/{}" -> ServiceReply.bare(policy());
            case "PUT gateways/{}/policies/{}" -> {
                if (!commit || policy().has("staging")) {
                    throw ApiError.invalid("Only a committed policy can be updated, and only with commit=true");
                }
                update();
                yield ServiceReply.json(200, success().put("committed", true));
            }
            case "DELETE gateways/{}/policies/{}" -> {
                policies.remove(policy());
                yield ServiceReply.json(200, success());
            }
            default -> throw ApiError.noRoute();
        };
    }

    private ServiceReply byReference() {
        return switch (call.route()) {
            case "GET gateways/{}/policies" -> ListPage.of(context, call, 100).reply(listed(false), Table::shown);
            case "POST gateways/{}/policies" -> {
                if (policies.size() >= REFERENCE_LIMIT) {
                    throw ApiError.invalid("A gateway has at most " + REFERENCE_LIMIT + " policies");
                }
                yield ServiceReply.bare(create(true));
            }
            case "GET gateways/{}/policies/{}" -> ServiceReply.bare(policy());
            case "PATCH gateways/{}/policies/{}" -> ServiceReply.bare(update());
            case "DELETE gateways/{}/policies/{}" -> {
                policies.remove(policy());
                yield ServiceReply.bare(Json.object().put("id", call.id(1)));
            }
            default -> throw ApiError.noRoute();
        };
    }

    private List<ObjectNode> listed(boolean withDrafts) {
        return policies.rows().stream()
                .filter(policy -> withDrafts || !policy.has("staging"))
                .toList();
    }

    private ObjectNode create(boolean committed) {
        ObjectNode policy = Json.object().put("id", Ids.uuid()).put("created_at", context.epochSeconds());
        if (!committed) {
            policy.put("staging", true);
        }
        return save(policy, call.body(POLICY));
    }

    private ObjectNode update() {
        return save(policy().deepCopy(), call.body(POLICY.partial()));
    }

    private ObjectNode save(ObjectNode policy, JsonNode fields) {
        policy.put("updated_at", context.epochSeconds()).setAll(POLICY.known(fields));
        if (!new CelCondition(Json.text(policy, "condition")).isWellFormed()) {
            throw call.invalidMember("condition", "Invalid CEL expression");
        }
        if (policy.path("resource").isObject() && policy.path("resource").isEmpty()) {
            throw call.invalidMember("resource", "Expected a model or a provider");
        }
        boolean nameTaken = policies.rows().stream()
                .anyMatch(other -> other.path("name").equals(policy.path("name"))
                        && !other.path("id").equals(policy.path("id")));
        if (nameTaken && context.has(Quirk.POLICY_NAMES_UNIQUE)) {
            throw ApiError.invalid("A policy with this name already exists");
        }
        policies.put(policy);
        return policy;
    }

    private ServiceReply commitDrafts() {
        if (!call.id(1).equals("commit")) {
            throw ApiError.noRoute();
        }
        policies.rows().forEach(policy -> policy.remove("staging"));
        return ServiceReply.json(200, success());
    }

    private ObjectNode policy() {
        return policies.find(call.id(1)).orElseThrow(ApiError::notFound);
    }

    private static ObjectNode success() {
        return Json.object().put("success", true);
    }
}
