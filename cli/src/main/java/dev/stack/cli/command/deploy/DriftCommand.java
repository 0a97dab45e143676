package dev.stack.cli.command.deploy;

import dev.stack.cli.arguments.Arguments;
import dev.stack.cli.arguments.Flag;
import dev.stack.cli.arguments.Flags;
import dev.stack.cli.arguments.Format;
import dev.stack.cli.arguments.Usage;
import dev.stack.cli.command.Command;
import dev.stack.cli.context.CommandContext;
import dev.stack.cli.context.ConnectedStage;
import dev.stack.cli.view.DriftView;
import dev.stack.cli.view.MarkdownView;
import dev.stack.cloudflare.account.Account;
import dev.stack.cloudflare.drift.AuditLog;
import dev.stack.cloudflare.drift.Drift;
import dev.stack.cloudflare.drift.DriftCheck;
import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.diagnostic.Diagnostics;
import dev.stack.core.plan.PlanOptions;
import dev.stack.core.value.Words;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** {@code stack drift}. */
public record DriftCommand(Arguments arguments, CommandContext context) implements Command {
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
        ConnectedStage stage = context.connect(source -> source.loader().loadWithoutSecrets(source.stage()));
        Account account = stage.observe();

        PlanOptions options = context.planOptions(PlanOptions.Goal.APPLY);
        DriftCheck check =
                new DriftCheck(stage.stack(), account, options, stage.api().serverTime());
        List<Drift> drift = check.drift().stream()
                .filter(each -> !ignored.contains(each.kind()))
                .toList();
        AuditLog audit = AuditLog.read(stage.api(), drift);
        List<Diagnostic> diagnostics =
                Diagnostics.concat(check.diagnostics(), audit.warning().stream().toList());
        List<String> labels = ignored.stream().map(Words::label).toList();
        DriftView view = new DriftView(stage.owner(), drift, audit.authors(), labels);
        if (arguments.format() == Format.MARKDOWN) {
            context.console().report(diagnostics);
            context.console().document(MarkdownView.drift(view, diagnostics, context.console()::scrub));
        } else {
            print(view.text(), view.json(), diagnostics);
        }
        return diagnostics.stream().anyMatch(Diagnostic::isError) ? FAILURE : drift.isEmpty() ? SUCCESS : DRIFT;
    }
}
