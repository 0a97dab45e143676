package dev.stack.cloudflare.gateway;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.cloudflare.account.Account;
import dev.stack.cloudflare.account.Endpoints;
import dev.stack.cloudflare.account.ProviderConfig;
import dev.stack.cloudflare.account.Read;
import dev.stack.cloudflare.account.Session;
import dev.stack.cloudflare.api.Api;
import dev.stack.cloudflare.secret.ManagedSecret;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.resource.Resource;
import dev.stack.core.value.Json;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** Deletes one gateway. Its claim is deleted last, so that a later run can still find the gateway after a failure. */
record GatewayRemover(String id, Session session) {
    /** A plan that deletes more gateways than this checks them with one list request, not with one request each. */
    private static final int MOST_READ_ONE_BY_ONE = 3;

    private static final Duration READ_LAG = Duration.ofSeconds(1);

    void delete() {
        Account account = session.account();
        session.secrets().requireRemovalsUnmoved();
        if (account.gateway(id).isPresent()) {
            requireNoNewKeys(account.gateway(id).get());
            for (ProviderConfig config : account.configs(id)) {
                // A config without a secret has no owner, and might reappear on a new gateway with this id.
                if (account.secretsBehind(config).isEmpty()) {
                    session.api().delete(config.call());
                }
            }
            session.api().delete(Endpoints.GATEWAYS.below(id));
        }
        ManagedSecret.delete(Claim.nameFor(id), Claim.KIND, session);
        session.checkAtEnd(Resource.key(GatewayType.NAME, id), this::reclaimIfRecreated);
    }

    /**
     * Race: the plan sees no foreign keys, someone adds one, and this run deletes the gateway. That key would stop
     * working, and Cloudflare may delete its secret. See {@code
     * PassingTimeTest.aKeyThatArrivesDuringADestroyKeepsItsGateway}.
     */
    private void requireNoNewKeys(JsonNode gateway) {
        String storeId = Json.text(gateway, GatewayProperties.STORE.wireName());
        if (storeId.isEmpty() || (listsInsteadOfReading() && !hasNewKeySecret(storeId))) {
            return;
        }
        List<String> planned =
                session.account().configs(id).stream().map(ProviderConfig::id).toList();
        for (ProviderConfig config :
                ProviderConfig.allOf(id, Read.configs(id).fetch().apply(session.api()))) {
            if (!planned.contains(config.id())) {
                throw new StackException(
                        "the key " + config.label() + " was added to the gateway '" + id + "' after the plan was made",
                        "The gateway was left. Run the command again to see how things stand.");
            }
        }
    }

    private boolean hasNewKeySecret(String storeId) {
        return session.secrets().listedOnce("before gateways go", storeId).values().stream()
                .anyMatch(secret -> secret.name().startsWith(id + "_")
                        && session.account().secretWithId(secret.id()).isEmpty());
    }

    /**
     * Race: this run deletes the gateway, an apply sees the claim and creates the gateway again, and then this run deletes
     * the claim. No stage would own that gateway, so the claim is restored. See {@code
     * PassingTimeTest.whereverAnApplyAndADestroyOverlapTheNextDestroyLeavesNothing}.
     */
    private void reclaimIfRecreated() {
        Api api = session.api();
        boolean unlisted = listsInsteadOfReading()
                && session.once("the gateways that are left", () -> api.list(Endpoints.GATEWAYS)).stream()
                        .noneMatch(Json.has("id", id));
        Optional<JsonNode> found = unlisted ? Optional.empty() : api.find(Endpoints.GATEWAYS.below(id));
        Optional<JsonNode> deletedWasCreated = session.account().gateway(id).map(old -> old.path("created_at"));
        if (found.isPresent() && deletedWasCreated.equals(found.map(gateway -> gateway.path("created_at")))) {
            // A lagging read may still show the gateway that this run deleted.
            api.surroundings().sleep(READ_LAG);
            found = api.find(Endpoints.GATEWAYS.below(id));
        }
        if (found.isPresent()) {
            Claim.restore(Claim.secretOf(id, session.account()).orElseThrow(), found.get(), session);
            throw new StackException(
                    "another run created the gateway '" + id + "' while this one deleted it",
                    "It is still the stage's. Run the command again to delete it.");
        }
    }

    private boolean listsInsteadOfReading() {
        return session.deletions(GatewayType.NAME) > MOST_READ_ONE_BY_ONE;
    }
}
