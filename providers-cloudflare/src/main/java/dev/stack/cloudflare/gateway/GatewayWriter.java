package dev.stack.cloudflare.gateway;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.cloudflare.account.Endpoints;
import dev.stack.cloudflare.account.Session;
import dev.stack.cloudflare.account.StoredSecret;
import dev.stack.cloudflare.api.Call;
import dev.stack.cloudflare.gateway.part.GatewayCollection;
import dev.stack.cloudflare.gateway.part.GatewayCollection.Traffic;
import dev.stack.cloudflare.gateway.part.Setting;
import dev.stack.cloudflare.secret.Credentials;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.mark.Fingerprints;
import dev.stack.core.mark.Mark;
import dev.stack.core.plan.Change;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/** Carries out a gateway's steps. The order is: the claim, the settings, the collections, and the final claim. */
record GatewayWriter(Change change, DeclaredGateway gateway, Session session) {
    void converge() {
        boolean creates = !change.steps(GatewayStep.Create.class).isEmpty();
        List<Setting> settings = change.steps(GatewayStep.Update.class).stream()
                .map(GatewayStep.Update::setting)
                .toList();
        Claim during = gateway.claimWhileWriting(creates ? GatewayProperties.SETTINGS : settings);
        Claim done = gateway.claimWhenDone(during, session.options().fingerprints());
        StoredSecret claim = creates ? create(during, done) : update(during, settings);
        List<Call> deletions = new ArrayList<>();
        for (GatewayCollection collection : gateway.managedCollections()) {
            if (creates) {
                // A gateway that reuses an id may inherit the entries of the deleted one.
                deletions.addAll(
                        sync(collection, collection.read(change.id()).fetch().apply(session.api()), Traffic.NONE));
            } else if (change.steps(GatewayStep.Sync.class).contains(new GatewayStep.Sync(collection))) {
                deletions.addAll(sync(collection, collection.live(change.id(), session.account()), Traffic.POSSIBLE));
            }
        }
        finish(deletions, claim, during, done);
    }

    private StoredSecret create(Claim during, Claim done) {
        GatewayCreator.Created created = new GatewayCreator(gateway, during, session).create();
        // Cloudflare may ignore a setting on creation, such as the store, and another run may have created the gateway.
        DeclaredGateway claimed = new DeclaredGateway(gateway.resource(), done, gateway.storeId(), gateway.account());
        JsonNode live = created.gateway();
        replace(live, claimed.drifted(live, session.options().withoutConsents()));
        return created.claim();
    }

    private StoredSecret update(Claim during, List<Setting> settings) {
        StoredSecret secret = during.readOrCreate(gateway.resource(), UnaryOperator.identity(), session);
        // On adoption, a claim that was written for an earlier gateway of this id is made to cover the adopted gateway.
        UnaryOperator<Mark> timing = ClaimTiming.coversLiveGateway(change.id(), session.account())
                ? UnaryOperator.identity()
                : ClaimTiming.matching(gateway.live().orElseThrow());
        StoredSecret claim =
                mergeFingerprints(secret, gateway.claim(), during).write(gateway.resource(), secret, timing, session);
        if (!settings.isEmpty()) {
            // A PUT replaces every setting, so the gateway is read again to keep an edit that was made since the plan.
            replace(session.api().object(call()), settings);
        }
        return claim;
    }

    private List<Call> sync(GatewayCollection collection, List<JsonNode> live, Traffic traffic) {
        return collection.sync(change.id(), gateway.entries(collection, session.stack()), live, traffic, session.api());
    }

    /** Writes the final claim. Where something is to be deleted or detached first, all of it waits for the rest of the plan. */
    private void finish(List<Call> deletions, StoredSecret claim, Claim during, Claim done) {
        boolean detaches = !change.steps(GatewayStep.DetachStore.class).isEmpty();
        Runnable rest = () -> {
            deletions.forEach(session.api()::delete);
            if (detaches) {
                replace(session.api().object(call()), List.of(GatewayProperties.setting(GatewayProperties.STORE)));
            }
            if (!done.isRecorded(gateway.resource(), claim)) {
                StoredSecret now = session.secrets().current(claim, Claim.KIND);
                mergeFingerprints(now, during, done).write(gateway.resource(), now, UnaryOperator.identity(), session);
            }
        };
        if (detaches || !deletions.isEmpty()) {
            session.leaveUntilLast(change.key(), rest);
        } else {
            rest.run();
        }
    }

    /**
     * Race: this run reads the claim, another run writes new credentials with their fingerprint, and this run writes
     * the claim. If this run did not write those credentials, the other run's fingerprint stays. If both wrote
     * different ones, nobody knows which came last, so the fingerprint is dropped and the next apply writes them again.
     * See {@code GuardedRacesTest.aClaimKeepsTheFingerprintOfCredentialsThatAnotherRunWrote}.
     */
    private Claim mergeFingerprints(StoredSecret now, Claim before, Claim wanted) {
        Map<String, String> fingerprints = new HashMap<>(wanted.fingerprints());
        Fingerprints hasher = session.options().fingerprints();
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
        JsonNode written = session.api().object(call().put(() -> gateway.replacementBody(live, changes)));
        for (Setting setting : changes) {
            boolean keysNeedIt = setting.isStore() || setting.is(GatewayProperties.AUTHENTICATION);
            if (!gateway.isAsDeclared(setting, written)) {
                String message =
                        "Cloudflare accepted the update of '" + change.id() + "' but did not keep " + setting.name();
                if (keysNeedIt) {
                    throw new StackException(message, "Set it in the dashboard, and run the command again.");
                }
                session.api().notice("warning: " + message + ", so the next plan will show it again.");
            }
        }
    }

    private Call call() {
        return Endpoints.GATEWAYS.below(change.id());
    }
}
