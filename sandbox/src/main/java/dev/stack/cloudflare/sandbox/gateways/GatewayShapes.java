package dev.stack.cloudflare.sandbox.gateways;

import dev.stack.cloudflare.sandbox.wire.Shape;
import dev.stack.cloudflare.sandbox.wire.Shapes;
import java.util.regex.Pattern;

/** What a gateway's settings must look like. */
final class GatewayShapes {
    private static final int MONTH_SECONDS = 31 * 24 * 60 * 60;
    private static final int MAX_SPEND_RULES = 20;
    private static final Shape ACTION = Shape.oneOf("FLAG", "BLOCK");
    private static final Shape TECHNIQUE = Shape.oneOf("fixed", "sliding");

    static final Shape.Members SETTINGS = Shape.object()
            .with("cache_invalidate_on_update", Shapes.FLAG)
            .with("cache_ttl", new Shape.Whole(0, MONTH_SECONDS).orNull())
            .with("collect_logs", Shapes.FLAG)
            .with("rate_limiting_interval", Shapes.COUNT.orNull())
            .with("rate_limiting_limit", Shapes.COUNT.orNull())
            .maybe("rate_limiting_technique", TECHNIQUE.orNull())
            .maybe("authentication", Shapes.FLAG)
            .maybe("store_id", Shapes.TEXT.orNull())
            .maybe("log_management", new Shape.Whole(10_000, 10_000_000).orNull())
            .maybe(
                    "log_management_strategy",
                    Shape.oneOf("STOP_INSERTING", "DELETE_OLDEST").orNull())
            .maybe("logpush", Shapes.FLAG)
            .maybe("logpush_public_key", new Shape.Text(16, 1024).orNull())
            .maybe("zdr", Shapes.FLAG)
            .maybe("retry_max_attempts", new Shape.Whole(1, 5).orNull())
            .maybe("retry_delay", new Shape.Whole(0, 60_000).orNull())
            .maybe(
                    "retry_backoff",
                    Shape.oneOf("constant", "linear", "exponential").orNull())
            .maybe("workers_ai_billing_mode", Shape.oneOf("postpaid", "unified"))
            .maybe("byok_only", Shapes.FLAG)
            .maybe("log_classification", Shapes.FLAG)
            .maybe("multiprovider_enabled", Shapes.FLAG)
            .maybe("dlp", dlp())
            .maybe("guardrails", guardrails().orNull())
            .maybe("spend_limits", spendLimits().orNull())
            .maybe("stripe", stripe().orNull())
            .maybe("otel", exporter().list().orNull());

    static final Shape NEW_GATEWAY =
            SETTINGS.with("id", new Shape.Matching(Pattern.compile("[a-z0-9_]+(?:-[a-z0-9_]+)*"), 64));

    static final Shape NUMERIC_RATE_LIMITS =
            Shape.object().with("rate_limiting_interval", Shapes.COUNT).with("rate_limiting_limit", Shapes.COUNT);

    private GatewayShapes() {}

    private static Shape dlp() {
        Shape.Members switched = Shape.object().with("enabled", Shapes.FLAG).closed();
        Shape.Members single = switched.with("action", ACTION).with("profiles", Shapes.TEXTS);
        Shape policy = single.with("id", Shapes.NAME)
                .with("check", Shape.oneOf("REQUEST", "RESPONSE").list());
        return new Shape.Either(single, switched.with("policies", policy.list()));
    }

    private static Shape guardrails() {
        // Cloudflare adds categories, so any of their form can be rehearsed.
        Shape categories = new Shape.Keyed(Pattern.compile("[PS][1-9]\\d?"), ACTION);
        return Shape.object()
                .with("prompt", categories)
                .with("response", categories)
                .closed();
    }

    private static Shape spendLimits() {
        Shape filter = Shape.object()
                .with("mode", Shape.oneOf("filter"))
                .with("values", Shapes.TEXTS)
                .closed();
        Shape partition = Shape.object().with("mode", Shape.oneOf("partition")).closed();
        Shape dimension = new Shape.Either(partition, filter);
        Shape rule = Shape.object()
                .with("limitType", Shape.oneOf("cost"))
                .with("limit", Shapes.AMOUNT)
                .with("window", Shapes.POSITIVE_COUNT)
                .maybe("id", Shapes.NAME)
                .maybe("enabled", Shapes.FLAG)
                .maybe("technique", TECHNIQUE)
                .maybe("model", dimension)
                .maybe("provider", dimension)
                .maybe("metadata", new Shape.MapOf(dimension))
                .closed();
        return Shape.object()
                .maybe("enabled", Shapes.FLAG)
                .maybe("rules", new Shape.ListOf(rule, 0, MAX_SPEND_RULES))
                .closed();
    }

    private static Shape stripe() {
        Shape event = Shape.object().with("payload", Shapes.TEXT).closed();
        return Shape.object()
                .with("authorization", Shapes.TEXT)
                .with("usage_events", event.list())
                .closed();
    }

    private static Shape exporter() {
        return Shape.object()
                .with("url", Shapes.NAME)
                .with("headers", new Shape.MapOf(Shapes.TEXT))
                .maybe("authorization", new Shape.Text(0, 256))
                .maybe("content_type", Shape.oneOf("json", "protobuf"))
                .closed();
    }
}
