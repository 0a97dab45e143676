package dev.stack.cli.command.keys;

import dev.stack.cli.arguments.Arguments;
import dev.stack.cli.arguments.Flag;
import dev.stack.cli.arguments.Flags;
import dev.stack.cli.arguments.Usage;
import dev.stack.cli.command.Command;
import dev.stack.cli.command.ReadOnlyResult;
import dev.stack.cli.context.Connector;
import dev.stack.cli.context.DefaultStageWarnings;
import dev.stack.cli.context.StackSource;
import dev.stack.cli.terminal.Console;
import dev.stack.cli.view.UsageView;
import dev.stack.cloudflare.api.Api;
import dev.stack.cloudflare.usage.Metering;
import dev.stack.core.resource.Stack;
import java.time.Duration;

/** {@code stack keys usage}. */
public record KeysUsageCommand(Arguments arguments, StackSource source, Connector connector, Console console)
        implements Command {
    /** A twelfth of what Cloudflare allows a token in five minutes. */
    private static final int DEFAULT_REQUESTS = 100;

    private static final int MOST_REQUESTS = 1000;
    private static final int DEFAULT_DAYS = 7;

    private static final Flag SINCE =
            Flag.valued("--since", "AGE", "How far back to look. Default: " + DEFAULT_DAYS + "d.");
    private static final Flag MAX_REQUESTS = Flag.valued(
            "--max-requests",
            "N",
            "Read at most this many pages of 50 log entries. Default: " + DEFAULT_REQUESTS + ".");

    public static final Usage USAGE = Usage.of(
                    "keys usage", "Add up requests, errors, tokens and cost for each key, from the gateways' logs.",
                    "stack keys usage --stage prod", "stack keys usage --stack chat --stage prod --since 24h")
            .with(Flags.LOADING)
            .with(Flags.STACK, SINCE, MAX_REQUESTS, Flags.TEXT_OR_JSON)
            .with(Flags.CONNECTING);

    @Override
    public int run() {
        Duration period = period();
        int bound = arguments.whole(MAX_REQUESTS, 1, MOST_REQUESTS, DEFAULT_REQUESTS);
        Connector.Connected<Stack> connected = connector.connectWhile(source::outline);
        Api api = connected.cloudflare().api();
        Metering metering = Metering.read(api, DefaultStageWarnings.inventory(connected, console), period, bound);
        UsageView view = new UsageView(connected.loaded().owner(), metering, bound);
        return new ReadOnlyResult(view.text(), view.json(), metering.diagnostics()).print(arguments.format(), console);
    }

    private Duration period() {
        Duration period = arguments.duration(SINCE).orElse(Duration.ofDays(DEFAULT_DAYS));
        if (period.isZero()) {
            throw Arguments.invalid(
                    SINCE, arguments.text(SINCE).orElseThrow(), "Give a period above zero, such as 12h or 7d.");
        }
        return period;
    }
}
