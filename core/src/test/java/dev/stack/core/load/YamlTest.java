package dev.stack.core.load;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.Charset;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class YamlTest extends LoaderFixture {
    private static final String CAFE = "# Déjà vu…\n" + widget("text: café ☕");

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void everyUnicodeEncodingReadsAlikeWithAnyMarkAndLineEnding(String encoding) {
        for (String mark : List.of("", "\uFEFF")) {
            for (String ending : List.of("\n", "\r\n", "\r")) {
                assertThat(textOf((mark + CAFE.replace("\n", ending)).getBytes(Charset.forName(encoding))))
                        .isEqualTo("café ☕");
            }
        }
    }

    @Test
    void aLegacyCodePageIsHarmlessInACommentAndRefusedInAValue() {
        Charset legacy = Charset.forName("windows-1252");

        assertThat(textOf(CAFE.replace("café ☕", "tea").getBytes(legacy))).isEqualTo("tea");
        assertThat(errors(() -> textOf(CAFE.getBytes(legacy))))
                .singleElement()
                .asString()
                .startsWith("6:11 this text is not valid UTF-8");
    }

    @ParameterizedTest
    @ValueSource(strings = {"---\n@", "@...\n", "%YAML 1.2\n---\n@...\n", "---\n@---\n", "---\n# header\n---\n@"})
    void documentMarkersChangeNothing(String frame) {
        assertThat(text(frame.replace("@", CAFE))).isEqualTo("café ☕");
    }

    @Test
    void aTabThatDoesNotIndentIsASpaceAndOneInAValueStays() {
        assertThat(text(WIDGET + "\t\n\t# note\n    text:\t'a\tb'\t# note\n")).isEqualTo("a\tb");
        assertThat(text(widget("text: |", "  a\tb", "  \t# c"))).isEqualTo("a\tb\n\t# c\n");
    }

    @Test
    void ownKeysWinOverMergedOnesAndAnEarlierMergeOverALater() {
        String yaml = """
                x-first: &first {text: first, count: 1}
                x-second: &second {text: second, count: 2, period: &short 5}
                name: shop
                resources:
                  one:
                    count: 3
                    <<: [*first, *second]
                    type: Widget
                    price: *short
                """;

        assertThat(Stream.of("text", "count", "period", "price").map(name -> json(yaml, name)))
                .containsExactly("\"first\"", "3", "5", "5");
    }

    @Test
    void aMistakeInAnAnchorIsReportedOnceWhereItIsWritten() {
        assertThat(error("x-base: &base {type: Widget, count: many}\nname: shop\nresources: {one: *base, two: *base}"))
                .startsWith("1:37 count must be");
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '`', textBlock = """
            tags: [${var.a}]            => 5:12 ${...} must be quoted inside { } or [ ]
            free: {a: ${var.a}}         => 5:15 ${...} must be quoted
            text: "open                 => 5:11 invalid YAML: this quote is never closed
            tags: [a                    => 5:11 invalid YAML: this bracket is not closed
            text a¶    count: 1         => 5:5 invalid YAML: this line is not 'name: value'
            text: a¶   count: 1         => 6:4 invalid YAML: this does not line up
            text: a: b                  => 5:12 invalid YAML: a ': ' cannot stand here
            ¶\tcount: 1                 => 6:1 invalid YAML: this line is indented with a tab
            ¶\u00A0\u00A0count: 1       => 6:1 invalid YAML: this line has a no-break space
            text:\u00A0a¶    count: 1   => 5:10 invalid YAML: this line has a no-break space
            text: @team                 => 5:11 invalid YAML: a value cannot start with this character
            text: "C:\\dir"             => 5:15 invalid YAML: a backslash
            text: "\\UFFFFFFFF"         => invalid YAML
            stages: [*]                 => 5:14 invalid YAML: * starts an alias
            <<: *base                   => 5:9 invalid YAML: this alias names no anchor
            free: {¶// why¶"a": 4}      => 6:1 invalid YAML: neither YAML nor JSON has this kind of comment
            ¶<<<<<<< HEAD¶a: b          => 6:1 invalid YAML: the file holds a merge conflict
            text: a\033[31m             => 5:12 YAML does not allow the character U+001B
            text: !Ref other            => 5:11 YAML tags are not supported
            free: &loop [*loop]         => 5:11 this anchor contains an alias to itself
            <<: text                    => 5:9 what '<<' merges must be a map
            ¶---¶name: other            => 7:1 the file holds a second YAML document
            ¶output: {}                 => 6:1 unknown top-level key 'output' | Did you mean 'outputs'?
            """)
    void brokenYamlIsExplainedAtItsPlace(String lines, String message) {
        assertThat(error(WIDGET + "    " + lines.replace('¶', '\n') + "\n")).contains(message);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '`', textBlock = """
            ``                               => stack.yaml is empty
            `# only a comment`               => stack.yaml is empty
            ---                              => stack.yaml is empty
            - a                              => stack.yaml is not a stack file
            resources: {a: {type: Widget}}   => the stack has no name
            {name: My App, resources: {a: {type: Widget}}} => such as 'my-app'
            """)
    void whatIsNoStackFileIsRefused(String yaml, String message) {
        assertThat(error(yaml)).contains(message);
    }

    private String textOf(byte[] file) {
        return loader(write("stack.yaml", file))
                .load(stage)
                .resources()
                .get(0)
                .values()
                .text(Widget.TEXT);
    }
}
