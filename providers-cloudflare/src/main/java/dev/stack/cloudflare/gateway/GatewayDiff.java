package dev.stack.cloudflare.gateway;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.stack.cloudflare.account.Account;
import dev.stack.cloudflare.account.ProviderConfig;
import dev.stack.cloudflare.customprovider.CustomProviderType;
import dev.stack.cloudflare.gateway.part.GatewayCollection;
import dev.stack.cloudflare.gateway.part.GatewayCollection.Traffic;
import dev.stack.cloudflare.gateway.part.Setting;
import dev.stack.cloudflare.secret.Credentials;
import dev.stack.cloudflare.store.StoreType;
import dev.stack.cloudflare.store.Stores;
import dev.stack.core.plan.Action;
import dev.stack.core.plan.Difference;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Compares a gateway that the file owns with the live one. */
record GatewayDiff(DeclaredGateway gateway, Account account, Difference difference) {
    void compare() {
        String id = gateway.resource().id();
        Optional<JsonNode> live = account.gateway(id);
        List<Setting> changes =
                live.map(found -> gateway.drifted(found, difference.options())).orElse(GatewayProperties.SETTINGS);
        Set<String> shown = new HashSet<>(changes.stream().map(Setting::name).toList());
        live.ifPresentOrElse(found -> compareSettings(found, changes), this::describeNew);
        for (GatewayCollection collection : gateway.managedCollections()) {
            String name = collection.property().name();
            JsonNode declared = gateway.entries(collection, difference.stack());
            Traffic traffic = live.isPresent() ? Traffic.POSSIBLE : Traffic.NONE;
            if (collection.compare(declared, collection.live(id, account), traffic, difference)) {
                difference.needs(Action.UPDATE, "its " + name + " differ");
                difference.step(new GatewayStep.Sync(collection));
                shown.add(name);
            }
        }
        if (live.isPresent()) {
            compareClaim(shown);
        }
        boolean hasNoStore = account.stores().isEmpty() && Stores.firstDeclared(difference.stack()) == null;
        if (hasNoStore) {
            // The claim needs a store even where the file declares none.
            difference.field("newStoreForClaim", "", storeLabel(StoreType.NOT_YET));
        } else if (Claim.secretOf(id, account).isEmpty()) {
            // Fails before any write if the account has several stores and the file does not choose one.
            Stores.find(Claim.storeFor(gateway.resource(), difference.stack()), account);
        }
        new GatewayPreconditions(gateway, difference).record(changes);
        // A route may call a custom provider, which must exist by then.
        difference.stack().ofType(CustomProviderType.NAME).forEach(provider -> difference.after(provider.key()));
    }

    private void describeNew() {
        difference.step(new GatewayStep.Create());
        if (Claim.secretOf(gateway.resource().id(), account).isEmpty()) {
            difference.needs(Action.CREATE, "it does not exist");
        } else {
            String explanation = "it was deleted, or an earlier apply stopped before creating it";
            difference.needs(Action.CREATE, "it is claimed, but does not exist", explanation);
        }
        for (Setting setting : GatewayProperties.SETTINGS) {
            if (gateway.declares(setting.property()) || setting.is(GatewayProperties.AUTHENTICATION)) {
                describeWrite(setting, MissingNode.getInstance());
            }
        }
    }

    private void compareSettings(JsonNode live, List<Setting> drifted) {
        for (Setting setting : drifted) {
            boolean detaches = setting.isStore() && !gateway.declares(GatewayProperties.STORE);
            difference.step(detaches ? new GatewayStep.DetachStore() : new GatewayStep.Update(setting));
            describeWrite(setting, gateway.current(setting, live));
            if (gateway.credentialsDiffer(setting, live, difference.options())) {
                difference.sensitiveField(setting.name() + ".credentials");
            }
            boolean isReset = !gateway.declares(setting.property());
            String reset = setting.name() + " left the file and returns to its default";
            difference.needs(Action.UPDATE, isReset ? reset : "its settings differ from the file");
            if (setting.isStore()) {
                guardKeysIn(setting.in(live).asText());
            }
        }
        for (Setting setting : GatewayProperties.SETTINGS) {
            if (Credentials.areWithheld(gateway.value(setting.property()))) {
                difference.uncompared(setting.name());
                boolean isSentAlong = !drifted.isEmpty() && !drifted.contains(setting);
                if (isSentAlong && Credentials.areMasked(gateway.current(setting, live))) {
                    // A PUT carries every setting and must not send a mask back, so it needs these values too.
                    gateway.secrets(setting).forEach(difference::writes);
                }
            }
        }
        if (!drifted.isEmpty()) {
            gateway.requireCredentialsSurvive(live);
        }
    }

    private void guardKeysIn(String detachedStore) {
        String id = gateway.resource().id();
        List<ProviderConfig> cutOff = account.configs(id).stream()
                .filter(config -> account.secretsBehind(config).stream()
                        .anyMatch(secret -> secret.storeId().equals(detachedStore)))
                .toList();
        GatewayType.guardKeys(id, cutOff, "keep its store", account, difference);
    }

    /** The claim lists the declared settings, so declaring or dropping one is a change even if no value differs. */
    private void compareClaim(Set<String> shown) {
        Set<String> before = gateway.claim().declared();
        Set<String> after = gateway.declaredNames();
        boolean changesUnseen = Stream.concat(before.stream(), after.stream())
                .anyMatch(name -> before.contains(name) != after.contains(name) && !shown.contains(name));
        if (changesUnseen) {
            difference.field("managedSettings", String.join(", ", before), String.join(", ", after));
            difference.needs(
                    Action.UPDATE,
                    "the file now manages another set of its settings",
                    "the file starts or stops declaring some of its settings");
        }
    }

    /** Shows a setting that the apply writes. */
    private void describeWrite(Setting setting, JsonNode before) {
        gateway.secrets(setting).forEach(difference::writes);
        JsonNode after = gateway.target(setting);
        if (setting.isStore()) {
            difference.field(setting.name(), storeLabel(before.asText()), storeLabel(after.asText()));
        } else {
            JsonNode declared = gateway.value(setting.property());
            difference.tree(setting.name(), setting.shown(before, declared), setting.shown(after, declared));
        }
        if (setting.is(GatewayProperties.AUTHENTICATION) && !after.asBoolean()) {
            difference.refuse(
                    "Cloudflare no longer lets authentication be switched off", "Remove 'authentication: false'.");
        }
    }

    private String storeLabel(String id) {
        return Stores.label(id, difference.stack(), account);
    }
}
