package dev.stack.core.diagnostic;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SourceFileTest {
    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '`', textBlock = """
            a: sk-abc123                               => a: ********
            a: ${env.sk-abc123}                        => a: ${env.********}
            A=AIzaSyabc                                => A=********
            a: 4f9a1c7e2b8d4f9a1c7e2b8d                => a: ********
            a: 123e4567-e89b-12d3-a456-426614174000    => a: ********
            a: QmFzZTYQIGtleSBoZXJlIHRvbwqq            => a: ********
            {value: '${env.A}', enabled: x}            => {value: '${env.A}', enabled: x}
            {value: '${env.A}', token: word, b: 1}     => {value: '${env.A}', token: ********
            value: ${env.A},word                       => value: ********
            key: {type: Key, on: x, value: word}       => key: {type: Key, on: x, value: ********
            value: anything at all                     => value: ********
            {"apiKey": "x", "b": 1}                    => {"apiKey": ********
            a: ${env.API_KEY:-word}                    => a: ${env.API_KEY:-********
            value: ${env.KEY} # was: word              => value: ${env.KEY}
            """)
    void anExcerptMasksWhatMayBeAKey(String line, String shown) {
        assertThat(new SourceFile("f", line).excerpt(1)).isEqualTo(shown);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "value: ${env.OPENAI_API_KEY_PRODUCTION_2}",
                "value: \"${file:keys/openai.txt}\"",
                "id: customer-gateway-2024-production",
                "stage: feature/JIRA-1234-new-gateway",
                "cacheInvalidateOnUpdate: true",
                "type: AiGatewayCustomProvider",
                "model: claude-3-5-sonnet-20241022",
                "id: task-runner"
            })
    void anExcerptShowsOrdinaryNames(String line) {
        assertThat(new SourceFile("f", line).excerpt(1)).isEqualTo(line);
    }

    @Test
    void aLongLineIsCutWithoutLeavingTheStumpOfAKey() {
        String key = "4f9a1c7e2b8d".repeat(3);

        assertThat(SourceFile.withoutKeys("a ".repeat(75) + key + " b".repeat(50)))
                .endsWith("...")
                .doesNotContain("4f9a");
        assertThat(SourceFile.withoutKeys("x9".repeat(315) + " " + key)).doesNotContain("4f9a");
    }

    @Test
    void aHiddenValueStaysHiddenOnAllItsLines() {
        SourceFile file = new SourceFile("f", "pem: |\r\n  word\r\nnext: 1");
        file.hide(1, 6, 2);

        assertThat(IntStream.rangeClosed(1, 4).mapToObj(file::excerpt))
                .containsExactly("pem: ********", "********", "next: 1", "");
    }
}
