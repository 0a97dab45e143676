package dev.stack.core.load;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.reader.StreamReader;
import org.yaml.snakeyaml.scanner.ScannerImpl;
import org.yaml.snakeyaml.tokens.Token;

/** YAML allows a tab wherever it does not indent, as before a comment or throughout JSON. SnakeYAML does not. */
final class YamlTabs {
    private static final Pattern NOT_INDENTING = Pattern.compile("(?m)^[ \\t]*+(?:#.*)?$|(?<=\\S).+");

    private YamlTabs() {}

    /** The text with a space for each such tab, so that no position moves. Those inside a value stay. */
    static String asSpaces(String text) {
        if (text.indexOf('\t') < 0) {
            return text;
        }
        String spaced = text.stripLeading().startsWith("{")
                ? text.replace('\t', ' ')
                : NOT_INDENTING
                        .matcher(text)
                        .replaceAll(
                                part -> Matcher.quoteReplacement(part.group().replace('\t', ' ')));
        int[] written = text.codePoints().toArray();
        int[] result = spaced.codePoints().toArray();
        try {
            ScannerImpl scanner = new ScannerImpl(new StreamReader(spaced), new LoaderOptions());
            // Past either limit the parser refuses the file, and scanning on would be slow.
            int depth = 0;
            int values = 0;
            while (depth <= Limits.NESTING && values <= Limits.NODES && !scanner.checkToken(Token.ID.StreamEnd)) {
                Token token = scanner.getToken();
                depth += switch (token.getTokenId()) {
                    case FlowMappingStart, FlowSequenceStart -> 1;
                    case FlowMappingEnd, FlowSequenceEnd -> -1;
                    default -> 0;
                };
                if (token.getTokenId() == Token.ID.Scalar) {
                    values++;
                    int start = token.getStartMark().getIndex();
                    System.arraycopy(
                            written, start, result, start, token.getEndMark().getIndex() - start);
                }
            }
        } catch (YAMLException | IllegalArgumentException reportedByTheParser) {
            return spaced;
        }
        return new String(result, 0, result.length);
    }
}
