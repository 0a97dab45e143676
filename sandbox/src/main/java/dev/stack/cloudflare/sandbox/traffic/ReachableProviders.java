package dev.stack.cloudflare.sandbox.traffic;

import dev.stack.cloudflare.sandbox.vendors.SandboxVendor;
import dev.stack.cloudflare.sandbox.wire.EndpointContext;
import dev.stack.core.value.Json;
import java.util.Optional;

/** The providers that a gateway reaches. */
final class ReachableProviders {
    private static final String CUSTOM = "custom-";

    private ReachableProviders() {}

    /** The slug under which a provider's keys are stored, which for a custom one has no prefix. Empty for no provider. */
    static Optional<String> keySlug(EndpointContext context, String provider) {
        if (!provider.startsWith(CUSTOM)) {
            return Optional.of(provider).filter(SandboxVendor::isProvider);
        }
        return context.account()
                .customProviders
                .first("slug", provider.substring(CUSTOM.length()))
                .filter(custom -> custom.path("enable").asBoolean())
                .map(custom -> Json.text(custom, "slug"));
    }

    /** Spend rules are reported to refuse these, even where no rule names them. */
    static boolean defeatsSpendRules(String provider) {
        return provider.startsWith(CUSTOM) || provider.equals("google-ai-studio") || provider.equals("openrouter");
    }
}
