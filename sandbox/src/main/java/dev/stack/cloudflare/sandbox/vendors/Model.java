package dev.stack.cloudflare.sandbox.vendors;

import dev.stack.cloudflare.sandbox.storage.AccountData;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A model at a provider.
 *
 * @param name the vendor's own name for it; "" for a request that names none
 * @param spelling its id as the request or the alias wrote it, which may be that of Cloudflare's catalogue
 */
public record Model(String provider, String name, String spelling) {
    private static final String CUSTOM = "custom-";
    private static final Map<String, String> SLUGS = Map.of("google", "google-ai-studio", "xai", "grok");

    public static Model of(String provider, String name) {
        return new Model(provider, name, provider + "/" + name);
    }

    /** Splits an id at its first slash. */
    public static Optional<Model> parse(String id) {
        int slash = id.indexOf('/');
        return slash > 0 && slash < id.length() - 1
                ? Optional.of(of(id.substring(0, slash), id.substring(slash + 1)))
                : Optional.empty();
    }

    /** Reads an id of Cloudflare's catalogue, which names vendors rather than providers, and has dots in versions. */
    public static Optional<Model> fromCatalogue(String id) {
        return parse(id.startsWith("@cf/") ? "workers-ai/" + id : id)
                .map(model -> new Model(
                        SLUGS.getOrDefault(model.provider, model.provider),
                        model.provider.equals("anthropic") ? model.name.replace('.', '-') : model.name,
                        id));
    }

    public String id() {
        return provider + "/" + name;
    }

    public List<String> ids() {
        return List.of(id(), spelling);
    }

    public List<String> idsAndBareName() {
        return List.of(id(), spelling, name);
    }

    public Model at(String other) {
        return new Model(other, name, spelling);
    }

    public boolean isRoute() {
        return provider.equals("dynamic");
    }

    public boolean isAlias() {
        return provider.equals("custom");
    }

    public boolean isAtCustomProvider() {
        return provider.startsWith(CUSTOM);
    }

    /** The slug under which its provider's keys are stored, which for a custom one has no prefix. Empty if no gateway reaches it. */
    public Optional<String> keySlug(AccountData account) {
        if (!isAtCustomProvider()) {
            return Optional.of(provider).filter(SandboxVendor::isProvider);
        }
        String slug = provider.substring(CUSTOM.length());
        return account.customProviders
                .first("slug", slug)
                .filter(custom -> custom.path("enable").asBoolean())
                .map(enabled -> slug);
    }

    public ModelAvailability standing() {
        return ModelAvailability.of(name);
    }

    /** What messages call it. */
    public String label() {
        return name.isEmpty() ? provider : id();
    }
}
