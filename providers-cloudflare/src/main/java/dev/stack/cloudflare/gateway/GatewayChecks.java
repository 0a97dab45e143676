package dev.stack.cloudflare.gateway;

import dev.stack.cloudflare.account.ProviderConfig;
import dev.stack.cloudflare.store.Stores;
import dev.stack.core.diagnostic.Diagnostics;
import dev.stack.core.diagnostic.Position;
import dev.stack.core.resource.Resource;
import dev.stack.core.resource.ResourceKind.Check;
import dev.stack.core.resource.Stack;
import dev.stack.core.resource.Values;
import dev.stack.core.schema.Property;
import dev.stack.core.schema.Shape;
import java.util.List;
import java.util.stream.Stream;

/** The checks of a gateway that need only the file. */
final class GatewayChecks {
    static final List<Check> ALL = Stream.<Stream<Check>>of(
                    Stream.of(GatewayChecks::id, GatewayChecks::rateLimit, GatewayChecks::existing),
                    GatewayProperties.SETTINGS.stream().map(setting -> setting::check),
                    GatewayProperties.COLLECTIONS.stream().map(collection -> collection::check))
            .flatMap(checks -> checks)
            .toList();

    private GatewayChecks() {}

    static void keysHaveAStore(Resource gateway, Stack stack, Diagnostics diagnostics) {
        boolean hasKeys = stack.ofType(ProviderConfig.KEY_TYPE).stream()
                .flatMap(key -> key.values().targets().stream())
                .anyMatch(target -> target.address().equals(gateway.address()));
        Values values = gateway.values();
        if (hasKeys && !values.has(GatewayProperties.STORE) && !values.flag(GatewayProperties.EXISTING)) {
            Resource store = Stores.firstDeclared(stack);
            diagnostics.warn(
                    gateway.values().position(),
                    "the gateway '" + gateway.address()
                            + "' has keys but no store, so a plan fails unless one is attached already",
                    store == null
                            ? "Declare a SecretsStore, and name it in the gateway's 'store'."
                            : "Set 'store: " + store.address() + "' on the gateway.");
        }
    }

    private static void id(Resource gateway, Diagnostics diagnostics) {
        Position position = gateway.values().position(GatewayProperties.ID);
        int longest = ((Shape.Text) GatewayProperties.ID.shape()).maxLength();
        if (gateway.id().length() > longest) {
            diagnostics.error(
                    position,
                    "the default id, '" + gateway.id() + "', is longer than " + longest + " characters",
                    "Give the gateway a shorter 'id'.");
        }
        if (gateway.id().equals("default") && !gateway.values().flag(GatewayProperties.EXISTING)) {
            diagnostics.warn(
                    position,
                    "Cloudflare creates the gateway 'default' by itself, and again after it is deleted",
                    "Choose another id, or use it with 'existing: true'.");
        }
    }

    private static void rateLimit(Resource gateway, Diagnostics diagnostics) {
        Values values = gateway.values();
        if (values.number(GatewayProperties.RATE_LIMIT) > 0 && values.number(GatewayProperties.RATE_INTERVAL) == 0) {
            diagnostics.error(
                    values.position(GatewayProperties.RATE_LIMIT),
                    "rateLimitingLimit limits nothing without rateLimitingInterval",
                    "Add one, such as 'rateLimitingInterval: 1m'.");
        } else if (values.number(GatewayProperties.RATE_INTERVAL) > 0 && !values.has(GatewayProperties.RATE_LIMIT)) {
            diagnostics.warn(
                    values.position(GatewayProperties.RATE_INTERVAL),
                    "rateLimitingInterval limits nothing without rateLimitingLimit",
                    "Add one, and check that its variable is not null. For no limit, write 'rateLimitingLimit: 0'.");
        }
    }

    /** An existing gateway takes no settings. It may name a store, which the plan checks but does not attach. */
    private static void existing(Resource gateway, Diagnostics diagnostics) {
        boolean existing = gateway.values().flag(GatewayProperties.EXISTING);
        for (Property property : GatewayProperties.MANAGED) {
            if (existing && gateway.values().has(property) && !(property.shape() instanceof Shape.Reference)) {
                diagnostics.error(
                        gateway.values().position(property),
                        property.name() + " cannot be set on an existing gateway, which stack does not change",
                        "Remove it, or remove 'existing' and take the gateway over with --adopt.");
            }
        }
    }
}
