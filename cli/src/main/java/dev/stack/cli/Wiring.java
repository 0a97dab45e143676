package dev.stack.cli;

import dev.stack.cli.arguments.Arguments;
import dev.stack.cli.command.deploy.PlanExecution;
import dev.stack.cli.context.Applier;
import dev.stack.cli.context.Connector;
import dev.stack.cli.context.Environment;
import dev.stack.cli.context.PlanFlags;
import dev.stack.cli.context.StackSource;
import dev.stack.cli.context.WorkingFolder;
import dev.stack.cli.terminal.Console;
import dev.stack.cli.terminal.Host;

/** The parts of one run, put together. The table picks from them, and no command sees the whole. */
final class Wiring {
    final Arguments arguments;
    final Host host;
    final Console console;
    final WorkingFolder folder;

    final StackSource source;
    final Connector connector;
    final PlanFlags choices;
    final Applier applier;
    final PlanExecution execution;

    Wiring(Arguments arguments, Host host, Console console) {
        this.arguments = arguments;
        this.host = host;
        this.console = console;
        folder = new WorkingFolder(host.folder(), host.in(), arguments);
        Environment environment = new Environment(host.environment(), folder, console.redactor());

        source = new StackSource(arguments, folder, environment, console.redactor());
        connector = new Connector(arguments, environment, host, console);
        choices = new PlanFlags(arguments, environment);
        applier = new Applier(arguments, folder, host, console);
        execution = new PlanExecution(arguments, applier, console);
    }
}
