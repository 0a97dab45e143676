package dev.stack.cloudflare.probe;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.cloudflare.account.Endpoints;
import dev.stack.cloudflare.account.ProviderConfig;
import dev.stack.cloudflare.api.Call;
import dev.stack.core.value.Json;

/** Questions on provider configs, and on what their secrets survive. */
record KeyExperiments(ProbeFixture bench) {
    private static final String ALIAS = ProviderConfig.DEFAULT_ALIAS;

    void config() {
        String gateway = bench.gatewayForKeys(bench.newName());
        String name = ProbeFixture.keyName(gateway, ALIAS);
        bench.bind(gateway, ALIAS, bench.secret(name), true);
        boolean late = bench.config(gateway, ALIAS).isEmpty();
        JsonNode config = bench.awaitConfig(gateway, ALIAS);
        bench.found(OpenPoint.CONFIG_LIST_LAG, late);
        bench.found(
                OpenPoint.BOOLEAN_DEFAULT_CONFIG, config.path("default_config").isBoolean());
        bench.found(
                OpenPoint.DEFAULT_ALIAS_LISTS_EMPTY, Json.text(config, "alias").isEmpty());
        if (config.has("last_used_at")) {
            bench.found(OpenPoint.NO_LAST_USED, false);
        } else {
            bench.untold(OpenPoint.NO_LAST_USED, "an unused key has no last_used_at, but a used one might");
        }
        bench.awaitLive(name);
        bench.api.delete(Endpoints.configs(gateway).below(Json.text(config, "id")));
        boolean cascades = bench.vanishes(name);
        bench.found(OpenPoint.CONFIG_DELETE_TAKES_SECRET, cascades);
        bench.found(OpenPoint.CONFIG_DELETE_KEEPS_SECRET, !cascades);
    }

    void secondDefault() {
        String gateway = bench.gatewayForKeys(bench.newName());
        bench.key(gateway, ALIAS);
        JsonNode second = bench.secret(ProbeFixture.keyName(gateway, "second"));
        boolean refused = bench.refuses(() -> bench.bind(gateway, "second", second, true));
        if (refused) {
            // The control: the flag alone must be what was wrong.
            bench.bind(gateway, "second", second, false);
        }
        bench.found(OpenPoint.SECOND_DEFAULT_REFUSED, refused);
        bench.awaitConfig(gateway, "second");
        bench.found(
                OpenPoint.SECOND_DEFAULT_DEMOTES,
                !bench.awaitConfig(gateway, ALIAS).path("default_config").asBoolean());
    }

    void secretInUse() {
        JsonNode secret = bench.key(bench.gatewayForKeys(bench.newName()), ALIAS);
        bench.found(OpenPoint.SECRET_IN_USE_UNDELETABLE, bench.refuses(() -> bench.api.delete(bench.callOf(secret))));
    }

    void storeInUse() {
        String id = bench.gatewayForKeys(bench.newName());
        bench.key(id, ALIAS);
        Call gateway = Endpoints.GATEWAYS.below(id);
        boolean refused = bench.refuses(() -> bench.put(gateway, fields -> fields.put("store_id", "")));
        bench.found(
                OpenPoint.STORE_DETACHES_IN_USE,
                !refused && Json.text(bench.api.object(gateway), "store_id").isEmpty());
        // Deleting the config may need the store.
        bench.put(gateway, fields -> {});
    }

    void gatewayDeletion() {
        String id = bench.gatewayForKeys(bench.newName());
        JsonNode secret = bench.key(id, ALIAS);
        bench.lastingSecret(id + ProbeCleanup.DELETED);
        bench.awaitLive(id + ProbeCleanup.DELETED);
        bench.api.delete(Endpoints.GATEWAYS.below(id));
        bench.found(OpenPoint.GATEWAY_DELETE_TAKES_SECRETS, bench.vanishes(Json.text(secret, "name")));
        ProbeFixture.createGateway(bench.api, id, bench.store());
        bench.found(
                OpenPoint.GATEWAY_DELETE_KEEPS_CONFIGS,
                bench.config(id, ALIAS).or(() -> bench.config(id, ALIAS)).isPresent());
    }
}
