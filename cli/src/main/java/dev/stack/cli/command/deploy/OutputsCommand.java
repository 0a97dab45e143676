package dev.stack.cli.command.deploy;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cli.arguments.Arguments;
import dev.stack.cli.arguments.Flag;
import dev.stack.cli.arguments.Flags;
import dev.stack.cli.arguments.Format;
import dev.stack.cli.arguments.Usage;
import dev.stack.cli.command.Command;
import dev.stack.cli.context.CommandContext;
import dev.stack.cli.context.ConnectedStage;
import dev.stack.cli.terminal.Console;
import dev.stack.cli.view.OutputsView;
import dev.stack.cli.view.Page;
import dev.stack.cli.view.ReportView;
import dev.stack.cloudflare.account.Account;
import dev.stack.cloudflare.stages.LiveOutputs;
import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.diagnostic.SourceFile;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.diagnostic.Suggestions;
import dev.stack.core.resource.Output;
import dev.stack.core.resource.Stack;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** {@code stack outputs}. */
public record OutputsCommand(Arguments arguments, CommandContext context) implements Command {
    private static final Flag FORMAT =
            Flags.format(Format.TEXT, Format.JSON, Format.DOTENV, Format.SHELL, Format.GITHUB);
    public static final Usage USAGE = Usage.of(
                    "outputs",
                    "Print the outputs of an applied stage. Needs no provider keys.",
                    "url=$(stack outputs OPENAI_BASE_URL --stage prod)",
                    "stack outputs --stage prod --write wrangler.jsonc",
                    "stack outputs --stage prod --format github >> \"$GITHUB_OUTPUT\"")
            .taking("NAME", "0..1", "Print only this output. In text format, print its bare value.")
            .onStage(OutputsWriter.WRITE, OutputsWriter.CHECK, OutputsWriter.WRANGLER_ENV, FORMAT);

    @Override
    public int run() {
        Console console = context.console();
        Optional<OutputsWriter> writer = arguments
                .text(OutputsWriter.WRITE)
                .map(typed -> new OutputsWriter(arguments, context.folder().resolve(typed), console));
        if (writer.isEmpty() && (arguments.has(OutputsWriter.CHECK) || arguments.has(OutputsWriter.WRANGLER_ENV))) {
            throw new StackException(
                    "--check and --wrangler-env need --write", "Add it, as in --write wrangler.jsonc.");
        }
        ConnectedStage stage = context.connect(source -> source.loader().loadWithoutSecrets(source.stage()));
        Stack stack = stage.stack();
        Stack wanted = arguments.operand().map(name -> withOnly(name, stack)).orElse(stack);
        Account account = stage.observe();
        Map<String, String> values = LiveOutputs.of(wanted, account);
        List<Diagnostic> warnings = new ArrayList<>(stack.warnings());
        if (values.isEmpty()) {
            warnings.add(Diagnostic.warning(
                    "the file declares no outputs for this stage",
                    "Add them under 'outputs', as in 'GATEWAY_URL: ${resources.gateway.url}'."));
        }
        values.forEach((name, value) -> {
            if (!console.redactor().scrubOutput(value).equals(value)) {
                throw new StackException(
                        "the output " + name + " would show the value of a secret",
                        "Outputs are printed in plain text. Remove the output, or give the secret another value.");
            }
        });
        // The file asks for each, so a URL keeps its user, as a Sentry address must.
        values.values().forEach(console.redactor()::allow);
        if (arguments.format() == Format.DOTENV) {
            warnings.addAll(OutputsView.unsafeToSource(values));
        }
        console.report(warnings);
        if (arguments.has(Flags.SANDBOX) && offersUrl(wanted)) {
            console.note(ReportView.sandboxUrls());
        }
        if (writer.isPresent()) {
            ObjectNode json = OutputsView.json(stack.owner(), values, warnings);
            boolean all = arguments.operand().isEmpty();
            return writer.get().write(values, () -> all ? LiveOutputs.bindings(stack, account) : List.of(), json);
        }
        if (arguments.operand().isPresent() && arguments.format() == Format.TEXT) {
            console.value(values.values().iterator().next());
            return SUCCESS;
        }
        switch (arguments.format()) {
            case JSON, YAML -> console.result(OutputsView.json(stack.owner(), values, warnings), arguments.format());
            case DOTENV -> console.verbatim(OutputsView.dotenv(values));
            case SHELL -> console.verbatim(OutputsView.shell(values));
            case GITHUB -> console.verbatim(OutputsView.github(values));
            default -> {
                console.result(OutputsView.text(values));
                if (offersUrl(stack)) {
                    console.note(ReportView.explainHeaders(new Page()));
                }
            }
        }
        return SUCCESS;
    }

    /** Another output may need a resource that is missing. */
    private static Stack withOnly(String name, Stack stack) {
        List<Output> named = stack.outputs().stream()
                .filter(output -> output.name().equals(name))
                .toList();
        if (named.isEmpty()) {
            List<String> names = stack.outputs().stream().map(Output::name).toList();
            throw new StackException(
                    "the file declares no output " + SourceFile.quote(name),
                    Suggestions.remedy(name, names) + " A stage is named with --stage.");
        }
        return new Stack(
                stack.owner(), stack.protect(), stack.resources(), named, stack.warnings(), stack.directives());
    }

    private static boolean offersUrl(Stack stack) {
        return stack.outputs().stream()
                .flatMap(Output::attributes)
                .anyMatch(attribute -> attribute.name().equals("url"));
    }
}
