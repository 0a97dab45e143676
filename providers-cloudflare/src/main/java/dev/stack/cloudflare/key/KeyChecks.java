package dev.stack.cloudflare.key;

import dev.stack.cloudflare.account.ProviderSlugs;
import dev.stack.cloudflare.api.Vendor;
import dev.stack.cloudflare.credential.MarkEditor;
import dev.stack.cloudflare.mint.MintProperties;
import dev.stack.cloudflare.secret.ManagedSecret;
import dev.stack.core.diagnostic.Diagnostics;
import dev.stack.core.diagnostic.Position;
import dev.stack.core.mark.Comment;
import dev.stack.core.mark.Mark;
import dev.stack.core.resource.Resource;
import dev.stack.core.resource.Values;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** What can be known to be wrong with provider keys from the file alone. */
final class KeyChecks {
    private KeyChecks() {}

    static void secretName(Resource key, Diagnostics diagnostics) {
        if (key.id().length() > ManagedSecret.NAME.maxLength()) {
            diagnostics.error(
                    key.values().position(KeyProperties.ALIAS),
                    "the secret's name, <gateway>_<provider>_<alias>, would have "
                            + key.id().length() + " characters, and the limit is " + ManagedSecret.NAME.maxLength(),
                    "Shorten the alias.");
        }
    }

    static void valueOrMint(Resource key, Diagnostics diagnostics) {
        Values values = key.values();
        boolean mints = values.has(MintProperties.MINT);
        if (mints == values.has(KeyProperties.VALUE)) {
            diagnostics.error(
                    values.position(MintProperties.MINT),
                    mints ? "a key has either 'value' or 'mint', not both" : "value is required",
                    mints
                            ? "Remove one of them, or list in 'mint.stages' the stages that mint."
                            : "Add 'value', or give 'mint' its properties. With none, write 'mint: {}'.");
        } else if (mints) {
            boolean custom = values.target(KeyProperties.PROVIDER).isPresent();
            MintProperties.check(
                    key, custom ? Optional.empty() : Vendor.of(values.text(KeyProperties.PROVIDER)), diagnostics);
            roomForMint(key, diagnostics);
        }
    }

    private static void roomForMint(Resource key, Diagnostics diagnostics) {
        // Any time of ten digits gives the mark its true length.
        Instant time = Instant.ofEpochSecond(Integer.MAX_VALUE);
        Map<String, String> facts = KeyName.of(key).facts();
        Mark blank = new Mark(key.owner(), KeyName.MARK_KIND, key.lifecycle(), time, facts);
        int room = Comment.MAX_LENGTH
                - MarkEditor.leastLength(blank, MintProperties.terms(key).orElseThrow());
        String note = key.values().text(ManagedSecret.COMMENT).strip();
        if (room < (note.isEmpty() ? 0 : note.length() + 1)) {
            diagnostics.error(
                    key.values().position(ManagedSecret.COMMENT),
                    "the mark of a minted key leaves room for a comment of " + Math.max(0, room - 1) + " characters"
                            + (room < 0 ? ", and does not fit itself" : ""),
                    "Shorten the comment, or the names of the stack and the stage.");
        }
    }

    static void rateLimit(Resource key, Diagnostics diagnostics) {
        if (key.values().has(KeyProperties.RATE_LIMIT_PERIOD) && !key.values().has(KeyProperties.RATE_LIMIT)) {
            diagnostics.error(
                    key.values().position(KeyProperties.RATE_LIMIT_PERIOD),
                    "rateLimitPeriod limits nothing without rateLimit",
                    "Add rateLimit, or remove the period.");
        }
    }

    static void slug(Resource key, Diagnostics diagnostics) {
        String slug = key.values().text(KeyProperties.PROVIDER);
        boolean isCustom = key.values().target(KeyProperties.PROVIDER).isPresent();
        if (!isCustom && !ProviderSlugs.BUILT_IN.contains(slug)) {
            Position at = key.values().position(KeyProperties.PROVIDER);
            ProviderSlugs.warn(
                    slug, "For a custom provider, name its AiGatewayCustomProvider resource.", at, diagnostics);
        }
    }

    private static String providerAndGateway(Resource key) {
        KeyName name = KeyName.of(key);
        return "'" + name.provider() + "' on the gateway '" + name.gateway() + "'";
    }

    static void defaults(List<Resource> keys, Diagnostics diagnostics) {
        Map<String, List<Resource>> byProvider = keys.stream()
                .filter(key -> key.values().flag(KeyProperties.ENABLED))
                .collect(Collectors.groupingBy(KeyChecks::providerAndGateway, LinkedHashMap::new, Collectors.toList()));
        byProvider.forEach((provider, siblings) -> {
            if (siblings.stream().noneMatch(key -> KeyName.of(key).hasDefaultAlias())) {
                diagnostics.warn(
                        siblings.get(0).values().position(KeyProperties.ALIAS),
                        provider + " has no key with the alias 'default'",
                        "Requests without cf-aig-byok-alias will fail or be billed to Cloudflare's credits. Leave out 'alias' on one key.");
            }
            List<Resource> defaults = siblings.stream()
                    .filter(key -> ConfigSettings.of(key).isDefault())
                    .toList();
            if (defaults.size() > 1) {
                diagnostics.warn(
                        defaults.get(1).values().position(KeyProperties.DEFAULT_CONFIG),
                        provider + " has " + defaults.size() + " default keys, which Cloudflare may refuse or undo",
                        "Set 'defaultConfig: false' on all but one.");
            }
        });
    }
}
