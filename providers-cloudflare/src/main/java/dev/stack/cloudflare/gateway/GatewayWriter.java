package dev.stack.cloudflare.gateway;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.cloudflare.account.Endpoints;
import dev.stack.cloudflare.account.Session;
import dev.stack.cloudflare.account.StoredSecret;
import dev.stack.cloudflare.api.Api;
import dev.stack.cloudflare.api.Call;
import dev.stack.cloudflare.gateway.part.GatewayCollection;
import dev.stack.cloudflare.gateway.part.Setting;
import dev.stack.cloudflare.secret.Credentials;
import dev.stack.cloudflare.store.Stores;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.plan.PlanOptions;
import dev.stack.core.plan.Trees;
import dev.stack.core.resource.Resource;
import dev.stack.core.resource.Stack;
import dev.stack.core.value.Secret;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Brings a gateway to its declared state: claim, create or update, collections, and the claim once more. */
final class GatewayWriter {
    private final Resource resource;
    private final Session session;
    private final Api api;
    private final Call call;
    private final DeclaredGateway gateway;

    GatewayWriter(Resource resource, Session session) {
        this.resource = resource;
        this.session = session;
        this.api = session.api();
        this.call = Endpoints.GATEWAYS.below(resource.id());
        String storeId = resource.values()
                .target(GatewayProperties.STORE)
                .map(store -> Stores.ensure(store, session))
                .orElse("");
        this.gateway = new DeclaredGateway(resource, Claim.of(resource.id(), session.account()), storeId);
    }

    static @Nullable Resource claimStore(Resource gateway, Stack stack) {
        return gateway.values().target(GatewayProperties.STORE).orElse(Stores.firstDeclared(stack));
    }

    static void requireCredentialsSurvive(DeclaredGateway gateway, JsonNode live) {
        List<String> masked = gateway.maskedAndUnmanaged(live);
        if (!masked.isEmpty()) {
            throw new StackException(
                    "Cloudflare masks the credentials in " + String.join(" and ", masked)
                            + ", so an update would overwrite them with the mask",
                    "Declare " + String.join(" and ", masked) + " in the file, with the real credentials.");
        }
    }

    void converge() {
        Optional<JsonNode> seen = session.account().gateway(resource.id());
        List<Setting> changes =
                seen.map(live -> gateway.drifted(live, session.options())).orElse(GatewayProperties.SETTINGS);
        Claim during = gateway.claimWhileWriting(changes);
        Claim done = claimWhenDone(during);
        // Cloudflare keeps a store attached while keys depend on it, and those go among the removals.
        List<Setting> last = seen.isPresent() && gateway.storeId().isEmpty()
                ? changes.stream().filter(Setting::isStore).toList()
                : List.of();
        List<Setting> first =
                changes.stream().filter(setting -> !last.contains(setting)).toList();
        StoredSecret claim;
        if (seen.isEmpty()) {
            GatewayCreator.Created result = new GatewayCreator(gateway, during, session).create();
            claim = result.claim();
            JsonNode created = result.gateway();
            // Creating may ignore a setting, such as the store, and another run may have been first.
            PlanOptions plain = new PlanOptions(
                    session.options().goal(), Set.of(), session.options().fingerprints());
            replace(created, new DeclaredGateway(resource, done, gateway.storeId()).drifted(created, plain));
        } else {
            claim = claimExisting(during);
            if (!first.isEmpty()) {
                // Read again, so that an edit since the plan is not undone.
                replace(api.object(call), first);
            }
        }
        List<Call> leftOver = new ArrayList<>();
        for (GatewayCollection collection : GatewayProperties.COLLECTIONS) {
            if (gateway.manages(collection.property())) {
                // A gateway that reuses an id may come with what was left below the old one.
                List<JsonNode> live = seen.isPresent()
                        ? collection.live(resource.id(), session.account())
                        : collection.read(resource.id()).fetch().apply(api);
                JsonNode declared = collection.resolve(
                        gateway.value(collection.property()), session.stack().resources());
                leftOver.addAll(collection.sync(resource.id(), declared, live, seen.isPresent(), api));
            }
        }

        Runnable finish = () -> {
            leftOver.forEach(api::delete);
            if (!last.isEmpty()) {
                replace(api.object(call), last);
            }
            if (!done.isRecorded(resource, claim)) {
                StoredSecret now = session.secrets().current(claim, Claim.KIND);
                mergeFingerprints(now, Claim.of(claim), done).record(resource, now, Map.of(), session);
            }
        };
        if (leftOver.isEmpty() && last.isEmpty()) {
            finish.run();
        } else {
            session.leaveUntilLast(resource, finish);
        }
    }

    private StoredSecret claimExisting(Claim during) {
        StoredSecret secret = Claim.secretOf(resource.id(), session.account())
                .map(seen -> session.secrets().current(seen, Claim.KIND))
                .orElseGet(() -> during.create(
                        resource.id(),
                        resource.owner(),
                        resource.lifecycle(),
                        Map::of,
                        Stores.ensure(claimStore(resource, session.stack()), session),
                        session));
        // A claim that stood for another gateway of this id now stands for the adopted one.
        Map<String, String> timing = ClaimTiming.coversLiveGateway(resource.id(), session.account())
                ? Map.of()
                : ClaimTiming.of(session.account().gateway(resource.id()).orElseThrow());
        return mergeFingerprints(secret, gateway.claim(), during).record(resource, secret, timing, session);
    }

    /**
     * A claim must not vouch for credentials that another run has written since. A fingerprint that was only carried over
     * gives way to that run's, and a new one holds only if that run wrote the same.
     */
    private Claim mergeFingerprints(StoredSecret now, Claim before, Claim wanted) {
        Map<String, String> fingerprints = new HashMap<>(wanted.fingerprints());
        for (Setting setting : GatewayProperties.SETTINGS) {
            String ours = wanted.fingerprint(setting.name());
            String theirs = Claim.of(now).fingerprint(setting.name());
            if (ours.isEmpty() || theirs.equals(before.fingerprint(setting.name()))) {
                continue;
            }
            boolean holds = ours.equals(before.fingerprint(setting.name()))
                    || Credentials.match(
                            gateway.target(setting), theirs, session.options().fingerprints());
            fingerprints.put(setting.name(), holds ? theirs : "");
        }
        fingerprints.values().removeIf(String::isEmpty);
        return new Claim(wanted.declared(), fingerprints);
    }

    private void replace(JsonNode live, List<Setting> changes) {
        if (changes.isEmpty()) {
            return;
        }
        requireCredentialsSurvive(gateway, live);
        JsonNode written = api.object(call.put(() -> gateway.replacementBody(live, changes)));
        for (Setting setting : changes) {
            boolean keysNeedIt = List.of(GatewayProperties.STORE.name(), GatewayProperties.AUTHENTICATION.name())
                    .contains(setting.name());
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

    private Claim claimWhenDone(Claim during) {
        Map<String, String> fingerprints = new HashMap<>();
        for (Setting setting : GatewayProperties.SETTINGS) {
            if (gateway.declares(setting.property())
                    && !Secret.allIn(gateway.target(setting)).isEmpty()) {
                String kept = during.fingerprint(setting.name());
                fingerprints.put(
                        setting.name(),
                        kept.isEmpty()
                                ? Credentials.fingerprint(
                                        gateway.target(setting),
                                        session.options().fingerprints())
                                : kept);
            }
        }
        fingerprints.values().removeIf(String::isEmpty);
        return new Claim(gateway.declaredNames(), fingerprints);
    }
}
