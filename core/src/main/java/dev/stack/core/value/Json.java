package dev.stack.core.value;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/**
 * Reads and writes JSON trees with Jackson's streaming API. An {@code ObjectMapper}, which {@code JsonNode.toString()}
 * also starts, costs more to set up than a whole plan does.
 */
public final class Json {
    private static final int MAX_DEPTH = 200;
    private static final JsonNodeFactory NODES = JsonNodeFactory.instance;
    private static final Map<String, JsonNode> RESOURCES = new ConcurrentHashMap<>();

    /** Set up on first use, which can then fall into the wait for the first response. */
    private static final class Streams {
        static final StreamReadConstraints LIMITS =
                StreamReadConstraints.builder().maxNestingDepth(MAX_DEPTH).build();
        static final JsonFactory FACTORY =
                JsonFactory.builder().streamReadConstraints(LIMITS).build();
    }

    private Json() {}

    public static ObjectNode object() {
        return NODES.objectNode();
    }

    public static ArrayNode array() {
        return NODES.arrayNode();
    }

    public static ArrayNode array(Collection<String> texts) {
        ArrayNode array = array();
        texts.forEach(array::add);
        return array;
    }

    /** The items of an array as text; none for anything else. */
    public static List<String> texts(JsonNode array) {
        return items(array).stream().map(JsonNode::asText).toList();
    }

    /** The items of an array; none for anything else. */
    public static List<JsonNode> items(JsonNode array) {
        List<JsonNode> items = new ArrayList<>();
        if (array.isArray()) {
            array.forEach(items::add);
        }
        return items;
    }

    /** A member's text, and "" where it is null or absent. */
    public static String text(JsonNode object, String name) {
        return object.hasNonNull(name) ? object.path(name).asText() : "";
    }

    /** Tests whether an object's member has this text. */
    public static Predicate<JsonNode> has(String member, String text) {
        return object -> text(object, member).equals(text);
    }

    /** The first of the objects whose member has this text. */
    public static <T extends JsonNode> Optional<T> first(List<T> objects, String member, String text) {
        return objects.stream().filter(has(member, text)).findFirst();
    }

    public static <T extends JsonNode> List<T> where(List<T> objects, String member, String text) {
        return objects.stream().filter(has(member, text)).toList();
    }

    /** The names of an object's members. */
    public static List<String> names(JsonNode object) {
        return object.propertyStream().map(Map.Entry::getKey).toList();
    }

    /** Empty unless the text is one JSON value. The parser's message is dropped, since it quotes its input. */
    public static Optional<JsonNode> parse(String text) {
        try (JsonParser parser = Streams.FACTORY.createParser(text)) {
            if (parser.nextToken() == null) {
                return Optional.empty();
            }
            JsonNode tree = read(parser);
            return parser.nextToken() == null ? Optional.of(tree) : Optional.empty();
        } catch (IOException | NumberFormatException notJson) {
            return Optional.empty();
        }
    }

