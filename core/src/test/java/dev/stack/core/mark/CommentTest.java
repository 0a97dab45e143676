package dev.stack.core.mark;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CommentTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            # comment                                   | read as  | holder   | note
            [stack/1 chat/dev key at=5]                 | Mark     | chat/dev | ''
            [stack/1 chat/dev key at=5 fp=a.b] ask Ops  | Mark     | chat/dev | ask Ops
            [stack/2 chat/dev anything at all           | Newer    | chat/dev | ''
            [stack/2]                                   | Newer    |          | ''
            [stack/1 chat/dev key at=                   | Damaged  | chat/dev | ''
            [stack/1 chat/dev key at=x] ask Ops         | Damaged  | chat/dev | ask Ops
            old [stack/1 chat/dev key at=5]             | Damaged  | chat/dev | 'old '
            [stack/0 chat/dev key at=5]                 | Nobody   |          | [stack/0 chat/dev key at=5]
            ask Ops                                     | Nobody   |          | ask Ops
            """)
    void aCommentIsAMarkAndANote(String text, String kind, String holder, String note) {
        Comment comment = Comment.parse(text);

        assertThat(comment.ownership().getClass().getSimpleName()).isEqualTo(kind);
        assertThat(comment.note()).isEqualTo(note);
        if (holder != null) {
            assertThat(comment.ownership().toString()).contains(holder);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "[stack/1 chat/dev key at=5]",
                "[stack/1 a/b token at=5 protect retain id=I later=x.y-z] a ] note"
            })
    void aMarkIsWrittenAsItWasRead(String text) {
        Comment comment = Comment.parse(text);

        assertThat(Comment.write(comment.ownership().mark().orElseThrow(), comment.note()))
                .isEqualTo(text);
    }

    @ParameterizedTest
    @CsvSource({"s=z, 35", "s=10, 36", "s=a.b,", "s=zzzzzzzzzzzzzz,", "other=1,"})
    void aFactThatCannotBeParsedCountsAsAbsent(String fact, Long number) {
        Mark mark = Comment.parse("[stack/1 a/b key at=5 " + fact + "]")
                .ownership()
                .mark()
                .orElseThrow();

        assertThat(mark.get(Fact.number("s"))).isEqualTo(Optional.ofNullable(number));
    }

    @ParameterizedTest
    @CsvSource({
        "'', '', A, SAME",
        "'', '', B, DIFFERENT",
        "'', k, A, SAME_BUT_UNKEYED",
        "k, k, A, SAME",
        "k, k, B, DIFFERENT",
        "k, '', A, OTHER_KEY",
        "k, j, A, OTHER_KEY"
    })
    void aFingerprintTellsAChangedValueFromAChangedKey(
            String keyThen, String keyNow, String value, Fingerprints.Match match) {
        assertThat(new Fingerprints(keyNow).compare(new Fingerprints(keyThen).of("A"), value))
                .isEqualTo(match);
    }
}
