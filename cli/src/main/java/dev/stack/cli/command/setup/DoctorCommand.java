package dev.stack.cli.command.setup;

import dev.stack.cli.arguments.Arguments;
import dev.stack.cli.arguments.Flag;
import dev.stack.cli.arguments.Flags;
import dev.stack.cli.arguments.Usage;
import dev.stack.cli.command.Command;
import dev.stack.cli.command.ReadOnlyResult;
import dev.stack.cli.context.Approval;
import dev.stack.cli.context.Connector;
import dev.stack.cli.context.StackSource;
import dev.stack.cli.terminal.Console;
import dev.stack.cli.view.DoctorView;
import dev.stack.cli.view.ProbeView;
import dev.stack.cloudflare.Cloudflare;
import dev.stack.cloudflare.doctor.Doctor;
import dev.stack.cloudflare.doctor.Finding;
import dev.stack.cloudflare.probe.Probe;
import dev.stack.core.value.Words;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;

/** {@code stack doctor}. */
public record DoctorCommand(
        Arguments arguments, StackSource source, Connector connector, AtomicBoolean hasBegunWriting, Console console)
        implements Command {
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
        return (arguments.has(PROBE) ? probe() : examine()).print(arguments.format(), console);
    }

    private ReadOnlyResult probe() {
        Cloudflare cloudflare = connector.connect(source.pinAtHand());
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
        hasBegunWriting.set(true);
        Probe.Result result = probe.run(console::status);
        return new ReadOnlyResult(
                ProbeView.text(result.answers()),
                ProbeView.json(cloudflare.accountId(), result.answers()),
                result.diagnostics());
    }

    private ReadOnlyResult examine() {
        Cloudflare cloudflare = connector.connect(source.pinAtHand());
        List<Finding> findings = Doctor.examine(cloudflare.api());
        String account = cloudflare.accountId();
        return new ReadOnlyResult(
                DoctorView.text(account, findings),
                DoctorView.json(account, findings),
                DoctorView.diagnostics(findings));
    }
}
