package dev.stack.cli.command.deploy;

import dev.stack.cli.arguments.Arguments;
import dev.stack.cli.arguments.Flag;
import dev.stack.cli.arguments.Flags;
import dev.stack.cli.arguments.Format;
import dev.stack.cli.arguments.Usage;
import dev.stack.cli.command.Command;
import dev.stack.cli.context.CommandContext;
import dev.stack.cli.context.ConnectedStage;
import dev.stack.cli.context.PlanFile;
import dev.stack.cli.context.StackSource;
import dev.stack.cli.terminal.Console;
import dev.stack.cli.view.JsonView;
import dev.stack.cli.view.MarkdownView;
import dev.stack.cli.view.PlanView;
import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.diagnostic.Diagnostics;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.load.StackLoader;
import dev.stack.core.plan.Plan;
import dev.stack.core.plan.PlanOptions;
import dev.stack.core.plan.SavedPlan;
import dev.stack.core.resource.Stack;
import java.nio.file.Files;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** {@code stack plan}. */
public record PlanCommand(Arguments arguments, CommandContext context) implements Command {
    private static final int CHANGES = 2;

    private static final Flag DESTROY = Flag.toggle("--destroy", "Show what 'stack destroy' would do.");
    private static final Flag OUT =
            Flag.valued("--out", "FILE", "Save the plan for 'stack apply --plan'. It holds no secret.");
    private static final Flag WITHOUT_SECRETS = Flags.WITHOUT_SECRETS.described(
            "Plan without comparing secret values, so that their variables need not be set.");
    private static final Flag DETAILED_EXITCODE =
            Flag.toggle("--detailed-exitcode", "Exit with 2 when there are changes.");

    private static final Flag FAIL_IF_REFUSED =
            Flag.toggle("--fail-if-refused", "Exit with 1 if an apply would refuse the plan, as for a hazard.");

    public static final Usage USAGE = Usage.of(
                    "plan", "Show what an apply would change. It never writes to Cloudflare.",
                    "stack plan --stage prod --out prod.plan",
                            "stack plan --stage pr-42 --without-secrets --format markdown")
            .with(Flags.LOADING)
            .with(OUT, Flags.TARGET, WITHOUT_SECRETS, DETAILED_EXITCODE, FAIL_IF_REFUSED, DESTROY, Flags.STACK)
            .with(Flags.CONSENTS)
            .with(Flags.ACCEPT, Flags.PLAN_FORMAT)
            .with(Flags.CONNECTING);

    @Override
    public int run() {
        Console console = context.console();
        StackSource source = context.source();
        arguments.refuseTogether(
                OUT,
                WITHOUT_SECRETS,
                "A saved plan holds a fingerprint of each secret, so save it where the secrets are set.");
        arguments.refuseTogether(Flags.TARGET, DESTROY, "To delete one resource, give it 'removed: true'.");
        if (arguments.has(Flags.STACK) && !arguments.has(DESTROY)) {
            throw new StackException(
                    "--stack goes with --destroy only",
                    "Leave out --stack: a plan for an apply reads the stack's name from the file.");
        }
        Optional<PlanFile> out =
                arguments.text(OUT).map(source.folder()::resolve).map(PlanFile::toWrite);
        ConnectedStage stage = context.connect(this::load);
        PlanOptions options =
                context.planOptions(arguments.has(DESTROY) ? PlanOptions.Goal.DESTROY : PlanOptions.Goal.APPLY);
        Plan found = stage.plan(options).plan();
        // Whoever plans without secrets usually applies with them.
        List<Diagnostic> foreseen = found.obstacles().stream()
                .map(each -> Diagnostic.warning("an apply will refuse: " + each.message(), each.remedy())
                        .about(each.address()))
                .toList();
        Plan plan = arguments.has(WITHOUT_SECRETS)
                ? found
                : found.withWarnings(Diagnostics.concat(found.warnings(), foreseen));
        if (arguments.has(FAIL_IF_REFUSED) && !found.refusals().isEmpty()) {
            throw new StackException(found.refusals());
        }
        if (out.isPresent()) {
            String file = source.needsFile() ? source.file().toString() : "";
            SavedPlan saved = SavedPlan.of(plan, stage.cloudflare().accountId(), file);
            out.get().write(saved, options.fingerprints(), console::scrub);
        }

        print(plan, arguments.format(), console);
        arguments.text(OUT).ifPresent(path -> console.note(howToApply(path, source)));
        return arguments.has(DETAILED_EXITCODE) && !plan.isEmpty() ? CHANGES : SUCCESS;
    }

    static void print(Plan plan, Format format, Console console) {
        console.report(plan.warnings());

        switch (format) {
            case JSON, YAML -> console.result(JsonView.plan(plan), format);
            case MARKDOWN -> console.document(MarkdownView.plan(plan, console::scrub));
            default -> console.result(PlanView.of(plan));
        }
    }

    /** Names the flags that a saved plan does not remember, but not their values, which may be secret. */
    private String howToApply(String path, StackSource source) {
        List<String> toRepeat = Stream.of(
                        Flags.FILE, Flags.VAR, Flags.VAR_FILE, Flags.ENV_FILE, Flags.ACCOUNT, Flags.ALLOW_COMMANDS)
                .filter(arguments::has)
                // A plan remembers the path of a file, which is no help for a pipe.
                .filter(flag -> !flag.equals(Flags.FILE) || !Files.isRegularFile(source.file()))
                .map(Flag::name)
                .toList();
        return "Saved. To do exactly this, run 'stack apply --plan " + path
                + (arguments.has(Flags.SANDBOX) ? " --sandbox'" : "'")
                + (toRepeat.isEmpty() ? "" : " with the same " + String.join(" and ", toRepeat)) + ".";
    }

    private Stack load(StackSource source) {
        if (arguments.has(DESTROY)) {
            return source.outline();
        }
        String stage = source.stage();
        StackLoader loader = source.loader();
        List<String> targets = arguments.texts(Flags.TARGET);
        return arguments.has(WITHOUT_SECRETS) ? loader.loadWithoutSecrets(stage, targets) : loader.load(stage, targets);
    }
}
