package dev.stack.cli.context;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cli.terminal.Console;
import dev.stack.cloudflare.api.Vendor;
import dev.stack.cloudflare.key.KeyProperties;
import dev.stack.core.load.MadeUpValues;
import dev.stack.core.value.Digests;
import dev.stack.core.value.Json;
import dev.stack.core.value.NotAKey;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** The values that {@code --sandbox} makes up for secrets. Sandboxes hold their fingerprints, so they must not change. */
final class SandboxValues implements MadeUpValues {
    private static final int MOST_NAMED = 5;

    private final Set<String> variables = new LinkedHashSet<>();

    @Override
    public String inPlaceOf(String variable, JsonNode resource) {
        variables.add(variable);
        String value = "made-up-" + Digests.hex(variable, 12);
        List<String> fields = Vendor.of(Json.text(resource, KeyProperties.PROVIDER.name()))
                .map(Vendor::jsonFields)
                .orElse(List.of());
        ObjectNode json = Json.object();
        fields.forEach(field -> json.put(field, field.equals("region") ? "made-up" : value));
        return fields.isEmpty() ? value : Json.compact(json);
    }

    @Override
    public boolean isKey(String text) {
        return text.matches("[!-~]{1,1024}") && NotAKey.of(text, true).isEmpty();
    }

    /** Says which variables were given made-up values, if any. */
    void announce(Console console) {
        if (!variables.isEmpty()) {
            console.note("The sandbox uses " + (variables.size() == 1 ? "a made-up value" : "made-up values") + " for "
                    + String.join(", ", variables.stream().limit(MOST_NAMED).toList())
                    + (variables.size() > MOST_NAMED ? " and " + (variables.size() - MOST_NAMED) + " more" : "")
                    + ". A run against an account needs "
                    + (variables.size() == 1 ? "the real one." : "the real ones."));
        }
    }
}
