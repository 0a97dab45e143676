package dev.stack.cli.view;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.core.plan.FieldChange;
import dev.stack.core.value.Json;
import dev.stack.core.value.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.Function;

/** Sentences for the fields of a plan that no stack file has. JSON and saved plans keep the names of the fields. */
final class Glossary {
    /**
     * A field that no stack file has.
     *
     *
     * @param sentence what its change means
     */
    private record Term(String field, Function<FieldChange, String> sentence) {}

    private static final List<Term> TERMS = List.of(
            new Term("oldKeys", field -> "revokes the keys that rotations have replaced"),
            new Term("replacedKey", field -> "revokes the old key at once, with no overlap"),
            new Term("vendorKeys", field -> "revokes every key that was minted for it"),
            new Term("managedSettings", Glossary::declaredSettings),
            new Term("keyedFingerprint", field -> "the stored value stays as it is"),
            new Term("editedByHand", field -> "overwrites what somebody edited by hand"),
            new Term(
                    "newStoreForClaim",
                    field -> "also creates the Secrets Store '" + field.after().asText()
                            + "', to record there who owns the gateway"),
            new Term(
                    "keysThatStopWorking",
                    field -> "keys that stop working: " + String.join(", ", Json.texts(field.after()))),
            new Term(
                    "duplicates",
                    field -> "deletes " + Words.count(field.before().asLong(), "spare token")
                            + ", and keeps the one in use"));

    private Glossary() {}

    /** Empty for a property of the file. */
    static Optional<String> sentence(FieldChange field) {
        for (Term term : TERMS) {
            if (term.field().equals(field.name())) {
                return Optional.of(term.sentence().apply(field));
            }
        }
        return Optional.empty();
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
