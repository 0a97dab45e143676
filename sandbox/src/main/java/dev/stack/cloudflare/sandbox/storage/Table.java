package dev.stack.cloudflare.sandbox.storage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.core.value.Json;
import java.util.ArrayList;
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
        List<ObjectNode> rows = new ArrayList<>(size());
        for (JsonNode row : parent.path(name)) {
            rows.add((ObjectNode) row);
        }
        return rows;
    }

    public int size() {
        return parent.path(name).size();
    }

    /** Adds a row, or replaces the one with its id. */
    public void put(ObjectNode row) {
        parent.withObjectProperty(name).set(Json.text(row, "id"), row);
    }

    public void remove(JsonNode row) {
        parent.withObjectProperty(name).remove(Json.text(row, "id"));
        if (size() == 0) {
            clear();
        }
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
        ObjectNode copy = row.deepCopy();
        copy.remove(NOTES);
        return copy;
    }
}
