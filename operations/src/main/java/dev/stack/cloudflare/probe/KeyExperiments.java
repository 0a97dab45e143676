package dev.stack.cloudflare.probe;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.cloudflare.account.Endpoints;
import dev.stack.cloudflare.account.ProviderConfig;
import dev.stack.cloudflare.api.Call;
import dev.stack.core.value.Json;
import java.util.Optional;

/** Experiments on provider configs, and on which deletions cascade to their secrets. */
record KeyExperiments(ProbeFixture fixture) {
    private static final String ALIAS = ProviderConfig.DEFAULT_ALIAS;

    void config() {
        String gateway = fixture.gatewayForKeys();
        String name = ProbeFixture.keyName(gateway, ALIAS);
        fixture.bind(gateway, ALIAS, fixture.secret(name), true);
        boolean late = fixture.config(gateway, ALIAS).isEmpty();
        JsonNode config = fixture.awaitConfig(gateway, ALIAS);
        fixture.found("config-list-lag", late);
        fixture.found("boolean-default-config", config.path("default_config").isBoolean());
        fixture.found("default-alias-lists-empty", Json.text(config, "alias").isEmpty());
        if (config.has("last_used_at")) {
            fixture.found("no-last-used", false);
        } else {
            fixture.inconclusive("no-last-used", "an unused key has no last_used_at, but a used one might");
        }
        fixture.awaitLive(name);
        fixture.api.delete(Endpoints.configs(gateway).below(Json.text(config, "id")));
        boolean cascades = fixture.vanishes(name);
        fixture.found("config-delete-takes-secret", cascades);
        fixture.found("config-delete-keeps-secret", !cascades);
    }

    void secondDefault() {
        String gateway = fixture.gatewayForKeys();
        fixture.key(gateway, ALIAS);
        JsonNode second = fixture.secret(ProbeFixture.keyName(gateway, "second"));
        boolean refused = fixture.refuses(() -> fixture.bind(gateway, "second", second, true));
        if (refused) {
            // If this succeeds, the default flag alone caused the refusal.
            fixture.bind(gateway, "second", second, false);
        }
        fixture.found("second-default-refused", refused);
        fixture.awaitConfig(gateway, "second");
        boolean staysDefault =
                fixture.awaitConfig(gateway, ALIAS).path("default_config").asBoolean();
        fixture.found("second-default-demotes", !staysDefault);
    }

    void secretInUse() {
        JsonNode secret = fixture.key(fixture.gatewayForKeys(), ALIAS);
        fixture.found("secret-in-use-undeletable", fixture.refuses(() -> fixture.api.delete(fixture.callOf(secret))));
    }

    void storeInUse() {
        String id = fixture.gatewayForKeys();
        fixture.key(id, ALIAS);
        Call gateway = Endpoints.GATEWAYS.below(id);
        boolean refused =
                fixture.refuses(() -> fixture.put(gateway, Json.object().put("store_id", "")));
        fixture.found(
                "store-detaches-in-use",
                !refused && Json.text(fixture.api.object(gateway), "store_id").isEmpty());
        // Deleting the config may need the store.
        fixture.putDefaults(gateway);
    }

    void gatewayDeletion() {
        String id = fixture.gatewayForKeys();
        JsonNode secret = fixture.key(id, ALIAS);
        fixture.persistentSecret(id + ProbeCleanup.DELETED);
        fixture.awaitLive(id + ProbeCleanup.DELETED);
        fixture.api.delete(Endpoints.GATEWAYS.below(id));
        fixture.found("gateway-delete-takes-secrets", fixture.vanishes(Json.text(secret, "name")));
        ProbeFixture.createGateway(fixture.api, id, fixture.store);
        Optional<JsonNode> left = fixture.config(id, ALIAS).or(() -> fixture.config(id, ALIAS));
        fixture.found("gateway-delete-keeps-configs", left.isPresent());
    }
}
