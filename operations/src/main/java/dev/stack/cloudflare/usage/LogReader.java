package dev.stack.cloudflare.usage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.account.Endpoints;
import dev.stack.cloudflare.account.Rows;
import dev.stack.cloudflare.api.Api;
import dev.stack.cloudflare.api.ApiException;
import dev.stack.cloudflare.api.Call;
import dev.stack.cloudflare.api.Fault;
import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.value.Json;
import dev.stack.core.value.Parallel;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads one gateway's log for a period, newest first, and keeps track of whether it has seen all of it. */
final class LogReader {
    /** The most that Cloudflare accepts. */
    private static final int PAGE_SIZE = 50;

    private static final String UNAVAILABLE = "its logs are unavailable, so its use is unknown";

    final String gateway;
    private final Instant since;
    private final Call call;
    private final Map<String, JsonNode> entries = new LinkedHashMap<>();
    private int pagesRead;
    private long total = -1;
    private int pageSize = PAGE_SIZE;
    private boolean ended;
    private boolean missedSome;
    private boolean distrusted;
    private @Nullable Duration kept;
    private @Nullable ApiException failure;

    /** The period has a fixed end, so that new requests do not shift the pages while they are read. */
    LogReader(String gateway, Instant since, Instant until) {
        this.gateway = gateway;
        this.since = since;
        ArrayNode filters = Json.array().add(createdAt("gt", since)).add(createdAt("lt", until));
        this.call = Endpoints.GATEWAYS
                .below(gateway, "logs")
                .with("filters", Json.compact(filters))
                .with("order_by", "created_at")
                .with("order_by_direction", "desc")
                .with("per_page", String.valueOf(PAGE_SIZE));
    }

    Collection<JsonNode> entries() {
        return entries.values();
    }

    /** How many more pages are known to be worth asking for. */
    long pagesWanted() {
        return ended ? 0 : Math.max(1, (total + pageSize - 1) / pageSize - pagesRead);
    }

    /** Reads the next pages side by side. */
    void read(Api api, int pages) {
        List<Supplier<JsonNode>> replies = IntStream.rangeClosed(pagesRead + 1, pagesRead + pages)
                .mapToObj(page -> Parallel.start(() -> api.exchange(call.with("page", String.valueOf(page)))))
                .toList();
        for (Supplier<JsonNode> reply : replies) {
            try {
                if (!ended) {
                    take(reply.get());
                }
            } catch (ApiException e) {
                failure = e;
                ended = true;
            }
        }
    }

    /** Records that an empty list proves nothing, because the account keeps its logs in Workers Observability. */
    void distrust() {
        distrusted = true;
    }

    /** Records that Cloudflare keeps entries only this long, which is less than the period. */
    void expiresAfter(Duration age) {
        kept = age;
    }

    boolean isUnavailable() {
        return distrusted || (failure != null && pagesRead == 0);
    }

    /** Why some entries of the period are missing. It is an error if another token or a retry would help, else a warning. */
    Optional<Diagnostic> shortfall() {
        String partial = "the figures are partial: they cover the newest " + entries.size()
                + (total > entries.size() ? " of " + total : "") + " requests";
        if (failure != null) {
            Diagnostic cause = failure.diagnostics().get(0);
            String message = (isUnavailable() ? UNAVAILABLE : partial) + ": " + cause.message();
            boolean mayBeElsewhere =
                    isUnavailable() && (failure.fault() == Fault.REFUSED || failure.fault() == Fault.MISSING);
            String lookThere =
                    "Cloudflare may keep this account's logs in Workers Observability. Look for them in the dashboard.";
            return Optional.of(
                    mayBeElsewhere
                            ? Diagnostic.warning(message, lookThere)
                            : Diagnostic.error(message, cause.remedy()));
        }
        if (distrusted) {
            return Optional.of(Diagnostic.warning(
                    UNAVAILABLE + ": none were listed, and this account keeps them in Workers Observability",
                    "Look for them in the dashboard."));
        }
        if (!ended) {
            return Optional.of(Diagnostic.warning(partial, "Choose a shorter --since, or raise --max-requests."));
        }
        if (kept != null && !missedSome) {
            return Optional.of(Diagnostic.warning(
                    "the figures cover only the last " + kept.toDays()
                            + " days: this account's log storage keeps 3 days on the free plan and 7 on a paid one",
                    "Choose --since " + kept.toDays()
                            + "d or less. For longer periods, export the logs with Logpush."));
        }
        String message = partial + ", since the log's pages did not add up";
        return missedSome ? Optional.of(Diagnostic.warning(message, "Run the command again.")) : Optional.empty();
    }

    private void take(JsonNode envelope) {
        List<JsonNode> rows = Json.items(envelope.path("result"));
        if (!envelope.path("result").isArray()
                || rows.stream().anyMatch(row -> Json.text(row, "id").isEmpty())) {
            throw ApiException.malformed(call);
        }
        pagesRead++;
        int known = entries.size();
        // If Cloudflare ignores the filter, the first row that is too old ends the list, since rows come newest first.
        List<JsonNode> recent = new ArrayList<>(rows);
        recent.removeIf(
                row -> Rows.time(Json.text(row, "created_at")).orElse(since).isBefore(since));
        recent.forEach(row -> entries.putIfAbsent(Json.text(row, "id"), row));
        JsonNode info = envelope.path("result_info");
        total = info.path("total_count").asLong(-1);
        pageSize = Math.max(1, info.path("per_page").asInt(pageSize));
        if (recent.size() < rows.size() || entries.size() == total) {
            ended = true;
        } else if (entries.size() == known) {
            ended = true;
            missedSome = total > known || !rows.isEmpty();
        }
    }

    private static ObjectNode createdAt(String operator, Instant time) {
        return Json.object()
                .put("key", "created_at")
                .put("operator", operator)
                .set("value", Json.array(List.of(time.toString())));
    }
}
