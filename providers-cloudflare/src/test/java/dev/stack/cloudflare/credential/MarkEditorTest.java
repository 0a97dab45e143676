package dev.stack.cloudflare.credential;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stack.cloudflare.account.Facts;
import dev.stack.core.mark.Comment;
import dev.stack.core.mark.Fact;
import dev.stack.core.mark.Fingerprints;
import dev.stack.core.mark.Lifecycle;
import dev.stack.core.mark.Mark;
import dev.stack.core.mark.Owner;
import dev.stack.core.value.Secret;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MarkEditorTest {
    private static final String NAME = "support-assistant-production_openai_default";
    private static final Instant NOW = Instant.ofEpochSecond(1_797_847_200L);
    private static final String PROJECT = "proj_Ab3dEf6hIj9lMn2pQr5tUv8x";
    private static final Fingerprints KEYED = new Fingerprints("a made-up fingerprint key");
    private static final Wanted.Declared VALUE = new Wanted.Declared(Secret.of("made-up"), List.of());
    private static final Terms EVERY_TERM = new Terms(
            PROJECT,
            Optional.of(Duration.ofDays(30)),
            Optional.of(Duration.ofMinutes(90)),
            Optional.of(Duration.ofDays(120)),
            new Budget(125_050, Budget.Period.WEEKLY),
            "",
            Set.of(),
            "");

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            key   | id=I g=tqe3s0abc mint=- r=30d                              | ISSUED      | d=0 g=tqe3s0abc id=I mint=- t=30d
            key   | id=I g=tqe3s0abc mint=p r=30d o=2h x=90d b=1250            | ISSUED      | d=0 g=tqe3s0abc id=I mint=p t=30d.2h.90d.1250
            key   | id=I g=tqe3s0abc mint=p also=proj_q old=tqe000abc oid=J    | ISSUED      | a=q d=1 g=tqe3s0abc id=I mint=p
            key   | id=I g=tqe3s0abc mint=p leak=1 old=tqe000abc later=kept    | ISSUED      | d=2 g=tqe3s0abc id=I later=kept mint=p
            key   | mint=p                                                     | PLACEHOLDER | d=1 mint=p void=1
            key   | mint=p old=tqe000abc oid=J                                 | PLACEHOLDER | d=1 g=tqe000abc mint=p void=1
            key   | mint=p leak=1 old=tqe000abc                                | PLACEHOLDER | d=1 end=1 g=tqe000abc mint=p
            key   | mint=p old=1                                               | ADOPTED     | d=1 mint=p
            key   | mint=p old=1 fp=a.b                                        | DECLARED    | d=1 fp=a.b mint=p
            key   | fp=a.b                                                     | DECLARED    | fp=a.b
            token | by=3cbb5b78                                                | PLACEHOLDER | void=1
            token | id=I v=2                                                   | ISSUED      | id=I v=2
            """)
    void aReleasedMarkIsReadAsTodaysFacts(String kind, String released, Held.Kind holds, String today) {
        Mark upgraded = ReleasedMarks.upgrade(parse(kind, released));

        assertThat(upgraded).isEqualTo(parse(kind, today));
        assertThat(Held.kindOf(upgraded)).isEqualTo(holds);
        assertThat(ReleasedMarks.upgrade(upgraded)).isEqualTo(upgraded);
    }

    @Test
    void everyEditKeepsTheFactsOfANewerRelease() {
        edits().forEach((name, edit) -> assertThat(edit.apply(parse("key", "later=kept mint=p d=0 g=tqe3s0abc"))
                        .fact("later"))
                .as(name)
                .isEqualTo("kept"));
    }

    @Test
    void noEditButSettlingForgetsALeak() {
        edits().forEach((name, edit) -> assertThat(edit.apply(parse("key", "mint=p d=2 g=tqe3s0abc"))
                                .get(Facts.DEBT)
                                .orElseThrow()
                        == Facts.Debt.AT_ONCE)
                .as(name)
                .isEqualTo(!name.equals("settle")));
    }

    @Test
    void afterAnyFourEditsAMarkFitsAndStillLeadsToItsKeys() {
        Mark blank = new Mark(
                new Owner("support-assistant", "production"),
                "key",
                new Lifecycle(true, false),
                NOW,
                Map.of("n", "28.6", "note", "1"));
        Set<Mark> marks = Set.of(MarkEditor.withDeclared(blank, VALUE, ValueMatch.MISSING, KEYED));
        for (int depth = 0; depth < 4; depth++) {
            marks = marks.stream()
                    .flatMap(mark -> edits().values().stream().map(edit -> edit.apply(mark)))
                    .collect(Collectors.toSet());
            for (Mark mark : marks) {
                String text = MarkEditor.comment(mark, NAME, "");
                Mark read = Comment.parse(text).ownership().mark().orElseThrow();

                assertThat(text).hasSizeLessThanOrEqualTo(MarkEditor.MINTED_LENGTH);
                assertThat(Held.kindOf(read)).isEqualTo(Held.kindOf(mark));
                assertThat(Terms.recordedIn(read)).isEqualTo(Terms.recordedIn(mark));
                for (Fact<?> needed : List.of(Facts.OTHER_PROJECT, Facts.DEBT, Facts.EDITED, Facts.FINGERPRINT)) {
                    assertThat(read.get(needed)).as(text).isEqualTo(mark.get(needed));
                }
            }
        }
    }

    @Test
    void termsComeBackAsTheyWereRecorded() {
        Terms token = new Terms(
                "",
                Optional.empty(),
                Optional.of(Duration.ofHours(1)),
                Optional.empty(),
                Budget.NONE,
                "2.1",
                Set.of("AI Gateway Read"),
                "digest");

        assertThat(Terms.recordedIn(token.recordIn(parse("token", "")))).isEqualTo(token);
        assertThat(Terms.recordedIn(
                        MarkEditor.afterMint(parse("key", ""), EVERY_TERM, Facts.Debt.NONE, Optional.empty())))
                .isEqualTo(EVERY_TERM);
    }

    private static Map<String, UnaryOperator<Mark>> edits() {
        IssuedKey key = IssuedKey.minted(PROJECT, "", "", "name-tqe3s0abc", true, IssuedKey.Settings.UNTOLD);
        return Map.of(
                "declare", mark -> MarkEditor.withDeclared(mark, VALUE, ValueMatch.UNKNOWN, KEYED),
                "lose", MarkEditor::withPlaceholder,
                "move", mark -> MarkEditor.announcing(mark, PROJECT.replace('A', 'Z'), mark.get(Facts.PROJECT)),
                "mint",
                        mark -> MarkEditor.withIssued(
                                mark, key, EVERY_TERM, mark.get(Facts.DEBT).orElse(Facts.Debt.NONE), Optional.empty()),
                "condemn", MarkEditor::condemned,
                "settle", MarkEditor::settled,
                "edit and switch off",
                        mark -> mark.with(Facts.EDITED, "1")
                                .with(Facts.AGE, 9_000_000L)
                                .with(Facts.OFF, true));
    }

    private static Mark parse(String kind, String facts) {
        return Comment.parse("[stack/1 chat/dev " + kind + " at=1797847200 " + facts + "]")
                .ownership()
                .mark()
                .orElseThrow();
    }
}
