package dev.stack.cloudflare.usage;

import dev.stack.cloudflare.account.Rows;
import dev.stack.cloudflare.api.Api;
import dev.stack.cloudflare.api.ApiException;
import dev.stack.cloudflare.api.Call;
import dev.stack.cloudflare.inventory.Inventory;
import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.value.Json;
import dev.stack.core.value.Parallel;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The use of a stage's gateways in a period.
 *
 * @param since later than was asked for where Cloudflare keeps no older logs
 * @param pagesRead how many requests for logs that took, not counting retries
 */
public record Metering(Instant since, Instant until, List<GatewayUsage> gateways, int pagesRead) {
    private static final int PAGES_AT_ONCE = 10;
    private static final Duration KEPT_WHEN_FREE = Duration.ofDays(3);
    private static final Duration KEPT_WHEN_PAID = Duration.ofDays(7);

    /** The server's clock is known to the second only, and the latest requests must not fall off the end. */
    private static final Duration CLOCK_MARGIN = Duration.ofSeconds(2);

    public static Metering read(Api api, Inventory inventory, Duration period, int mostPages) {
        return read(api, inventory, inventory.readAt().minus(period), mostPages);
    }

    /** Shares the page limit among the gateways round-robin, so that a busy gateway cannot use it all. */
    public static Metering read(Api api, Inventory inventory, Instant from, int mostPages) {
        Instant until = inventory.readAt().truncatedTo(ChronoUnit.SECONDS);
        Instant since = Instant.ofEpochSecond(Math.max(0, from.getEpochSecond()));
        List<LogReader> logs = inventory.gateways().stream()
                .map(gateway -> new LogReader(gateway, since, until.plus(CLOCK_MARGIN)))
                .toList();
        int dealt = 0;
        while (true) {
            Map<LogReader, Integer> round = new LinkedHashMap<>();
            for (int share = 1; share <= PAGES_AT_ONCE; share++) {
                for (LogReader log : logs) {
                    if (dealt < mostPages && log.pagesWanted() >= share) {
                        round.put(log, share);
                        dealt++;
                    }
                }
            }
            if (round.isEmpty()) {
                Instant covered = coveredSince(api, logs, since, until);
                Stream<GatewayUsage> gateways = logs.stream().map(log -> GatewayUsage.of(log, inventory));
                return new Metering(covered, until, gateways.toList(), dealt);
            }
            Parallel.map(round.entrySet(), turn -> {
                turn.getKey().read(api, turn.getValue());
                return turn;
            });
        }
    }

    /** Of all keys and gateways, as far as their logs were read. */
    public Tally total() {
        return gateways.stream()
                .flatMap(gateway -> gateway.tallies().values().stream())
                .reduce(Tally.NONE, Tally::plus);
    }

    /** False where no log could be read, so that a total of zero would be a guess. */
    public boolean hasTotal() {
        return isComplete() || total().requests() > 0;
    }

    public boolean isComplete() {
        return gateways.stream().allMatch(usage -> usage.logs() == GatewayUsage.Logs.COMPLETE);
    }

    public List<Diagnostic> diagnostics() {
        return gateways.stream()
                .flatMap(gateway -> gateway.diagnostics().stream())
                .toList();
    }

    /** The start of the period that the logs cover. On the newer log storage, this also tells each reader its retention. */
    private static Instant coveredSince(Api api, List<LogReader> logs, Instant since, Instant until) {
        boolean empty = logs.stream().allMatch(log -> log.entries().isEmpty());
        Instant sure = until.minus(KEPT_WHEN_FREE);
        if (logs.isEmpty() || !(empty || since.isBefore(sure)) || !isOnNewerStorage(api)) {
            return since;
        }
        if (empty) {
            logs.forEach(LogReader::distrust);
        }
        // The API does not tell a free account (3 days) from a paid one (7). An entry older than 3 days proves it paid.
        Instant oldest = logs.stream()
                .flatMap(log -> log.entries().stream())
                .flatMap(entry -> Rows.time(Json.text(entry, "created_at")).stream())
                .min(Comparator.naturalOrder())
                .orElse(until)
                .truncatedTo(ChronoUnit.SECONDS);
        Instant kept = oldest.isBefore(sure) ? Collections.min(List.of(oldest, until.minus(KEPT_WHEN_PAID))) : sure;
        if (!kept.isAfter(since)) {
            return since;
        }
        logs.forEach(log -> log.expiresAfter(Duration.between(kept, until)));
        return kept;
    }

    /** It is not known whether logs can be listed on Cloudflare's newer log storage. The list may simply be empty. */
    private static boolean isOnNewerStorage(Api api) {
        // Some accounts and tokens cannot read this endpoint. The list of logs did answer, and is then trusted.
        return ApiException.tolerating(any -> true, () -> api.exchange(Call.at("ai-gateway", "logging-state")))
                .filter(state -> state.at("/result/platform").asText().equals("workers_observability"))
                .isPresent();
    }
}
