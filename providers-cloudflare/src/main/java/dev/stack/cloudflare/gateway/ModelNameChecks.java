package dev.stack.cloudflare.gateway;

import dev.stack.cloudflare.account.ProviderConfig;
import dev.stack.cloudflare.account.ProviderSlugs;
import dev.stack.cloudflare.customprovider.CustomProviderType;
import dev.stack.cloudflare.gateway.GatewayRule.Reference;
import dev.stack.core.diagnostic.Diagnostics;
import dev.stack.core.diagnostic.SourceFile;
import dev.stack.core.resource.Resource;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Warns of providers and models in a gateway's rules that Cloudflare would accept and never match. */
record ModelNameChecks(List<Resource> stage, Diagnostics diagnostics) {
    /** Valid prefixes of a model id that are not provider slugs: the catalogue's author names, routes and aliases. */
    private static final Set<String> OTHER_PREFIXES = Set.of("google", "xai", "dynamic", "custom", "cloudflare");

    static boolean isKnown(String provider) {
        return ProviderSlugs.BUILT_IN.contains(provider) || provider.startsWith(ProviderConfig.CUSTOM_PREFIX);
    }

    void check(Reference reference) {
        if (reference.provider().isEmpty()) {
            bareModel(reference);
        } else if (!isKnown(reference.provider())) {
            unknownProvider(reference);
        } else if (reference.rule().isRoute()) {
            shadowedCustomProvider(reference);
        }
    }

    private void bareModel(Reference reference) {
        if (!reference.rule().isRoute()) {
            String example = reference.model().startsWith("@") ? "workers-ai/@cf/..." : "openai/gpt-5 or openai/*";
            diagnostics.warn(
                    reference.position(),
                    reference.rule().where() + " names the bare model " + SourceFile.quote(reference.model())
                            + ", which may match no request",
                    "Write it as provider/model, such as " + example + ".");
        }
    }

    private void shadowedCustomProvider(Reference step) {
        CustomProviderType.requestName(stage, custom -> custom.address().equals(step.provider()))
                .ifPresent(name -> diagnostics.warn(
                        step.position(),
                        step.rule().where() + " calls Cloudflare's provider '" + step.provider()
                                + "', not the custom provider of that name",
                        "Write '" + name + "' for the custom provider, or give that resource another name."));
    }

    private void unknownProvider(Reference reference) {
        String slug = reference.provider();
        Optional<String> meant = CustomProviderType.requestName(
                stage, custom -> custom.address().equals(slug) || custom.id().equals(slug));
        // A model's prefix may be any author in the catalogue, so warn only if it looks like a misspelt provider.
        boolean isPrefix = !reference.rule().isRoute() && !reference.model().isEmpty();
        if (meant.isPresent()) {
            diagnostics.warn(
                    reference.position(),
                    "in " + reference.rule().where() + ", " + SourceFile.quote(slug)
                            + " is not what requests call this custom provider",
                    "Write '" + meant.get() + "'.");
        } else if (!isPrefix || looksMisspelt(slug)) {
            ProviderSlugs.warn(slug, "A custom provider is custom-<slug>.", reference.position(), diagnostics);
        }
    }

    private static boolean looksMisspelt(String prefix) {
        boolean isValid = OTHER_PREFIXES.contains(prefix) || prefix.contains("*");
        return !isValid && ProviderSlugs.nearest(prefix).isPresent();
    }
}
