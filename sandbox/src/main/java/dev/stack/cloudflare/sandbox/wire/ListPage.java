package dev.stack.cloudflare.sandbox.wire;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.sandbox.Quirk;
import dev.stack.core.value.Json;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** The part of a list that a request asks for. */
public record ListPage(ServiceRequest call, int number, int size) {
    public static final int USUAL_SIZE = 20;
    private static final int SMALL_SIZE = 2;

    public static ListPage of(ServiceRequest call, int maxSize, int defaultSize) {
        // Only the Secrets Store accepts 0, which it reads as "not given".
        int min = call.service() == Service.SECRETS_STORE ? 0 : 1;
        int number = Math.max(1, call.number("page", min, Integer.MAX_VALUE, 1));
        int asked = call.number("per_page", min, maxSize, 0);
        int size = asked == 0 ? defaultSize : asked;
        return new ListPage(call, number, call.has(Quirk.SMALL_PAGES) ? Math.min(size, SMALL_SIZE) : size);
    }

    /** Sorts by a member's text. Ties keep the order of creation, and turn round with the rest. */
    public static List<ObjectNode> sorted(List<ObjectNode> rows, String member, String direction) {
        List<ObjectNode> sorted = new ArrayList<>(rows);
        sorted.sort(Comparator.comparing(row -> Json.text(row, member)));
        if (direction.equals("desc")) {
            Collections.reverse(sorted);
        }
        return sorted;
    }

    public ArrayNode slice(List<ObjectNode> rows, UnaryOperator<ObjectNode> view) {
        Stream<ObjectNode> page = rows.stream().skip((number - 1L) * size).limit(size);
        return Json.array().addAll(page.map(view).toList());
    }

    public ServiceReply reply(List<ObjectNode> rows, UnaryOperator<ObjectNode> view) {
        ArrayNode slice = slice(rows, view);
        ObjectNode envelope = call.envelope(slice);
        if (!call.has(Quirk.NO_RESULT_INFO)) {
            ObjectNode info = envelope.putObject("result_info")
                    .put("page", number)
                    .put("per_page", size)
                    .put("count", slice.size())
                    .put("total_count", rows.size());
            if (!call.has(Quirk.NO_TOTAL_PAGES)) {
                info.put("total_pages", (rows.size() + size - 1) / size);
            }
        }
        return ServiceReply.ok(envelope);
    }
}
