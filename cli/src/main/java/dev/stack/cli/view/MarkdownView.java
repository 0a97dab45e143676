package dev.stack.cli.view;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.stack.cloudflare.drift.Drift;
import dev.stack.cloudflare.key.KeyEndpoint;
import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.mark.Owner;
import dev.stack.core.plan.Action;
import dev.stack.core.plan.Change;
import dev.stack.core.plan.FieldChange;
import dev.stack.core.plan.Hazard;
import dev.stack.core.plan.Plan;
import dev.stack.core.plan.PlanOptions;
import dev.stack.core.value.Words;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A plan or its result for a pull request comment or a job summary. What matters most comes first, since the end may be cut. */
public final class MarkdownView {
    /** GitHub takes 65,536 characters; the rest is room for the last line and for what a pipeline adds. */
    private static final int BUDGET_BYTES = 64_000;

    /** So that one long value, or a flood of warnings, cannot crowd out the changes. */
    private static final int LONGEST_TEXT = 500;

    private static final int MOST_DIAGNOSTICS = 20;

    private final UnaryOperator<String> scrub;
    private final List<String> blocks = new ArrayList<>();

    private MarkdownView(String title, UnaryOperator<String> scrub) {
        this.scrub = scrub;
        blocks.add("### " + title + "\n");
    }

    /** Scrubbing is done here, since escaping would disguise a secret. */
    public static String plan(Plan plan, UnaryOperator<String> scrub) {
        MarkdownView view = new MarkdownView(title("Plan", plan), scrub);
        view.blocks.add(
                "\n**" + (plan.isEmpty() ? Wording.nothingToDo(plan) : Wording.intentions(plan) + ".") + "**\n");
        view.changes(plan, Map.of());
        return view.withinBudget();
    }

    public static String report(Report report, UnaryOperator<String> scrub) {
        Plan plan = report.plan();
        MarkdownView view = new MarkdownView(title(report.succeeded() ? "Result" : "Incomplete result", plan), scrub);
        view.blocks.add("\n**" + (plan.isEmpty() ? Wording.nothingToDo(plan) : Wording.results(report.outcomes()) + ".")
                + "**\n");
        view.diagnostics("Errors", report.errors());
        Map<String, String> results = new HashMap<>();
        report.outcomes().forEach(outcome -> results.put(outcome.change().key(), Words.label(outcome.status())));
        view.changes(plan, results);
        view.baseUrls(report.endpoints());
        return view.withinBudget();
    }

    public static String drift(DriftView drift, List<Diagnostic> diagnostics, UnaryOperator<String> scrub) {
        MarkdownView view = new MarkdownView("Drift of `" + drift.owner() + "`", scrub);
        view.blocks.add("\n**" + drift.summary() + "**\n");
        view.diagnostics("Notes", diagnostics);
        for (Drift each : drift.drift()) {
            view.blocks.add("\n#### " + Words.label(each.kind()) + ": " + view.escape(each.address()) + "\n\n");
            drift.details(each).forEach(line -> view.blocks.add("- " + view.escape(line) + "\n"));
            if (!each.declaration().isEmpty()) {
                // An indented block, since a value could close a fence.
                view.blocks.add("\n" + String.join("\n", each.declaration()).indent(6));
            }
        }
        return view.withinBudget();
    }

    public static String failure(@Nullable Owner owner, List<Diagnostic> diagnostics, UnaryOperator<String> scrub) {
        MarkdownView view =
                new MarkdownView(owner == null ? "stack failed" : "stack failed for `" + owner + "`", scrub);
        view.diagnostics(
                "Errors", diagnostics.stream().filter(Diagnostic::isError).toList());
        view.diagnostics(
                "Warnings", diagnostics.stream().filter(each -> !each.isError()).toList());
        return view.withinBudget();
    }

    private static String title(String noun, Plan plan) {
        PlanOptions.Goal goal = plan.options().goal();
        return noun + " for `" + plan.owner() + "`"
                + (goal == PlanOptions.Goal.APPLY ? "" : " (" + Words.label(goal) + ")") + Wording.destination(plan);
    }

