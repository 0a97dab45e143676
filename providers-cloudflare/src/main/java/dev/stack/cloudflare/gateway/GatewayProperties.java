package dev.stack.cloudflare.gateway;

import static dev.stack.core.schema.Property.flag;

import dev.stack.cloudflare.gateway.part.Dlp;
import dev.stack.cloudflare.gateway.part.GatewayCollection;
import dev.stack.cloudflare.gateway.part.Guardrails;
import dev.stack.cloudflare.gateway.part.ModelAliases;
import dev.stack.cloudflare.gateway.part.Otel;
import dev.stack.cloudflare.gateway.part.Policies;
import dev.stack.cloudflare.gateway.part.Routes;
import dev.stack.cloudflare.gateway.part.Setting;
import dev.stack.cloudflare.gateway.part.SettingShapes;
import dev.stack.cloudflare.gateway.part.SpendLimits;
import dev.stack.cloudflare.store.StoreType;
import dev.stack.core.schema.Property;
import dev.stack.core.schema.Shape;
import dev.stack.core.schema.Shape.Choice;
import dev.stack.core.schema.Shape.Seconds;
import dev.stack.core.schema.Shape.Whole;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/** The properties of a gateway. A default is what a setting returns to when it is removed from the file. */
public final class GatewayProperties {
    public static final Property ID = Property.optional(
                    "id",
                    new Shape.Text(
                            1, 64, "[a-z0-9_]+(?:-[a-z0-9_]+)*", "lower-case letters, digits, '_' and single hyphens"),
                    "The gateway's id, which is its identity. By default `${stack}-${stage}`, such as `chat-prod`.")
            .alsoCalled("name", "slug");
    public static final Property EXISTING =
            flag("existing", false, "Uses a gateway that is there already, without changing or owning it.");
    public static final Property STORE = Property.optional(
                    "store",
                    Shape.Reference.to(StoreType.NAME),
                    "The store to attach. A gateway with provider keys needs one.")
            .onWire("store_id");

    static final Property AUTHENTICATION = flag(
            "authentication", true, "Requests need a gateway token. Cloudflare no longer lets it be switched off.");
    static final Property BYOK_ONLY = flag(
            "byokOnly", false, "Refuses a request that has no key of yours, instead of billing Cloudflare's credits.");
    static final Property CACHE_INVALIDATE =
            flag("cacheInvalidateOnUpdate", false, "Empties the cache when the gateway is updated.");
    static final Property CACHE_TTL = Property.optional(
                    "cacheTtl",
                    new Seconds(0, Duration.ofDays(31).toSeconds()),
                    "How long responses are cached; 0 is off.")
            .orElse(0);
    static final Property COLLECT_LOGS = flag("collectLogs", true, "Keeps a log of requests and responses.");
    static final Property RATE_LIMIT = Property.optional(
                    "rateLimitingLimit",
                    new Whole(0, Integer.MAX_VALUE),
                    "Requests allowed in each interval; 0 is no limit.")
            .alsoCalled("rateLimit", "limit", "rpm")
            .orElse(0);
    static final Property RATE_INTERVAL = Property.optional(
                    "rateLimitingInterval",
                    new Seconds(0, Duration.ofDays(365).toSeconds()),
                    "The interval of `rateLimitingLimit`.")
            .orElse(0);

    static final Property ZDR = flag(
            "zdr",
            false,
            "Zero data retention, for requests on Cloudflare's own credentials. It does not cover stored keys.");

    /** This setting is never reset: it is off by default on old gateways, and on by default on new ones. */
    static final Property MULTIPROVIDER = Property.optional(
            "multiproviderEnabled",
            Shape.FLAG,
            "Lets any provider that offers a catalogue model serve it. Left as it is unless declared.");

    /** The API requires these in every POST and PUT. */
    static final List<Property> MANDATORY =
            List.of(CACHE_INVALIDATE, CACHE_TTL, COLLECT_LOGS, RATE_LIMIT, RATE_INTERVAL);

    private static final List<Setting> STRUCTURED =
            List.of(new SpendLimits(), new Guardrails(), new Dlp(), new Otel(), new Setting(SettingShapes.STRIPE));

    private static final List<Property> SCALARS = List.of(
            STORE,
            AUTHENTICATION,
            BYOK_ONLY,
            CACHE_TTL,
            CACHE_INVALIDATE,
            COLLECT_LOGS,
            flag("logClassification", false, "Has Cloudflare classify the logs."),
            Property.optional("logManagement", new Whole(10_000, 10_000_000), "How many logs are kept.")
                    .orElse(10_000_000),
            Property.optional(
                            "logManagementStrategy",
                            Choice.of("STOP_INSERTING", "DELETE_OLDEST"),
                            "What happens when the logs are full.")
                    .orElse("DELETE_OLDEST"),
            flag("logpush", false, "Exports the logs with Logpush."),
            Property.optional(
                    "logpushPublicKey",
                    new Shape.Text(16, 1024, "", ""),
                    "The public key that encrypts exported logs."),
            RATE_LIMIT,
            RATE_INTERVAL,
            Property.optional("rateLimitingTechnique", Choice.of("fixed", "sliding"), "How the interval is measured."),
            Property.optional("retryMaxAttempts", new Whole(1, 5), "How often a failed request is tried.")
                    .alsoCalled("retry", "retries"),
            Property.optional("retryDelay", new Whole(0, 60_000), "Milliseconds between tries.")
                    .orElse(0),
            Property.optional("retryBackoff", Choice.of("constant", "linear", "exponential"), "How the delay grows."),
            Property.optional(
                            "workersAiBillingMode",
                            Choice.of("postpaid", "unified"),
                            "How Workers AI calls are billed.")
                    .orElse("postpaid"),
            ZDR,
            MULTIPROVIDER);

    /** The settings that are members of the gateway object. */
    static final List<Setting> SETTINGS = Stream.concat(SCALARS.stream().map(Setting::new), STRUCTURED.stream())
            .toList();
    /** The settings that have their own endpoints below the gateway. */
    static final List<GatewayCollection> COLLECTIONS = List.of(new Policies(), new Routes(), new ModelAliases());

    /** Everything that the file can manage on a gateway that it owns. */
    static final List<Property> MANAGED = Stream.concat(
                    SETTINGS.stream().map(Setting::property),
                    COLLECTIONS.stream().map(GatewayCollection::property))
            .toList();

    static final List<Property> ALL =
            Stream.concat(Stream.of(ID, EXISTING), MANAGED.stream()).toList();

    private GatewayProperties() {}

    static Setting setting(Property property) {
        return SETTINGS.stream()
                .filter(setting -> setting.is(property))
                .findFirst()
                .orElseThrow();
    }
}
