package dev.stack.cloudflare.sandbox.gateways;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.sandbox.Quirk;
import dev.stack.cloudflare.sandbox.storage.Ids;
import dev.stack.cloudflare.sandbox.storage.Table;
import dev.stack.cloudflare.sandbox.wire.Call;
import dev.stack.cloudflare.sandbox.wire.Context;
import dev.stack.cloudflare.sandbox.wire.Fault;
import dev.stack.cloudflare.sandbox.wire.Page;
import dev.stack.cloudflare.sandbox.wire.Refusal;
import dev.stack.cloudflare.sandbox.wire.Reply;
import dev.stack.cloudflare.sandbox.wire.Shape;
import dev.stack.cloudflare.sandbox.wire.Shapes;
import dev.stack.core.value.Json;
import java.util.List;
import java.util.Map;

/** A gateway's policies, under either of the two contracts that Cloudflare publishes. */
record PoliciesApi(Context context, Call call, Table policies) {
    private static final int REFERENCE_LIMIT = 100;
    private static final Shape.Members POLICY = Shape.object()
            .with("name", Shapes.NAME)
            .with("actor", Shapes.NAME)
            .with("resource", resource())
            .with("condition", Shapes.NAME)
            .with("action", action())
            .closed();

    static Reply handle(Context context, Call call) {
        context.gateway(call.id(0));
        PoliciesApi api = new PoliciesApi(context, call, context.account().policies(call.id(0)));
        return context.has(Quirk.POLICY_REFERENCE_CONTRACT) ? api.byReference() : api.byGuide();
    }

    private Reply byGuide() {
        boolean commit = call.query("commit").equals("true");
        return switch (call.route()) {
            case "GET gateways/{}/policies" ->
                Reply.bare(
                        Json.array().addAll(listed(call.query("includeStaging").equals("true"))));
            case "POST gateways/{}/policies" ->
                Reply.json(200, Reply.bareEnvelope("result", create(commit)).put("committed", commit));
            case "POST gateways/{}/policies/{}" -> commitDrafts();
            case "GET gateways/{}/policies/{}" -> Reply.bare(policy());
            case "PUT gateways/{}/policies/{}" -> {
                if (!commit || policy().has("staging")) {
                    throw Refusal.invalid("Only a committed policy can be updated, and only with commit=true");
                }
                update();
                yield Reply.json(200, success().put("committed", true));
            }
            case "DELETE gateways/{}/policies/{}" -> {
                policies.remove(policy());
                yield Reply.json(200, success());
            }
            default -> throw Refusal.noRoute();
        };
    }

    private Reply byReference() {
        return switch (call.route()) {
            case "GET gateways/{}/policies" -> Page.of(context, call, 100).reply(listed(false), Table::shown);
            case "POST gateways/{}/policies" -> {
                if (policies.size() >= REFERENCE_LIMIT) {
                    throw Refusal.invalid("A gateway has at most " + REFERENCE_LIMIT + " policies");
                }
                yield Reply.bare(create(true));
            }
            case "GET gateways/{}/policies/{}" -> Reply.bare(policy());
            case "PATCH gateways/{}/policies/{}" -> Reply.bare(update());
            case "DELETE gateways/{}/policies/{}" -> {
                policies.remove(policy());
                yield Reply.bare(Json.object().put("id", call.id(1)));
            }
            default -> throw Refusal.noRoute();
        };
    }

    private List<ObjectNode> listed(boolean withDrafts) {
        return policies.rows().stream()
                .filter(policy -> withDrafts || !policy.has("staging"))
                .toList();
    }

    private ObjectNode create(boolean committed) {
        ObjectNode policy = Json.object().put("id", Ids.uuid()).put("created_at", seconds());
        if (!committed) {
            policy.put("staging", true);
        }
        return save(policy, call.body(POLICY));
    }

    private ObjectNode update() {
        return save(policy().deepCopy(), call.body(POLICY.partial()));
    }

    private ObjectNode save(ObjectNode policy, JsonNode fields) {
        policy.put("updated_at", seconds()).setAll(POLICY.known(fields));
        if (!new Condition(Json.text(policy, "condition")).isWellFormed()) {
            throw call.service()
                    .refuse("body", Fault.of("Invalid CEL expression").under("condition"));
        }
        if (policy.path("resource").isObject() && policy.path("resource").isEmpty()) {
            throw call.service()
                    .refuse("body", Fault.of("Expected a model or a provider").under("resource"));
        }
        boolean nameTaken = policies.rows().stream()
                .anyMatch(other -> other.path("name").equals(policy.path("name"))
                        && !other.path("id").equals(policy.path("id")));
        if (nameTaken && context.has(Quirk.POLICY_NAMES_UNIQUE)) {
            throw Refusal.invalid("A policy with this name already exists");
        }
        policies.put(policy);
        return policy;
    }

    private Reply commitDrafts() {
        if (!call.id(1).equals("commit")) {
            throw Refusal.noRoute();
        }
        policies.rows().forEach(policy -> policy.remove("staging"));
        return Reply.json(200, success());
    }

    private ObjectNode policy() {
        return policies.find(call.id(1)).orElseThrow(Refusal::notFound);
    }

    private long seconds() {
        return context.time().now().getEpochSecond();
    }

    private static ObjectNode success() {
        return Json.object().put("success", true);
    }

    private static Shape resource() {
        Shape names = new Shape.Either(Shapes.NAME, new Shape.ListOf(Shapes.NAME, 1, Integer.MAX_VALUE));
        return new Shape.Either(
                Shape.oneOf("*"),
                Shape.object().maybe("model", names).maybe("provider", names).closed());
    }

    private static Shape action() {
        Shape.Members typed = Shape.object().with("type", Shapes.NAME).closed();
        Shape limit = typed.with("amount", Shapes.AMOUNT)
                .with("period", Shape.oneOf("hourly", "daily", "weekly", "monthly"))
                .with("technique", Shape.oneOf("named-interval"));
        return new Shape.ByType(Map.of("no-limit", typed, "block", typed.maybe("except", Shapes.FLAG), "limit", limit));
    }
}
