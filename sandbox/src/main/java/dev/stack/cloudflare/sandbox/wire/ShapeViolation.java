package dev.stack.cloudflare.sandbox.wire;

import com.fasterxml.jackson.databind.node.ArrayNode;
import dev.stack.core.value.Json;
import java.util.Optional;

/** What is wrong with a JSON value, and where. It never quotes the value, which may be a key. */
public record ShapeViolation(String message, ArrayNode path) {
    public static ShapeViolation of(String message) {
        return new ShapeViolation(message, Json.array());
    }

    public static Optional<ShapeViolation> unless(boolean fine, String message) {
        return fine ? Optional.empty() : Optional.of(of(message));
    }

    public ShapeViolation under(String member) {
        return new ShapeViolation(message, Json.array().add(member).addAll(path));
    }

    public ShapeViolation under(int index) {
        return new ShapeViolation(message, Json.array().add(index).addAll(path));
    }

    public String text() {
        return String.join(".", Json.texts(path)) + ": " + message;
    }
}
