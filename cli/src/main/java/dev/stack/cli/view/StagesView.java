package dev.stack.cli.view;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.stages.DeployedStage;
import dev.stack.core.plan.Holding;
import dev.stack.core.value.Durations;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The deployed stages of a stack or, where the stack is null, of the whole account. */
public final class StagesView {
    private StagesView() {}

    public static Page text(
            @Nullable String stack, List<DeployedStage> stages, Predicate<DeployedStage> isProtected, Instant now) {
        if (stages.isEmpty()) {
            return new Page()
                    .line((stack == null ? "The account" : "The stack '" + stack + "'") + " has no deployed stage.");
        }
        return new Page().table(stages, stage -> {
            Row row = stack == null ? new Row().cell("STACK", stage.owner().stack()) : new Row();
            Optional<String> age =
                    stage.lastWrite().map(time -> Durations.roughly(Duration.between(time, now)) + " ago");
            return row.cell("STAGE", stage.name())
                    .cell("LAST WRITE", age.orElse("unknown"))
                    .cell("PROTECTED", isProtected.test(stage) ? "yes" : "no")
                    .cell("RESOURCES", Wording.tally(stage.holdings().stream().map(StagesView::typeOf)));
        });
    }

    public static ObjectNode json(
            @Nullable String stack, List<DeployedStage> stages, Predicate<DeployedStage> isProtected) {
        ObjectNode json =
                stack == null ? JsonView.document() : JsonView.document().put("stack", stack);
        ArrayNode rows = json.putArray("stages");
        for (DeployedStage stage : stages) {
            Optional<Instant> written = stage.lastWrite().map(time -> time.truncatedTo(ChronoUnit.SECONDS));
            ArrayNode resources = rows.addObject()
                    .put("stack", stage.owner().stack())
                    .put("stage", stage.name())
                    .put("protected", isProtected.test(stage))
                    .put("lastWrite", written.map(Instant::toString).orElse(null))
                    .putArray("resources");
            stage.holdings()
                    .forEach(holding ->
                            resources.addObject().put("type", typeOf(holding)).put("id", holding.id()));
        }
        return JsonView.withDiagnostics(json, List.of());
    }

    private static String typeOf(Holding holding) {
        return holding.type().isEmpty() ? "unknown" : holding.type();
    }
}
