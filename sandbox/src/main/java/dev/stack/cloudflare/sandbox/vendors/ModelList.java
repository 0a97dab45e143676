package dev.stack.cloudflare.sandbox.vendors;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.sandbox.Quirk;
import dev.stack.cloudflare.sandbox.wire.ApiError;
import dev.stack.cloudflare.sandbox.wire.EndpointContext;
import dev.stack.cloudflare.sandbox.wire.ServiceReply;
import dev.stack.core.value.Json;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** A vendor's list of models, with its own paging and its own way to say that a model ends. */
record ModelList(EndpointContext context, SandboxVendor vendor, Map<String, String> query) {
    private static final String DEPRECATED_AT = "2025-08-01T00:00:00Z";
    private static final int SMALL_PAGE = 2;

    /** The real names of {@code vendors.json}, and a made-up model of each availability. */
    static List<String> names(SandboxVendor vendor) {
        Stream<String> madeUp = Stream.of(ModelAvailability.values()).map(ModelAvailability::example);
        return Stream.concat(Json.texts(vendor.fact("models")).stream(), madeUp).toList();
    }

    ServiceReply all() {
        List<String> names = names(vendor).stream().filter(this::isListed).toList();
        return switch (vendor.slug()) {
            case "anthropic" -> anthropic(names);
            case "google-ai-studio" -> byToken(names, "pageSize", "pageToken", "nextPageToken");
            case "cohere" -> byToken(names, "page_size", "page_token", "next_page_token");
            default -> ServiceReply.ok(Json.object().put("object", "list").set("data", entries(names)));
        };
    }

    ServiceReply one(String name) {
        return names(vendor).contains(name) ? ServiceReply.ok(entry(name)) : vendor.noSuchModel(name);
    }

    /** Anthropic shows retired models only on request, and a vendor that has no field for an end drops them. */
    private boolean isListed(String name) {
        boolean retired = ModelAvailability.of(name) == ModelAvailability.RETIRED;
        String asked = query.getOrDefault("lifecycle[]", query.getOrDefault("lifecycle", ""));
        if (vendor.equals(SandboxVendor.ANTHROPIC) && !asked.isEmpty()) {
            return List.of(asked.split(",", -1)).contains(lifecycle(name));
        }
        return !retired || vendor.fact("listsRetiredModels").asBoolean();
    }

    private ServiceReply anthropic(List<String> names) {
        List<String> page = page(names, "limit", "after_id");
        ObjectNode list = Json.object().set("data", entries(page));
        return ServiceReply.ok(list.put("has_more", hasMore(names, page))
                .put("first_id", page.isEmpty() ? null : page.get(0))
                .put("last_id", page.isEmpty() ? null : page.get(page.size() - 1)));
    }

    private ServiceReply byToken(List<String> names, String size, String token, String next) {
        List<String> page = page(names, size, token);
        ObjectNode list = Json.object().set("models", entries(page));
        return ServiceReply.ok(hasMore(names, page) ? list.put(next, page.get(page.size() - 1)) : list);
    }

    /** The cursor is the last name of the page before. */
    private List<String> page(List<String> names, String sizeName, String cursorName) {
        String size = query.getOrDefault(sizeName, "20");
        String cursor = query.getOrDefault(cursorName, "");
        if (!size.matches("[1-9]\\d{0,2}|1000")) {
            throw new ApiError(vendor.badRequest(sizeName + " must be from 1 to 1000."));
        }
        if (!cursor.isEmpty() && !names.contains(cursor)) {
            throw new ApiError(vendor.badRequest(cursorName + " is not from this list."));
        }
        int largest = context.has(Quirk.SMALL_PAGES) ? SMALL_PAGE : names.size();
        int count = Math.min(Integer.parseInt(size), largest);
        return names.stream().skip(names.indexOf(cursor) + 1L).limit(count).toList();
    }

    private static boolean hasMore(List<String> names, List<String> page) {
        return !page.isEmpty() && !page.contains(names.get(names.size() - 1));
    }

    private ArrayNode entries(List<String> names) {
        return Json.array().addAll(names.stream().map(this::entry).toList());
    }

    private JsonNode entry(String name) {
        Optional<LocalDate> end = ModelAvailability.of(name).end(context.time().now());
        ObjectNode values = Json.object()
                .put("name", name)
                .put("vendor", vendor.slug())
                .put("lifecycle", lifecycle(name))
                .put("deprecated", end.isPresent())
                .put("deprecatedAt", end.isPresent() ? DEPRECATED_AT : null)
                .put("replacement", end.isPresent() ? ModelAvailability.CURRENT.example() : null)
                .put("endDay", end.map(LocalDate::toString).orElse(null))
                .put("endTime", end.map(day -> day + "T00:00:00Z").orElse(null))
                .put("priceIn", Prices.USUAL.in().toPlainString())
                .put("priceOut", Prices.USUAL.out().toPlainString());
        return Templates.fill(vendor.fact("listedModel"), values);
    }

    private static String lifecycle(String name) {
        return switch (ModelAvailability.of(name)) {
            case RETIRED -> "retired";
            case RETIRING -> "deprecated";
            default -> "active";
        };
    }
}
