package dev.stack.cloudflare.gateway;

import dev.stack.cloudflare.account.ProviderConfig;
import dev.stack.cloudflare.account.ProviderSlugs;
import dev.stack.cloudflare.customprovider.CustomProviderType;
import dev.stack.core.diagnostic.Diagnostics;
import dev.stack.core.diagnostic.SourceFile;
import dev.stack.core.resource.Resource;
import java.util.List;
import java.util.Set;

/** Warns of providers and models in a gateway's rules that Cloudflare would accept and never match. */
final class ModelNameChecks {
    /** Valid prefixes of a model id that are not provider slugs: the catalogue's author names, routes and aliases. */
    private static final Set<String> OTHER_PREFIXES = Set.of("google", "xai", "dynamic", "custom", "cloudflare");

    private ModelNameChecks() {}

    static void check(Resource gateway, List<Resource> stage, Diagnostics diagnostics) {
        for (ModelReference reference : ModelReference.allIn(gateway, stage)) {
            if (reference.provider().isEmpty()) {
                bareModel(reference, diagnostics);
            } else if (!isKnown(reference.provider())) {
                unknownProvider(reference, stage, diagnostics);
            } else if (reference.place() == ModelReference.Place.ROUTE) {
                shadowedCustomProvider(reference, stage, diagnostics);
            }
        }
    }

    static boolean isKnown(String provider) {
        return ProviderSlugs.BUILT_IN.contains(provider) || provider.startsWith(ProviderConfig.CUSTOM_PREFIX);
    }

    private static void bareModel(ModelReference reference, Diagnostics diagnostics) {
        if (reference.place() != ModelReference.Place.ROUTE) {
            diagnostics.warn(
                    reference.position(),
                    reference.where() + " names the bare model " + SourceFile.quote(reference.model())
                            + ", which may match no request",
                    "Write it as provider/model, such as "
                            + (reference.model().startsWith("@") ? "workers-ai/@cf/..." : "openai/gpt-5 or openai/*")
                            + ".");
        }
    }

    private static void shadowedCustomProvider(ModelReference step, List<Resource> stage, Diagnostics diagnostics) {
        for (Resource other : stage) {
            if (other.is(CustomProviderType.NAME) && other.address().equals(step.provider())) {
                diagnostics.warn(
                        step.position(),
                        step.where() + " calls Cloudflare's provider '" + step.provider()
                                + "', not the custom provider of that name",
                        "Write '" + ProviderConfig.CUSTOM_PREFIX + other.id()
                                + "' for the custom provider, or give that resource another name.");
            }
        }
    }

    private static void unknownProvider(ModelReference reference, List<Resource> stage, Diagnostics diagnostics) {
        String slug = reference.provider();
        for (Resource other : stage) {
            if (other.is(CustomProviderType.NAME)
                    && (other.address().equals(slug) || other.id().equals(slug))) {
                diagnostics.warn(
                        reference.position(),
                        "in " + reference.where() + ", " + SourceFile.quote(slug)
                                + " is not what requests call this custom provider",
                        "Write '" + ProviderConfig.CUSTOM_PREFIX + other.id() + "'.");
                return;
            }
        }
        // A model's prefix may be any author in the catalogue, so warn only if it looks like a misspelt provider.
        boolean isPrefix = reference.place() != ModelReference.Place.ROUTE
                && !reference.model().isEmpty();
        if (!isPrefix
                || (!OTHER_PREFIXES.contains(slug)
                        && !slug.contains("*")
                        && ProviderSlugs.nearest(slug).isPresent())) {
            ProviderSlugs.warn(slug, "A custom provider is custom-<slug>.", reference.position(), diagnostics);
        }
    }
}
