package dev.stack.cloudflare.gateway;

import dev.stack.cloudflare.gateway.part.GatewayCollection;
import dev.stack.cloudflare.gateway.part.Setting;
import dev.stack.core.plan.Step;

/** What {@link GatewayDiff} plans and {@link GatewayWriter} carries out. */
sealed interface GatewayStep extends Step {
    record Create() implements GatewayStep {}

    record Update(Setting setting) implements GatewayStep {}

    record Sync(GatewayCollection collection) implements GatewayStep {}

    /** Runs after the plan's deletions, because Cloudflare refuses to detach a store while keys depend on it. */
    record DetachStore() implements GatewayStep {}
}
