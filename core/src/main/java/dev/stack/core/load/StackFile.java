package dev.stack.core.load;

import static java.util.Objects.requireNonNull;

import dev.stack.core.diagnostic.Diagnostics;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.diagnostic.Suggestions;
import dev.stack.core.mark.Owner;
import dev.stack.core.schema.Shape;
import dev.stack.core.value.Words;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** The top level of a stack file, which is the same for every stage. */
final class StackFile {
    /**
     * One entry under {@code stages}, with what it inherits from the top of the file.
     *
     * @param account the stage's pin, or else the one at the top, or ""
     * @param varFiles those at the top, and then the stage's own
     */
    record Stage(
            StagePattern pattern, boolean protect, Node.Mapping vars, String account, List<Node.Scalar> varFiles) {}

    private static final List<String> KEYS =
            List.of("name", "strict", "demo", "account", "vars", "varFiles", "stages", "resources", "outputs");
    private static final Shape.Text ACCOUNT =
            new Shape.Text(1, 64, "[\\w-]+", "the 32 hexadecimal digits in the dashboard's address");

    final String name;
    final boolean strict;
    final boolean demo;

    /** The pin at the top, or "". */
    final String account;

    private final Node.Mapping root;

    private final List<Node.Scalar> varFiles;
    private final Map<String, Stage> stages = new LinkedHashMap<>();

    private final Map<String, Optional<String>> strayPatterns = new HashMap<>();

    StackFile(Path path, Node document, Diagnostics diagnostics) {
        if (!(document instanceof Node.Mapping mapping)) {
            // It may be an env file or a key, passed by mistake.
            document.forEachScalar(Node.Scalar::hide);
            throw new StackException(
                    document.position(),
                    path + (document.isNull() ? " is empty" : " is not a stack file"),
                    "A stack file is a map with 'name' and 'resources'; 'stack init' writes one.");
        }
        Map<String, Node.Entry> entries = new LinkedHashMap<>(mapping.entries());
        entries.keySet().removeIf(key -> key.startsWith("x-"));
        this.root = new Node.Mapping(entries, mapping.position());

        root.allowOnly(KEYS, "top-level key", diagnostics);
        this.name = readName(root, diagnostics);
        this.strict = readFlag(root, "strict", diagnostics);
        this.demo = readFlag(root, "demo", diagnostics);
        this.varFiles = readVarFiles(root, diagnostics);
        this.account = readAccount(root, diagnostics).orElse("");
        for (Node.Entry entry : section("stages", diagnostics).entries().values()) {
            stages.put(entry.key(), readStage(entry, diagnostics));
        }
        Node.Entry declared = entries.get("stages");
        if (declared != null && lacks("stages")) {
            String remedy = "Add an entry such as 'dev:', or remove 'stages' to allow every stage.";
            diagnostics.error(declared.position(), "'stages' is empty, so no stage could be deployed", remedy);
        }
    }

    /** The remedy for a pattern under a resource's {@code stages} that matches no stage. Every stage asks again. */
    Optional<String> remedyForStray(String text) {
        return strayPatterns.computeIfAbsent(text, first -> {
            StagePattern pattern = new StagePattern(text);
            if (stages.isEmpty()) {
                return pattern.isValid()
                        ? Optional.empty()
                        : Optional.of("Use lower-case letters, digits, single hyphens and *.");
            }
            boolean declared = pattern.isValid()
                    && stages.values().stream()
                            .map(Stage::pattern)
                            .anyMatch(stage -> stage.matches(pattern.example()) || pattern.matches(stage.example()));
            return declared ? Optional.empty() : Optional.of(Suggestions.remedy(text, stagePatterns()));
        });
    }

    /** Whether a section is absent or has nothing in it. */
    boolean lacks(String key) {
        Node section = root.get(key).orElse(Node.Mapping.empty(root.position()));
        return section instanceof Node.Mapping mapping && mapping.entries().isEmpty();
    }

    /** The file is parsed once, and each load reports the mistakes of a section again. */
    Node.Mapping section(String key, Diagnostics diagnostics) {
        Node.Entry entry = root.entries().get(key);
        return entry == null
                ? Node.Mapping.empty(root.position())
                : entry.value().asMapping("'" + key + "'", diagnostics);
    }

