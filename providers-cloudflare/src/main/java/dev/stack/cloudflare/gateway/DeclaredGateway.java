package dev.stack.cloudflare.gateway;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.stack.cloudflare.account.Account;
import dev.stack.cloudflare.gateway.part.GatewayCollection;
import dev.stack.cloudflare.gateway.part.Routes;
import dev.stack.cloudflare.gateway.part.Setting;
import dev.stack.cloudflare.gateway.part.SettingShapes;
import dev.stack.cloudflare.secret.Credentials;
import dev.stack.cloudflare.store.Stores;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.mark.Fingerprints;
import dev.stack.core.plan.PlanOptions;
import dev.stack.core.plan.Trees;
import dev.stack.core.resource.Resource;
import dev.stack.core.resource.Stack;
import dev.stack.core.schema.Property;
import dev.stack.core.schema.Wire;
import dev.stack.core.value.Json;
import dev.stack.core.value.Secret;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * A gateway that the file declares and owns.
 *
 * @param claim what the file declared at the last apply
 * @param storeId the id of the declared store, or "" (as in Cloudflare's {@code store_id}) if it declares none
 */
record DeclaredGateway(Resource resource, Claim claim, String storeId, Account account) {
    /** Read-only members, which a PUT must not send back. */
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
        return of(gateway, account, store -> Stores.plannedId(store, account));
    }

    static DeclaredGateway of(Resource gateway, Account account, Function<Resource, String> idOfStore) {
        String storeId =
                gateway.values().target(GatewayProperties.STORE).map(idOfStore).orElse("");
        return new DeclaredGateway(gateway, Claim.of(gateway.id(), account), storeId, account);
    }

    /** As the plan saw it. */
    Optional<JsonNode> live() {
        return account.gateway(resource.id());
    }

    boolean declares(Property property) {
        return resource.values().has(property);
    }

    /** Whether the file declares the property, or has stopped declaring it, in which case the apply resets it. */
    boolean manages(Property property) {
        boolean isEverReset = !property.name().equals(GatewayProperties.MULTIPROVIDER.name());
        return declares(property) || (isEverReset && claim.declared().contains(property.name()));
    }

    /** A setting once the plan is applied: the file's value where the file manages it, and else the live one. */
    JsonNode expected(Property property) {
        JsonNode live = live().orElse(null);
        if (live == null || (manages(property) && !resource.values().flag(GatewayProperties.EXISTING))) {
            return value(property);
        }
        return live.hasNonNull(property.wireName())
                ? GatewayProperties.setting(property).in(live)
                : MissingNode.getInstance();
    }

    List<GatewayCollection> managedCollections() {
        return GatewayProperties.COLLECTIONS.stream()
                .filter(collection -> manages(collection.property()))
                .toList();
    }

    JsonNode entries(GatewayCollection collection, Stack stack) {
        JsonNode declared = value(collection.property());
        return collection instanceof Routes ? Routes.resolved(declared, stack.resources()) : declared;
    }

    Set<String> declaredNames() {
        return GatewayProperties.MANAGED.stream()
                .filter(this::declares)
                .map(Property::name)
                .collect(Collectors.toCollection(LinkedHashSet::new));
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
        return setting.is(SettingShapes.STRIPE)
                ? setting.in(live)
                : Credentials.withoutUnset(setting.in(live), target(setting));
    }

    boolean credentialsDiffer(Setting setting, JsonNode live, PlanOptions options) {
        JsonNode target = target(setting);
        JsonNode current = current(setting, live);
        // An exporter may only name a stored secret. If Cloudflare returns that name unmasked, compare it directly.
        boolean isSameName =
                secrets(setting).isEmpty() && Json.revealing(target).equals(Json.revealing(current));
        return !isSameName && Credentials.differ(target, current, claim.fingerprint(setting.name()), options);
    }

    /** The managed settings whose live value differs from the wanted one. */
    List<Setting> drifted(JsonNode live, PlanOptions options) {
        return GatewayProperties.SETTINGS.stream()
                .filter(setting -> manages(setting.property()))
                .filter(setting -> !isAsDeclared(setting, live) || credentialsDiffer(setting, live, options))
                .toList();
    }

    /** Whether the live value is the wanted one, credentials aside. */
    boolean isAsDeclared(Setting setting, JsonNode live) {
        return Trees.same(current(setting, live), target(setting));
    }

    /** A PUT sends every setting back. Where Cloudflare masks a credential that the file lacks, it would store the mask. */
    void requireCredentialsSurvive(JsonNode live) {
        String masked = GatewayProperties.SETTINGS.stream()
                .filter(setting -> !manages(setting.property()) && Credentials.areMasked(current(setting, live)))
                .map(Setting::name)
                .collect(Collectors.joining(" and "));
        if (!masked.isEmpty()) {
            throw new StackException(
                    "Cloudflare masks the credentials in " + masked
                            + ", so an update would overwrite them with the mask",
                    "Declare " + masked + " in the file, with the real credentials.");
        }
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

    /**
     * Whether the live gateway has the scalar settings of {@link #creationBody}. The store may be missing, since Cloudflare may ignore it in a create.
     */
    boolean matchesCreationBody(JsonNode live) {
        ObjectNode sent = creationBody();
        return GatewayProperties.SETTINGS.stream()
                .filter(setting -> setting.isStore()
                        ? !setting.in(live).asText().isEmpty()
                        : sent.path(setting.property().wireName()).isValueNode())
                .allMatch(setting -> Trees.same(setting.in(live), setting.in(sent)));
    }

    /**
     * The claim to store before the gateway is written, so that it is true even if the run dies. It lists both the old
     * and the new declared settings, and has no fingerprint for credentials that are about to change.
     */
    Claim claimWhileWriting(List<Setting> changes) {
        Set<String> declared = new HashSet<>(claim.declared());
        declared.addAll(declaredNames());
        Map<String, String> fingerprints = new HashMap<>(claim.fingerprints());
        changes.forEach(setting -> fingerprints.remove(setting.name()));
        return new Claim(declared, fingerprints);
    }

    /** The claim to store after the writes: the declared settings, with a fingerprint for each one's credentials. */
    Claim claimWhenDone(Claim during, Fingerprints hasher) {
        Map<String, String> fingerprints = new HashMap<>();
        for (Setting setting : GatewayProperties.SETTINGS) {
            if (declares(setting.property()) && hasCredentials(setting)) {
                String kept = during.fingerprint(setting.name());
                fingerprints.put(
                        setting.name(), kept.isEmpty() ? Credentials.fingerprint(target(setting), hasher) : kept);
            }
        }
        fingerprints.values().removeIf(String::isEmpty);
        return new Claim(declaredNames(), fingerprints);
    }

    /** A PUT replaces every setting, so the body is the live gateway with the changes laid over it. */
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

    /** Whether its value holds a credential on the wire. */
    boolean hasCredentials(Setting setting) {
        return !Secret.allIn(target(setting)).isEmpty();
    }

    List<Secret> secrets(Setting setting) {
        return Secret.allIn(value(setting.property()));
    }

    private void overlay(ObjectNode body, Setting setting) {
        body.set(setting.property().wireName(), setting.write(value(setting.property())));
    }

    private static ObjectNode withMandatory(ObjectNode body) {
        GatewayProperties.MANDATORY.forEach(property -> body.putIfAbsent(property.wireName(), property.fallback()));
        return body;
    }
}
