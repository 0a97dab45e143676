package dev.stack.core.load;

import dev.stack.core.diagnostic.SourceFile;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.schema.Shape;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Reads the value of a {@code forEach}. */
final class ForEachInstances {
    private static final String NAME = "a name in forEach";
    private static final Shape.Text RULE =
            new Shape.Text(1, 128, "[\\w.@-]+", "letters, digits, '_', '-', '.' and '@'");

    private ForEachInstances() {}

    static Collection<Interpolator.Each> of(Node written, LoadContext loading) {
        Map<String, Interpolator.Each> instances = new LinkedHashMap<>();
        for (Node.Entry entry : entries(written, loading)) {
            loading.attempt(entry.position(), () -> {
                String key = Scalars.text(NAME, RULE, entry.key());
                if (instances.putIfAbsent(key, new Interpolator.Each(key, entry.value())) != null) {
                    throw new StackException("forEach gives " + SourceFile.quote(key) + " twice", "Remove one.");
                }
                return key;
            });
        }
        return instances.values();
    }

    private static Collection<Node.Entry> entries(Node written, LoadContext loading) {
        Node node = loading.interpolator().follow(written, null);
        if (node instanceof Node.Mapping mapping) {
            return mapping.entries().values();
        }
        if (!(node instanceof Node.Sequence sequence)) {
            String message = "forEach must be a map or a list of names, but is " + node.noun();
            String remedy = node.isNull()
                    ? "For no instances, write []."
                    : "Write [a, b]. A list cannot come from --var or the environment; use --var-file.";
            throw new StackException(written.position(), message, remedy);
        }
        // One more than the limit is enough to have it refused.
        List<Node.Entry> entries = new ArrayList<>();
        for (Node item : sequence.items().subList(0, Math.min(sequence.items().size(), Limits.RESOURCES + 1))) {
            loading.attempt(item.position(), () -> name(item, loading))
                    .ifPresent(name -> entries.add(new Node.Entry(name, item.position(), item)));
        }
        return entries;
    }

    private static String name(Node item, LoadContext loading) {
        if (item instanceof Node.Mapping) {
            throw new StackException(
                    "a list in forEach holds names only",
                    "To give each its own values, write a map: 'acme: {rpm: 60}', without the '- '.");
        }
        return loading.openValue(NAME, item, null).text();
    }
}
