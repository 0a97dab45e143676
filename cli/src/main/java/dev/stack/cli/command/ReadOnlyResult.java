package dev.stack.cli.command;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cli.arguments.Format;
import dev.stack.cli.terminal.Console;
import dev.stack.cli.view.JsonView;
import dev.stack.cli.view.Page;
import dev.stack.core.diagnostic.Diagnostic;
import java.util.List;

/** The result of a command that only reads, which is printed whole also where it is bad news. */
public record ReadOnlyResult(Page text, ObjectNode json, List<Diagnostic> diagnostics) {
    /** Returns the exit code. */
    public int print(Format format, Console console) {
        if (format.isDocument()) {
            console.result(JsonView.withDiagnostics(json, diagnostics), format);
        } else {
            console.result(text);
        }
        if (!diagnostics.isEmpty()) {
            console.note("");
            console.report(diagnostics);
        }
        return diagnostics.stream().anyMatch(Diagnostic::isError) ? Command.FAILURE : Command.SUCCESS;
    }
}
