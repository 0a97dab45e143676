package dev.stack.cloudflare.sandbox.vendors;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.sandbox.Quirk;
import dev.stack.cloudflare.sandbox.wire.ApiError;
import dev.stack.cloudflare.sandbox.wire.EndpointContext;
import dev.stack.cloudflare.sandbox.wire.ServiceReply;
import dev.stack.core.value.Json;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** A vendor's list of models, with its own paging and its own way to say that a model ends. */
record ModelList(EndpointContext context, SandboxVendor vendor, Map<String, String> query) {
    private static final Instant CREATED = Instant.parse("2025-08-01T00:00:00Z");
    private static final int SMALL_PAGE = 2;

    /** A few real names, so that the examples find theirs, and a made-up model of each standing. */
    static List<String> names(SandboxVendor vendor) {
        String real = switch (vendor) {
            case OPENAI -> "gpt-5 gpt-5-mini gpt-5-nano gpt-4o gpt-4o-mini text-embedding-3-small";
            case ANTHROPIC -> "claude-haiku-4-5 claude-sonnet-4-5";
            case GOOGLE -> "gemini-2.5-flash gemini-2.5-pro";
            case GROQ -> "llama-3.3-70b-versatile";
            case MISTRAL -> "mistral-small-latest";
            case DEEPSEEK -> "deepseek-chat";
            case XAI -> "grok-4";
            case OPENROUTER -> "openai/gpt-5-mini";
            case COHERE -> "command-a-03-2025";
            case CEREBRAS -> "gpt-oss-120b";
            case OTHER -> "";
        };
        return Stream.concat(
                        Stream.of(real.split(" ")),
                        Stream.of(ModelAvailability.values()).map(ModelAvailability::example))
                .filter(name -> !name.isEmpty())
                .toList();
    }

    ServiceReply all() {
        List<String> names = names(vendor).stream().filter(this::isListed).toList();
        return switch (vendor) {
            case ANTHROPIC -> anthropic(names);
            case GOOGLE -> byToken(names, "pageSize", "pageToken", "nextPageToken");
            case COHERE -> byToken(names, "page_size", "page_token", "next_page_token");
            default ->
                ServiceReply.json(200, Json.object().put("object", "list").set("data", entries(names)));
        };
    }

    ServiceReply one(String name) {
        return names(vendor).contains(name) ? ServiceReply.json(200, entry(name)) : vendor.noSuchModel(name);
    }

    /** Anthropic shows retired models only on request, and a vendor that has no field for an end drops them. */
    private boolean isListed(String name) {
        boolean retired = ModelAvailability.of(name) == ModelAvailability.RETIRED;
        String asked = query.getOrDefault("lifecycle[]", query.getOrDefault("lifecycle", ""));
        return switch (vendor) {
            case ANTHROPIC ->
                asked.isEmpty() ? !retired : List.of(asked.split(",", -1)).contains(lifecycle(name));
            case OPENAI, MISTRAL, OPENROUTER, COHERE -> true;
            default -> !retired;
        };
    }

    private ServiceReply anthropic(List<String> names) {
        List<String> page = page(names, "limit", "after_id");
        ObjectNode list = Json.object().set("data", entries(page));
        return ServiceReply.json(
                200,
                list.put("has_more", hasMore(names, page))
                        .put("first_id", page.isEmpty() ? null : page.get(0))
                        .put("last_id", page.isEmpty() ? null : page.get(page.size() - 1)));
    }

    private ServiceReply byToken(List<String> names, String size, String token, String next) {
        List<String> page = page(names, size, token);
        ObjectNode list = Json.object().set("models", entries(page));
        return ServiceReply.json(200, hasMore(names, page) ? list.put(next, page.get(page.size() - 1)) : list);
    }

    /** The cursor is the last name of the page before. */
    private List<String> page(List<String> names, String sizeName, String cursorName) {
        String size = query.getOrDefault(sizeName, "20");
        String cursor = query.getOrDefault(cursorName, "");
        if (!size.matches("[1-9]\\d{0,2}|1000")) {
            throw new ApiError(vendor.problem(400, sizeName + " must be from 1 to 1000."));
        }
        if (!cursor.isEmpty() && !names.contains(cursor)) {
            throw new ApiError(vendor.problem(400, cursorName + " is not from this list."));
        }
        return names.stream()
                .skip(names.indexOf(cursor) + 1L)
                .limit(Math.min(Integer.parseInt(size), context.has(Quirk.SMALL_PAGES) ? SMALL_PAGE : names.size()))
                .toList();
    }

    private static boolean hasMore(List<String> names, List<String> page) {
        return !page.isEmpty() && !page.contains(names.get(names.size() - 1));
    }

    private ArrayNode entries(List<String> names) {
        return Json.array().addAll(names.stream().map(this::entry).toList());
    }

    private ObjectNode entry(String name) {
        Optional<String> day =
                ModelAvailability.of(name).end(context.time().now()).map(LocalDate::toString);
        String moment = day.map(date -> date + "T00:00:00Z").orElse(null);
        ObjectNode usual = Json.object()
                .put("id", name)
                .put("object", "model")
                .put("created", CREATED.getEpochSecond())
                .put("owned_by", vendor.slug());
        return switch (vendor) {
            case OPENAI -> usual.put("shutdown_date", day.orElse(null));
            case ANTHROPIC ->
                Json.object()
                        .put("id", name)
                        .put("type", "model")
                        .put("display_name", name)
                        .put("created_at", CREATED.toString())
                        .put("lifecycle", lifecycle(name))
                        .put("deprecated_at", day.isPresent() ? CREATED.toString() : null)
                        .put("retires_at", moment);
            case MISTRAL ->
                usual.put("deprecation", moment)
                        .put(
                                "deprecation_replacement_model",
                                day.isPresent() ? ModelAvailability.CURRENT.example() : null)
                        .set("aliases", Json.array());
            case OPENROUTER ->
                usual.put("expiration_date", day.orElse(null))
                        .set(
                                "pricing",
                                Json.object()
                                        .put("prompt", Prices.USUAL.in().toPlainString())
                                        .put("completion", Prices.USUAL.out().toPlainString()));
            case GOOGLE -> Json.object().put("name", "models/" + name).put("displayName", name);
            case COHERE -> Json.object().put("name", name).put("is_deprecated", day.isPresent());
            default -> usual;
        };
    }

    private static String lifecycle(String name) {
        return switch (ModelAvailability.of(name)) {
            case RETIRED -> "retired";
            case RETIRING -> "deprecated";
            default -> "active";
        };
    }
}
