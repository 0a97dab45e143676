package dev.stack.cli.view;

import dev.stack.core.plan.Action;
import dev.stack.core.plan.Change;
import dev.stack.core.plan.FieldChange;
import dev.stack.core.plan.Hazard;
import dev.stack.core.plan.Plan;
import dev.stack.core.plan.PlanOptions;
import dev.stack.core.schema.Shape;
import dev.stack.core.value.Words;
import java.util.List;
import java.util.Optional;

/** A plan as text. */
public final class PlanView {
    private static final String INDENT = "      ";

    private PlanView() {}

    public static Page of(Plan plan) {
        return of(plan, plan.hazards());
    }

    /** With these of its hazards, for a command that reports the others as errors and warnings. */
    public static Page of(Plan plan, List<Hazard> hazards) {
        Page page = new Page();
        PlanOptions.Goal goal = plan.options().goal();
        String head = goal == PlanOptions.Goal.APPLY ? "Plan for " : "Plan to " + Words.label(goal) + " ";
        page.line(Style.BOLD, head + plan.owner() + Wording.destination(plan)).line();
        plan.changes().forEach(change -> describe(change, page));
        for (Hazard hazard : hazards) {
            page.text(Style.RED, "Hazard " + hazard.kind().label() + ": ")
                    .line(Style.BOLD, hazard.address())
                    .line(Style.PLAIN, "  " + hazard.cause())
                    .line(Style.PLAIN, "  " + hazard.wayOn())
                    .line();
        }
        page.line(Style.BOLD, plan.isEmpty() ? Wording.nothingToDo(plan) : "Plan: " + Wording.intentions(plan) + ".");
        return plan.uncompared().isEmpty() ? page : page.line(Style.YELLOW, Wording.uncompared(plan));
    }

    private static void describe(Change change, Page page) {
        Style style = Wording.style(change.action());
        String verb =
                "  " + Wording.sign(change.action()) + " " + change.action().label();
        page.cell(style, verb, verb.length() + 1)
                .text(Style.BOLD, change.address())
                .line(Style.FAINT, "  " + Wording.identity(change.address(), change.type(), change.id()))
                .line(Style.FAINT, "    because " + change.explanation());
        int width = Page.widest(
                change.fields(),
                field -> isNested(field) || Glossary.sentence(field).isPresent() ? "" : field.name());
        for (FieldChange field : change.fields()) {
            Optional<String> sentence = Glossary.sentence(field);
            page.text(INDENT);
            if (sentence.isPresent()) {
                page.line(style, sentence.get());
            } else if (isNested(field)) {
                describeNested(change, field, page);
            } else {
                page.cell(Style.PLAIN, field.name(), width + 2).line(style, FieldText.of(change, field));
            }
        }
        page.line();
    }

    private static boolean isNested(FieldChange field) {
        return FieldText.isNested(field.before()) || FieldText.isNested(field.after());
    }

    private static void describeNested(Change change, FieldChange field, Page page) {
        Shape shape = FieldText.shapeOf(change.type(), field.name());
        boolean had = !field.before().isNull() && change.action() != Action.CREATE;
        page.exact(Style.PLAIN, field.name());
        if (had) {
            page.line(Style.FAINT, field.after().isNull() ? " is removed:" : " was:");
            FieldText.block(shape, field.before(), INDENT + "  ", Style.RED, page);
        }
        if (!field.after().isNull()) {
            page.line(
                    Style.FAINT, had ? INDENT + "and becomes:" : change.action() == Action.CREATE ? ":" : " is added:");
            FieldText.block(shape, field.after(), INDENT + "  ", Style.GREEN, page);
        }
    }
}
