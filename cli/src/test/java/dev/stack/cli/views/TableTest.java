package dev.stack.cli.views;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stack.cli.fixtures.OnChat;
import dev.stack.cli.fixtures.Project;
import dev.stack.cli.view.Page;
import dev.stack.cloudflare.sandbox.Sandbox;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tables at the width of a terminal. */
class TableTest extends OnChat {
    private static final Page KEYS = new Page()
            .table(
                    List.of("GATEWAY", "PROVIDER", "ALIAS"),
                    List.of(List.of("chat-dev", "openai", "default"), List.of("chat-dev", "anthropic", "backup")));

    @ParameterizedTest
    @ValueSource(ints = {0, 28})
    void aTableThatFitsKeepsItsColumns(int width) {
        assertThat(KEYS.render(false, width, UnaryOperator.identity())).isEqualTo("""
                GATEWAY   PROVIDER   ALIAS
                chat-dev  openai     default
                chat-dev  anthropic  backup
                """);
    }

    @Test
    void aColumnThatIsTheSameInEveryRowMovesBelow() {
        assertThat(KEYS.render(false, 27, UnaryOperator.identity())).isEqualTo("""
                PROVIDER   ALIAS
                openai     default
                anthropic  backup

                In every row:
                GATEWAY  chat-dev
                """);
    }

    @Test
    void rowsThatAreStillTooWideOnceMaskedBecomeRecords() {
        assertThat(KEYS.render(false, 28, cell -> cell.replace("openai", "(sensitive)"))
                        .lines())
                .contains("In every row:");
        assertThat(KEYS.render(false, 24, cell -> cell.replace("backup", "(sensitive)-12")))
                .isEqualTo("""
                        GATEWAY   chat-dev
                        PROVIDER  openai
                        ALIAS     default

                        GATEWAY   chat-dev
                        PROVIDER  anthropic
                        ALIAS     (sensitive)-12
                        """);
    }

    @Test
    void proseInTheLastColumnWrapsBelowItself() {
        Page page = new Page().table(List.of("STAGE", "RESULT"), List.of(List.of("pr-1", "spared: it is protected")));

        assertThat(page.render(false, 24, UnaryOperator.identity()))
                .isEqualTo("STAGE  RESULT\npr-1   spared: it is\n       protected\n");
    }

    @ParameterizedTest
    @ValueSource(strings = {"keys list", "keys usage", "keys test", "stages list --all", "models list"})
    void noCommandPrintsATableWiderThanTheTerminalOrLosesACell(String command) {
        given(Project.CHAT + """
                  second:
                    type: AiGatewayProviderKey
                    gateway: gateway
                    provider: google-ai-studio
                    alias: a-rather-long-alias
                    value: AIzaSyD4f9a1c7e2b8d
                """);
        project.set("CF_AIG_TOKEN", Sandbox.TOKEN)
                .run("call", "openai/gpt-5-mini", "Hello")
                .succeeds();
        String[] cells = project.run(command.split(" ")).succeeds().out().split("\\s+");

        for (int width : List.of(50, 80)) {
            String fitted = project.set("COLUMNS", "" + width)
                    .run(command.split(" "))
                    .succeeds()
                    .out();

            assertThat(fitted.lines()).allMatch(line -> line.length() <= width);
            assertThat(fitted.replaceAll("\\d+", "0").split("\\s+"))
                    .contains(String.join(" ", cells).replaceAll("\\d+", "0").split(" "));
        }
    }
}
