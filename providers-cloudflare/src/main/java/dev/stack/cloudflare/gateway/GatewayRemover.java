package dev.stack.cloudflare.gateway;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.cloudflare.account.Account;
import dev.stack.cloudflare.account.Endpoints;
import dev.stack.cloudflare.account.ProviderConfig;
import dev.stack.cloudflare.account.Read;
import dev.stack.cloudflare.account.Session;
import dev.stack.cloudflare.account.StoredSecret;
import dev.stack.cloudflare.api.Api;
import dev.stack.cloudflare.secret.ManagedSecret;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.mark.Mark;
import dev.stack.core.resource.Resource;
import dev.stack.core.value.Json;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** Deletes one gateway. The claim goes last: while it remains, a later run can still find the gateway. */
record GatewayRemover(String id, Session session) {
    /** More gateways than this share one list, in place of a look at each. */
    private static final int MOST_READ_ONE_BY_ONE = 3;

    private static final Duration READ_LAG = Duration.ofSeconds(1);

    void delete() {
        Account account = session.account();
        session.secrets().requireRemovalsUnmoved();
        if (account.gateway(id).isPresent()) {
            requireNoNewKeys(account.gateway(id).get());
            for (ProviderConfig config : account.configs(id)) {
                // A config that nobody owns could come back under a reused id.
                if (account.secretsBehind(config).isEmpty()) {
                    session.api().delete(config.call());
                }
            }
            session.api().delete(Endpoints.GATEWAYS.below(id));
        }
        ManagedSecret.delete(Claim.nameFor(id), Claim.KIND, session);
        session.checkAtEnd(Resource.key(GatewayType.NAME, id), this::reclaimIfRecreated);
    }

    /** A key that arrived since the plan would be cut off, and Cloudflare may delete its secret too. */
    private void requireNoNewKeys(JsonNode gateway) {
        Account account = session.account();
        String storeId = Json.text(gateway, GatewayProperties.STORE.wireName());
        boolean noneArrived = storeId.isEmpty()
                || (listsInsteadOfReading()
                        && session
                                .once(
                                        "the secrets before gateways go, in " + storeId,
                                        () -> session.secrets().recheck().list(storeId))
                                .values()
                                .stream()
                                .noneMatch(secret -> secret.name().startsWith(id + "_")
                                        && account.secretWithId(secret.id()).isEmpty()));
        List<String> planned =
                account.configs(id).stream().map(ProviderConfig::id).toList();
        for (JsonNode row :
                noneArrived ? List.<JsonNode>of() : Read.configs(id).fetch().apply(session.api())) {
            ProviderConfig config = ProviderConfig.of(id, row);
            if (!planned.contains(config.id())) {
                throw new StackException(
                        "the key " + config.provider() + "/" + config.alias() + " was added to the gateway '" + id
                                + "' after the plan was made",
                        "The gateway was left. Run the command again to see how things stand.");
            }
        }
    }

    /** An apply that overlaps this run may have created the gateway under the claim that has just gone. */
    private void reclaimIfRecreated() {
        Api api = session.api();
        boolean unlisted = listsInsteadOfReading()
                && session.once("the gateways that are left", () -> api.list(Endpoints.GATEWAYS)).stream()
                        .noneMatch(row -> Json.text(row, "id").equals(id));
        Optional<JsonNode> back = unlisted ? Optional.empty() : api.find(Endpoints.GATEWAYS.below(id));
        if (back.isPresent()
                && session.account()
                        .gateway(id)
                        .filter(old -> old.path("created_at").equals(back.get().path("created_at")))
                        .isPresent()) {
            // It may be the deleted one, from a read that lags.
            api.surroundings().sleep(READ_LAG);
            api.find(Endpoints.GATEWAYS.below(id)).ifPresent(this::reclaim);
        } else {
            back.ifPresent(this::reclaim);
        }
    }

    private void reclaim(JsonNode gateway) {
        StoredSecret old = Claim.secretOf(id, session.account()).orElseThrow();
        Mark mark = old.mark(Claim.KIND).orElseThrow();
        Claim.of(old).create(id, mark.owner(), mark.lifecycle(), () -> ClaimTiming.of(gateway), old.storeId(), session);
        throw new StackException(
                "another run created the gateway '" + id + "' while this one deleted it",
                "It is still the stage's. Run the command again to delete it.");
    }

    private boolean listsInsteadOfReading() {
        return session.deletions(GatewayType.NAME) > MOST_READ_ONE_BY_ONE;
    }
}
