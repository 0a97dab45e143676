package dev.stack.cloudflare.sandbox.storage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.core.value.Json;
import java.util.List;
import java.util.Optional;

/** Rows by id, oldest first: a live view of one member of the account's tree, which exists only while it has rows. */
public record Table(ObjectNode parent, String name) {
    /** The member of a row that holds the sandbox's own notes, which the API never shows. */
    public static final String NOTES = "sandbox";

    public Optional<ObjectNode> find(String id) {
        return parent.path(name).path(id) instanceof ObjectNode row ? Optional.of(row) : Optional.empty();
    }

    public boolean has(String id) {
        return parent.path(name).has(id);
    }

    public List<ObjectNode> rows() {
        return parent.path(name).valueStream().map(ObjectNode.class::cast).toList();
    }

    public List<ObjectNode> where(String member, String text) {
        return Json.where(rows(), member, text);
    }

    public Optional<ObjectNode> first(String member, String text) {
        return Json.first(rows(), member, text);
    }

    /** The row that stands for the value with this hash. */
    public Optional<ObjectNode> withHash(String hash) {
        return rows().stream().filter(row -> note(row, "hash").equals(hash)).findFirst();
    }

    /** Whether a row other than this one has that text in a member which must be unique. */
    public boolean isTaken(String member, String text, JsonNode row) {
        return where(member, text).stream().anyMatch(other -> !other.path("id").equals(row.path("id")));
    }

    public int size() {
        return parent.path(name).size();
    }

    /** Adds a row, or replaces the one with its id. */
    public ObjectNode put(ObjectNode row) {
        parent.withObjectProperty(name).set(Json.text(row, "id"), row);
        return row;
    }

    public ObjectNode remove(ObjectNode row) {
        parent.withObjectProperty(name).remove(Json.text(row, "id"));
        if (size() == 0) {
            clear();
        }
        return row;
    }

    public void clear() {
        parent.remove(name);
    }

    public static ObjectNode notes(ObjectNode row) {
        return row.withObjectProperty(NOTES);
    }

    public static String note(JsonNode row, String name) {
        return Json.text(row.path(NOTES), name);
    }

    /** A copy of a row without its notes. */
    public static ObjectNode shown(ObjectNode row) {
        return row.deepCopy().without(NOTES);
    }
}
