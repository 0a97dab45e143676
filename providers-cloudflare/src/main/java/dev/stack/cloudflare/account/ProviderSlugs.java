package dev.stack.cloudflare.account;

import dev.stack.cloudflare.api.Vendor;
import dev.stack.core.diagnostic.Diagnostics;
import dev.stack.core.diagnostic.Position;
import dev.stack.core.diagnostic.SourceFile;
import dev.stack.core.diagnostic.Suggestions;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** The providers that Cloudflare routes by itself. */
public final class ProviderSlugs {
    public static final List<String> BUILT_IN =
            Vendor.ALL.stream().map(Vendor::slug).toList();

    /** Cloudflare's own models take no key. */
    public static final String KEYLESS = "workers-ai";

    private ProviderSlugs() {}

    /** Warns of a slug that is none of them. */
    public static void warn(String slug, String otherwise, Position position, Diagnostics diagnostics) {
        diagnostics.warn(
                position,
                SourceFile.quote(slug) + " is not a provider that stack knows",
                nearest(slug).map(Suggestions::didYouMean).orElse("Check it against Cloudflare's list. " + otherwise));
    }

    /** For a slug on the command line that names no provider. */
    public static String remedy(String typed) {
        return nearest(typed)
                .map(Suggestions::didYouMean)
                .orElse("Use a provider's slug, such as openai, or custom-SLUG for an enabled custom provider.");
    }

    public static Optional<String> nearest(String typed) {
        return Vendor.ALL.stream()
                .filter(vendor -> vendor.nicknames().contains(typed.toLowerCase(Locale.ROOT)))
                .map(Vendor::slug)
                .findFirst()
                .or(() -> Suggestions.nearest(typed, BUILT_IN));
    }
}
