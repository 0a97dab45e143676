package dev.stack.cli;

import dev.stack.cli.arguments.Format;
import dev.stack.cli.arguments.Parser;
import dev.stack.cli.command.Command;
import dev.stack.cli.context.Approval;
import dev.stack.cli.context.CommandContext;
import dev.stack.cli.terminal.Console;
import dev.stack.cli.terminal.Host;
import dev.stack.cli.view.HelpView;
import dev.stack.cli.view.JsonView;
import dev.stack.cli.view.MarkdownView;
import dev.stack.cloudflare.sandbox.SandboxDataException;
import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.mark.Owner;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Runs one command line, and turns every failure into a report and an exit code. */
public final class Cli {
    private Cli() {}

    public static int run(List<String> args, Host host) {
        Console console = new Console(host);
        CommandContext context = null;
        List<Diagnostic> errors;
        try {
            Parser.Request request = Parser.parse(Commands.MENU, args);
            if (request instanceof Parser.TextReply answer) {
                console.verbatim(answer.text());
                return Command.SUCCESS;
            }
            if (request instanceof Parser.HelpReply reply) {
                console.result(HelpView.of(reply.help()));
                return reply.lacksCommand() ? Command.FAILURE : Command.SUCCESS;
            }
            Parser.Invocation call = (Parser.Invocation) request;
            context = CommandContext.of(call.arguments(), host, console);
            int code = Commands.create(call.usage(), context).run();
            console.requireDelivered();
            return code;
        } catch (Approval.Declined answer) {
            console.note("The command was cancelled; nothing was changed.");
            errors = answer.diagnostics();
        } catch (RuntimeException | Error failure) {
            errors = explain(failure, context);
            console.report(errors);
        }
        // A program that asked for a document gets one, whatever went wrong.
        Owner owner = context == null ? null : context.connector().ownerSoFar();
        Format format = Parser.formatAskedFor(args);
        if (format.isDocument()) {
            console.result(JsonView.failure(owner, errors), format);
        } else if (format == Format.MARKDOWN) {
            console.document(MarkdownView.failure(owner, errors, console::scrub));
        }
        return Command.FAILURE;
    }

    private static List<Diagnostic> explain(Throwable failure, @Nullable CommandContext context) {
        if (failure instanceof StackException known) {
            return context == null
                    ? known.diagnostics()
                    : context.source().envFileHints().improve(known.diagnostics());
        }
        boolean isBug = !(failure instanceof SandboxDataException);
        return List.of(isBug ? Diagnostic.ofBug(failure) : Diagnostic.error(String.valueOf(failure.getMessage()), ""));
    }
}
