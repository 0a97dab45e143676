package dev.stack.core.load;

import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.diagnostic.Diagnostics;
import dev.stack.core.diagnostic.Position;
import dev.stack.core.diagnostic.SourceFile;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.diagnostic.Suggestions;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The layers of variables. A path is looked up in the strongest layer that has it; maps are not merged. */
final class Variables {
    /** A variable that a stronger layer sets though no weaker one has it, and the names that stand beside it there. */
    private record Novelty(String what, @Nullable Position position, Set<String> siblings) {}

    private final Deque<Node.Mapping> strongestFirst = new ArrayDeque<>();
    private final Map<List<String>, Novelty> unused = new LinkedHashMap<>();

    Variables(Node.Mapping declared) {
        strongestFirst.add(declared);
    }

    void override(Node.Mapping layer) {
        if (layer.entries().isEmpty()) {
            return;
        }
        Set<String> known = names();
        for (Node.Entry entry : layer.entries().values()) {
            if (!known.contains(entry.key())) {
                entry.value().forEachScalar(Node.Scalar::hideAsPossibleSecret);
                unused.put(List.of(entry.key()), new Novelty("the variable", entry.position(), known));
            }
        }
        strongestFirst.addFirst(layer);
    }

    /** Applies one {@code --var a.b=value}. Its value may be secret, so an error never repeats it. */
    void assign(String assignment, Diagnostics diagnostics) {
        int equals = assignment.indexOf('=');
        String name = assignment.substring(0, Math.max(0, equals)).strip();
        List<String> path = List.of(name.split("\\.", -1));
        if (path.contains("") || path.size() > Limits.NESTING) {
            diagnostics.add(Diagnostic.error("a --var is not NAME=VALUE", "Write it as --var rpm=600."));
            return;
        }
        Position position = new Position(SourceFile.unquoted("--var " + SourceFile.withoutKeys(name)), 1, 1);
        Node value = new Node.Scalar(assignment.substring(equals + 1), Node.Style.VERBATIM, position, 1);
        Map<String, Node.Entry> visible = new LinkedHashMap<>();
        strongestFirst.forEach(layer -> layer.entries().forEach(visible::putIfAbsent));
        try {
            Node.Entry patched = patch(visible, path, 0, value);
            strongestFirst.addFirst(new Node.Mapping(Map.of(patched.key(), patched), position));
        } catch (StackException mistake) {
            mistake.diagnostics().forEach(diagnostics::add);
        }
    }

    /** The value of the path's first name in each layer that has it, strongest first. */
    List<Node> candidates(List<String> path) {
        if (!unused.isEmpty()) {
            unused.keySet().removeIf(set -> startsWith(set, path) || startsWith(path, set));
        }
        return strongestFirst.stream()
                .map(layer -> layer.entries().get(path.get(0)))
                .filter(Objects::nonNull)
                .map(Node.Entry::value)
                .toList();
    }

    int count() {
        return strongestFirst.stream().mapToInt(layer -> layer.entries().size()).sum();
    }

    Set<String> names() {
        Set<String> names = new TreeSet<>();
        strongestFirst.forEach(layer -> names.addAll(layer.entries().keySet()));
        return names;
    }

    /** An override that nothing declares or reads is most likely a typo, which leaves the weaker value in force. */
    void warnOfUnused(Diagnostics diagnostics) {
        unused.entrySet().stream().limit(Limits.UNUSED_VARIABLES_SHOWN).forEach(each -> {
            List<String> path = each.getKey();
            Novelty novelty = each.getValue();
            String message = novelty.what() + " " + SourceFile.quote(String.join(".", path))
                    + " is neither declared under 'vars' nor used";
            Optional<String> meant = Suggestions.nearest(path.get(path.size() - 1), novelty.siblings());
            String remedy = meant.map(Suggestions::didYouMean).orElse("Check its name, or remove it.");
            diagnostics.add(Diagnostic.warning(message, remedy).at(novelty.position()));
        });
    }

    private Node.Entry patch(Map<String, Node.Entry> siblings, List<String> path, int depth, Node value) {
        String key = path.get(depth);
        Node.Entry old = siblings.get(key);
        if (old == null) {
            unused.putIfAbsent(path.subList(0, depth + 1), new Novelty("--var", null, Set.copyOf(siblings.keySet())));
        }
        if (depth == path.size() - 1) {
            return new Node.Entry(key, value.position(), value);
        }
        Node current = old == null || old.value().isNull() ? Node.Mapping.empty(value.position()) : old.value();
        if (!(current instanceof Node.Mapping mapping)) {
            // Replacing it with a map of one would drop every other tenant of a forEach.
            throw new StackException(
                    value.position().file().name() + " needs " + SourceFile.quote(key) + " to be a map, but it is "
                            + current.noun(),
                    "Set the whole variable with --var-file.");
        }
        Map<String, Node.Entry> entries = new LinkedHashMap<>(mapping.entries());
        entries.put(path.get(depth + 1), patch(mapping.entries(), path, depth + 1, value));
        return new Node.Entry(key, value.position(), new Node.Mapping(entries, current.position()));
    }

    private static boolean startsWith(List<String> path, List<String> start) {
        return path.size() >= start.size() && path.subList(0, start.size()).equals(start);
    }
}
