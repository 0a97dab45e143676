package dev.stack.cloudflare.models;

import dev.stack.core.value.Globs;
import java.util.Map;

/**
 * A model in the spelling of its provider's own API. Cloudflare's catalogue has others, such as {@code google/…} and
 * {@code anthropic/claude-haiku-4.5}, and both must find the same model.
 */
record ModelId(String provider, String name) {
    private static final Map<String, String> SLUGS = Map.of("google", "google-ai-studio", "xai", "grok");

    ModelId {
        provider = slug(provider);
        name = switch (provider) {
            case "anthropic" -> name.replace('.', '-');
            case "google-ai-studio" -> name.replaceFirst("^models/", "");
            default -> name;
        };
    }

    static String slug(String provider) {
        return SLUGS.getOrDefault(provider, provider);
    }

    /** The provider is "" for a bare name. A name that starts with {@code @}, such as {@code @cf/meta/llama}, is Workers AI's. */
    static ModelId parse(String id) {
        if (id.startsWith("@")) {
            return new ModelId("workers-ai", id);
        }
        int slash = id.indexOf('/');
        return new ModelId(id.substring(0, Math.max(0, slash)), id.substring(slash + 1));
    }

    /** Whether a rule's model, which may be bare or hold a {@code *} that stops at a slash, means this one. */
    boolean fits(String written) {
        ModelId pattern = parse(written);
        ModelId meant = pattern.provider.isEmpty() ? new ModelId(provider, pattern.name) : pattern;
        return Globs.matches(meant.toString(), toString());
    }

    @Override
    public String toString() {
        return provider.isEmpty() ? name : provider + "/" + name;
    }
}
