package dev.stack.core.load;

import dev.stack.core.diagnostic.Diagnostics;
import dev.stack.core.diagnostic.Position;
import dev.stack.core.diagnostic.SourceFile;
import dev.stack.core.diagnostic.StackException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.comments.CommentLine;
import org.yaml.snakeyaml.composer.Composer;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;
import org.yaml.snakeyaml.parser.ParserImpl;
import org.yaml.snakeyaml.reader.ReaderException;
import org.yaml.snakeyaml.reader.StreamReader;
import org.yaml.snakeyaml.resolver.Resolver;
import org.yaml.snakeyaml.scanner.ScannerImpl;

/** Reads YAML through SnakeYAML's node tree, because data binding drops aliases and positions. */
final class YamlReader {
    /** Guesses no types: each property's shape does that. */
    private static final class Untyped extends Resolver {
        @Override
        protected void addImplicitResolvers() {}
    }

    /** Gives up on too many values while it reads, rather than once it holds them all. */
    private static final class BoundedComposer extends Composer {
        private int scalars;

        BoundedComposer(StreamReader reader, LoaderOptions options) {
            super(new ParserImpl(reader, options), new Untyped(), options);
        }

        @Override
        protected org.yaml.snakeyaml.nodes.Node composeScalarNode(String anchor, List<CommentLine> comments) {
            if (++scalars > Limits.NODES) {
                throw new YAMLException("too many values");
            }
            return super.composeScalarNode(anchor, comments);
        }
    }

    private static final int CHARACTERS_A_VALUE = 128;

    static {
        // JSON and YAML 1.2 have this escape, and some tools write every slash so.
        ScannerImpl.ESCAPE_REPLACEMENTS.put('/', "/");
    }

    private final TextFile file;
    private final SourceFile source;
    private final Diagnostics diagnostics;
    private int nodes;

    private YamlReader(Path path, Inputs inputs, Diagnostics diagnostics) {
        this.file = TextFile.read(path, inputs);
        this.source = new SourceFile(path.toString(), file.text());
        this.diagnostics = diagnostics;
    }

    /**
     * The file's one document; a null scalar where it has none.
     *
     * @throws StackException where nothing more can be learnt from the file
     */
    static Node read(Path path, Inputs inputs, Diagnostics diagnostics) {
        return new YamlReader(path, inputs, diagnostics).document();
    }

    private Node document() {
        LoaderOptions options = new LoaderOptions();
        options.setNestingDepthLimit(Limits.NESTING);
        options.setMaxAliasesForCollections(Limits.NODES);
        StreamReader reader = new StreamReader(YamlTabs.asSpaces(file.text()));
        Node document = new Node.Scalar("", Node.Style.PLAIN, new Position(source, 1, 1), 1);
        try {
            Composer composer = new BoundedComposer(reader, options);
            while (composer.checkNode()) {
                Node next = convert(composer.getNode(), 0);
                if (!next.isNull() && !document.isNull()) {
                    throw new StackException(
                            next.position(), "the file holds a second YAML document", "Remove the '---' above it.");
                }
                document = next.isNull() ? document : next;
            }
            return document;
        } catch (MarkedYAMLException e) {
            throw new StackException(SyntaxErrors.explain(e, file.text(), source));
        } catch (ReaderException e) {
            Position at = source.positionOf(Math.max(0, file.text().indexOf(e.getCodePoint())));
            String code = HexFormat.of().withUpperCase().toHexDigits((char) e.getCodePoint());
            throw new StackException(
                    at, "YAML does not allow the character U+" + code, "Remove it, and save the file as UTF-8.");
        } catch (YAMLException e) {
            throw tooLarge(positionOf(reader.getMark()));
        } catch (IllegalArgumentException badEscape) {
            throw new StackException(
                    positionOf(reader.getMark()), "invalid YAML: an escape is out of range", "Use single quotes.");
        }
    }

