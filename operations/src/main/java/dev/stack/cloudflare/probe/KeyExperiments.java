package dev.stack.cloudflare.probe;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.cloudflare.account.Endpoints;
import dev.stack.cloudflare.account.ProviderConfig;
import dev.stack.cloudflare.api.Call;
import dev.stack.core.value.Json;

/** Questions on provider configs, and on what their secrets survive. */
record KeyExperiments(ProbeFixture fixture) {
    private static final String ALIAS = ProviderConfig.DEFAULT_ALIAS;

    void config() {
        String gateway = fixture.gatewayForKeys(fixture.newName());
        String name = ProbeFixture.keyName(gateway, ALIAS);
        fixture.bind(gateway, ALIAS, fixture.secret(name), true);
        boolean late = fixture.config(gateway, ALIAS).isEmpty();
        JsonNode config = fixture.awaitConfig(gateway, ALIAS);
        fixture.found(OpenPoint.CONFIG_LIST_LAG, late);
        fixture.found(
                OpenPoint.BOOLEAN_DEFAULT_CONFIG, config.path("default_config").isBoolean());
        fixture.found(
                OpenPoint.DEFAULT_ALIAS_LISTS_EMPTY, Json.text(config, "alias").isEmpty());
        if (config.has("last_used_at")) {
            fixture.found(OpenPoint.NO_LAST_USED, false);
        } else {
            fixture.untold(OpenPoint.NO_LAST_USED, "an unused key has no last_used_at, but a used one might");
        }
        fixture.awaitLive(name);
        fixture.api.delete(Endpoints.configs(gateway).below(Json.text(config, "id")));
        boolean cascades = fixture.vanishes(name);
        fixture.found(OpenPoint.CONFIG_DELETE_TAKES_SECRET, cascades);
        fixture.found(OpenPoint.CONFIG_DELETE_KEEPS_SECRET, !cascades);
    }

    void secondDefault() {
        String gateway = fixture.gatewayForKeys(fixture.newName());
        fixture.key(gateway, ALIAS);
        JsonNode second = fixture.secret(ProbeFixture.keyName(gateway, "second"));
        boolean refused = fixture.refuses(() -> fixture.bind(gateway, "second", second, true));
        if (refused) {
            // The control: the flag alone must be what was wrong.
            fixture.bind(gateway, "second", second, false);
        }
        fixture.found(OpenPoint.SECOND_DEFAULT_REFUSED, refused);
        fixture.awaitConfig(gateway, "second");
        fixture.found(
                OpenPoint.SECOND_DEFAULT_DEMOTES,
                !fixture.awaitConfig(gateway, ALIAS).path("default_config").asBoolean());
    }

    void secretInUse() {
        JsonNode secret = fixture.key(fixture.gatewayForKeys(fixture.newName()), ALIAS);
        fixture.found(
                OpenPoint.SECRET_IN_USE_UNDELETABLE, fixture.refuses(() -> fixture.api.delete(fixture.callOf(secret))));
    }

    void storeInUse() {
        String id = fixture.gatewayForKeys(fixture.newName());
        fixture.key(id, ALIAS);
        Call gateway = Endpoints.GATEWAYS.below(id);
        boolean refused = fixture.refuses(() -> fixture.put(gateway, fields -> fields.put("store_id", "")));
        fixture.found(
                OpenPoint.STORE_DETACHES_IN_USE,
                !refused && Json.text(fixture.api.object(gateway), "store_id").isEmpty());
        // Deleting the config may need the store.
        fixture.put(gateway, fields -> {});
    }

    void gatewayDeletion() {
        String id = fixture.gatewayForKeys(fixture.newName());
        JsonNode secret = fixture.key(id, ALIAS);
        fixture.persistentSecret(id + ProbeCleanup.DELETED);
        fixture.awaitLive(id + ProbeCleanup.DELETED);
        fixture.api.delete(Endpoints.GATEWAYS.below(id));
        fixture.found(OpenPoint.GATEWAY_DELETE_TAKES_SECRETS, fixture.vanishes(Json.text(secret, "name")));
        ProbeFixture.createGateway(fixture.api, id, fixture.store());
        fixture.found(
                OpenPoint.GATEWAY_DELETE_KEEPS_CONFIGS,
                fixture.config(id, ALIAS).or(() -> fixture.config(id, ALIAS)).isPresent());
    }
}
