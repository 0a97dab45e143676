package dev.stack.cloudflare.gateway;

import dev.stack.cloudflare.account.Account;
import dev.stack.cloudflare.store.Stores;
import dev.stack.core.resource.Resource;
import java.util.Optional;

/**
 * The settings of a gateway that its keys depend on, as they will be once the plan is applied.
 *
 * @param storeId "" where no store is attached
 * @param isManaged the file owns the gateway, rather than using an existing one
 */
public record ExpectedGateway(String storeId, boolean authenticates, boolean isByokOnly, boolean isManaged) {

    public static ExpectedGateway of(Resource gateway, Account account) {
        DeclaredGateway declared = DeclaredGateway.planned(gateway, account);
        return new ExpectedGateway(
                declared.expected(GatewayProperties.STORE).asText(),
                declared.expected(GatewayProperties.AUTHENTICATION).asBoolean(),
                declared.expected(GatewayProperties.BYOK_ONLY).asBoolean(),
                !gateway.values().flag(GatewayProperties.EXISTING));
    }

    /** The expected store. Most gateways declare one, and then their claim need not be parsed. */
    public static String storeOf(Resource gateway, Account account) {
        Resource declared = gateway.values().target(GatewayProperties.STORE).orElse(null);
        return declared == null || gateway.values().flag(GatewayProperties.EXISTING)
                ? of(gateway, account).storeId()
                : Stores.plannedId(declared, account);
    }

    /** Empty if the file says {@code existing: true} and there is no such gateway. {@link GatewayType} reports that. */
    public static Optional<ExpectedGateway> ifAny(Resource gateway, Account account) {
        boolean isMissing = gateway.values().flag(GatewayProperties.EXISTING)
                && account.gateway(gateway.id()).isEmpty();
        return Optional.of(of(gateway, account)).filter(expected -> !isMissing);
    }
}