    /** A JSON file that ships beside a class. It is parsed once and shared, so copy the tree before changing it. */
    public static JsonNode resource(Class<?> beside, String name) {
        return RESOURCES.computeIfAbsent(beside.getPackageName() + "/" + name, unread -> {
            try (InputStream file = requireNonNull(beside.getResourceAsStream(name), name)) {
                return parse(new String(file.readAllBytes(), UTF_8)).orElseThrow();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
    }

    /** A copy in which each text and each member's name is edited. */
    public static JsonNode editTexts(JsonNode tree, UnaryOperator<String> edit) {
        return replaceTexts(tree, edit, text -> NODES.textNode(edit.apply(text)));
    }

    /** A copy in which each member's name is edited, and each text replaced by any node. */
    public static JsonNode replaceTexts(JsonNode tree, UnaryOperator<String> names, Function<String, JsonNode> texts) {
        if (tree.isObject()) {
            ObjectNode edited = object();
            tree.forEachEntry((name, member) -> edited.set(names.apply(name), replaceTexts(member, names, texts)));
            return edited;
        }
        if (tree.isArray()) {
            ArrayNode edited = array();
            tree.forEach(item -> edited.add(replaceTexts(item, names, texts)));
            return edited;
        }
        return tree.isTextual() ? texts.apply(tree.asText()) : tree;
    }

    /** One line, with secrets masked. */
    public static String compact(JsonNode tree) {
        return write(tree, false, Secret::toString);
    }

    /** One line that fits in an HTTP header, with secrets masked. */
    public static String ascii(JsonNode tree) {
        return compact(tree)
                .chars()
                .mapToObj(letter -> letter <= '~' ? Character.toString(letter) : "\\u%04x".formatted(letter))
                .collect(Collectors.joining());
    }

    /** Indented, with secrets masked. */
    public static String pretty(JsonNode tree) {
        return write(tree, true, Secret::toString);
    }

    /** One line with the values of secrets: for a request body or a fingerprint only. */
    public static String revealing(JsonNode tree) {
        return write(tree, false, Secret::reveal);
    }

    /** For another syntax than JSON, with secrets masked. */
    public static void writeMasked(JsonNode tree, JsonGenerator out) throws IOException {
        write(tree, out, Secret::toString);
    }

    private static JsonNode read(JsonParser parser) throws IOException {
        return switch (parser.currentToken()) {
            case START_OBJECT -> {
                ObjectNode object = object();
                for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
                    parser.nextToken();
                    object.set(name, read(parser));
                }
                yield object;
            }
            case START_ARRAY -> {
                ArrayNode array = array();
                while (parser.nextToken() != JsonToken.END_ARRAY) {
                    array.add(read(parser));
                }
                yield array;
            }
            case VALUE_STRING -> NODES.textNode(parser.getText());
            case VALUE_NUMBER_INT ->
                switch (parser.getNumberType()) {
                    case INT -> NODES.numberNode(parser.getIntValue());
                    case LONG -> NODES.numberNode(parser.getLongValue());
                    default -> NODES.numberNode(parser.getBigIntegerValue());
                };
            case VALUE_NUMBER_FLOAT -> DecimalNode.valueOf(parser.getDecimalValue());
            case VALUE_TRUE, VALUE_FALSE -> NODES.booleanNode(parser.getBooleanValue());
            default -> NODES.nullNode();
        };
    }

    private static String write(JsonNode tree, boolean indented, Function<Secret, String> secrets) {
        StringWriter text = new StringWriter();
        try (JsonGenerator out = Streams.FACTORY.createGenerator(text)) {
            if (indented) {
                out.setPrettyPrinter(indenter());
            }
            write(tree, out, secrets);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text.toString();
    }

    private static void write(JsonNode node, JsonGenerator out, Function<Secret, String> secrets) throws IOException {
        switch (node.getNodeType()) {
            case OBJECT -> {
                out.writeStartObject();
                for (Map.Entry<String, JsonNode> member : node.properties()) {
                    out.writeFieldName(member.getKey());
                    write(member.getValue(), out, secrets);
                }
                out.writeEndObject();
            }
            case ARRAY -> {
                out.writeStartArray();
                for (JsonNode item : node) {
                    write(item, out, secrets);
                }
                out.writeEndArray();
            }
            case POJO -> out.writeString(secrets.apply(Secret.in(node).orElseThrow()));
            case STRING -> out.writeString(node.asText());
            case NUMBER -> out.writeNumber(node.asText());
            case BOOLEAN -> out.writeBoolean(node.asBoolean());
            default -> out.writeNull();
        }
    }

    private static DefaultPrettyPrinter indenter() {
        DefaultIndenter lines = new DefaultIndenter("  ", "\n");
        Separators separators = Separators.createDefaultInstance()
                .withObjectFieldValueSpacing(Separators.Spacing.AFTER)
                .withObjectEmptySeparator("")
                .withArrayEmptySeparator("");
        return new DefaultPrettyPrinter(separators).withObjectIndenter(lines).withArrayIndenter(lines);
    }
}
