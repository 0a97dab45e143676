package dev.stack.cloudflare.key;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.cloudflare.account.ProviderConfig;
import dev.stack.cloudflare.account.ProviderSlugs;
import dev.stack.cloudflare.api.Vendor;
import dev.stack.core.diagnostic.SourceFile;
import dev.stack.core.diagnostic.Suggestions;
import dev.stack.core.plan.Difference;
import dev.stack.core.plan.Hazard;
import dev.stack.core.value.Json;
import dev.stack.core.value.NotAKey;
import dev.stack.core.value.Secret;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** The slips that show in a provider key's value or in its provider. */
record KeyHazards(DeclaredKey key, Difference difference) {
    /** The names of the members of a JSON key that hold a credential. */
    private static final Pattern CREDENTIAL_FIELD = Pattern.compile("(?i).*(?:key|token|secret)|accessKeyId");

    /** Why a value is no key, in words that never quote it. */
    private record Finding(String cause, String remedy) {}

    /** For a value that the plan writes. Told whether the value takes the place of another key. */
    void checkValue(Secret value, boolean overwrites) {
        String provider = key.name().provider();
        Optional<String> variable = key.account().signInVariableOf(value);
        Optional<Finding> signIn = variable.map(name -> new Finding(
                "the value from " + value.origin() + " is the credential in " + name
                        + ", which stack itself signs in with",
                NotAKey.OTHER_CREDENTIAL.remedy()));
        // Workers AI does take a Cloudflare token, so a pipeline may store its own there on purpose.
        boolean grave = overwrites && !(signIn.isPresent() && provider.equals(ProviderSlugs.KEYLESS));
        signIn.or(() -> judge(value, overwrites)).ifPresent(found -> {
            if (grave) {
                difference.graveHazard(
                        Hazard.Kind.NOT_A_KEY, found.cause() + ", and would overwrite the stored key", found.remedy());
            } else {
                difference.hazard(Hazard.Kind.NOT_A_KEY, found.cause(), found.remedy());
            }
        });
        for (Vendor vendor : Vendor.ALL) {
            boolean hasItsPrefix = vendor.keyPrefixes().stream().anyMatch(value.reveal()::startsWith);
            if (hasItsPrefix && !vendor.slug().equals(provider) && isBuiltIn()) {
                difference.hazard(
                        Hazard.Kind.WRONG_VENDOR,
                        "the value from " + value.origin() + " starts as keys of " + vendor.slug()
                                + " do, and this key is for " + provider,
                        "Check that two variables were not swapped.");
            }
        }
    }

    /** For a key that the plan creates. */
    void checkProvider() {
        String provider = key.name().provider();
        if (isBuiltIn() || key.isCustom()) {
            return;
        }
        List<String> lost = key.account().configs(key.name().gateway()).stream()
                .filter(config -> difference.deletes(config.key()))
                .map(ProviderConfig::label)
                .toList();
        if (!lost.isEmpty()) {
            difference.hazard(
                    Hazard.Kind.UNKNOWN_PROVIDER,
                    "this plan deletes the working key " + String.join(", ", lost) + " and creates one for '" + provider
                            + "', which is not a provider that stack knows",
                    ProviderSlugs.nearest(provider)
                            .map(Suggestions::didYouMean)
                            .orElse("Check the slug against Cloudflare's list."));
        } else {
            ProviderSlugs.surelyMeant(provider)
                    .ifPresent(meant -> difference.hazard(
                            Hazard.Kind.UNKNOWN_PROVIDER,
                            "Cloudflare has no provider '" + provider + "', so this key's URL would not work",
                            Suggestions.didYouMean(meant)));
        }
    }

    private Optional<Finding> judge(Secret value, boolean overwrites) {
        String text = value.reveal();
        String provider = key.name().provider();
        boolean mayBeJson = text.startsWith("{") && (StructuredValue.mayBeJson(provider) || !isBuiltIn());
        JsonNode json = mayBeJson ? StructuredValue.parsed(value) : Json.object();
        Optional<NotAKey> kind = json.isEmpty() ? NotAKey.of(text, overwrites) : NotAKey.unresolved(text);
        if (kind.isEmpty() && isBuiltIn() && Vendor.of(provider).orElseThrow().isOtherCredential(text)) {
            kind = Optional.of(NotAKey.OTHER_CREDENTIAL);
        }
        if (kind.isPresent()) {
            return kind.map(found -> new Finding(found.cause(value), found.remedy()));
        }
        return json.propertyStream()
                .flatMap(field -> judgeField(field.getKey(), field.getValue(), overwrites).stream()
                        .map(found -> new Finding(
                                "the field " + SourceFile.quote(field.getKey()) + " of " + found.cause(value),
                                found.remedy())))
                .findFirst();
    }

    /** A field that a key can do without, such as {@code sessionToken}, may be null or empty. */
    private static Optional<NotAKey> judgeField(String name, JsonNode field, boolean overwrites) {
        String text = field.isNull() ? "" : field.asText();
        if (text.isEmpty() || !CREDENTIAL_FIELD.matcher(name).matches()) {
            return NotAKey.unresolved(text);
        }
        return name.equals("private_key") ? NotAKey.ofPrivateKey(text, overwrites) : NotAKey.of(text, overwrites);
    }

    private boolean isBuiltIn() {
        return ProviderSlugs.BUILT_IN.contains(key.name().provider()) && !key.isCustom();
    }
}
