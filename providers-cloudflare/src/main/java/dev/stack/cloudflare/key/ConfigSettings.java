package dev.stack.cloudflare.key;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.account.ProviderConfig;
import dev.stack.core.plan.Trees;
import dev.stack.core.resource.Resource;
import dev.stack.core.resource.Values;
import dev.stack.core.schema.Property;
import dev.stack.core.value.Json;
import java.util.function.Function;

/**
 * The part of a provider config that cannot be edited, only deleted and created.
 *
 * @param rateLimit 0 for none, and then the period means nothing
 */
record ConfigSettings(boolean isDefault, long rateLimit, long period) {

    static ConfigSettings of(Resource key) {
        Values values = key.values();
        boolean isDefault = values.get(KeyProperties.DEFAULT_CONFIG)
                .asBoolean(KeyName.of(key).hasDefaultAlias());
        return new ConfigSettings(
                isDefault, values.number(KeyProperties.RATE_LIMIT), values.number(KeyProperties.RATE_LIMIT_PERIOD));
    }

    static ConfigSettings of(ProviderConfig config) {
        return new ConfigSettings(config.isDefault(), config.rateLimit(), config.rateLimitPeriod());
    }

    ConfigSettings asOrdinary() {
        return new ConfigSettings(false, rateLimit, period);
    }

    /** By the names in the file. */
    ObjectNode fields() {
        return toJson(Property::name);
    }

    ObjectNode body(KeyName name, String secretId) {
        return Json.object()
                .put("provider_slug", name.provider())
                .put("alias", name.alias())
                .put("secret_id", secretId)
                .setAll(toJson(Property::wireName));
    }

    boolean matches(ProviderConfig config) {
        return Trees.same(of(config).fields(), fields());
    }

    private ObjectNode toJson(Function<Property, String> naming) {
        ObjectNode json = Json.object().put(naming.apply(KeyProperties.DEFAULT_CONFIG), isDefault);
        return rateLimit == 0
                ? json
                : json.put(naming.apply(KeyProperties.RATE_LIMIT), rateLimit)
                        .put(naming.apply(KeyProperties.RATE_LIMIT_PERIOD), period);
    }
}
