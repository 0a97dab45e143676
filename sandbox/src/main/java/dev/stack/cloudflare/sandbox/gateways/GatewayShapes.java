package dev.stack.cloudflare.sandbox.gateways;

import dev.stack.cloudflare.sandbox.wire.JsonShape;
import dev.stack.cloudflare.sandbox.wire.JsonShapes;
import java.util.regex.Pattern;

/** What a gateway's settings must look like. */
final class GatewayShapes {
    private static final int MONTH_SECONDS = 31 * 24 * 60 * 60;
    private static final int MAX_SPEND_RULES = 20;
    private static final JsonShape ACTION = JsonShape.oneOf("FLAG", "BLOCK");
    private static final JsonShape TECHNIQUE = JsonShape.oneOf("fixed", "sliding");

    static final JsonShape.Members SETTINGS = JsonShape.object()
            .with("cache_invalidate_on_update", JsonShapes.FLAG)
            .with("cache_ttl", new JsonShape.Whole(0, MONTH_SECONDS).orNull())
            .with("collect_logs", JsonShapes.FLAG)
            .with("rate_limiting_interval", JsonShapes.COUNT.orNull())
            .with("rate_limiting_limit", JsonShapes.COUNT.orNull())
            .maybe("rate_limiting_technique", TECHNIQUE.orNull())
            .maybe("authentication", JsonShapes.FLAG)
            .maybe("store_id", JsonShapes.TEXT.orNull())
            .maybe("log_management", new JsonShape.Whole(10_000, 10_000_000).orNull())
            .maybe(
                    "log_management_strategy",
                    JsonShape.oneOf("STOP_INSERTING", "DELETE_OLDEST").orNull())
            .maybe("logpush", JsonShapes.FLAG)
            .maybe("logpush_public_key", new JsonShape.Text(16, 1024).orNull())
            .maybe("zdr", JsonShapes.FLAG)
            .maybe("retry_max_attempts", new JsonShape.Whole(1, 5).orNull())
            .maybe("retry_delay", new JsonShape.Whole(0, 60_000).orNull())
            .maybe(
                    "retry_backoff",
                    JsonShape.oneOf("constant", "linear", "exponential").orNull())
            .maybe("workers_ai_billing_mode", JsonShape.oneOf("postpaid", "unified"))
            .maybe("byok_only", JsonShapes.FLAG)
            .maybe("log_classification", JsonShapes.FLAG)
            .maybe("multiprovider_enabled", JsonShapes.FLAG)
            .maybe("dlp", dlp())
            .maybe("guardrails", guardrails().orNull())
            .maybe("spend_limits", spendLimits().orNull())
            .maybe("stripe", stripe().orNull())
            .maybe("otel", exporter().list().orNull());

    static final JsonShape NEW_GATEWAY =
            SETTINGS.with("id", new JsonShape.Matching(Pattern.compile("[a-z0-9_]+(?:-[a-z0-9_]+)*"), 64));

    static final JsonShape NUMERIC_RATE_LIMITS = JsonShape.object()
            .with("rate_limiting_interval", JsonShapes.COUNT)
            .with("rate_limiting_limit", JsonShapes.COUNT);

    private GatewayShapes() {}

    private static JsonShape dlp() {
        JsonShape.Members switched =
                JsonShape.object().with("enabled", JsonShapes.FLAG).closed();
        JsonShape.Members single = switched.with("action", ACTION).with("profiles", JsonShapes.TEXTS);
        JsonShape policy = single.with("id", JsonShapes.NAME)
                .with("check", JsonShape.oneOf("REQUEST", "RESPONSE").list());
        return new JsonShape.Either(single, switched.with("policies", policy.list()));
    }

    private static JsonShape guardrails() {
        // Cloudflare adds categories, so any of their form can be rehearsed.
        JsonShape categories = new JsonShape.Keyed(Pattern.compile("[PS][1-9]\\d?"), ACTION);
        return JsonShape.object()
                .with("prompt", categories)
                .with("response", categories)
                .closed();
    }

    private static JsonShape spendLimits() {
        JsonShape filter = JsonShape.object()
                .with("mode", JsonShape.oneOf("filter"))
                .with("values", JsonShapes.TEXTS)
                .closed();
        JsonShape partition =
                JsonShape.object().with("mode", JsonShape.oneOf("partition")).closed();
        JsonShape dimension = new JsonShape.Either(partition, filter);
        JsonShape rule = JsonShape.object()
                .with("limitType", JsonShape.oneOf("cost"))
                .with("limit", JsonShapes.AMOUNT)
                .with("window", JsonShapes.POSITIVE_COUNT)
                .maybe("id", JsonShapes.NAME)
                .maybe("enabled", JsonShapes.FLAG)
                .maybe("technique", TECHNIQUE)
                .maybe("model", dimension)
                .maybe("provider", dimension)
                .maybe("metadata", new JsonShape.MapOf(dimension))
                .closed();
        return JsonShape.object()
                .maybe("enabled", JsonShapes.FLAG)
                .maybe("rules", new JsonShape.ListOf(rule, 0, MAX_SPEND_RULES))
                .closed();
    }

    private static JsonShape stripe() {
        JsonShape event = JsonShape.object().with("payload", JsonShapes.TEXT).closed();
        return JsonShape.object()
                .with("authorization", JsonShapes.TEXT)
                .with("usage_events", event.list())
                .closed();
    }

    private static JsonShape exporter() {
        return JsonShape.object()
                .with("url", JsonShapes.NAME)
                .with("headers", new JsonShape.MapOf(JsonShapes.TEXT))
                .maybe("authorization", new JsonShape.Text(0, 256))
                .maybe("content_type", JsonShape.oneOf("json", "protobuf"))
                .closed();
    }
}
