package dev.stack.cloudflare.sandbox.gateways;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.sandbox.Quirk;
import dev.stack.cloudflare.sandbox.storage.Table;
import dev.stack.cloudflare.sandbox.wire.ApiError;
import dev.stack.cloudflare.sandbox.wire.ListPage;
import dev.stack.cloudflare.sandbox.wire.RequestSchema;
import dev.stack.cloudflare.sandbox.wire.ServiceReply;
import dev.stack.cloudflare.sandbox.wire.ServiceRequest;
import dev.stack.core.value.Json;
import java.util.function.UnaryOperator;

/** A gateway's dynamic routes. A route serves the version that was deployed last. */
public record RoutesApi(ServiceRequest call, Table routes) {

    /** The version that a route serves. */
    public static ObjectNode deployed(ObjectNode route) {
        return version(route, deployedVersion(route));
    }

    ServiceReply answer() {
        return switch (call.route()) {
            case "GET gateways/{}/routes" -> list("routes", routes, this::summary);
            case "POST gateways/{}/routes" -> create();
            case "GET gateways/{}/routes/{}" -> call.ok(detail(route()));
            case "PATCH gateways/{}/routes/{}" -> rename(route());
            case "DELETE gateways/{}/routes/{}" -> call.ok(summary(routes.remove(route())));
            case "GET gateways/{}/routes/{}/versions" ->
                list("versions", versions(route()), row -> versionSummary(route(), row));
            case "POST gateways/{}/routes/{}/versions" ->
                call.ok(versionView(route(), addVersion(route(), graphBody("newVersion"))));
            case "GET gateways/{}/routes/{}/versions/{}" -> call.ok(versionView(route(), version(route(), call.id(2))));
            case "GET gateways/{}/routes/{}/deployments" ->
                list("deployments", deployments(route()), RoutesApi::deploymentView);
            case "POST gateways/{}/routes/{}/deployments" ->
                call.ok(deploy(route(), Json.text(call.body("routes", "deployment"), "version_id")));
            default -> throw ApiError.noRoute();
        };
    }

    /** These lists have an envelope of their own, without totals. */
    private ServiceReply list(String member, Table table, UnaryOperator<ObjectNode> view) {
        ListPage page = ListPage.of(call, 100, ListPage.USUAL_SIZE);
        ObjectNode data = Json.object()
                .put("page", page.number())
                .put("per_page", page.size())
                .put("order_by", "created_at")
                .put("order_by_direction", "desc")
                .set(member, page.slice(ListPage.sorted(table.rows(), "created_at", "desc"), view));
        return ServiceReply.ok(Json.object().put("success", true).set("data", data));
    }

    private ServiceReply create() {
        JsonNode body = graphBody("newRoute");
        ObjectNode route = call.newRow().put("gateway_id", call.id(0));
        name(route, Json.text(body, "name"));
        deploy(route, Json.text(addVersion(route, body), "id"));
        return call.ok(detail(routes.put(route)));
    }

    private ServiceReply rename(ObjectNode route) {
        name(route, Json.text(call.body("routes", "newName"), "name"));
        return ServiceReply.ok(Json.object().put("success", true).set("route", detail(route)));
    }

    private void name(ObjectNode route, String name) {
        if (routes.isTaken("name", name, route)) {
            throw call.has(Quirk.ROUTE_DUPLICATE_IS_500)
                    ? new ApiError(500, 1000, "UNIQUE constraint failed: routes.name, routes.gateway_id")
                    : new ApiError(400, 7005, "A route with this name already exists");
        }
        route.put("name", name).put("modified_at", call.context().now());
    }

    private JsonNode graphBody(String schema) {
        JsonNode body = call.body("routes", schema);
        JsonNode elements = body.path("elements");
        if (call.has(Quirk.ROUTE_FALLBACK_REQUIRED)) {
            RouteValidation.requireFallbacks(elements);
        }
        if (!call.has(Quirk.ROUTE_INVALID_GRAPH_FLAGGED)) {
            RouteValidation.check(elements).ifPresent(fault -> {
                throw call.invalidMember("elements", fault);
            });
        }
        // Cloudflare drops a property that it does not know, without a word.
        for (JsonNode element : elements) {
            if (element.path("properties") instanceof ObjectNode properties) {
                properties.retain(RequestSchema.of("routes", Json.text(element, "type") + "Properties")
                        .names());
            }
        }
        return body;
    }

    private ObjectNode addVersion(ObjectNode route, JsonNode body) {
        boolean valid = RouteValidation.check(body.path("elements")).isEmpty();
        return versions(route).put(call.newRow().put("is_valid", valid).set("data", body.path("elements")));
    }

    private ObjectNode deploy(ObjectNode route, String versionId) {
        version(route, versionId);
        ObjectNode deployment = deployments(route).put(call.newRow().put("version_id", versionId));
        route.put("modified_at", call.context().now()).set("deployment", deploymentView(deployment));
        return deploymentView(deployment);
    }

    private ObjectNode summary(ObjectNode route) {
        return Table.shown(route).set("version", versionSummary(route, deployed(route)));
    }

    private ObjectNode versionSummary(ObjectNode route, ObjectNode version) {
        return versionView(route, version).without("data");
    }

    private ObjectNode detail(ObjectNode route) {
        return Table.shown(route).set("version", versionView(route, deployed(route)));
    }

    private ObjectNode versionView(ObjectNode route, ObjectNode version) {
        String id = Json.text(version, "id");
        boolean active = id.equals(deployedVersion(route));
        ObjectNode view =
                version.deepCopy().put("version_id", id).put("active", active).without("id");
        return call.has(Quirk.ROUTE_DATA_AS_STRING)
                ? view.put("active", Boolean.toString(active)).put("data", Json.compact(version.path("data")))
                : view;
    }

    private static ObjectNode deploymentView(ObjectNode deployment) {
        ObjectNode view = deployment.deepCopy();
        return view.set("deployment_id", view.remove("id"));
    }

    private ObjectNode route() {
        return routes.find(call.id(1)).orElseThrow(() -> new ApiError(404, 7005, "Route not found"));
    }

    private static ObjectNode version(ObjectNode route, String id) {
        return versions(route).find(id).orElseThrow(() -> new ApiError(404, 7005, "Version not found"));
    }

    private static String deployedVersion(JsonNode route) {
        return Json.text(route.path("deployment"), "version_id");
    }

    private static Table versions(ObjectNode route) {
        return new Table(Table.notes(route), "versions");
    }

    private static Table deployments(ObjectNode route) {
        return new Table(Table.notes(route), "deployments");
    }
}
