package dev.stack.cloudflare.gateway;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.cloudflare.account.Endpoints;
import dev.stack.cloudflare.account.Session;
import dev.stack.cloudflare.account.StoredSecret;
import dev.stack.cloudflare.api.Api;
import dev.stack.cloudflare.api.ApiException;
import dev.stack.cloudflare.api.Call;
import dev.stack.cloudflare.api.Fault;
import dev.stack.cloudflare.store.Stores;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.resource.Resource;
import dev.stack.core.value.Parallel;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;

/** Claims a gateway and creates it, and makes sure that the gateway which is then there is the stage's own. */
final class GatewayCreator {
    /** What came of it. */
    record Created(JsonNode gateway, StoredSecret claim) {}

    private final DeclaredGateway gateway;
    private final Resource resource;
    private final Claim claim;
    private final Session session;
    private final Api api;
    private final Call call;
    private boolean answered;
    private boolean mayHaveArrived;

    GatewayCreator(DeclaredGateway gateway, Claim claim, Session session) {
        this.gateway = gateway;
        this.resource = gateway.resource();
        this.claim = claim;
        this.session = session;
        this.api = session.api();
        this.call = Endpoints.GATEWAYS.below(resource.id());
    }

    Created create() {
        StoredSecret secret = Claim.secretOf(resource.id(), session.account())
                .map(seen -> session.secrets().current(seen, Claim.KIND))
                .orElseGet(() -> createClaim(() -> ClaimTiming.at(api.serverTime())));
        boolean first = session.secrets().made(secret);
        boolean joins = !first
                && secret.mark(Claim.KIND)
                        .filter(mark -> ClaimTiming.isCreationInProgress(mark, api.serverTime()))
                        .isPresent();
        if (!first) {
            Map<String, String> timing = new HashMap<>(joins ? Map.of() : ClaimTiming.at(api.serverTime()));
            timing.put(ClaimTiming.JOINED, "1");
            secret = claim.record(resource, secret, timing, session);
        }
        JsonNode created = post(secret);
        if (!answered) {
            secret = session.secrets().recheck().singly(secret).orElse(secret);
            boolean alone = first ? secret.fact(ClaimTiming.JOINED).isEmpty() : !joins;
            requireOurs(created, secret, first, alone);
        }
        if (!ClaimTiming.wasCreatedUnder(created, secret.mark(Claim.KIND).orElseThrow())) {
            secret = claim.record(
                    resource, session.secrets().current(secret, Claim.KIND), ClaimTiming.of(created), session);
        }
        restoreClaimIfDeleted(created, secret);
        return new Created(created, secret);
    }

    private JsonNode post(StoredSecret secret) {
        try {
            return api.create(this::postOnce, () -> api.find(call));
        } catch (ApiException e) {
            // A claim on nothing must not wait for a gateway that someone then creates by hand.
            if (e.fault() != Fault.EXISTS && api.find(call).isEmpty()) {
                api.delete(secret.call());
            }
            throw e;
        }
    }

    private JsonNode postOnce() {
        try {
            JsonNode created = api.object(Endpoints.GATEWAYS.post(gateway::creationBody));
            answered = true;
            return created;
        } catch (ApiException e) {
            mayHaveArrived |= e.fault() == Fault.UNCLEAR;
            throw e;
        }
    }

    /**
     * The gateway was found rather than created: by a request whose answer was lost, by a twin of this run, or by a stranger.
     *
     * @param first this run created the claim
     * @param alone no other run is known to be creating the gateway
     */
    private void requireOurs(JsonNode found, StoredSecret secret, boolean first, boolean alone) {
        boolean wasCreatedUnder = secret.mark(Claim.KIND)
                .filter(mark -> ClaimTiming.wasCreatedUnder(found, mark))
                .isPresent();
        boolean stranger = alone
                && (!gateway.matchesCreationBody(found)
                        || (first && (!mayHaveArrived || ClaimTiming.predates(found, secret))));
        if (!wasCreatedUnder || stranger) {
            if (secret.ownership().belongsTo(resource.owner())) {
                api.delete(secret.call());
            }
            throw new StackException(
                    "the gateway '" + resource.id()
                            + "' already exists, though the plan did not see it, and no stack manages it",
                    "It was left as it is. Pass --adopt to take it over, or give this one another id.");
        }
    }

    /** A destroy that overlaps this run may have deleted the claim. It looks for the gateway in turn, so one of the two notices. */
    private void restoreClaimIfDeleted(JsonNode created, StoredSecret secret) {
        Supplier<StoredSecret> kept = Parallel.start(() ->
                session.secrets().recheck().singly(secret).orElseGet(() -> createClaim(() -> ClaimTiming.of(created))));
        session.confirmWith(resource.key(), () -> requireNonNull(kept.get()));
    }

    private StoredSecret createClaim(Supplier<Map<String, String>> timing) {
        String storeId = Stores.ensure(GatewayWriter.claimStore(resource, session.stack()), session);
        return claim.create(resource.id(), resource.owner(), resource.lifecycle(), timing, storeId, session);
    }
}
