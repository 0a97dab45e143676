package dev.stack.core.load;

import dev.stack.core.diagnostic.SourceFile;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.diagnostic.Suggestions;
import dev.stack.core.resource.Output;
import dev.stack.core.resource.Resource;
import dev.stack.core.resource.ResourceKind;
import dev.stack.core.schema.Shape;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** Reads the entries under {@code outputs}. One that needs a resource which the stage does not have is left out. */
record OutputsReader(Declarations declarations, ResourceBuilder resources, LoadContext loading) {
    private static final Shape.Text NAME =
            new Shape.Text(1, 128, "[A-Za-z_][\\w-]*", "letters, digits, '_' and '-', starting with a letter or '_'");
    private static final String PREFIX = "resources.";
    private static final String EVERY_INSTANCE = "[*]";

    List<Output> read(Node.Mapping section) {
        List<Output> outputs = new ArrayList<>();
        for (Node.Entry entry : section.entries().values()) {
            loading.attempt(entry.position(), () -> Scalars.text("an output name", NAME, entry.key()));
            loading.attempt(entry.value().position(), () -> output(entry))
                    .flatMap(Function.identity())
                    .ifPresent(outputs::add);
        }
        return outputs;
    }

    private Optional<Output> output(Node.Entry entry) {
        String name = "the output " + entry.key();
        Node.Scalar scalar = LoadContext.scalar(name, entry.value());
        InterpolatedText written = new InterpolatedText();
        written.passedThrough(scalar);
        written.append(scalar.text());
        loading.open(name, scalar.position(), written);
        List<Output.Part> parts = new ArrayList<>();
        for (Template.Piece piece : Interpolator.pieces(scalar)) {
            String text = piece.text();
            if (!piece.isExpression()) {
                parts.add(new Output.Literal(text));
            } else if (!text.startsWith(PREFIX)) {
                InterpolatedText value = loading.interpolator().evaluate(text, scalar, null, new InterpolatedText());
                parts.add(new Output.Literal(loading.open(name, scalar.position(), value)));
            } else if (text.lastIndexOf('.') < PREFIX.length()) {
                throw new StackException(
                        "an attribute is missing from ${" + text + "}", "Write ${resources.NAME.ATTRIBUTE}.");
            } else {
                String address = text.substring(PREFIX.length(), text.lastIndexOf('.'));
                String attribute = text.substring(text.lastIndexOf('.') + 1);
                if (declarations.isInOtherStagesOnly(address)) {
                    return Optional.empty();
                } else if (address.endsWith(EVERY_INSTANCE)) {
                    parts.add(byInstance(address.substring(0, address.indexOf('[')), attribute));
                } else if (resources.isRemoved(resources.at(address))) {
                    return Optional.empty();
                } else {
                    requireOffered(resources.at(address).kind(), attribute);
                    parts.add(new Output.Attribute(resources.at(address), attribute));
                }
            }
        }
        return Optional.of(new Output(entry.key(), List.copyOf(parts)));
    }

    private Output.ByInstance byInstance(String name, String attribute) {
        requireOffered(declarations.kindOfRepeated(name), attribute);
        Map<String, Output.Attribute> attributes = new LinkedHashMap<>();
        for (Declarations.Declaration instance : declarations.all()) {
            if (instance.each() != null && instance.address().startsWith(name + "[")) {
                Resource resource = resources.at(instance.address());
                if (!resources.isRemoved(resource)) {
                    attributes.put(instance.each().key(), new Output.Attribute(resource, attribute));
                }
            }
        }
        return new Output.ByInstance(attributes);
    }

    private static void requireOffered(ResourceKind kind, String name) {
        List<String> offered = kind.attributes();
        if (!offered.contains(name)) {
            throw new StackException(
                    kind.name() + " offers no attribute " + SourceFile.quote(name),
                    name.equals("value") ? "A secret is never an output." : Suggestions.remedy(name, offered));
        }
    }
}
