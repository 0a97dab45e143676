package dev.stack.cli;

import dev.stack.cli.arguments.Format;
import dev.stack.cli.arguments.Help;
import dev.stack.cli.arguments.Parser;
import dev.stack.cli.command.Command;
import dev.stack.cli.context.Approval;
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
        Wiring wiring = null;
        try {
            Parser.Request request = Parser.parse(Commands.MENU, args);
            if (request instanceof Parser.TextReply answer) {
                console.verbatim(answer.text());
                return Command.SUCCESS;
            }
            if (request instanceof Help help) {
                console.result(HelpView.of(help));
                return Command.SUCCESS;
            }
            if (request instanceof Parser.NoCommand none) {
                console.result(HelpView.of(none.help()));
                return Command.FAILURE;
            }
            Parser.Invocation call = (Parser.Invocation) request;
            wiring = new Wiring(call.arguments(), host, console);
            int code = Commands.create(call.usage(), wiring).run();
            console.requireDelivered();
            return code;
        } catch (Approval.Declined answer) {
            console.note("The command was cancelled; nothing was changed.");
            return printFailure(answer.diagnostics(), args, wiring, console);
        } catch (StackException failure) {
            List<Diagnostic> errors = failure.diagnostics();
            return fail(wiring == null ? errors : wiring.source.envFileHints().improve(errors), args, wiring, console);
        } catch (SandboxDataException unusable) {
            return fail(List.of(Diagnostic.error(String.valueOf(unusable.getMessage()), "")), args, wiring, console);
        } catch (RuntimeException | Error bug) {
            return fail(List.of(Diagnostic.ofBug(bug)), args, wiring, console);
        }
    }

    private static int fail(List<Diagnostic> diagnostics, List<String> args, @Nullable Wiring wiring, Console console) {
        console.report(diagnostics);
        return printFailure(diagnostics, args, wiring, console);
    }

    /** A program that asked for a document gets one, whatever went wrong. */
    private static int printFailure(
            List<Diagnostic> diagnostics, List<String> args, @Nullable Wiring wiring, Console console) {
        Owner owner = wiring == null ? null : wiring.connector.ownerSoFar();
        if (Parser.asksFor(Format.JSON, args)) {
            console.result(JsonView.failure(owner, diagnostics), Format.JSON);
        } else if (Parser.asksFor(Format.YAML, args)) {
            console.result(JsonView.failure(owner, diagnostics), Format.YAML);
        } else if (Parser.asksFor(Format.MARKDOWN, args)) {
            console.document(MarkdownView.failure(owner, diagnostics, console::scrub));
        }
        return Command.FAILURE;
    }
}
