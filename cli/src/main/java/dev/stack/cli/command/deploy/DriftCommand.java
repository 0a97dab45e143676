package dev.stack.cli.command.deploy;

import dev.stack.cli.arguments.Arguments;
import dev.stack.cli.arguments.Flag;
import dev.stack.cli.arguments.Flags;
import dev.stack.cli.arguments.Format;
import dev.stack.cli.arguments.Usage;
import dev.stack.cli.command.Command;
import dev.stack.cli.command.ReadOnlyResult;
import dev.stack.cli.context.Connector;
import dev.stack.cli.context.DefaultStageWarnings;
import dev.stack.cli.context.PlanFlags;
import dev.stack.cli.context.StackSource;
import dev.stack.cli.terminal.Console;
import dev.stack.cli.view.DriftView;
import dev.stack.cli.view.MarkdownView;
import dev.stack.cloudflare.account.Account;
import dev.stack.cloudflare.api.Api;
import dev.stack.cloudflare.drift.AuditLog;
import dev.stack.cloudflare.drift.Drift;
import dev.stack.cloudflare.drift.DriftCheck;
import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.plan.PlanOptions;
import dev.stack.core.resource.Stack;
import dev.stack.core.value.Words;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** {@code stack drift}. */
public record DriftCommand(
        Arguments arguments, StackSource source, Connector connector, PlanFlags choices, Console console)
        implements Command {
    private static final int DRIFT = 2;
    private static final List<String> KINDS =
            Stream.of(Drift.Kind.values()).map(Words::label).toList();
    private static final Flag IGNORE = Flag.valued("--ignore", "KIND", "Leave out " + Words.either(KINDS) + ".")
            .repeated();

    public static final Usage USAGE = Usage.of(
                    "drift",
                    "Say what differs from the file, and who changed it. Exits with 2 on drift.",
                    "stack drift --stage prod",
                    "stack drift --stage prod --ignore undeclared --format markdown")
            .onStage(IGNORE, Flags.PLAN_FORMAT);

    @Override
    public int run() {
        Set<Drift.Kind> ignored = arguments.constants(IGNORE, Drift.Kind.class);
        Connector.Connected<Stack> connected =
                connector.connectWhile(() -> source.loader().loadWithoutSecrets(source.stage()));
        Stack stack = connected.loaded();
        Api api = connected.api();
        Account account = connected.cloudflare().observe(stack);
        DefaultStageWarnings.warnIfEmpty(stack, account, console);

        DriftCheck check = new DriftCheck(stack, account, choices.options(PlanOptions.Goal.APPLY), api.serverTime());
        List<Drift> drift = check.drift().stream()
                .filter(each -> !ignored.contains(each.kind()))
                .toList();
        AuditLog audit = AuditLog.read(api, drift);
        List<Diagnostic> diagnostics = Stream.concat(check.diagnostics().stream(), audit.warning().stream())
                .toList();
        DriftView view = new DriftView(
                stack.owner(),
                drift,
                audit.authors(),
                ignored.stream().map(Words::label).toList());
        if (arguments.format() == Format.MARKDOWN) {
            console.report(diagnostics);
            console.document(MarkdownView.drift(view, diagnostics, console::scrub));
        } else {
            new ReadOnlyResult(view.text(), view.json(), diagnostics).print(arguments.format(), console);
        }
        return diagnostics.stream().anyMatch(Diagnostic::isError) ? FAILURE : drift.isEmpty() ? SUCCESS : DRIFT;
    }
}
