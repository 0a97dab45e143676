package dev.stack.cli.command.keys;

import dev.stack.cli.arguments.Arguments;
import dev.stack.cli.arguments.Flag;
import dev.stack.cli.arguments.Flags;
import dev.stack.cli.arguments.Usage;
import dev.stack.cli.command.Command;
import dev.stack.cli.context.CommandContext;
import dev.stack.cli.context.ConnectedStage;
import dev.stack.cli.view.UsageView;
import dev.stack.cloudflare.account.Rows;
import dev.stack.cloudflare.api.Api;
import dev.stack.cloudflare.inventory.Inventory;
import dev.stack.cloudflare.usage.Metering;
import dev.stack.core.value.Durations;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** {@code stack keys usage}. */
public record KeysUsageCommand(Arguments arguments, CommandContext context) implements Command {
    /** A twelfth of what Cloudflare allows a token in five minutes. */
    private static final int DEFAULT_REQUESTS = 100;

    private static final int MOST_REQUESTS = 1000;
    private static final int DEFAULT_DAYS = 7;

    private static final Flag SINCE = Flag.valued(
            "--since", "WHEN", "An age, or a date in UTC such as 2026-12-01. Default: " + DEFAULT_DAYS + "d.");
    private static final Flag MAX_REQUESTS = Flag.valued(
            "--max-requests",
            "N",
            "Read at most this many pages of 50 log entries. Default: " + DEFAULT_REQUESTS + ".");

    public static final Usage USAGE = Usage.of(
                    "keys usage", "Add up requests, errors, tokens and cost for each key, from the gateways' logs.",
                    "stack keys usage --stage prod", "stack keys usage --stack chat --stage prod --since 24h")
            .onStage(Flags.STACK, SINCE, MAX_REQUESTS, Flags.TEXT_OR_JSON);

    @Override
    public int run() {
        UnaryOperator<Instant> start = start();
        int bound = arguments.whole(MAX_REQUESTS, 1, MOST_REQUESTS, DEFAULT_REQUESTS);
        ConnectedStage stage = context.connectToOutline();
        Api api = stage.api();
        Inventory inventory = stage.inventory();
        Metering metering = Metering.read(api, inventory, start.apply(inventory.readAt()), bound);
        UsageView view = new UsageView(stage.owner(), metering, bound);
        return print(view.text(stage.cloudflare().accountId()), view.json(), metering.diagnostics());
    }

    /** The start of the period, given the server's time. */
    private UnaryOperator<Instant> start() {
        String text = arguments.text(SINCE).orElse(DEFAULT_DAYS + "d");
        Optional<Instant> date = Rows.time(text.strip());
        Optional<Duration> age = Durations.parse(text).filter(period -> !period.isZero());
        if (date.isEmpty() && age.isEmpty()) {
            throw Arguments.invalid(
                    SINCE, text, "Give a period above zero, such as 12h or 7d, or a date such as 2026-12-01.");
        }
        return now -> {
            Instant start = date.orElseGet(() -> now.minus(age.orElseThrow()));
            if (start.isAfter(now)) {
                throw Arguments.invalid(SINCE, text, "Give a date in the past. Without an offset, it is read as UTC.");
            }
            return start;
        };
    }
}
