package dev.stack.cli.simulator;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.cli.fixtures.Result;
import dev.stack.core.value.Json;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What a command told the user.
 *
 * @param json the document on standard output
 * @param events the lines of {@code --events}
 */
record Report(Result result, JsonNode json, List<JsonNode> events) {
    boolean succeeded() {
        return result.code() == 0;
    }

    /** The plan. That of {@code stages prune} is inside its one stage. */
    JsonNode plan() {
        return json.has("stages") ? json.path("stages").path(0) : json;
    }

    List<JsonNode> changes() {
        return Json.items(plan().path("changes"));
    }

    /** A resource that has left the file has its secret's name as its address. */
    Optional<JsonNode> changeOf(String secretName) {
        return changes().stream()
                .filter(change -> Json.text(change, "id").equals(secretName))
                .findFirst();
    }

    List<String> hazards(String... rulings) {
        return Json.items(plan().path("hazards")).stream()
                .filter(hazard -> List.of(rulings).contains(Json.text(hazard, "ruling")))
                .map(hazard -> Json.text(hazard, "name"))
                .distinct()
                .toList();
    }

    /** The messages and remedies of all errors, and the details of failed changes. */
    String errors() {
        return Stream.concat(
                        Json.items(json.path("errors")).stream()
                                .map(error -> Json.text(error, "message") + " " + Json.text(error, "remedy")),
                        changes().stream().map(change -> Json.text(change, "detail")))
                .collect(Collectors.joining("\n"));
    }

    boolean says(String text) {
        return result.out().contains(text) || result.err().contains(text);
    }

    boolean matches(Pattern pattern) {
        return pattern.matcher(result.all()).find();
    }
}
