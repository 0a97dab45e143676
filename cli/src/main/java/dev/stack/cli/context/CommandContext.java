package dev.stack.cli.context;

import dev.stack.cli.arguments.Arguments;
import dev.stack.cli.arguments.Flag;
import dev.stack.cli.arguments.Flags;
import dev.stack.cli.terminal.Console;
import dev.stack.cli.terminal.Host;
import dev.stack.core.mark.Fingerprints;
import dev.stack.core.plan.Hazard;
import dev.stack.core.plan.PlanOptions;
import dev.stack.core.reconcile.Stop;
import dev.stack.core.resource.Stack;
import dev.stack.core.value.Time;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;

/** What every command is handed beside its arguments: the parts of one run, put together. */
public record CommandContext(
        Arguments arguments,
        Host host,
        Console console,
        Environment environment,
        StackSource source,
        Connector connector) {
    public static CommandContext of(Arguments arguments, Host host, Console console) {
        WorkingFolder folder = new WorkingFolder(host.folder(), host.in(), arguments);
        Environment environment = new Environment(host.environment(), folder, console.redactor());
        StackSource source = new StackSource(arguments, folder, environment, console.redactor(), new HashMap<>());
        Connector connector = new Connector(arguments, environment, host, console);
        return new CommandContext(arguments, host, console, environment, source, connector);
    }

    public WorkingFolder folder() {
        return source.folder();
    }

    public Applier applier() {
        return new Applier(arguments, folder(), host, console);
    }

    public Time time() {
        return host.time();
    }

    public Stop stop() {
        return host.stop();
    }

    /** From now on, a signal waits for the command's report. */
    public void beginWriting() {
        host.hasBegunWriting().set(true);
    }

    /** Loads a stage, and connects to the account that it pins, if it pins one. */
    public ConnectedStage connect(Function<StackSource, Stack> load) {
        Connector.Connected<Stack> connected = connector.connectWhile(() -> load.apply(source));
        return new ConnectedStage(connected.loaded(), connected.cloudflare(), source, console);
    }

    /** The same for a command that goes by marks, and needs neither secrets nor a file. */
    public ConnectedStage connectToOutline() {
        return connect(StackSource::outline);
    }

    /** What the flags and the environment tell the planner. */
    public PlanOptions planOptions(PlanOptions.Goal goal) {
        Set<PlanOptions.Consent> consents = EnumSet.noneOf(PlanOptions.Consent.class);
        for (Flag flag : Flags.CONSENTS) {
            if (arguments.has(flag)) {
                consents.add(PlanOptions.Consent.valueOf(
                        flag.name().substring(2).replace('-', '_').toUpperCase(Locale.ROOT)));
            }
        }
        Fingerprints fingerprints = new Fingerprints(environment.get(Fingerprints.KEY_VARIABLE));
        Set<Hazard.Kind> accepted = arguments.constants(Flags.ACCEPT, Hazard.Kind.class);
        return new PlanOptions(goal, consents, fingerprints, accepted, environment.shadowed());
    }
}
