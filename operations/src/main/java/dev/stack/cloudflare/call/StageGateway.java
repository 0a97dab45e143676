package dev.stack.cloudflare.call;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.stack.cloudflare.account.Endpoints;
import dev.stack.cloudflare.account.ProviderConfig;
import dev.stack.cloudflare.api.Api;
import dev.stack.cloudflare.api.ApiException;
import dev.stack.cloudflare.customprovider.CustomProviderType;
import dev.stack.cloudflare.gateway.GatewayRule;
import dev.stack.cloudflare.gateway.GatewayType;
import dev.stack.cloudflare.inventory.Inventory;
import dev.stack.cloudflare.inventory.StoredKey;
import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.diagnostic.Position;
import dev.stack.core.diagnostic.SourceFile;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.diagnostic.Suggestions;
import dev.stack.core.resource.Resource;
import dev.stack.core.resource.Stack;
import dev.stack.core.schema.Property;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * A live gateway of a stage.
 *
 * @param declared empty where no file declares it
 */
public record StageGateway(String id, Optional<Resource> declared, Stack stack, Inventory inventory, Api api) {

    /** The stage's only gateway, or the one that a user means by its name in the file or by its id. */
    public static StageGateway choose(Optional<String> typed, Stack stack, Inventory inventory, Api api) {
        Map<String, StageGateway> byId = new TreeMap<>();
        inventory.gateways().forEach(id -> byId.put(id, new StageGateway(id, Optional.empty(), stack, inventory, api)));
        for (Resource gateway : stack.ofType(GatewayType.NAME)) {
            byId.put(gateway.id(), new StageGateway(gateway.id(), Optional.of(gateway), stack, inventory, api));
        }
        List<String> labels = byId.values().stream().map(StageGateway::label).toList();
        List<StageGateway> meant = byId.values().stream()
                .filter(gateway ->
                        typed.isEmpty() || List.of(gateway.id, gateway.label()).contains(typed.get()))
                .toList();
        if (byId.isEmpty()) {
            throw new StackException(
                    stack.owner() + " has no gateway", "Check the stack and the stage, or run 'stack apply' first.");
        }
        if (meant.isEmpty()) {
            throw new StackException(
                    stack.owner() + " has no gateway " + SourceFile.quote(typed.orElseThrow()),
                    Suggestions.remedy(typed.orElseThrow(), labels));
        }
        if (meant.size() > 1) {
            throw new StackException(
                    stack.owner() + " has " + meant.size() + " gateways",
                    "Choose one with --gateway. " + Suggestions.remedy("", labels));
        }
        StageGateway chosen = meant.get(0);
        // A request to a missing gateway named 'default' would create it.
        if (!inventory.gateways().contains(chosen.id)) {
            throw new StackException("the gateway '" + chosen.id + "' does not exist", "Run 'stack apply' first.");
        }
        return chosen;
    }

    String label() {
        return declared.map(Resource::address).orElse(id);
    }

    JsonNode settings() {
        return inventory.account().gateway(id).orElseThrow();
    }

    /** Its live policies, routes or model aliases. Empty if the read fails; the explanation is then less precise. */
    Optional<List<JsonNode>> list(String collection) {
        return ApiException.tolerating(any -> true, () -> api.list(Endpoints.GATEWAYS.below(id, collection)));
    }

    /** The stage's keys on this gateway for a provider's slug, which may have the prefix {@code custom-}. */
    List<StoredKey> keys(String provider) {
        return inventory.keys().stream()
                .filter(key -> key.name().gateway().equals(id))
                .filter(key -> provider.equals(key.name().provider())
                        || provider.equals(
                                ProviderConfig.CUSTOM_PREFIX + key.name().provider()))
                .toList();
    }

    Optional<StoredKey> key(String provider, String alias) {
        return keys(provider).stream()
                .filter(key -> key.name().alias().equals(alias))
                .findFirst();
    }

    /** The key, if it has a provider config. */
    Optional<StoredKey> boundKey(String provider, String alias) {
        return key(provider, alias).filter(key -> key.config().isPresent());
    }

    /** {@code custom-<slug>} for the custom provider that has this name or slug in the file. */
    Optional<String> customProvider(String typed) {
        return CustomProviderType.requestName(
                stack.resources(),
                custom -> custom.address().equals(typed) || custom.id().equals(typed));
    }

    /** The slugs of a declared route's providers, with {@code custom-} before a custom one. */
    List<String> providersOf(String route) {
        return declared.stream()
                .flatMap(gateway -> GatewayRule.allIn(gateway, stack.resources()))
                .filter(rule -> rule.isRoute() && rule.name().equals(route))
                .flatMap(GatewayRule::references)
                .map(GatewayRule.Reference::provider)
                .distinct()
                .toList();
    }

    /** What the file says under one of the gateway's properties; a missing node where it says nothing. */
    JsonNode declares(String property) {
        return declared.flatMap(gateway -> property(property).map(gateway.values()::get))
                .orElse(MissingNode.getInstance());
    }

    /** An error at the place where the file declares this part of the gateway. */
    Diagnostic error(String message, String remedy, String property, String... path) {
        Optional<Position> place = declared.flatMap(
                gateway -> property(property).map(found -> gateway.values().position(found, path)));
        return Diagnostic.error(message, remedy).at(place.orElse(null));
    }

    private static Optional<Property> property(String name) {
        List<Property> all = new GatewayType().properties();
        return all.stream().filter(property -> property.name().equals(name)).findFirst();
    }
}
