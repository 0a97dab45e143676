package dev.stack.cli.command.setup;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cli.arguments.Arguments;
import dev.stack.cli.arguments.Flag;
import dev.stack.cli.arguments.Flags;
import dev.stack.cli.arguments.Usage;
import dev.stack.cli.command.Command;
import dev.stack.cli.context.Approval;
import dev.stack.cli.context.CommandContext;
import dev.stack.cli.terminal.Console;
import dev.stack.cli.view.DoctorView;
import dev.stack.cli.view.ProbeView;
import dev.stack.cloudflare.Cloudflare;
import dev.stack.cloudflare.doctor.Doctor;
import dev.stack.cloudflare.doctor.Finding;
import dev.stack.cloudflare.probe.Probe;
import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.value.Words;
import java.util.List;

/** {@code stack doctor}. */
public record DoctorCommand(Arguments arguments, CommandContext context) implements Command {
    private static final Flag PROBE = Flag.toggle(
            "--probe", "Test Cloudflare's undocumented behaviour instead, with temporary gateways and secrets.");

    public static final Usage USAGE = Usage.of(
                    "doctor",
                    "Check your Cloudflare credentials and their read access, the Secrets Store and the quota.",
                    "stack doctor --env-file .env",
                    "stack doctor --probe")
            .with(PROBE, Flags.YES, Flags.TEXT_OR_JSON)
            .with(Flags.CONNECTING);

    @Override
    public int run() {
        Cloudflare cloudflare = context.connector().connect(context.source().pinAtHand());
        if (arguments.has(PROBE)) {
            return probe(cloudflare, context.console());
        }
        List<Finding> findings = Doctor.examine(cloudflare.api());
        String account = cloudflare.accountId();
        List<Diagnostic> diagnostics = DoctorView.diagnostics(findings);
        return print(DoctorView.text(account, findings), DoctorView.json(account, findings), diagnostics);
    }

    private int probe(Cloudflare cloudflare, Console console) {
        Approval approval = Approval.of(arguments, console);
        Probe probe = new Probe(cloudflare.api());
        console.note("The probe creates gateways, one at a time, and up to " + Probe.MOST_SECRETS
                + " secrets with made-up values, and a store if there is none.");
        console.note("It names them stack-probe-..., sends no traffic, and removes them all.");
        if (probe.leftovers() > 0) {
            console.note("First it removes " + Words.count(probe.leftovers(), "object")
                    + " of an earlier probe, which must not be running.");
        }
        if (approval == Approval.TO_ASK) {
            Approval.ask("Probe the account?", console);
        }
        context.beginWriting();
        Probe.Result result = probe.run(console::status);
        ObjectNode json = ProbeView.json(cloudflare.accountId(), result.answers());
        return print(ProbeView.text(result.answers()), json, result.diagnostics());
    }
}
