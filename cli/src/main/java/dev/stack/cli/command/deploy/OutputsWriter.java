package dev.stack.cli.command.deploy;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cli.arguments.Arguments;
import dev.stack.cli.arguments.Flag;
import dev.stack.cli.arguments.Format;
import dev.stack.cli.command.Command;
import dev.stack.cli.context.outputs.OutputFile;
import dev.stack.cli.context.outputs.WranglerConfig;
import dev.stack.cli.terminal.Console;
import dev.stack.cli.view.Printable;
import dev.stack.core.diagnostic.StackException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** {@code stack outputs --write}. Its constructor refuses flags that make no sense, before any request. */
record OutputsWriter(Arguments arguments, Path path, Console console) {
    static final Flag WRITE = Flag.valued("--write", "FILE", "Update wrangler.jsonc or an env file in place.");
    static final Flag CHECK = Flag.toggle("--check", "With --write: only exit with 2 if the file is out of date.");
    static final Flag WRANGLER_ENV = Flag.valued("--wrangler-env", "NAME", "With --write: the section env.NAME.");

    private static final int OUT_OF_DATE = 2;

    OutputsWriter {
        if (path.endsWith("-")
                || !(arguments.format() == Format.TEXT || arguments.format().isDocument())) {
            throw new StackException("--write needs a file, whose name decides the format", "To print, leave it out.");
        }
        String section = arguments.text(WRANGLER_ENV).orElse("");
        if (!section.matches(isWrangler(path, "jsonc?|toml") ? "[\\w-]*" : "")) {
            throw Arguments.invalid(WRANGLER_ENV, section, "Name a section of wrangler.jsonc. An env file has none.");
        }
        if (arguments.has(CHECK) && isWrangler(path, "toml")) {
            throw new StackException("--check cannot read TOML", "Leave it out, or move to wrangler.jsonc.");
        }
        if (isWrangler(path, "jsonc?") && !Files.exists(path)) {
            throw new StackException(path + " does not exist", "Check the path, or create the Worker's file first.");
        }
    }

    /** Returns the exit code. An env file cannot bind a secret, so it does not ask for the bindings. */
    int write(Map<String, String> values, Supplier<List<Map<String, String>>> bindings, ObjectNode json) {
        String typed = arguments.text(WRITE).orElseThrow();
        List<String> section =
                arguments.text(WRANGLER_ENV).map(name -> List.of("env", name)).orElse(List.of());
        if (isWrangler(path, "toml")) {
            String lines = new WranglerConfig(section, values, bindings.get()).toml();
            console.note("stack does not edit TOML. Paste these lines into " + typed + ", and merge equal tables.");
            print(json.put("written", false).put("lines", lines), lines);
            return Command.SUCCESS;
        }
        List<Map<String, String>> bound = isWrangler(path, "jsonc?") ? bindings.get() : List.of();
        OutputFile file = edited(section, values, bound);
        // An entry has changed if it alone would edit the file.
        List<String> changed = new ArrayList<>(values.keySet());
        changed.removeIf(name ->
                !edited(section, Map.of(name, values.get(name)), List.of()).isOutOfDate());
        bound.stream()
                .filter(binding -> edited(section, Map.of(), List.of(binding)).isOutOfDate())
                .forEach(binding -> changed.add(binding.get("binding")));
        boolean writes = file.isOutOfDate() && !arguments.has(CHECK);
        boolean stale = file.isOutOfDate() && !writes;
        if (writes) {
            file.write();
        }
        String state = writes ? "was updated" : stale ? "is out of date. To update it, omit --check" : "is up to date";
        String place = section.isEmpty() ? "the top level" : String.join(".", section);
        String names =
                "From the stage " + json.path("stage").asText() + " to " + place + ": " + String.join(", ", changed);
        String text = Printable.line(typed) + " " + state + ".\n" + (changed.isEmpty() ? "" : names + "\n");
        print(json.put("written", writes).put("upToDate", !stale), text);
        return stale ? OUT_OF_DATE : Command.SUCCESS;
    }

    private OutputFile edited(List<String> section, Map<String, String> values, List<Map<String, String>> bindings) {
        OutputFile file = new OutputFile(path);
        if (isWrangler(path, "jsonc?")) {
            new WranglerConfig(section, values, bindings).mergeInto(file);
        } else {
            file.setVariables(values);
        }
        return file;
    }

    private void print(ObjectNode json, String text) {
        if (arguments.format().isDocument()) {
            console.result(json, arguments.format());
        } else {
            console.verbatim(text);
        }
    }

    /** Wrangler's {@code --config} takes other names too, such as {@code wrangler.staging.jsonc}. */
    private static boolean isWrangler(Path path, String extensions) {
        return String.valueOf(path.getFileName()).matches("(?i).*wrangler.*\\.(" + extensions + ")");
    }
}
