package dev.stack.cloudflare.key;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.stack.cloudflare.account.ProviderConfig;
import dev.stack.cloudflare.account.StoredSecret;
import dev.stack.cloudflare.credential.Credential;
import dev.stack.cloudflare.credential.Decision;
import dev.stack.cloudflare.customprovider.CustomProviderType;
import dev.stack.cloudflare.gateway.ExpectedGateway;
import dev.stack.core.plan.Action;
import dev.stack.core.plan.Difference;
import dev.stack.core.resource.Resource;
import dev.stack.core.schema.Property;
import dev.stack.core.value.Json;
import dev.stack.core.value.Secret;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** Compares one provider key with its live secret and config. */
record KeyDiff(DeclaredKey key, Difference difference) {

    void compare() {
        Optional<StoredSecret> secret = key.liveSecret();
        Optional<ProviderConfig> config = key.liveConfig();
        if (key.awaitsValue() && difference.skipsUnset() && secret.isEmpty()) {
            return;
        }
        checkGateway();
        warnOfNamesake();
        boolean isNew = secret.isEmpty() && config.isEmpty();
        if (isNew) {
            describeNew();
        } else if (secret.isEmpty()) {
            difference.needs(Action.UPDATE, "its secret is missing");
        }
        Credential credential = key.credential(difference.stack());
        Decision decision = key.secret().compare(credential, difference);
        // As a field, so that a reviewed plan covers it. The stored one cannot be read.
        if (key.values().has(KeyProperties.REGION) && decision.writesValue()) {
            difference.field(KeyProperties.REGION.name(), "", key.values().text(KeyProperties.REGION));
        }
        switch (credential.binding()) {
            case BIND -> bind(isNew);
            case REBIND -> rebind(config.orElseThrow());
            case UNBIND -> unbind(config.orElseThrow());
            default -> {
                if (isNew) {
                    difference.field(KeyProperties.ENABLED.name(), MissingNode.getInstance(), BooleanNode.FALSE);
                }
            }
        }
        // Cloudflare may refuse a second default for a provider, so the key that gives it up goes first.
        key.formerDefaults().forEach(other -> difference.after(other.key()));
        Secret value = key.secret().value();
        if (value.isKnown() && decision.writesValue()) {
            new KeyHazards(key, difference).checkValue(value, decision.overwritesAnother());
        }
        new KeyPreconditions(key, difference).record(decision);
    }

    private void checkGateway() {
        Resource gateway = KeyName.gatewayOf(key.resource());
        Optional<ExpectedGateway> found = ExpectedGateway.ifAny(gateway, key.account());
        if (found.isEmpty()) {
            return;
        }
        ExpectedGateway expected = found.get();
        String named = "its gateway '" + gateway.id() + "'";
        String where = expected.isManaged()
                ? " on '" + gateway.address() + "'."
                : " in the stack that owns it, or in the dashboard.";
        if (expected.storeId().isEmpty() || !expected.storeId().equals(key.storeId())) {
            Optional<String> store = key.values().target(KeyProperties.STORE).map(Resource::address);
            String attached = expected.storeId().isEmpty() ? "no store" : "another store";
            difference.refuse(
                    named + " has " + attached + " attached, so it could not read the key",
                    "Set 'store: " + store.orElse("<a SecretsStore>") + "'" + where);
        }
        if (!expected.authenticates()) {
            difference.refuse(
                    named + " has authentication off, so anyone could spend the key",
                    "Set 'authentication: true'" + where);
        }
        if (!key.isEnabled() && !expected.isByokOnly()) {
            difference.warn(
                    "the key is disabled, so its traffic will fall through to Cloudflare's billing",
                    "To have such requests refused instead, set 'byokOnly: true'" + where);
        }
    }

    private void warnOfNamesake() {
        String slug = key.name().provider();
        if (!key.isCustom() && CustomProviderType.isLive(slug, key.account())) {
            difference.warn(
                    "the account also has a custom provider '" + slug
                            + "', to which the gateway may send this key at custom-" + slug,
                    "If the key is meant for it, declare that provider and refer to it. Otherwise give that provider another slug.");
        }
    }

    private void describeNew() {
        difference.needs(Action.CREATE, "it does not exist");
        new KeyHazards(key, difference).checkProvider();
        difference.field(KeyProperties.GATEWAY.name(), "", key.name().gateway());
        difference.field(KeyProperties.PROVIDER.name(), "", key.name().provider());
        difference.field(KeyProperties.ALIAS.name(), "", key.name().alias());
    }

    private void bind(boolean isNew) {
        if (!isNew) {
            difference.needs(Action.UPDATE, "its provider config is missing");
            difference.field(KeyProperties.ENABLED.name(), false, true);
        }
        showSettings(Json.object());
    }

    private void unbind(ProviderConfig config) {
        difference.needs(Action.UPDATE, "it is disabled, so its provider config is removed");
        difference.field(KeyProperties.ENABLED.name(), true, false);
        // A key is switched off once the provider's new keys serve.
        waitForUnbound(other -> other.name().gateway().equals(config.gateway())
                && other.name().provider().equals(config.provider()));
    }

    private void rebind(ProviderConfig config) {
        String why = "its provider config points to another secret";
        if (!key.settings().matches(config)) {
            why = "a provider config cannot be edited";
            showSettings(ConfigSettings.of(config).fields());
        }
        difference.needs(Action.RECREATE, why + ", so it is recreated and traffic is briefly without the key");
        // While an earlier failure has left a key without its config, no other key gives up its own.
        waitForUnbound(other -> other.liveSecret().isPresent());
        key.strangerBehindConfig()
                .ifPresent(stranger -> difference.warn(
                        "its config uses the secret '" + stranger.name()
                                + "', which Cloudflare may delete along with the config",
                        "Make sure that nothing else needs that secret."));
    }

    private void showSettings(JsonNode before) {
        JsonNode after = key.settings().fields();
        for (Property property :
                List.of(KeyProperties.DEFAULT_CONFIG, KeyProperties.RATE_LIMIT, KeyProperties.RATE_LIMIT_PERIOD)) {
            difference.tree(property.name(), before.path(property.name()), after.path(property.name()));
        }
    }

    /** Waits for the chosen keys that are yet to get a config, except for one that waits to take over as the default. */
    private void waitForUnbound(Predicate<DeclaredKey> chosen) {
        DeclaredKey.allOf(difference.stack(), key.account())
                .filter(other -> chosen.test(other) && other.isEnabled())
                .filter(other ->
                        other.liveConfig().isEmpty() && other.formerDefaults().isEmpty())
                .forEach(other -> difference.after(other.resource().key()));
    }
}
