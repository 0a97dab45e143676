package dev.stack.cloudflare.account;

import dev.stack.cloudflare.api.Vendor;
import dev.stack.core.diagnostic.Diagnostics;
import dev.stack.core.diagnostic.Position;
import dev.stack.core.diagnostic.SourceFile;
import dev.stack.core.diagnostic.Suggestions;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** The providers that Cloudflare routes by itself. */
public final class ProviderSlugs {
    public static final List<String> BUILT_IN =
            Vendor.ALL.stream().map(Vendor::slug).toList();

    /** Cloudflare's own models take no key. */
    public static final String KEYLESS = "workers-ai";

    private static final int SHORTEST_WITH_SLIPS = 6;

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
        return surelyMeant(typed).or(() -> Suggestions.nearest(typed, BUILT_IN));
    }

    /** The slug that is known to be meant. Empty for one that may belong to a provider which Cloudflare added since. */
    public static Optional<String> surelyMeant(String typed) {
        return Vendor.ALL.stream()
                .filter(vendor -> Stream.concat(Stream.of(vendor.slug()), vendor.nicknames().stream())
                        .anyMatch(name -> isSlipOf(letters(typed), letters(name))))
                .map(Vendor::slug)
                .findFirst();
    }

    /** Short names, such as grok and groq, are one letter apart on purpose. */
    private static boolean isSlipOf(String typed, String name) {
        boolean swapped = Arrays.equals(
                typed.chars().sorted().toArray(), name.chars().sorted().toArray());
        return typed.equals(name)
                || (name.length() >= SHORTEST_WITH_SLIPS && Suggestions.edits(typed, name, swapped ? 2 : 1) >= 0);
    }

    private static String letters(String slug) {
        return slug.toLowerCase(Locale.ROOT).replace("-", "").replace("_", "");
    }
}
