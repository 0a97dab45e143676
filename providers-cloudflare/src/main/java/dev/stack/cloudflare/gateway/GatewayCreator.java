package dev.stack.cloudflare.gateway;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.cloudflare.account.Endpoints;
import dev.stack.cloudflare.account.Session;
import dev.stack.cloudflare.account.StoredSecret;
import dev.stack.cloudflare.api.ApiException;
import dev.stack.cloudflare.api.Call;
import dev.stack.cloudflare.api.Fault;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.mark.Mark;
import dev.stack.core.resource.Resource;
import dev.stack.core.value.Parallel;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** Claims a gateway and creates it. If the gateway turns out to exist already, checks that the stage created it. */
final class GatewayCreator {
    record Created(JsonNode gateway, StoredSecret claim) {}

    private final DeclaredGateway gateway;
    private final Resource resource;
    private final Claim claim;
    private final Session session;

    /** This run created the claim. Otherwise an earlier run left it, or another run is still at work. */
    private boolean isFirst;
    /** Another run of the stage set out to create the gateway moments ago. */
    private boolean isJoining;

    private boolean createConfirmed;
    private boolean replyWasLost;

    GatewayCreator(DeclaredGateway gateway, Claim claim, Session session) {
        this.gateway = gateway;
        this.resource = gateway.resource();
        this.claim = claim;
        this.session = session;
    }

    Created create() {
        StoredSecret secret = claim.readOrCreate(resource, this::startingNow, session);
        isFirst = session.secrets().made(secret);
        if (!isFirst) {
            isJoining = ClaimTiming.isCreationInProgress(secret, session.api().serverTime());
            UnaryOperator<Mark> timing = mark -> (isJoining ? mark : startingNow(mark)).with(ClaimTiming.JOINED, true);
            secret = claim.write(resource, secret, timing, session);
        }
        JsonNode created = post(secret);
        if (!createConfirmed) {
            secret = session.secrets().recheck().singly(secret).orElse(secret);
            requireOurs(created, secret);
        }
        if (!ClaimTiming.wasCreatedUnder(created, secret.mark(Claim.KIND).orElseThrow())) {
            secret = claim.write(
                    resource, session.secrets().current(secret, Claim.KIND), ClaimTiming.matching(created), session);
        }
        restoreClaimIfDeleted(created, secret);
        return new Created(created, secret);
    }

    private Mark startingNow(Mark mark) {
        return mark.with(ClaimTiming.STARTED, session.api().serverTime());
    }

    private JsonNode post(StoredSecret secret) {
        Call call = Endpoints.GATEWAYS.below(resource.id());
        try {
            return session.api().create(this::postOnce, () -> session.api().find(call));
        } catch (ApiException e) {
            // No gateway was created. A claim that stayed would cover a gateway that someone then creates by hand.
            if (e.fault() != Fault.EXISTS && session.api().find(call).isEmpty()) {
                session.api().delete(secret.call());
            }
            throw e;
        }
    }

    private JsonNode postOnce() {
        try {
            JsonNode created = session.api().object(Endpoints.GATEWAYS.post(gateway::creationBody));
            createConfirmed = true;
            return created;
        } catch (ApiException e) {
            replyWasLost |= e.fault() == Fault.UNCLEAR;
            throw e;
        }
    }

    /**
     * Race: the plan saw no gateway, but our POST was refused or its reply was lost, and now the gateway exists. It may
     * come from that POST, from another run of this stage, or from a stranger. A stranger's gateway must not keep our
     * claim, or a destroy would delete it. See {@code OnlyOursTest.aGatewayThatSomebodyCreatesJustBeforeUsIsLeft}.
     */
    private void requireOurs(JsonNode found, StoredSecret secret) {
        Optional<Mark> mark = secret.mark(Claim.KIND);
        boolean createdOutsideTheClaim =
                mark.filter(timed -> ClaimTiming.wasCreatedUnder(found, timed)).isEmpty();
        boolean wasJoined = mark.filter(timed -> timed.has(ClaimTiming.JOINED)).isPresent();
        boolean anotherRunIsCreating = isJoining || (isFirst && wasJoined);
        boolean hasOtherSettings = !gateway.matchesCreationBody(found);
        boolean noRequestOfOursFits = isFirst && (!replyWasLost || ClaimTiming.predates(found, secret));
        if (createdOutsideTheClaim || (!anotherRunIsCreating && (hasOtherSettings || noRequestOfOursFits))) {
            if (secret.ownership().belongsTo(resource.owner())) {
                session.api().delete(secret.call());
            }
            throw new StackException(
                    "the gateway '" + resource.id()
                            + "' already exists, though the plan did not see it, and no stack manages it",
                    "It was left as it is. Pass --adopt to take it over, or give this one another id.");
        }
    }

    /**
     * Race: this run reads the claim, a destroy deletes the claim, and this run creates the gateway, which now has no
     * owner. So this run checks for the claim, and {@link GatewayRemover} checks for the gateway; one of the two will
     * notice. See {@code PassingTimeTest.whereverAnApplyAndADestroyOverlapTheNextDestroyLeavesNothing}.
     */
    private void restoreClaimIfDeleted(JsonNode created, StoredSecret secret) {
        Runnable restore = () -> {
            if (session.secrets().recheck().singly(secret).isEmpty()) {
                claim.create(resource, ClaimTiming.matching(created), session);
            }
        };
        // Also after a stop: the gateway exists by now, and must neither be an orphan nor be reported as skipped.
        Supplier<Boolean> restored = Parallel.start(() -> {
            session.api().surroundings().stop().regardless(restore);
            return true;
        });
        session.confirmWith(resource.key(), () -> requireNonNull(restored.get()));
    }
}
