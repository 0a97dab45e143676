package dev.stack.cloudflare.key;

import dev.stack.cloudflare.account.ProviderConfig;
import dev.stack.cloudflare.customprovider.CustomProviderType;
import dev.stack.cloudflare.gateway.GatewayType;
import dev.stack.cloudflare.mint.MintProperties;
import dev.stack.cloudflare.secret.ManagedSecret;
import dev.stack.cloudflare.store.StoreType;
import dev.stack.core.load.CommonProperties;
import dev.stack.core.schema.Property;
import dev.stack.core.schema.Shape;
import java.time.Duration;
import java.util.List;

/** The properties of a provider key. */
public final class KeyProperties {
    /** Both become part of the secret's name. */
    private static final Shape.Text NAME_PART = new Shape.Text(
            1, 255, "[\\w-]+", "letters, digits, '_' and '-', since it becomes part of the secret's name");

    public static final Property GATEWAY =
            Property.required("gateway", Shape.Reference.to(GatewayType.NAME), "The gateway that uses the key.");
    public static final Property STORE = Property.optional(
            "store", Shape.Reference.to(StoreType.NAME), "The store that holds the key. By default, the gateway's.");
    public static final Property PROVIDER = Property.required(
                    "provider",
                    new Shape.Reference(CustomProviderType.NAME, NAME_PART),
                    "The vendor's slug, such as `openai`, or an `AiGatewayCustomProvider` of this file.")
            .alsoCalled("vendor");
    public static final Property ALIAS = Property.optional(
                    "alias",
                    NAME_PART,
                    "Tells a provider's keys apart. Requests get `default` unless they ask for another.")
            .orElse(ProviderConfig.DEFAULT_ALIAS);
    public static final Property VALUE = Property.required(
                    "value",
                    new Shape.Sensitive(Shape.Sensitive.Form.KEY, ManagedSecret.MAX_BYTES),
                    "The vendor's key, usually `${env.NAME}`. White space around it is trimmed. Not needed with `mint`, except outside `mint.stages`.")
            .alsoCalled("key", "apiKey", "secret", "token");
    static final Property REGION = Property.optional(
            "region",
            new Shape.Text(1, 64, "[a-z0-9]+(?:-[a-z0-9]+)*", "a region, such as us-east1"),
            "For `google-vertex-ai` and `aws-bedrock`: merged into the JSON of `value`, over any region there.");
    public static final Property DEFAULT_CONFIG = Property.optional(
            "defaultConfig",
            Shape.FLAG,
            "Whether this is the provider's default key. By default, true for the alias `default` only.");
    public static final Property RATE_LIMIT = Property.optional(
                    "rateLimit",
                    new Shape.Whole(0, Integer.MAX_VALUE),
                    "Requests allowed with this key in each period; 0 is no limit.")
            .orElse(0);
    public static final Property RATE_LIMIT_PERIOD = Property.optional(
                    "rateLimitPeriod",
                    new Shape.Seconds(1, Duration.ofDays(365).toSeconds()),
                    "The period of `rateLimit`.")
            .orElse(ProviderConfig.DEFAULT_PERIOD);
    public static final Property ENABLED =
            Property.flag("enabled", true, "False takes the key out of service and keeps its secret.");
    public static final Property VERIFY = Property.flag(
            "verify", false, "Tries a new or changed value against its vendor before the apply writes anything.");

    static final List<Property> ALL = List.of(
            GATEWAY,
            STORE,
            PROVIDER,
            ALIAS,
            VALUE,
            CommonProperties.OPTIONAL,
            MintProperties.MINT,
            REGION,
            DEFAULT_CONFIG,
            RATE_LIMIT,
            RATE_LIMIT_PERIOD,
            ManagedSecret.COMMENT,
            ENABLED,
            VERIFY);

    private KeyProperties() {}
}