    /** The entries under {@code resources}, as far as they can be read. */
    Collection<Node.Entry> resources() {
        return section("resources", new Diagnostics()).entries().values();
    }

    /** The entry that a stage falls under. A file that declares none has a blank one for every stage. */
    Optional<Stage> entryFor(String stage) {
        if (stages.isEmpty()) {
            return Optional.of(
                    new Stage(new StagePattern(stage), false, Node.Mapping.empty(root.position()), account, varFiles));
        }
        return Optional.ofNullable(stages.get(stage))
                .or(() -> stages.values().stream()
                        .filter(entry -> entry.pattern().matches(stage))
                        .max(Comparator.comparingInt(entry -> entry.pattern().specificity())));
    }

    /** Without an entry the stage's variables are unknown, so the load ends there. */
    Stage requireEntryFor(String stage, Diagnostics diagnostics) {
        return entryFor(stage).orElseThrow(() -> {
            diagnostics.error(
                    requireNonNull(root.entries().get("stages")).position(),
                    "the stage '" + stage + "' matches no entry under 'stages'",
                    Suggestions.remedy(stage, stagePatterns()) + " Or add an entry for it.");
            return new StackException(diagnostics.all());
        });
    }

    List<String> stagePatterns() {
        return List.copyOf(stages.keySet());
    }

    private static String readName(Node.Mapping root, Diagnostics diagnostics) {
        if (!(root.get("name").orElse(root) instanceof Node.Scalar name)) {
            diagnostics.error(root.position(), "the stack has no name", "Add a line such as 'name: chat' at the top.");
            return "unnamed";
        }
        Owner.checkName("stack", name.text()).ifPresent(mistake -> diagnostics.add(mistake.at(name.position())));
        return Owner.isName(name.text()) ? name.text() : "unnamed";
    }

    private Stage readStage(Node.Entry entry, Diagnostics diagnostics) {
        StagePattern pattern = new StagePattern(entry.key());
        if (!pattern.isValid()) {
            Owner.checkName("stage", entry.key()).ifPresent(mistake -> diagnostics.add(mistake.at(entry.position())));
        }
        List<String> fields = List.of("protect", "account", "vars", "varFiles");
        String remedy = "Leave it empty, or write " + Words.either(fields) + " on indented lines below it.";
        Node.Mapping body = entry.value().asMapping("a stage", remedy, diagnostics);
        body.allowOnly(fields, "stage property", diagnostics);
        boolean protect = readFlag(body, "protect", diagnostics);
        Node.Mapping vars =
                body.get("vars").orElse(Node.Mapping.empty(entry.position())).asMapping("'vars'", diagnostics);
        String pin = readAccount(body, diagnostics).orElse(account);
        List<Node.Scalar> files = new ArrayList<>(varFiles);
        files.addAll(readVarFiles(body, diagnostics));
        return new Stage(pattern, protect, vars, pin, files);
    }

    private static List<Node.Scalar> readVarFiles(Node.Mapping body, Diagnostics diagnostics) {
        return body.get("varFiles").map(Node::items).orElse(List.of()).stream()
                .flatMap(item -> read(item, "each of varFiles", scalar -> scalar, diagnostics).stream())
                .toList();
    }

    private static Optional<String> readAccount(Node.Mapping body, Diagnostics diagnostics) {
        // A pin that is left empty must not pass for none.
        Node.Entry pin = body.entries().get("account");
        return pin == null
                ? Optional.empty()
                : read(pin.value(), "account", id -> Scalars.text("account", ACCOUNT, id.text()), diagnostics);
    }

    private static boolean readFlag(Node.Mapping body, String key, Diagnostics diagnostics) {
        return body.get(key)
                .flatMap(node -> read(node, key, scalar -> Scalars.flag(key, scalar.text()), diagnostics))
                .orElse(false);
    }

    private static <T> Optional<T> read(
            Node node, String name, Function<Node.Scalar, T> reader, Diagnostics diagnostics) {
        return LoadContext.attempt(node.position(), () -> reader.apply(LoadContext.scalar(name, node)), diagnostics);
    }
}
