package dev.stack.cloudflare.key;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.stack.cloudflare.account.ProviderConfig;
import dev.stack.cloudflare.account.StoredSecret;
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

/** Compares one provider key with its live secret and config. */
final class KeyDiff {

    private final DeclaredKey key;
    private final Difference difference;
    private boolean deletesConfig;

    KeyDiff(DeclaredKey key, Difference difference) {
        this.key = key;
        this.difference = difference;
    }

    void compare() {
        checkGateway();
        warnOfNamesake();
        Optional<StoredSecret> secret = key.liveSecret();
        Optional<ProviderConfig> config = key.liveConfig();
        if (secret.isEmpty() && config.isEmpty()) {
            describeNew();
        } else if (secret.isEmpty()) {
            difference.needs(Action.UPDATE, "its secret is missing");
            key.secret().describe(difference);
        } else {
            key.secret().compare(secret.get(), difference);
        }
        // As a field, so that a reviewed plan covers it. The stored one cannot be read.
        if (key.resource().values().has(KeyProperties.REGION) && difference.shows(KeyProperties.VALUE.name())) {
            difference.field(
                    KeyProperties.REGION.name(), "", key.resource().values().text(KeyProperties.REGION));
        }
        if (config.isPresent()) {
            compareConfig(config.get(), secret);
        } else if (secret.isPresent() && key.isEnabled()) {
            if (!key.secret().issued()
                    && secret.get().lostHandEdit()
                    && key.secret().keepsHandEdit(secret.get(), difference.options())) {
                difference.refuse(
                        "the value that was set by hand went with its config, so the older, declared one would serve again",
                        "Declare the right value, or pass --rewrite-secrets if the declared one is it.");
            }
            difference.needs(Action.UPDATE, "its provider config is missing");
            difference.field(KeyProperties.ENABLED.name(), false, true);
            showSettings(Json.object());
        }
        waitForFormerDefault();
        key.minting().ifPresent(minting -> new MintDiff(key, minting, difference).compare(deletesConfig));
        Secret value = key.secret().value();
        if (value.isKnown() && difference.shows(KeyProperties.VALUE.name())) {
            new KeyHazards(key, difference).checkValue(value);
        }
        new KeyPreconditions(key, difference).record(deletesConfig);
    }

    /** Deleting a config may take its secret along, and putting that back needs the value. */
    private void deleteConfig() {
        deletesConfig = true;
        Secret value = key.secret().value();
        if (!key.secret().issued() && !value.isKnown() && !difference.shows(KeyProperties.VALUE.name())) {
            difference.obstruct(
                    "Cloudflare may delete the secret along with its provider config, so this change needs the value of "
                            + value.origin() + ", and secrets are left out",
                    "Apply with that value and without --without-secrets, or limit the run with --target.");
        }
    }

    private void checkGateway() {
        Resource gateway = key.gateway();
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
            String store = key.resource()
                    .values()
                    .target(KeyProperties.STORE)
                    .map(Resource::address)
                    .orElse("<a SecretsStore>");
            difference.refuse(
                    named + (expected.storeId().isEmpty() ? " has no store attached" : " has another store attached")
                            + ", so it could not read the key",
                    "Set 'store: " + store + "'" + where);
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
        if (!KeyName.isCustom(key.resource(), key.account()) && CustomProviderType.isLive(slug, key.account())) {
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
        key.secret().describe(difference);
        if (key.isEnabled()) {
            showSettings(Json.object());
        } else {
            difference.field(KeyProperties.ENABLED.name(), MissingNode.getInstance(), BooleanNode.FALSE);
        }
    }

    private void compareConfig(ProviderConfig config, Optional<StoredSecret> secret) {
        boolean handEdited = !key.secret().issued()
                && secret.isPresent()
                && key.secret().keepsHandEdit(secret.get(), difference.options());
        if (!key.isEnabled()) {
            difference.needs(Action.UPDATE, "it is disabled, so its provider config is removed");
            difference.field(KeyProperties.ENABLED.name(), true, false);
            deleteConfig();
            waitForSuccessors(config);
            if (handEdited) {
                difference.warn(
                        "removing the config may take the secret along, and with it the value that was set by hand",
                        "If it does, enabling the key again needs a new declared value, or --rewrite-secrets.");
            }
            return;
        }
        if (!key.settings().matches(config)) {
            showSettings(ConfigSettings.of(config).fields());
            recreate("a provider config cannot be edited", handEdited);
        } else if (secret.isEmpty() || !config.pointsTo(secret.get())) {
            recreate("its provider config points to another secret", handEdited);
        }
    }

    private void recreate(String why, boolean handEdited) {
        difference.needs(Action.RECREATE, why + ", so it is recreated and traffic is briefly without the key");
        deleteConfig();
        waitForKeysOutOfService();
        if (handEdited) {
            difference.refuse(
                    "recreating the config may take the secret along, and with it the value that was set by hand",
                    "Declare that value, or pass --rewrite-secrets to go back to the declared one.");
        }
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

    /** While an earlier failure has left a key without its config, no other key gives up its own. */
    private void waitForKeysOutOfService() {
        for (Resource resource : difference.stack().ofType(KeyType.NAME)) {
            DeclaredKey other = new DeclaredKey(resource, key.account());
            if (other.isEnabled()
                    && other.liveSecret().isPresent()
                    && other.liveConfig().isEmpty()
                    && other.formerDefaults().isEmpty()) {
                difference.after(resource.key());
            }
        }
    }

    /** Cloudflare may allow one default for each provider, so the key that gives it up goes first. */
    private void waitForFormerDefault() {
        key.formerDefaults().forEach(other -> difference.after(other.key()));
    }

    /** A key is switched off once the provider's new keys serve, except for one that waits to take over as the default. */
    private void waitForSuccessors(ProviderConfig config) {
        for (Resource resource : difference.stack().ofType(KeyType.NAME)) {
            DeclaredKey other = new DeclaredKey(resource, key.account());
            if (other.name().gateway().equals(config.gateway())
                    && other.name().provider().equals(config.provider())
                    && other.isEnabled()
                    && other.liveConfig().isEmpty()
                    && other.formerDefaults().isEmpty()) {
                difference.after(resource.key());
            }
        }
    }
}
