package dev.stack.cloudflare.key;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.api.Vendor;
import dev.stack.cloudflare.secret.ManagedSecret;
import dev.stack.core.diagnostic.Diagnostics;
import dev.stack.core.diagnostic.Position;
import dev.stack.core.resource.Resource;
import dev.stack.core.resource.Values;
import dev.stack.core.value.Json;
import dev.stack.core.value.Secret;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The value of a key whose provider takes JSON rather than one token. */
final class StructuredValue {
    private static final String REGION = KeyProperties.REGION.name();

    private StructuredValue() {}

    /** What goes into the secret. A value that has the declared region already stays byte for byte as it is. */
    static Secret stored(Resource key) {
        Secret value = key.values().secret(KeyProperties.VALUE);
        String region = key.values().text(KeyProperties.REGION);
        return !region.isEmpty()
                        && parsed(value) instanceof ObjectNode json
                        && !Json.text(json, REGION).equals(region)
                ? Secret.of(Json.compact(json.put(REGION, region))).from(value.variables(), value.origin())
                : value;
    }

    static boolean mayBeJson(String provider) {
        return provider.equals("azure-openai") || !neededFields(provider).isEmpty();
    }

    private static List<String> neededFields(String provider) {
        return Vendor.of(provider).map(Vendor::jsonFields).orElse(List.of());
    }

    /**
     * The texts that count as the same value as {@link #stored}; none unless that is a JSON object. The first is
     * canonical, and is the one to fingerprint. Earlier releases fingerprinted the text as it came, so the others are
     * the layouts in which the same key may have come then.
     */
    static List<String> equivalents(Resource key) {
        if (!key.values().has(KeyProperties.VALUE)
                || !mayBeJson(key.values().text(KeyProperties.PROVIDER))
                || !(parsed(stored(key)) instanceof ObjectNode json)) {
            return List.of();
        }
        String asGiven = stored(key).reveal();
        return Stream.concat(
                        Stream.of(Json.compact(sorted(json)), asGiven),
                        Stream.of(asGiven.replace("\r\n", "\n"), Json.pretty(json), Json.compact(json))
                                .flatMap(text -> Stream.of(text, text.replace("\n", "\r\n"))))
                .distinct()
                .toList();
    }

    private static JsonNode sorted(JsonNode json) {
        Map<String, JsonNode> members = new TreeMap<>();
        json.forEachEntry((name, member) -> members.put(name, sorted(member)));
        return json.isObject() ? Json.object().setAll(members) : json;
    }

    static void check(Resource key, Diagnostics diagnostics) {
        Values values = key.values();
        String provider = values.text(KeyProperties.PROVIDER);
        List<String> needed = neededFields(provider);
        if (needed.isEmpty()) {
            if (values.has(KeyProperties.REGION)) {
                diagnostics.error(
                        values.position(KeyProperties.REGION),
                        "region is only for google-vertex-ai and aws-bedrock, whose keys are JSON",
                        "Remove it.");
            }
            return;
        }
        Secret value = values.has(KeyProperties.VALUE) ? stored(key) : Secret.withheld();
        if (!value.isKnown()) {
            return;
        }
        Position at = values.position(KeyProperties.VALUE);
        JsonNode json = parsed(value);
        List<String> lacking = needed.stream()
                .filter(field -> Json.text(json, field).isBlank())
                .toList();
        if (!lacking.isEmpty()) {
            String flaw = json.isObject() ? " lacks " + String.join(", ", lacking) : " is not a JSON object";
            String addRegion = "Give the key the property 'region', such as 'region: "
                    + (provider.equals("aws-bedrock") ? "us-east-1" : "us-east1") + "', which is merged into the JSON.";
            String giveAll = "Give it JSON with the fields " + String.join(", ", needed)
                    + ". The last may be the key's property 'region'.";
            diagnostics.error(
                    at, "the value for " + provider + flaw, lacking.equals(List.of(REGION)) ? addRegion : giveAll);
        } else if (value.reveal().getBytes(UTF_8).length > ManagedSecret.MAX_BYTES) {
            diagnostics.error(
                    at,
                    "with its region, the value is larger than a secret may be",
                    "Check that it is the right value.");
        }
    }

    static JsonNode parsed(Secret value) {
        return Json.parse(value.isKnown() ? value.reveal() : "").orElse(MissingNode.getInstance());
    }
}
