package dev.stack.cli.terminal;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.util.JsonGeneratorDelegate;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLFactory;
import com.fasterxml.jackson.dataformat.yaml.YAMLGenerator;
import com.fasterxml.jackson.dataformat.yaml.util.StringQuotingChecker;
import dev.stack.core.value.Json;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;

/**
 * Writes a document for {@code --format yaml}. It is a class of its own so that no other run loads the library.
 *
 * <p>Every text is on one line and in double quotes. No reader can then take "no" or "1e3" for another type, and the
 * escapes that make the output harmless to a terminal mean the same as in JSON.
 */
final class YamlDocument {
    private static final YAMLFactory FACTORY = YAMLFactory.builder()
            .disable(YAMLGenerator.Feature.WRITE_DOC_START_MARKER, YAMLGenerator.Feature.SPLIT_LINES)
            .enable(YAMLGenerator.Feature.INDENT_ARRAYS_WITH_INDICATOR)
            .stringQuotingChecker(new StringQuotingChecker.Default() {
                @Override
                public boolean needToQuoteName(String name) {
                    return super.needToQuoteName(name) || !name.matches("[A-Za-z][\\w-]*");
                }
            })
            .build();

    private YamlDocument() {}

    static String of(JsonNode document) {
        StringWriter text = new StringWriter();
        try (JsonGenerator yaml = new JsonGeneratorDelegate(FACTORY.createGenerator(text)) {
            /** YAML 1.1 reads 1E-7 as text, and 1.0E-7 as a number. */
            @Override
            public void writeNumber(String number) throws IOException {
                super.writeNumber(number.replaceFirst("^(-?\\d+)E", "$1.0E"));
            }
        }) {
            Json.writeMasked(document, yaml);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text.toString();
    }
}