    private Node convert(org.yaml.snakeyaml.nodes.Node node, int depth) {
        Position position = positionOf(node.getStartMark());
        if (node.isTwoStepsConstruction()) {
            String remedy = "Change it so that it no longer refers to itself.";
            throw new StackException(position, "this anchor contains an alias to itself", remedy);
        }
        // A long text counts as several values, since each alias of it is searched again.
        nodes += node instanceof ScalarNode text ? 1 + text.getValue().length() / CHARACTERS_A_VALUE : 1;
        if (nodes > Limits.NODES || depth > Limits.NESTING) {
            throw tooLarge(position);
        }
        if (!node.getTag().startsWith(Tag.PREFIX)) {
            source.hide(position.line(), position.column(), position.line());
            diagnostics.error(position, "YAML tags are not supported", "Put a value that starts with ! in quotes.");
        }
        if (node instanceof MappingNode mapping) {
            return mapping(mapping, position, depth);
        }
        if (node instanceof SequenceNode sequence) {
            List<Node> items = new ArrayList<>();
            sequence.getValue().forEach(item -> items.add(convert(item, depth + 1)));
            return new Node.Sequence(items, position);
        }
        ScalarNode scalar = (ScalarNode) node;
        Mark end = scalar.getEndMark();

        if (file.damaged() && scalar.getValue().indexOf(TextFile.REPLACEMENT) >= 0) {
            diagnostics.error(position, "this text is not valid UTF-8", TextFile.SAVE_AS_UTF8);
        }
        Node.Style style = scalar.isPlain() ? Node.Style.PLAIN : Node.Style.QUOTED;
        return new Node.Scalar(scalar.getValue(), style, position, end.getLine() + (end.getColumn() == 0 ? 0 : 1));
    }

    private Node.Mapping mapping(MappingNode mapping, Position position, int depth) {
        Map<String, Node.Entry> entries = new LinkedHashMap<>();
        List<Node> merged = new ArrayList<>();
        for (NodeTuple tuple : mapping.getValue()) {
            Node key = convert(tuple.getKeyNode(), depth + 1);
            Node value = convert(tuple.getValueNode(), depth + 1);
            if (!(key instanceof Node.Scalar name)) {
                diagnostics.error(key.position(), "a key must be plain text", "Put it in quotes.");
            } else if (name.text().startsWith("\u00A0")) {
                throw new StackException(SyntaxErrors.NO_BREAK_SPACE.at(key.position()));
            } else if (name.style() == Node.Style.PLAIN && name.text().equals("<<")) {
                if (!merged.isEmpty()) {
                    diagnostics.warn(
                            key.position(),
                            "this map has a second '<<'. Where both give a key, stack takes the first, and other tools take the last",
                            "Write one '<<' with a list, in which the earlier entry wins: '<<: [*overrides, *defaults]'.");
                }
                merged.addAll(value.items());
            } else {
                Node.Entry first = entries.putIfAbsent(name.text(), new Node.Entry(name.text(), key.position(), value));
                if (first != null) {
                    value.forEachScalar(Node.Scalar::hide);
                    String remedy =
                            "It is first given on line " + first.position().line() + "; keep one of the two.";
                    diagnostics.error(key.position(), "duplicate key " + SourceFile.quote(name.text()), remedy);
                }
            }
        }
        for (Node base : merged) {
            base.asMapping("what '<<' merges", diagnostics).entries().forEach(entries::putIfAbsent);
        }
        return new Node.Mapping(entries, position);
    }

    private StackException tooLarge(Position position) {
        String limits = String.format(Locale.ROOT, "%d levels of nesting or %,d values", Limits.NESTING, Limits.NODES);
        String message = "the file passes the limit of " + limits + ", with its aliases expanded";
        return new StackException(position, message, "Simplify it, or split the stack.");
    }

    private Position positionOf(Mark mark) {
        return SyntaxErrors.positionOf(mark, source);
    }
}
