package dev.stack.cloudflare.sandbox.gateways;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.sandbox.storage.AccountData;
import dev.stack.core.value.Json;
import java.util.List;
import java.util.Optional;

/** The place of one provider key. At run time a gateway finds the key by these three names, never by secret id. */
public record KeySlot(String gateway, String provider, String alias) {
    static final String SCOPE = "ai_gateway";

    public static KeySlot of(String gateway, JsonNode config) {
        return new KeySlot(gateway, Json.text(config, "provider_slug"), Json.text(config, "alias"));
    }

    String secretName() {
        return gateway + "_" + provider + "_" + alias;
    }

    /** The configs of this provider, whatever their alias. */
    public List<ObjectNode> providerConfigs(AccountData account) {
        return account.configs.of(gateway).where("provider_slug", provider);
    }

    public Optional<ObjectNode> config(AccountData account) {
        return Json.first(providerConfigs(account), "alias", alias);
    }

    /** The secret of the derived name in the gateway's store, if its scopes let a gateway read it. */
    Optional<ObjectNode> secret(AccountData account) {
        return account.gateways
                .find(gateway)
                .flatMap(row -> account.secretNamed(Json.text(row, "store_id"), secretName()))

                // A secret without scopes of its own has those of the store, which are all.
                .filter(secret -> secret.path("scopes").isNull()
                        || Json.texts(secret.path("scopes")).contains(SCOPE));
    }

    /** The secret that a request for this slot would be sent with. */
    public Optional<ObjectNode> served(AccountData account) {
        JsonNode settings = account.gateways.find(gateway).orElseGet(Json::object);
        boolean guarded = settings.path("authentication").asBoolean();
        return guarded && config(account).isPresent() ? secret(account) : Optional.empty();
    }
}
