package dev.stack.cli.command.deploy;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cli.arguments.Arguments;
import dev.stack.cli.arguments.Flags;
import dev.stack.cli.arguments.Format;
import dev.stack.cli.command.Command;
import dev.stack.cli.context.Approval;
import dev.stack.cli.context.CommandContext;
import dev.stack.cli.terminal.Console;
import dev.stack.cli.view.JsonView;
import dev.stack.cli.view.MarkdownView;
import dev.stack.cli.view.PlanView;
import dev.stack.cli.view.Report;
import dev.stack.cli.view.ReportView;
import dev.stack.cli.view.VerificationView;
import dev.stack.cloudflare.Cloudflare;
import dev.stack.cloudflare.vendor.Verification;
import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.diagnostic.Diagnostics;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.plan.Hazard;
import dev.stack.core.plan.Plan;
import dev.stack.core.plan.SavedPlan;
import java.util.List;
import java.util.stream.Stream;

/** Takes a plan from its review to the report of what was done. */
record PlanExecution(CommandContext context, Approval approval) {
    /** To be called first, so that a run with nobody to answer fails before any work. */
    static PlanExecution of(CommandContext context) {
        return new PlanExecution(context, Approval.of(context.arguments(), context.console()));
    }

    /** Shows the plan, asks, verifies new keys, applies and reports. Returns the exit code. */
    int carryOut(Cloudflare cloudflare, Cloudflare.Planned planned) {
        Arguments arguments = context.arguments();
        Console console = context.console();
        Format format = arguments.format();
        Plan plan = planned.plan();
        List<Hazard> accepted = ruled(Hazard.Ruling.ACCEPTED, plan).toList();
        console.report(plan.warnings());
        if (format == Format.TEXT) {
            console.result(PlanView.of(plan, accepted));
        } else if (approval == Approval.TO_ASK) {
            console.note(PlanView.of(plan, accepted));
        }
        console.report(
                ruled(Hazard.Ruling.WARNED, plan).map(Hazard::toDiagnostic).toList());
        if (!plan.refusals().isEmpty()) {
            console.report(plan.refusals());
            return refuse(plan, plan.refusals(), List.of());
        }
        Cloudflare.Planned approved = planned;
        if (approval == Approval.TO_ASK && !plan.isEmpty()) {
            String verb = switch (plan.options().goal()) {
                case APPLY -> "Apply these changes to ";
                case DESTROY -> "Destroy ";
                case RELEASE -> "Release ";
            };
            Approval.ask(verb + plan.owner() + "?", console);
            approved = planAgain(plan, cloudflare);
        }
        KeyVerificationStep gate = KeyVerificationStep.check(approved, cloudflare, arguments, console);
        if (!gate.diagnostics().isEmpty()) {
            console.note("");
            console.report(gate.diagnostics());
        }
        if (gate.diagnostics().stream().anyMatch(Diagnostic::isError)) {
            return refuse(approved.plan(), gate.diagnostics(), gate.verifications());
        }
        // Every view of the result looks for warnings in the plan.
        Plan verified =
                approved.plan().withWarnings(Diagnostics.concat(approved.plan().warnings(), gate.diagnostics()));
        Report report = context.applier().apply(cloudflare, new Cloudflare.Planned(verified, approved.account()));
        console.report(report.errors());
        switch (format) {
            case JSON, YAML ->
                console.result(VerificationView.addTo(JsonView.report(report), gate.verifications()), format);
            case MARKDOWN -> console.document(MarkdownView.report(report, console::scrub));
            default -> console.result(ReportView.of(report));
        }
        boolean canBeCalled = report.succeeded() && !report.endpoints().isEmpty();
        if (arguments.has(Flags.SANDBOX) && canBeCalled) {
            console.note(ReportView.sandboxUrls());
        }
        return report.succeeded() ? Command.SUCCESS : Command.FAILURE;
    }

    private static Stream<Hazard> ruled(Hazard.Ruling ruling, Plan plan) {
        return plan.hazards().stream().filter(hazard -> hazard.ruling() == ruling);
    }

    /** An answer may take any time, so what was approved is checked against Cloudflare as it is now. */
    private static Cloudflare.Planned planAgain(Plan approved, Cloudflare cloudflare) {
        Cloudflare.Planned current = cloudflare.plan(approved.stack(), approved.options());
        try {
            SavedPlan.of(approved, cloudflare.accountId(), "").requireSameWork(current.plan());
        } catch (StackException stale) {
            throw new StackException(stale.diagnostics().stream()
                    .map(each -> Diagnostic.error(each.message(), "Nothing was changed. Run the command again.")
                            .about(each.address()))
                    .toList());
        }
        if (!current.plan().refusals().isEmpty()) {
            throw new StackException(current.plan().refusals());
        }
        return current;
    }

    private int refuse(Plan plan, List<Diagnostic> reasons, List<Verification> verifications) {
        Format format = context.arguments().format();
        Console console = context.console();
        List<Diagnostic> diagnostics = Diagnostics.concat(plan.warnings(), reasons);
        if (format.isDocument()) {
            ObjectNode json = JsonView.withHazards(JsonView.failure(plan.owner(), diagnostics), plan);
            console.result(VerificationView.addTo(json, verifications), format);
        } else if (format == Format.MARKDOWN) {
            console.document(MarkdownView.failure(plan.owner(), diagnostics, console::scrub));
        }
        return Command.FAILURE;
    }
}
