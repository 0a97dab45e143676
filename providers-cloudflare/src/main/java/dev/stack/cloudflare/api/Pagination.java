package dev.stack.cloudflare.api;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.value.Json;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads every page of a list, whichever of the paging figures the API reports. */
record Pagination(Api api, Call call, int pageSize) {
    private static final int MOST_PAGES = 2_000;
    private static final int RESTARTS = 3;

    List<JsonNode> readAll() {
        for (int attempt = 0; ; attempt++) {
            Optional<List<JsonNode>> rows = read();
            if (rows.isPresent()) {
                return rows.get();
            }
            if (attempt == RESTARTS) {
                throw new StackException(
                        call + " kept changing, or came short, while it was read", "Run the command again.");
            }
        }
    }

    /** Empty where rows may have been missed, as when a deletion moves one to a page that is already read. */
    private Optional<List<JsonNode>> read() {
        Map<String, JsonNode> rows = new LinkedHashMap<>();
        long total = -1;
        for (int page = 1; page <= MOST_PAGES; page++) {
            JsonNode envelope =
                    api.exchange(call.with("page", String.valueOf(page)).with("per_page", String.valueOf(pageSize)));
            JsonNode listed = rowsOf(envelope);
            int known = rows.size();
            listed.forEach(row -> rows.putIfAbsent(Json.text(row, "id"), row));
            JsonNode info = envelope.path("result_info");
            long totalNow = info.path("total_count").asLong(-1);
            if (totalNow < total) {
                return Optional.empty();
            }
            total = totalNow;
            boolean full = listed.size() >= info.path("per_page").asInt(1)
                    || page < info.path("total_pages").asInt();
            if (total == rows.size() || (!full && total < rows.size())) {
                return Optional.of(List.copyOf(rows.values()));
            }
            // No new row also ends a list that ignores paging.
            if (rows.size() == known && (listed.isEmpty() || total < 0)) {
                return total > rows.size() ? Optional.empty() : Optional.of(List.copyOf(rows.values()));
            }
            if (rows.size() == known && page > total) {
                return Optional.empty();
            }
        }
        throw new StackException(
                call + " has more than " + MOST_PAGES + " pages", "Check CLOUDFLARE_BASE_URL and any proxy.");
    }

    /** Routes alone come under {@code data}. */
    private JsonNode rowsOf(JsonNode envelope) {
        JsonNode rows = envelope.path("result").isArray()
                ? envelope.path("result")
                : envelope.path("data").path(call.path().get(call.path().size() - 1));
        if (!rows.isArray()
                || Json.items(rows).stream()
                        .anyMatch(row -> Json.text(row, "id").isEmpty())) {
            throw ApiException.malformed(call);
        }
        return rows;
    }
}
