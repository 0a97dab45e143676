package dev.stack.cli.context.outputs;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.stack.cli.view.Printable;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.value.Json;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The entries that a Worker's configuration gets.
 *
 * @param section the path of the environment that gets them; empty for the top level
 */
public record WranglerConfig(List<String> section, Map<String, String> vars, List<Map<String, String>> bindings) {
    private static final String VARS = "vars";
    private static final String SECRETS = "secrets_store_secrets";

    /** Edits a {@code wrangler.jsonc}. */
    public void mergeInto(OutputFile file) {
        Jsonc config = new Jsonc(file);
        ObjectNode patch = Json.object();
        ObjectNode entries = section.stream().reduce(patch, ObjectNode::putObject, (outer, inner) -> inner);
        vars.forEach((name, value) -> entries.withObjectProperty(VARS).put(name, value));
        for (Map<String, String> binding : bindings) {
            String name = binding.getOrDefault("binding", "");
            if (config.has(path(VARS, name))) {
                throw new StackException(
                        name + " names both an entry of 'vars' and a token's binding, which Wrangler refuses",
                        "Remove it from 'vars', or give the token another 'binding'.");
            }
            binding.forEach(entries.withArrayProperty(SECRETS).addObject()::put);
        }
        config.merge(patch);
    }

    /** The lines for a {@code wrangler.toml}. */
    public String toml() {
        StringBuilder text = new StringBuilder(table("[%s]\n", VARS, vars));
        bindings.forEach(binding -> text.append(table("\n[[%s]]\n", SECRETS, binding)));
        return Printable.json(text.toString());
    }

    /** A JSON string is a TOML string too. */
    private String table(String header, String table, Map<String, String> values) {
        StringBuilder text = new StringBuilder(header.formatted(String.join(".", path(table))));
        values.forEach((name, value) -> text.append(name + " = " + Json.compact(TextNode.valueOf(value)) + "\n"));
        return text.toString();
    }

    private List<String> path(String... names) {
        return Stream.concat(section.stream(), Stream.of(names)).toList();
    }
}