    private void changes(Plan plan, Map<String, String> results) {
        diagnostics("Hazards", plan.hazards().stream().map(Hazard::toDiagnostic).toList());
        section(plan, Action.DELETE, results);
        diagnostics("Warnings", DiagnosticView.withoutRepeats(plan.warnings()));
        if (!plan.uncompared().isEmpty()) {
            blocks.add("\n" + escape(Wording.uncompared(plan)) + "\n");
        }
        for (Action action :
                List.of(Action.RECREATE, Action.RELEASE, Action.ADOPT, Action.ROTATE, Action.UPDATE, Action.CREATE)) {
            section(plan, action, results);
        }
    }

    private void baseUrls(List<KeyEndpoint> endpoints) {
        if (!endpoints.isEmpty()) {
            blocks.add("\n#### Base URLs\n\n");
        }
        for (KeyEndpoint key : endpoints) {
            String header = key.needsAliasHeader() ? " with the header `cf-aig-byok-alias: " + key.alias() + "`" : "";
            blocks.add("- **" + escape(key.address()) + "**: `" + scrub.apply(key.url()) + "`" + header + "\n");
        }
    }

    private void section(Plan plan, Action action, Map<String, String> results) {
        String heading =
                "\n#### " + action.name().charAt(0) + action.label().substring(1) + " (" + plan.count(action) + ")\n\n";
        for (Change change : plan.changes()) {
            if (change.action() == action) {
                String result = results.containsKey(change.key()) ? " (**" + results.get(change.key()) + "**)" : "";
                blocks.add(heading + "- **" + escape(change.address()) + "**" + result + ", " + change.type() + " "
                        + escape(change.id()) + ": " + escape(change.explanation()) + "\n");
                change.fields().forEach(field -> blocks.add("  - " + describe(change, field) + "\n"));
                heading = "";
            }
        }
    }

    private String describe(Change change, FieldChange field) {
        return Glossary.sentence(field)
                .map(this::escape)
                .orElseGet(() -> escape(field.name()) + ": "
                        + escape(FieldText.of(change, field).replace(" -> ", " \u2192 ")));
    }

    private void diagnostics(String heading, List<Diagnostic> diagnostics) {
        if (!diagnostics.isEmpty()) {
            blocks.add("\n#### " + heading + "\n\n");
        }
        for (Diagnostic each : diagnostics.subList(0, Math.min(diagnostics.size(), MOST_DIAGNOSTICS))) {
            String place = each.position() == null ? "" : " (" + each.position() + ")";
            blocks.add("- " + escape(each.headline() + place + ". " + each.remedy()) + "\n");
        }
        if (diagnostics.size() > MOST_DIAGNOSTICS) {
            blocks.add("- and " + (diagnostics.size() - MOST_DIAGNOSTICS) + " more, in the job's log\n");
        }
    }

    /** Entities, unlike backslashes, work inside HTML too. The space of no width keeps a name from becoming a mention. */
    private String escape(String text) {
        String whole = Printable.line(scrub.apply(text)).strip();
        StringBuilder escaped = new StringBuilder();
        whole.codePoints().limit(LONGEST_TEXT).forEach(letter -> {
            switch (letter) {
                case '<' -> escaped.append("&lt;");
                case '>' -> escaped.append("&gt;");
                case '&' -> escaped.append("&amp;");
                case '@' -> escaped.append("@&#8203;");
                default ->
                    escaped.append("\\`*_[]|~#$!".indexOf(letter) >= 0 ? "\\" : "")
                            .appendCodePoint(letter);
            }
        });
        return escaped + (whole.codePointCount(0, whole.length()) > LONGEST_TEXT ? " ... (truncated)" : "");
    }

    private String withinBudget() {
        StringBuilder document = new StringBuilder();
        int bytes = 0;
        for (int shown = 0; shown < blocks.size(); shown++) {
            bytes += blocks.get(shown).getBytes(UTF_8).length;
            if (bytes > BUDGET_BYTES) {
                return document + "\n**Truncated: " + Words.count(blocks.size() - shown, "more line")
                        + " did not fit.** `--out FILE` saves the whole plan, and `--format text` prints it.\n";
            }
            document.append(blocks.get(shown));
        }
        return document.toString();
    }
}
