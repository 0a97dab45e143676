package dev.stack.cloudflare.gateway;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.cloudflare.account.Endpoints;
import dev.stack.cloudflare.account.Session;
import dev.stack.cloudflare.account.StoredSecret;
import dev.stack.cloudflare.api.Api;
import dev.stack.cloudflare.api.Call;
import dev.stack.cloudflare.gateway.part.GatewayCollection;
import dev.stack.cloudflare.gateway.part.GatewayCollection.Traffic;
import dev.stack.cloudflare.gateway.part.Setting;
import dev.stack.cloudflare.secret.Credentials;
import dev.stack.cloudflare.store.Stores;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.mark.Fingerprints;
import dev.stack.core.mark.Mark;
import dev.stack.core.plan.Change;
import dev.stack.core.plan.PlanOptions;
import dev.stack.core.plan.Trees;
import dev.stack.core.resource.Resource;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/** Carries out a gateway's steps. The order is: the claim, the settings, the collections, and the final claim. */
final class GatewayWriter {
    private final Change change;
    private final Resource resource;
    private final Session session;
    private final Api api;
    private final Call call;
    private final DeclaredGateway gateway;
    private final Fingerprints hasher;

    GatewayWriter(Change change, Session session) {
        this.change = change;
        this.resource = change.declared();
        this.session = session;
        this.api = session.api();
        this.hasher = session.options().fingerprints();
        this.call = Endpoints.GATEWAYS.below(resource.id());
        this.gateway = DeclaredGateway.of(resource, session.account(), store -> Stores.ensure(store, session));
    }

    void converge() {
        if (change.steps(GatewayStep.Create.class).isEmpty()) {
            update();
        } else {
            create();
        }
    }

    private void create() {
        Claim during = gateway.claimWhileWriting(GatewayProperties.SETTINGS);
        Claim done = gateway.claimWhenDone(during, hasher);
        GatewayCreator.Created created = new GatewayCreator(gateway, during, session).create();
        // Cloudflare may ignore a setting on creation, such as the store, and another run may have created the gateway.
        PlanOptions plain = session.options().withoutConsents();
        replace(
                created.gateway(),
                new DeclaredGateway(resource, done, gateway.storeId()).drifted(created.gateway(), plain));
        List<Call> deletions = new ArrayList<>();
        for (GatewayCollection collection : gateway.managedCollections()) {
            // A gateway that reuses an id may inherit the entries of the deleted one.
            deletions.addAll(
                    sync(collection, collection.read(resource.id()).fetch().apply(api), Traffic.NONE));
        }
        finish(deletions, created.claim(), during, done);
    }

    private void update() {
        List<Setting> settings = change.steps(GatewayStep.Update.class).stream()
                .map(GatewayStep.Update::setting)
                .toList();
        Claim during = gateway.claimWhileWriting(settings);
        StoredSecret claim = claimExisting(during);
        if (!settings.isEmpty()) {
            // A PUT replaces every setting, so the gateway is read again to keep an edit that was made since the plan.
            replace(api.object(call), settings);
        }
        List<Call> deletions = new ArrayList<>();
        for (GatewayStep.Sync step : change.steps(GatewayStep.Sync.class)) {
            List<JsonNode> live = step.collection().live(resource.id(), session.account());
            deletions.addAll(sync(step.collection(), live, Traffic.POSSIBLE));
        }
        finish(deletions, claim, during, gateway.claimWhenDone(during, hasher));
    }

    private List<Call> sync(GatewayCollection collection, List<JsonNode> live, Traffic traffic) {
        return collection.sync(resource.id(), gateway.entries(collection, session.stack()), live, traffic, api);
    }

    /** Writes the final claim. Where something is to be deleted or detached first, all of it waits for the rest of the plan. */
    private void finish(List<Call> deletions, StoredSecret claim, Claim during, Claim done) {
        boolean detaches = !change.steps(GatewayStep.DetachStore.class).isEmpty();
        Runnable rest = () -> {
            deletions.forEach(api::delete);
            if (detaches) {
                replace(api.object(call), List.of(GatewayProperties.setting(GatewayProperties.STORE)));
            }
            if (!done.isRecorded(resource, claim)) {
                StoredSecret now = session.secrets().current(claim, Claim.KIND);
                mergeFingerprints(now, during, done).write(resource, now, UnaryOperator.identity(), session);
            }
        };
        if (detaches || !deletions.isEmpty()) {
            session.leaveUntilLast(resource, rest);
        } else {
            rest.run();
        }
    }

    private StoredSecret claimExisting(Claim during) {
        StoredSecret secret = during.readOrCreate(resource, UnaryOperator.identity(), session);
        // On adoption, a claim that was written for an earlier gateway of this id is made to cover the adopted gateway.
        UnaryOperator<Mark> timing = ClaimTiming.coversLiveGateway(resource.id(), session.account())
                ? UnaryOperator.identity()
                : ClaimTiming.matching(session.account().gateway(resource.id()).orElseThrow());
        return mergeFingerprints(secret, gateway.claim(), during).write(resource, secret, timing, session);
    }

    /**
     * Race: this run reads the claim, another run writes new credentials with their fingerprint, and this run writes
     * the claim. If this run did not write those credentials, the other run's fingerprint stays. If both wrote
     * different ones, nobody knows which came last, so the fingerprint is dropped and the next apply writes them again.
     * See {@code GuardedRacesTest.aClaimKeepsTheFingerprintOfCredentialsThatAnotherRunWrote}.
     */
    private Claim mergeFingerprints(StoredSecret now, Claim before, Claim wanted) {
        Map<String, String> fingerprints = new HashMap<>(wanted.fingerprints());
        for (Setting setting : GatewayProperties.SETTINGS) {
            String ours = wanted.fingerprint(setting.name());
            String theirs = Claim.of(now).fingerprint(setting.name());
            if (ours.isEmpty() || theirs.equals(before.fingerprint(setting.name()))) {
                continue;
            }
            boolean weWroteNone = ours.equals(before.fingerprint(setting.name()));
            if (weWroteNone || Credentials.match(gateway.target(setting), theirs, hasher)) {
                fingerprints.put(setting.name(), theirs);
            } else {
                fingerprints.remove(setting.name());
            }
        }
        fingerprints.values().removeIf(String::isEmpty);
        return new Claim(wanted.declared(), fingerprints);
    }

    private void replace(JsonNode live, List<Setting> changes) {
        if (changes.isEmpty()) {
            return;
        }
        gateway.requireCredentialsSurvive(live);
        JsonNode written = api.object(call.put(() -> gateway.replacementBody(live, changes)));
        for (Setting setting : changes) {
            boolean keysNeedIt = setting.isStore() || setting.is(GatewayProperties.AUTHENTICATION);
            if (Trees.same(gateway.current(setting, written), gateway.target(setting))) {
                continue;
            }
            String message =
                    "Cloudflare accepted the update of '" + resource.id() + "' but did not keep " + setting.name();
            if (keysNeedIt) {
                throw new StackException(message, "Set it in the dashboard, and run the command again.");
            }
            api.surroundings().notices().accept("warning: " + message + ", so the next plan will show it again.");
        }
    }
}
