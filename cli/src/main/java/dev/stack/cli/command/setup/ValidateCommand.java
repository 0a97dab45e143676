package dev.stack.cli.command.setup;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cli.arguments.Arguments;
import dev.stack.cli.arguments.Flag;
import dev.stack.cli.arguments.Flags;
import dev.stack.cli.arguments.Usage;
import dev.stack.cli.command.Command;
import dev.stack.cli.context.CommandContext;
import dev.stack.cli.view.JsonView;
import dev.stack.cli.view.Page;
import dev.stack.cli.view.Style;
import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.load.StackLoader;
import dev.stack.core.value.Json;
import java.util.List;

/** {@code stack validate}. */
public record ValidateCommand(Arguments arguments, CommandContext context) implements Command {
    private static final Flag LIST_FILES =
            Flag.toggle("--list-files", "Print the path of each file that was read, one on each line.");

    public static final Usage USAGE = Usage.of(
                    "validate",
                    "Check the file for every stage. Needs neither network nor secrets.",
                    "stack validate",
                    "stack validate --stage prod --format json")
            .with(Flags.FILE, Flags.STAGE.described("Check this stage only. Default: every declared one."))
            .with(Flags.VAR, Flags.VAR_FILE, Flags.ENV_FILE, LIST_FILES, Flags.TEXT_OR_JSON);

    @Override
    public int run() {
        arguments.refuseTogether(LIST_FILES, Flags.TEXT_OR_JSON, "The list is plain text, so leave out the format.");
        StackLoader loader = context.source().loader();
        List<String> stages =
                arguments.has(Flags.STAGE) ? List.of(context.source().stage()) : loader.declaredStages();
        StageDiagnostics findings = new StageDiagnostics();
        loader.check(stages, findings::add);
        List<Diagnostic> diagnostics = findings.among(stages.size());
        boolean valid = findings.validStages() == stages.size();
        context.console().report(diagnostics);
        if (arguments.format().isDocument()) {
            ObjectNode json = JsonView.document();
            if (findings.validStages() > 0) {
                json.put("stack", loader.stackName());
            }
            json.put("valid", valid).set("stages", Json.array(stages));
            context.console().result(JsonView.withDiagnostics(json, diagnostics), arguments.format());
        } else if (valid && arguments.has(LIST_FILES)) {
            context.folder().reader().files().forEach(file -> context.console().value(file.toString()));
        } else if (valid) {
            String verdict = context.source().file() + " is valid for " + String.join(", ", stages) + ".";
            context.console().result(new Page().line(Style.GREEN, verdict));
        }
        return valid ? SUCCESS : FAILURE;
    }
}
