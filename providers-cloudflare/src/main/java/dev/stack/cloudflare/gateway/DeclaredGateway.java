package dev.stack.cloudflare.gateway;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.stack.cloudflare.account.Account;
import dev.stack.cloudflare.gateway.part.Setting;
import dev.stack.cloudflare.gateway.part.SettingShapes;
import dev.stack.cloudflare.secret.Credentials;
import dev.stack.cloudflare.store.Stores;
import dev.stack.core.plan.PlanOptions;
import dev.stack.core.plan.Trees;
import dev.stack.core.resource.Resource;
import dev.stack.core.schema.Property;
import dev.stack.core.schema.Wire;
import dev.stack.core.value.Json;
import dev.stack.core.value.Secret;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What the file wants of a gateway that it owns.
 *
 * @param claim what the file declared at the last apply
 * @param storeId the id of the declared store, if there is one
 */
record DeclaredGateway(Resource resource, Claim claim, String storeId) {
    /** The API returns these and does not take them. */
    private static final List<String> RESPONSE_ONLY = List.of(
            "id",
            "created_at",
            "modified_at",
            "is_default",
            "internal",
            "wholesale",
            "account_id",
            "account_tag",
            "internal_id");

    static DeclaredGateway planned(Resource gateway, Account account) {
        String storeId = gateway.values()
                .target(GatewayProperties.STORE)
                .map(store -> Stores.plannedId(store, account))
                .orElse("");
        return new DeclaredGateway(gateway, Claim.of(gateway.id(), account), storeId);
    }

    boolean declares(Property property) {
        return resource.values().has(property);
    }

    /** Declared now, or dropped from the file and so to be returned to its default. */
    boolean manages(Property property) {
        return declares(property)
                || (claim.declared().contains(property.name())
                        && !property.name().equals(GatewayProperties.MULTIPROVIDER.name()));
    }

    Set<String> declaredNames() {
        Set<String> names = new LinkedHashSet<>();
        for (Property property : GatewayProperties.managed()) {
            if (declares(property)) {
                names.add(property.name());
            }
        }
        return names;
    }

    /** The declared value, or else the default. */
    JsonNode value(Property property) {
        boolean isStore = property.name().equals(GatewayProperties.STORE.name());
        return isStore && declares(property)
                ? TextNode.valueOf(storeId)
                : resource.values().get(property);
    }

    JsonNode target(Setting setting) {
        return setting.normalise(value(setting.property()));
    }

    JsonNode current(Setting setting, JsonNode live) {
        // Stripe's credential is required, so an empty one can only be a mask.
        return setting.name().equals(SettingShapes.STRIPE.name())
                ? setting.in(live)
                : Credentials.withoutUnset(setting.in(live), target(setting));
    }

    boolean credentialsDiffer(Setting setting, JsonNode live, PlanOptions options) {
        JsonNode target = target(setting);
        JsonNode current = current(setting, live);
        // The name of a secret needs no fingerprint where it can be read back.
        if (!Secret.allIn(target).isEmpty()
                && Secret.allIn(value(setting.property())).isEmpty()
                && Json.revealing(target).equals(Json.revealing(current))) {
            return false;
        }
        return Credentials.differ(target, current, claim.fingerprint(setting.name()), options);
    }

    /** The managed settings that the live gateway does not have as it should. */
    List<Setting> drifted(JsonNode live, PlanOptions options) {
        List<Setting> drifted = new ArrayList<>();
        for (Setting setting : GatewayProperties.SETTINGS) {
            if (manages(setting.property())
                    && (!Trees.same(current(setting, live), target(setting))
                            || credentialsDiffer(setting, live, options))) {
                drifted.add(setting);
            }
        }
        return drifted;
    }

    /** The settings whose credentials a PUT would replace with the masks that Cloudflare shows for them. */
    List<String> maskedAndUnmanaged(JsonNode live) {
        return GatewayProperties.SETTINGS.stream()
                .filter(setting -> !manages(setting.property()) && Credentials.areMasked(current(setting, live)))
                .map(Setting::name)
                .toList();
    }

    ObjectNode creationBody() {
        ObjectNode body = Json.object().put("id", resource.id()).put(GatewayProperties.AUTHENTICATION.wireName(), true);
        for (Setting setting : GatewayProperties.SETTINGS) {
            if (declares(setting.property()) && !target(setting).isMissingNode()) {
                overlay(body, setting);
            }
        }
        return withMandatory(body);
    }

    /** Whether a gateway has the plain settings that creating it sends. Creating may ignore the store. */
    boolean matchesCreationBody(JsonNode live) {
        ObjectNode sent = creationBody();
        return GatewayProperties.SETTINGS.stream()
                .filter(setting -> sent.path(setting.property().wireName()).isValueNode()
                        || (setting.isStore()
                                && !Json.text(live, setting.property().wireName())
                                        .isEmpty()))
                .allMatch(setting -> Trees.same(setting.in(live), setting.in(sent))
                        || (setting.isStore() && setting.in(live).asText().isEmpty()));
    }

    /**
     * The claim that holds whether or not the writes get through: a setting counts as managed from before it is first
     * written until after it is reset, and credentials that are about to change have no fingerprint.
     */
    Claim claimWhileWriting(List<Setting> changes) {
        Set<String> declared = new HashSet<>(claim.declared());
        declared.addAll(declaredNames());
        Map<String, String> fingerprints = new HashMap<>(claim.fingerprints());
        changes.forEach(setting -> fingerprints.remove(setting.name()));
        return new Claim(declared, fingerprints);
    }

    /** A PUT replaces everything, so it carries all that the gateway has, with the changes laid over it. */
    ObjectNode replacementBody(JsonNode live, List<Setting> changes) {
        ObjectNode body = live.deepCopy();
        body.remove(RESPONSE_ONLY);
        body.removeNulls();
        for (Setting setting : GatewayProperties.SETTINGS) {
            JsonNode returned = live.path(setting.property().wireName());
            if (changes.contains(setting)
                    || (manages(setting.property()) && Credentials.areMasked(current(setting, live)))) {
                overlay(body, setting);
            } else if (returned.isValueNode()
                    && Wire.read(setting.property().shape(), returned).isMissingNode()) {
                // "" and 0 read as unset, but some settings refuse them in a write.
                body.remove(setting.property().wireName());
            }
        }
        return withMandatory(body);
    }

    private void overlay(ObjectNode body, Setting setting) {
        body.set(setting.property().wireName(), setting.write(value(setting.property())));
    }

    private static ObjectNode withMandatory(ObjectNode body) {
        GatewayProperties.MANDATORY.forEach(property -> body.putIfAbsent(property.wireName(), property.fallback()));
        return body;
    }
}
