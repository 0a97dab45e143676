package dev.stack.cloudflare.importing;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.stack.cloudflare.account.Account;
import dev.stack.cloudflare.secret.Notes;
import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.diagnostic.SourceFile;
import dev.stack.core.load.CommonProperties;
import dev.stack.core.load.StackLoader;
import dev.stack.core.mark.Comment;
import dev.stack.core.mark.Owner;
import dev.stack.core.schema.Property;
import dev.stack.core.value.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The stack file that an import is building, and the warnings that go with it. */
final class ImportDraft {
    final String stack;
    final Account account;
    private final Optional<String> stage;
    final UniqueNames resources = new UniqueNames();
    final UniqueNames variables = new UniqueNames();

    final List<Diagnostic> warnings = new ArrayList<>();
    private final List<String> lines = new ArrayList<>();

    ImportDraft(String stack, Optional<String> stage, Account account) {
        this.stack = stack;
        this.stage = stage;
        this.account = account;
    }

    static ObjectNode resource(String type) {
        return Json.object().put(CommonProperties.TYPE.name(), type);
    }

    void add(String name, ObjectNode resource) {
        lines.add("");
        YamlPrinter.entry(name, resource).forEach(line -> lines.add("  " + line));
    }

    /** Adds a resource as a YAML comment, because an apply would refuse it. */
    void addAsComment(String name, ObjectNode resource) {
        lines.add("");
        YamlPrinter.entry(name, resource).forEach(line -> lines.add("  # " + line));
    }

    void warn(String address, String message, String remedy) {
        warnings.add(Diagnostic.warning(message, remedy).about(address));
    }

    /** Declares a value unless it is the default. A value that a file cannot express is left out, so no apply changes it. */
    void declare(String address, ObjectNode resource, Property property, JsonNode value, List<String> prefix) {
        if (ImportedValues.isDefault(property, value)) {
            return;
        }
        if (!StackLoader.accepts(property.shape(), value)) {
            leaveOut(address, property.name(), "a stack file cannot hold its value");
            return;
        }
        JsonNode written =
                ImportedValues.of(property.shape(), value, ImportedValues.below(prefix, property.name()), variables);
        if (!written.isObject() || !written.isEmpty()) {
            resource.set(property.name(), written);
        }
    }

    /** Declares a user's comment if it fits beside the mark. Without a stage, room is left for the longest stage name. */
    void declareNote(String address, ObjectNode resource, Property property, Comment comment) {
        String note = Notes.current(comment);
        int room = Notes.room(new Owner(stack, stage.orElse("x".repeat(Owner.MAX_NAME_LENGTH))));
        if (note.length() > room) {
            warn(
                    address,
                    "its " + property.name() + " is long, and adopting may shorten it to make room for the mark",
                    "Keep a copy, or declare a shorter one.");
        } else if (SourceFile.holdsKey(note)) {
            // The file goes into version control. An import knows no real keys, so it omits whatever looks like one.
            leaveOut(address, property.name(), "it seems to hold a key");
        } else if (!note.isEmpty() && !Comment.imitatesMark(note)) {
            declare(address, resource, property, TextNode.valueOf(note), List.of());
        }
    }

    void leaveOut(String address, String setting, String why) {
        warn(address, setting + " is left out: " + why, "Declare it by hand if stack should manage it.");
    }

    String adoption() {
        return "stack apply --adopt --without-secrets --stage " + stage.orElse("prod");
    }

    String text() {
        List<String> all = new ArrayList<>();
        all.add("# Each gateway keeps the id that it has, so this file describes one stage. Take it over with:");
        all.add("#   " + adoption());
        if (!variables.all().isEmpty()) {
            all.add(
                    "# That keeps the stored values. A later apply without that flag writes the values of these variables:");
            variables.all().forEach(variable -> all.add("#   " + variable));
        }
        all.addAll(YamlPrinter.entry("name", TextNode.valueOf(stack)));
        all.add("strict: true");
        stage.ifPresent(name -> {
            ObjectNode stages = Json.object();
            stages.putObject(name).put("protect", true);
            all.add("");
            all.addAll(YamlPrinter.entry("stages", stages));
        });
        all.addAll(List.of("", "resources:"));
        all.addAll(lines.subList(1, lines.size()));
        return String.join("\n", all) + "\n";
    }
}
