package dev.stack.cloudflare.account;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.cloudflare.api.Call;
import dev.stack.core.resource.Resource;
import dev.stack.core.value.Json;
import java.util.List;

/**
 * What makes a gateway use a stored key.
 *
 * @param rateLimit 0 for none
 * @param lastUsed "" where Cloudflare does not say
 */
public record ProviderConfig(
        String id,
        String gateway,
        String provider,
        String alias,
        String secretId,
        boolean isDefault,
        long rateLimit,
        long rateLimitPeriod,
        String lastUsed) {

    /** The resource type that a config is one half of. */
    public static final String KEY_TYPE = "AiGatewayProviderKey";

    public static final String DEFAULT_ALIAS = "default";
    public static final long DEFAULT_PERIOD = 60;

    /** What stands before a custom provider's slug in URLs and logs. */
    public static final String CUSTOM_PREFIX = "custom-";

    /** The scope without which a gateway cannot read a secret. */
    public static final String SCOPE = "ai_gateway";

    public static ProviderConfig of(String gateway, JsonNode row) {
        String alias = Json.text(row, "alias");
        long period = row.path("rate_limit_period").asLong();
        return new ProviderConfig(
                Json.text(row, "id"),
                gateway,
                Rows.required(row, "provider_slug", Endpoints.configs(gateway)),
                alias.isEmpty() ? DEFAULT_ALIAS : alias,
                Json.text(row, "secret_id"),
                row.path("default_config").asBoolean(),
                row.path("rate_limit").asLong(),
                period == 0 ? DEFAULT_PERIOD : period,
                Json.text(row, "last_used_at"));
    }

    public static List<ProviderConfig> allOf(String gateway, List<JsonNode> rows) {
        return rows.stream().map(row -> of(gateway, row)).toList();
    }

    /** The name by which the gateway looks the key up. */
    public static String secretName(String gateway, String provider, String alias) {
        return gateway + "_" + provider + "_" + alias;
    }

    public String secretName() {
        return secretName(gateway, provider, alias);
    }

    /** As messages name it, such as {@code openai/default}. */
    public String label() {
        return provider + "/" + alias;
    }

    /** Whether it names the custom provider with this slug, with or without the prefix. */
    public boolean usesCustomProvider(String slug) {
        return provider.equals(slug) || provider.equals(CUSTOM_PREFIX + slug);
    }

    /** A config that names no secret finds it by name, as the gateway does anyway. */
    public boolean pointsTo(StoredSecret secret) {
        return secretId.isEmpty() || secretId.equals(secret.id());
    }

    /** The key of the change that concerns it. */
    public String key() {
        return Resource.key(KEY_TYPE, secretName());
    }

    public Call call() {
        return Endpoints.configs(gateway).below(id);
    }
}
