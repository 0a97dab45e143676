package dev.stack.cloudflare.sandbox.wire;

import com.fasterxml.jackson.databind.node.ArrayNode;
import dev.stack.core.value.Json;
import java.util.Optional;

/** What is wrong with a JSON value, and where. It never quotes the value, which may be a key. */
public record Fault(String message, ArrayNode path) {
    public static Fault of(String message) {
        return new Fault(message, Json.array());
    }

    public static Optional<Fault> unless(boolean fine, String message) {
        return fine ? Optional.empty() : Optional.of(of(message));
    }

    public Fault under(String member) {
        return new Fault(message, Json.array().add(member).addAll(path));
    }

    public Fault under(int index) {
        return new Fault(message, Json.array().add(index).addAll(path));
    }

    public String text() {
        return String.join(".", Json.texts(path)) + ": " + message;
    }
}
