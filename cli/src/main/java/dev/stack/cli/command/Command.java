package dev.stack.cli.command;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cli.arguments.Format;
import dev.stack.cli.context.CommandContext;
import dev.stack.cli.terminal.Console;
import dev.stack.cli.view.JsonView;
import dev.stack.cli.view.Page;
import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.diagnostic.StackException;
import java.util.List;

/**
 * One run of one thing that {@code stack} does. A command is a record of its arguments and their context, and has
 * its {@code USAGE} beside it.
 */
public interface Command {
    int SUCCESS = 0;
    int FAILURE = 1;

    /**
     * Returns the exit code.
     *
     * @throws StackException only before it has printed its result, so that there is never a second JSON document
     */
    int run();

    CommandContext context();

    /** Prints the result of a command that only reads, whole also where it is bad news. Returns the exit code. */
    default int print(Page text, ObjectNode json, List<Diagnostic> diagnostics) {
        Format format = context().arguments().format();
        Console console = context().console();
        if (format.isDocument()) {
            console.result(JsonView.withDiagnostics(json, diagnostics), format);
        } else {
            console.result(text);
        }
        if (!diagnostics.isEmpty()) {
            console.note("");
            console.report(diagnostics);
        }
        return diagnostics.stream().anyMatch(Diagnostic::isError) ? FAILURE : SUCCESS;
    }
}
