package dev.stack.cli.view;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.key.KeyEndpoint;
import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.mark.Owner;
import dev.stack.core.plan.Action;
import dev.stack.core.plan.Change;
import dev.stack.core.plan.Plan;
import dev.stack.core.reconcile.Outcome;
import dev.stack.core.value.Json;
import dev.stack.core.value.Words;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The JSON documents. Fields may be added within a version, never removed or changed. */
public final class JsonView {
    private static final int FORMAT_VERSION = 1;
    private static final List<Action> SUMMARY = List.of(
            Action.CREATE, Action.UPDATE, Action.ROTATE, Action.RECREATE, Action.ADOPT, Action.RELEASE, Action.DELETE);

    private JsonView() {}

    /** The start of any document. */
    public static ObjectNode document() {
        return Json.object().put("formatVersion", FORMAT_VERSION);
    }

    /** The start of a document about one stage. */
    public static ObjectNode document(Owner owner) {
        return document().put("stack", owner.stack()).put("stage", owner.stage());
    }

    public static ObjectNode plan(Plan plan) {
        ObjectNode json = document(plan.owner());
        ObjectNode summary = json.putObject("summary");
        SUMMARY.forEach(action -> summary.put(action.label(), plan.count(action)));
        summary.put("unchanged", plan.unchanged() < 0 ? null : (Integer) plan.unchanged());
        ArrayNode changes = json.putArray("changes");
        plan.changes().forEach(change -> changes.add(change.toJson()));
        if (!plan.uncompared().isEmpty()) {
            json.set("uncompared", Json.array(plan.uncompared()));
        }
        return withDiagnostics(withHazards(json, plan), plan.warnings());
    }

    public static ObjectNode withHazards(ObjectNode json, Plan plan) {
        ArrayNode hazards = json.putArray("hazards");
        plan.hazards()
                .forEach(hazard -> hazards.addObject()
                        .put("name", hazard.kind().label())
                        .put("address", hazard.address())
                        .put("message", hazard.message())
                        .put("ruling", Words.label(hazard.ruling())));
        return json;
    }

    public static ObjectNode report(Report report) {
        ObjectNode json = plan(report.plan());
        ArrayNode changes = json.putArray("changes");
        for (Outcome outcome : report.outcomes()) {
            changes.add(withDetail(outcome.change().toJson().put("status", Words.label(outcome.status())), outcome));
        }
        if (report.isComplete() && !report.endpoints().isEmpty()) {
            ArrayNode endpoints = json.putArray("endpoints");
            for (KeyEndpoint key : report.endpoints()) {
                ObjectNode row = endpoints.addObject();
                row.put("address", key.address()).put("url", key.url()).put("alias", key.alias());
            }
        }
        return withDiagnostics(json, report.diagnostics());
    }

    /** The owner is null where the command failed before it was known. */
    public static ObjectNode failure(@Nullable Owner owner, List<Diagnostic> diagnostics) {
        return withDiagnostics(owner == null ? document() : document(owner), diagnostics);
    }

    /** One line of the audit trail. */
    public static ObjectNode event(Instant time, Owner owner, Outcome outcome) {
        Change change = outcome.change();
        ObjectNode event = document()
                .put("time", time.truncatedTo(ChronoUnit.MILLIS).toString())
                .put("stack", owner.stack())
                .put("stage", owner.stage())
                .put("resource", change.address())
                .put("type", change.type())
                .put("id", change.id())
                .put("action", change.action().label())
                .put("outcome", Words.label(outcome.status()));
        return withDetail(event, outcome);
    }

    /** Sets {@code warnings}, and {@code errors} where there are any. */
    public static ObjectNode withDiagnostics(ObjectNode json, List<Diagnostic> diagnostics) {
        ArrayNode warnings = json.putArray("warnings");
        ArrayNode errors = Json.array();
        diagnostics.forEach(diagnostic -> (diagnostic.isError() ? errors : warnings).add(diagnostic.toJson()));
        return errors.isEmpty() ? json : json.set("errors", errors);
    }

    private static ObjectNode withDetail(ObjectNode json, Outcome outcome) {
        String detail =
                outcome.errors().stream().map(Diagnostic::message).findFirst().orElse(outcome.detail());
        return outcome.isDone() ? json : json.put("detail", detail);
    }
}
