package dev.stack.cli.context.outputs;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.core.value.Json;
import java.io.IOException;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;

/** Merges values into JSON with comments and trailing commas, and leaves the rest of its text as it is. */
final class Jsonc {
    private static final JsonFactory FACTORY = JsonFactory.builder()
            .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS, JsonReadFeature.ALLOW_TRAILING_COMMA)
            .build();

    /** Finds the comma that follows a value, and passes over commas in comments. */
    private static final Pattern COMMA = Pattern.compile("(?:\\s++|//[^\r\n]*+|/\\*(?s:.*?)\\*/)*+,");

    /** A value and its offsets. Items are named by their index. Of two members with one name, the later wins. */
    private record Node(JsonToken token, String text, int start, int end, Map<String, Node> children) {
        Optional<Node> child(String name) {
            return Optional.ofNullable(children.get(name));
        }

        Optional<Node> last() {
            return children.values().stream().max(Comparator.comparingInt(Node::start));
        }
    }

    private final OutputFile file;
    private final Node root;

    Jsonc(OutputFile file) {
        this.file = file;
        try (JsonParser parser = FACTORY.createParser(file.text().replaceFirst("^\uFEFF", " "))) {
            parser.nextToken();
            this.root = read(parser);
            if (parser.nextToken() != null) {
                throw new JsonParseException(parser, "a second value", parser.currentTokenLocation());
            }
        } catch (IOException e) {
            // The parser's own message is dropped, since it quotes the file, where a variable may hold a secret.
            int at = e instanceof JsonParseException syntax
                    ? (int) syntax.getLocation().getCharOffset()
                    : 0;
            throw file.errorAt(at, "this is not valid JSON", "Look for a missing comma, quote or bracket.");
        }
    }

    boolean has(List<String> path) {
        Optional<Node> node = Optional.of(root);
        for (String name : path) {
            node = node.flatMap(parent -> parent.child(name));
        }
        return node.isPresent();
    }

    /** The patch holds texts, objects, and arrays of objects. An item of an array is identified by its first member. */
    void merge(JsonNode patch) {
        merge(root, patch);
    }

    private void merge(Node old, JsonNode patch) {
        if (patch.isTextual()) {
            if (old.token() != JsonToken.VALUE_STRING || !old.text().equals(patch.asText())) {
                file.replace(old.start(), old.end(), Json.compact(patch));
            }
            return;
        }
        if (old.token() != patch.asToken()) {
            String form = patch.isArray() ? "a list" : "an object";
            throw file.errorAt(old.start(), "this is not " + form, "Wrangler expects " + form + " here.");
        }
        ObjectNode members = Json.object();
        patch.forEachEntry((name, value) ->
                old.child(name).ifPresentOrElse(node -> merge(node, value), () -> members.set(name, value)));
        ArrayNode items = Json.array();
        Json.items(patch)
                .forEach(item -> itemLike(item, old).ifPresentOrElse(node -> merge(node, item), () -> items.add(item)));
        if (!members.isEmpty() || !items.isEmpty()) {
            append(old, patch.isArray() ? items : members);
        }
    }

    private static Optional<Node> itemLike(JsonNode item, Node array) {
        String key = item.fieldNames().next();
        return array.children().values().stream()
                .filter(node -> node.child(key).map(Node::text).equals(Optional.of(Json.text(item, key))))
                .findFirst();
    }

    /** Adds children after any comments, with the indentation, line breaks and trailing comma of their neighbours. */
    private void append(Node parent, JsonNode children) {
        String text = file.text();
        Optional<Node> last = parent.last();
        String pretty = Json.pretty(children);
        String lines = pretty.substring(1, pretty.lastIndexOf('\n'));
        boolean oneLine = text.substring(parent.start(), parent.end()).lines().count() == 1;
        if (oneLine && last.isPresent()) {
            file.replace(last.get().end(), last.get().end(), "," + lines.replaceAll("\n *", " "));
            return;
        }
        String margin = indentOf(parent);
        String ofFirstLevel = root.last().map(this::indentOf).orElse("");
        String step = ofFirstLevel.isEmpty() ? "  " : ofFirstLevel;
        String indent = last.map(this::indentOf).orElse(margin + step);
        lines = Pattern.compile("\n  ( *)")
                .matcher(lines)
                .replaceAll(line -> "\n" + indent + step.repeat(line.group(1).length() / 2));
        int end = last.or(root::last).map(Node::end).orElse(text.length());
        boolean trailingComma = COMMA.matcher(text).region(end, text.length()).lookingAt();
        last.filter(node -> !trailingComma).ifPresent(node -> file.replace(node.end(), node.end(), ","));
        String beforeBracket = text.substring(0, parent.end() - 1);
        int at = beforeBracket.replaceFirst("([\r\n]\\s*+|\\h*+)\\z", "").length();
        String closing = (trailingComma ? "," : "") + (oneLine ? "\n" + margin : "");
        file.replace(at, oneLine ? parent.end() - 1 : at, lines + closing);
    }

    private String indentOf(Node node) {
        String before = file.text().substring(0, node.start());
        return before.substring(before.lastIndexOf('\n') + 1).replaceFirst("(?s)[^ \t].*", "");
    }

    private static Node read(JsonParser parser) throws IOException {
        JsonToken token = Objects.requireNonNullElse(parser.currentToken(), JsonToken.NOT_AVAILABLE);
        int start = (int) parser.currentTokenLocation().getCharOffset();
        String value = parser.getText();
        Map<String, Node> children = new LinkedHashMap<>();
        while (token.isStructStart() && !parser.nextValue().isStructEnd()) {
            children.put(token == JsonToken.START_OBJECT ? parser.currentName() : "" + children.size(), read(parser));
        }
        return new Node(token, value, start, (int) parser.currentLocation().getCharOffset(), children);
    }
}
