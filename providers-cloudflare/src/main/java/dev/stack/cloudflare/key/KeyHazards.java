package dev.stack.cloudflare.key;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.stack.cloudflare.account.ProviderSlugs;
import dev.stack.cloudflare.api.Vendor;
import dev.stack.cloudflare.secret.NotAKey;
import dev.stack.core.diagnostic.Suggestions;
import dev.stack.core.plan.Difference;
import dev.stack.core.plan.Hazard;
import dev.stack.core.value.Json;
import dev.stack.core.value.Secret;
import java.util.List;
import java.util.Optional;

/** The slips that show in a provider key's value or in its provider. */
record KeyHazards(DeclaredKey key, Difference difference) {
    /** Those whose credential is, or may be, a JSON object. */
    private static final List<String> STRUCTURED = List.of("google-vertex-ai", "aws-bedrock", "azure-openai");

    /** For a value that the plan writes. */
    void checkValue(Secret value) {
        boolean overwrites = key.liveSecret()
                .filter(live -> live.isEditedByHand() || key.secret().holdsAnother(live, difference.options()))
                .isPresent();
        Optional<NotAKey> kind = kindOf(value.reveal(), overwrites);
        if (kind.isPresent() && overwrites) {
            difference.graveHazard(
                    Hazard.Kind.NOT_A_KEY,
                    kind.get().cause(value) + ", and would overwrite the stored key",
                    kind.get().remedy());
        } else if (kind.isPresent()) {
            difference.hazard(
                    Hazard.Kind.NOT_A_KEY, kind.get().cause(value), kind.get().remedy());
        }
        String provider = key.name().provider();
        Vendor.ALL.forEach(vendor -> {
            if (vendor.keyPrefixes().stream().anyMatch(value.reveal()::startsWith)
                    && !vendor.slug().equals(provider)
                    && isBuiltIn()) {
                difference.hazard(
                        Hazard.Kind.WRONG_VENDOR,
                        "the value from " + value.origin() + " starts as keys of " + vendor.slug()
                                + " do, and this key is for " + provider,
                        "Check that two variables were not swapped.");
            }
        });
    }

    /** For a key that the plan creates. */
    void checkProvider() {
        if (isBuiltIn() || KeyName.isCustom(key.resource(), key.account())) {
            return;
        }
        List<String> lost = key.account().configs(key.name().gateway()).stream()
                .filter(config -> difference.deletes(config.key()))
                .map(config -> config.provider() + "/" + config.alias())
                .toList();
        if (!lost.isEmpty()) {
            difference.hazard(
                    Hazard.Kind.UNKNOWN_PROVIDER,
                    "this plan deletes the working key " + String.join(", ", lost) + " and creates one for '"
                            + key.name().provider() + "', which is not a provider that stack knows",
                    ProviderSlugs.nearest(key.name().provider())
                            .map(Suggestions::didYouMean)
                            .orElse("Check the slug against Cloudflare's list."));
        }
    }

    private Optional<NotAKey> kindOf(String text, boolean overwrites) {
        JsonNode json = text.startsWith("{") && (STRUCTURED.contains(key.name().provider()) || !isBuiltIn())
                ? Json.parse(text).orElse(MissingNode.getInstance())
                : MissingNode.getInstance();
        return json.isEmpty()
                ? NotAKey.of(text, overwrites)
                : Json.items(json).stream()
                        .flatMap(member -> NotAKey.unresolved(member.asText()).stream())
                        .findFirst();
    }

    private boolean isBuiltIn() {
        return ProviderSlugs.BUILT_IN.contains(key.name().provider())
                && !KeyName.isCustom(key.resource(), key.account());
    }
}
