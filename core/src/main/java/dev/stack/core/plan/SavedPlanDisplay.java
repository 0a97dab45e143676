package dev.stack.core.plan;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.diagnostic.Position;
import dev.stack.core.diagnostic.SourceFile;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.resource.Stack;
import dev.stack.core.value.Json;
import dev.stack.core.value.Words;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/** What a reviewer saw of a saved plan beside its changes, kept to be shown again. No comparison looks at it. */
final class SavedPlanDisplay {
    private static final String NAME = "review";

    private SavedPlanDisplay() {}

    static void record(Plan plan, ObjectNode saved) {
        ObjectNode review =
                saved.putObject(NAME).put("destination", plan.destination()).put("unchanged", plan.unchanged());
        review.set("editedByHand", Json.array(plan.editedByHand()));
        ArrayNode hazards = review.putArray("hazards");
        for (Hazard hazard : plan.hazards()) {
            hazards.addObject()
                    .put("name", hazard.kind().label())
                    .put("address", hazard.address())
                    .put("cause", hazard.cause())
                    .put("remedy", hazard.remedy())
                    .put("ruling", Words.label(hazard.ruling()));
        }
        ArrayNode warnings = review.putArray("warnings");
        for (Diagnostic warning : plan.warnings()) {
            warnings.add(warning.toJson());
        }
    }

    /** A plan of the first release has its changes alone. */
    static Plan restore(JsonNode saved, Stack stack, PlanOptions options) {
        JsonNode review = saved.path(NAME);
        return new Plan(
                stack,
                options,
                each(saved.path("changes"), SavedPlanDisplay::change),
                review.path("unchanged").asInt(-1),
                each(review.path("warnings"), SavedPlanDisplay::warning),
                List.of(),
                each(review.path("hazards"), SavedPlanDisplay::hazard),
                List.of(),
                review.path("destination").asText("the account " + Json.text(saved, "account")),
                Json.texts(review.path("editedByHand")));
    }

    private static <T> List<T> each(JsonNode list, Function<JsonNode, T> reader) {
        return list.valueStream().map(reader).toList();
    }

    private static FieldChange field(JsonNode json) {
        return new FieldChange(
                Json.text(json, "name"), valueOf(json, "before"), valueOf(json, "after"), json.has("sensitive"));
    }

    private static Change change(JsonNode json) {
        return new Change(
                Json.text(json, "address"),
                Json.text(json, "type"),
                Json.text(json, "id"),
                constant(Action.values(), json, "action"),
                Json.text(json, "reason"),
                each(json.path("fields"), SavedPlanDisplay::field),
                Set.of(),
                null,
                List.of(),
                json.path(ReviewedChange.EXPLANATION).asText(Json.text(json, "reason")),
                List.of());
    }

    private static JsonNode valueOf(JsonNode field, String side) {
        return field.has(side) ? field.path(side) : NullNode.getInstance();
    }

    private static Diagnostic warning(JsonNode json) {
        SourceFile file = SourceFile.unquoted(Json.text(json, "file"));
        Position position = new Position(
                file, json.path("line").asInt(), json.path("column").asInt());
        return Diagnostic.warning(Json.text(json, "message"), Json.text(json, "remedy"))
                .about(json.path("address").textValue())
                .at(json.has("file") ? position : null);
    }

    private static Hazard hazard(JsonNode json) {
        Hazard.Kind kind = constant(Hazard.Kind.values(), json, "name");
        Hazard.Ruling ruling = constant(Hazard.Ruling.values(), json, "ruling");
        return new Hazard(
                kind, Json.text(json, "address"), Json.text(json, "cause"), Json.text(json, "remedy"), ruling);
    }

    private static <E extends Enum<E>> E constant(E[] all, JsonNode json, String name) {
        String label = Json.text(json, name);
        return Stream.of(all)
                .filter(each -> Words.label(each).equals(label))
                .findFirst()
                .orElseThrow(() -> new StackException(
                        "the saved plan holds " + SourceFile.quote(label)
                                + ", which this release of stack does not know",
                        "Upgrade stack, or plan again."));
    }
}
