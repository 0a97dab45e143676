package dev.stack.cli.view;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.value.Words;
import java.util.ArrayList;
import java.util.List;

/** What a prune would do or did, stage by stage. */
public final class PruneView {
    private PruneView() {}

    public static Page summary(String stack, List<Pruned> stages) {
        if (stages.isEmpty()) {
            return new Page().line("Nothing to prune. No deployed stage of '" + stack + "' matches.");
        }
        return new Page()
                .table(
                        stages,
                        stage -> new Row().cell("STAGE", stage.owner().stage()).cell("RESULT", result(stage)));
    }

    public static ObjectNode json(String stack, boolean dryRun, List<Pruned> stages) {
        ObjectNode json = JsonView.document().put("stack", stack).put("dryRun", dryRun);
        ArrayNode rows = json.putArray("stages");
        List<Diagnostic> diagnostics = new ArrayList<>();
        for (Pruned stage : stages) {
            ObjectNode row =
                    rows.addObject().put("stage", stage.owner().stage()).put("status", Words.label(stage.status()));
            if (!stage.reason().isEmpty()) {
                row.put("reason", stage.reason());
            }
            if (stage.plan() != null) {
                ObjectNode work =
                        stage.report() == null ? JsonView.plan(stage.plan()) : JsonView.report(stage.report());
                row.setAll(work.retain("summary", "changes"));
            }
            diagnostics.addAll(stage.diagnostics());
        }
        return JsonView.withDiagnostics(json, diagnostics);
    }

    private static String result(Pruned stage) {
        return switch (stage.status()) {
            case SPARED -> "spared: " + stage.reason();
            case PLANNED -> "to destroy: " + Wording.intentions(requireNonNull(stage.plan()));
            case REFUSED -> "refused, and left as it is";
            case DESTROYED, FAILED ->
                Words.label(stage.status()) + ": "
                        + Wording.results(requireNonNull(stage.report()).outcomes());
        };
    }
}
