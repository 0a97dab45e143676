package dev.stack.core.resource;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.core.value.Json;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** A named text that can be filled in once the resources are live. */
public record Output(String name, List<Part> parts) {

    /** A piece of an output. */
    public sealed interface Part {}

    /** Fixed text. */
    public record Literal(String text) implements Part {}

    /** An attribute of a resource. */
    public record Attribute(Resource resource, String name) implements Part {}

    /** One attribute of each instance of a {@code forEach}, as a JSON object. */
    public record ByInstance(Map<String, Attribute> attributes) implements Part {}

    /** Every attribute that it needs. */
    public Stream<Attribute> attributes() {
        return parts.stream()
                .flatMap(part -> part instanceof ByInstance all
                        ? all.attributes().values().stream()
                        : part instanceof Attribute attribute ? Stream.of(attribute) : Stream.empty());
    }

    /** Empty while an attribute that it needs does not exist. */
    public Optional<String> evaluate(Function<Attribute, Optional<String>> attributes) {
        StringBuilder text = new StringBuilder();
        for (Part part : parts) {
            Optional<String> piece = part instanceof Literal literal
                    ? Optional.of(literal.text())
                    : part instanceof ByInstance all ? asJson(all, attributes) : attributes.apply((Attribute) part);
            if (piece.isEmpty()) {
                return Optional.empty();
            }
            text.append(piece.get());
        }
        return Optional.of(text.toString());
    }

    private static Optional<String> asJson(ByInstance all, Function<Attribute, Optional<String>> attributes) {
        ObjectNode json = Json.object();
        for (Map.Entry<String, Attribute> instance : all.attributes().entrySet()) {
            Optional<String> value = attributes.apply(instance.getValue());
            if (value.isEmpty()) {
                return Optional.empty();
            }
            // An instance has an empty attribute where it is out of service, as a skipped optional key is.
            value.filter(text -> !text.isEmpty()).ifPresent(text -> json.put(instance.getKey(), text));
        }
        return Optional.of(Json.compact(json));
    }
}
