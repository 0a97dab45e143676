package dev.stack.cloudflare.importing;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.POJONode;
import dev.stack.core.value.Json;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.regex.Pattern;
import org.yaml.snakeyaml.DumperOptions;
import org.yaml.snakeyaml.DumperOptions.FlowStyle;
import org.yaml.snakeyaml.DumperOptions.ScalarStyle;
import org.yaml.snakeyaml.emitter.Emitter;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeId;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;
import org.yaml.snakeyaml.resolver.Resolver;
import org.yaml.snakeyaml.serializer.Serializer;

/** Chooses how a printed file looks. SnakeYAML's emitter does the indenting, quoting and escaping. */
final class YamlPrinter {
    private static final Pattern WORDS =
            Pattern.compile("(?i)(?!(?:y|n|yes|no|on|off|true|false|null)$)[a-z_][\\w./@+=: -]*");
    private static final Pattern INVISIBLE = Pattern.compile("[\\p{C}\\p{Zl}\\p{Zp}\\ufffd&&[^\\n]]");
    private static final Resolver TYPES = new Resolver();
    private static final int FLOW_WIDTH = 80;

    private YamlPrinter() {}

    /** A scalar that is written as it stands, such as an expression or a duration. */
    static JsonNode verbatim(String text) {
        return new POJONode(text);
    }

    /** The lines of one entry of a map. */
    static List<String> entry(String name, JsonNode value) {
        JsonNode entry = Json.object().set(name, value);
        DumperOptions options = new DumperOptions();
        options.setSplitLines(false);
        options.setIndicatorIndent(2);
        options.setIndentWithIndicator(true);
        options.setAllowUnicode(!hasInvisibleCharacter(entry));
        StringWriter text = new StringWriter();
        Serializer serializer = new Serializer(new Emitter(text, options), TYPES, options, null);
        try {
            serializer.open();
            serializer.serialize(node(entry));
            serializer.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text.toString().lines().toList();
    }

    private static Node node(JsonNode value) {
        if (value.isObject()) {
            List<NodeTuple> members = value.properties().stream()
                    .map(member -> new NodeTuple(text(member.getKey()), node(member.getValue())))
                    .toList();
            return new MappingNode(Tag.MAP, members, FlowStyle.BLOCK);
        }
        if (value.isArray()) {
            List<JsonNode> items = Json.items(value);
            boolean fitsOnALine = items.stream().noneMatch(item -> item.isContainerNode() || item.isPojo())
                    && Json.compact(value).length() <= FLOW_WIDTH;
            FlowStyle style = fitsOnALine ? FlowStyle.FLOW : FlowStyle.BLOCK;
            return new SequenceNode(
                    Tag.SEQ, items.stream().map(YamlPrinter::node).toList(), style);
        }
        if (value instanceof POJONode verbatim) {
            return plain(verbatim.getPojo().toString());
        }
        if (value.isNumber()) {
            return plain(value.decimalValue().stripTrailingZeros().toPlainString());
        }
        // The loader expands ${...} in values but not in names, so only values are escaped.
        return value.isTextual() ? text(value.asText().replace("${", "$${")) : plain(value.asText());
    }

    private static Node plain(String text) {
        Tag type = TYPES.resolve(NodeId.scalar, text, true);
        return new ScalarNode(type, text, null, null, ScalarStyle.PLAIN);
    }

    /** Text with {@code ::} or {@code ##} could be a CI runner's command. It gets double quotes, in which it can be escaped. */
    private static Node text(String text) {
        ScalarStyle style = ScalarStyle.DOUBLE_QUOTED;
        if (!text.contains("::") && !text.contains("##") && !text.contains("\n")) {
            if (text.length() <= FLOW_WIDTH && WORDS.matcher(text).matches()) {
                style = ScalarStyle.PLAIN;
            } else if (text.contains("\"") || text.contains("\\")) {
                style = ScalarStyle.SINGLE_QUOTED;
            }
        }
        return new ScalarNode(Tag.STR, text, null, null, style);
    }

    private static boolean hasInvisibleCharacter(JsonNode tree) {
        return INVISIBLE.matcher(tree.isTextual() ? tree.asText() : "").find()
                || tree.properties().stream()
                        .anyMatch(member -> INVISIBLE.matcher(member.getKey()).find())
                || tree.valueStream().anyMatch(YamlPrinter::hasInvisibleCharacter);
    }
}
