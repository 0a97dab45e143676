package dev.stack.core.plan;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.core.mark.Fingerprints;
import dev.stack.core.resource.Resource;
import dev.stack.core.resource.Stack;
import dev.stack.core.schema.Property;
import dev.stack.core.value.Digests;
import dev.stack.core.value.Json;
import dev.stack.core.value.Secret;
import dev.stack.core.value.Words;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One change of a saved plan, and whether it still stands. A plan of the first release has no digests. */
record ReviewedChange(JsonNode saved, Fingerprints fingerprints) {
    static final String EXPLANATION = "explanation";

    private static final String FINGERPRINT = "fingerprint";
    private static final String DECLARATION = "declaration";
    private static final String SAW = "saw";
    private static final int DIGEST_BYTES = 8;

    static ObjectNode toJson(Change change, Fingerprints fingerprints) {
        ObjectNode json = change.toJson();
        if (!change.explanation().equals(change.reason())) {
            json.put(EXPLANATION, change.explanation());
        }
        Resource resource = change.resource();
        if (resource != null) {
            secretsOf(resource).ifPresent(secrets -> json.put(FINGERPRINT, fingerprints.of(secrets)));
            json.put(DECLARATION, digestOf(resource));
        }
        ObjectNode saw = json.putObject(SAW);
        for (Sight sight : change.sights()) {
            ArrayNode states =
                    saw.putArray(sight.part()).add(digest(sight.states().get(0)));
            sight.underWay().forEach(state -> states.add(digest(state)));
        }
        return json;
    }

    String key() {
        return Resource.key(Json.text(saved, "type"), Json.text(saved, "id"));
    }

    String address() {
        return Json.text(saved, "address");
    }

    /** Why the change that is needed now is neither this one nor its rest; empty where it is. */
    List<String> against(Change change, boolean sameConsents) {
        List<String> moved = new ArrayList<>();
        boolean begun = false;
        for (Sight sight : saved.has(SAW) ? change.sights() : List.<Sight>of()) {
            List<String> expected = saved.path(SAW).has(sight.part())
                    ? Json.texts(saved.path(SAW).path(sight.part()))
                    : List.of(digest(Sight.ABSENT));
            begun |= expected.indexOf(digest(sight.states().get(0))) != 0;
            if (sight.restsOn()
                    && sight.states().stream().map(ReviewedChange::digest).noneMatch(expected::contains)) {
                moved.add("its " + sight.part() + " changed at Cloudflare after the plan was made");
            }
        }
        Resource resource = change.resource();
        boolean asDeclared = resource != null && digestOf(resource).equals(Json.text(saved, DECLARATION));
        boolean isRest = begun && moved.isEmpty() && sameConsents && asDeclared;
        List<String> differences =
                new ArrayList<>(isRest ? List.of() : otherWork(change, asDeclared || resource == null));
        if (resource != null && !isRemoval()) {
            differences.addAll(otherSecrets(resource));
        }
        return differences.isEmpty() ? moved : differences;
    }

    /** A change that is no longer needed is done, unless it is the file that no longer asks for it. */
    List<String> whyNotDone(@Nullable Resource declared, Stack stack) {
        boolean asReviewed = isRemoval()
                ? declared == null || action().equals(Action.RELEASE.label())
                : declared != null
                        && stack.covers(declared)
                        && saved.path(DECLARATION).asText(digestOf(declared)).equals(digestOf(declared));
        if (!asReviewed) {
            return List.of("the reviewed " + action() + " is no longer needed, since the file changed");
        }
        return declared == null || isRemoval() ? List.of() : otherSecrets(declared);
    }

    static String describe(Change change) {
        List<String> fields = change.fields().stream()
                .map(field -> nounFor(field.name(), change))
                .toList();
        return change.action().label() + (fields.isEmpty() ? "" : " of " + String.join(", ", fields)) + " ("
                + change.explanation() + ")";
    }

    /** A property keeps its name from the file. A field that only plans have, such as oldKeys, is spelt out. */
    private static String nounFor(String field, Change change) {
        Resource resource = change.resource();
        String root = field.split("[.\\[]", -1)[0];
        boolean inFile = List.of("protect", "retain", "value", "scopes").contains(root)
                || (resource != null
                        && resource.kind().properties().stream()
                                .anyMatch(property -> property.name().equals(root)));
        return inFile
                ? field
                : "the " + Words.snakeCase(field).replace('_', ' ').replace("edited", "edit");
    }

    private String action() {
        return Json.text(saved, "action");
    }

    private boolean isRemoval() {
        return action().equals(Action.DELETE.label()) || action().equals(Action.RELEASE.label());
    }

    /** Where the file asks for the same, a field that no longer needs changing was done by an earlier attempt. */
    private List<String> otherWork(Change change, boolean sameRequest) {
        if (!action().equals(change.action().label())) {
            return List.of("the reviewed " + action() + " has become " + describe(change));
        }
        Map<String, String> reviewed = fieldsOf(saved);
        Map<String, String> current = fieldsOf(change.toJson());
        Set<String> names = new LinkedHashSet<>(sameRequest ? Set.of() : reviewed.keySet());
        names.addAll(current.keySet());
        List<String> differences = new ArrayList<>();
        for (String name : names) {
            String then = reviewed.getOrDefault(name, "unchanged");
            String now = current.getOrDefault(name, "unchanged");
            if (!then.equals(now)) {
                differences.add(nounFor(name, change) + " was reviewed as " + then + " and is now " + now);
            }
        }
        return differences;
    }

    private List<String> otherSecrets(Resource resource) {
        if (saved.has(FINGERPRINT) && !resource.unsetVariables().isEmpty()) {
            return List.of(
                    String.join(" and ", resource.unsetVariables()) + " was set for the plan, and is not set now");
        }
        return secretsOf(resource)
                .map(secrets -> switch (fingerprints.compare(Json.text(saved, FINGERPRINT), secrets)) {
                    case DIFFERENT -> List.of("its secret value changed since the plan was made");
                    case OTHER_KEY -> List.of(Fingerprints.KEY_VARIABLE + " changed since the plan was made");
                    default -> List.<String>of();
                })
                .orElse(List.of());
    }

    private static Map<String, String> fieldsOf(JsonNode change) {
        Map<String, String> fields = new LinkedHashMap<>();
        for (JsonNode field : change.path("fields")) {
            String move = Json.compact(field.path("before")) + " -> " + Json.compact(field.path("after"));
            fields.put(Json.text(field, "name"), field.has("sensitive") ? "written" : move);
        }
        return fields;
    }

    private static Optional<String> secretsOf(Resource resource) {
        ArrayNode secrets = Json.array();
        resource.values().secrets().stream().filter(Secret::isKnown).forEach(secret -> secrets.add(secret.toJson()));
        return secrets.isEmpty() ? Optional.empty() : Optional.of(Json.revealing(secrets));
    }

    /** Of all that the file says of it, with each secret as its mask. */
    private static String digestOf(Resource resource) {
        ObjectNode declared = Json.object()
                .put("protect", resource.lifecycle().protect())
                .put("retain", resource.lifecycle().retain());
        for (Property property : resource.kind().properties()) {
            if (resource.values().has(property)) {
                declared.set(property.name(), resource.values().get(property));
            }
        }
        return digest(Json.compact(declared));
    }

    private static String digest(String text) {
        return Digests.hex(text, DIGEST_BYTES);
    }
}
