package dev.stack.cli.view;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.core.plan.FieldChange;
import dev.stack.core.value.Json;
import dev.stack.core.value.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;

/** Sentences for the fields of a plan that no stack file has. JSON and saved plans keep the names of the fields. */
final class Glossary {
    private Glossary() {}

    /** Empty for a property of the file. */
    static Optional<String> sentence(FieldChange field) {
        String words = switch (field.name()) {
            case "oldKeys" -> "revokes what rotations have replaced";
            case "replacedKey" -> "revokes the old one at once, with no overlap";
            case "vendorKeys" -> "revokes every key that was minted for it";
            case "managedSettings" -> declaredSettings(field);
            case "keyedFingerprint" -> "the stored value stays as it is";
            case "editedByHand" -> "overwrites what somebody edited by hand";
            case "newStoreForClaim" ->
                "also creates the Secrets Store '" + field.after().asText() + "', to record there who owns the gateway";
            case "keysThatStopWorking" -> "keys that stop working: " + String.join(", ", Json.texts(field.after()));
            case "deliver" ->
                field.after().isArray() ? "delivers the new token to " + Json.compact(field.after()) : null;
            case "duplicates" ->
                "deletes " + Words.count(field.before().asLong(), "spare token") + ", and keeps the stored one";
            default -> null;
        };
        return Optional.ofNullable(words);
    }

    private static String declaredSettings(FieldChange field) {
        StringJoiner parts = new StringJoiner("; ");
        List<String> added = onlyIn(field.after(), field.before());
        List<String> dropped = onlyIn(field.before(), field.after());
        if (!added.isEmpty()) {
            parts.add("now declared: " + String.join(", ", added));
        }
        if (!dropped.isEmpty()) {
            parts.add("no longer declared: " + String.join(", ", dropped));
        }
        return parts.toString();
    }

    private static List<String> onlyIn(JsonNode names, JsonNode others) {
        List<String> only = new ArrayList<>(List.of(names.asText("").split(", ", -1)));
        only.removeAll(List.of(others.asText("").split(", ", -1)));
        only.remove("");
        return only;
    }
}
