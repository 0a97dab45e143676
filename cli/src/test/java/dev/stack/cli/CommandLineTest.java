package dev.stack.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.cli.arguments.Parser;
import dev.stack.cli.arguments.Usage;
import dev.stack.cli.fixtures.OnChat;
import dev.stack.cli.fixtures.Project;
import dev.stack.cli.fixtures.Result;
import java.io.InputStream;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Usage errors, help and colour. */
class CommandLineTest extends OnChat {
    private static final String ESCAPE = "\u001b[";

    static Stream<String> commands() {
        return Commands.MENU.commands().stream().map(Usage::name);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '`', textBlock = """
            paln                            => Did you mean 'plan'?
            --stage prod plan               => needs a command before its options
            rotate                          => Did you mean 'stack keys rotate'?
            usage                           => Did you mean 'stack keys usage'?
            prun                            => Did you mean 'stack stages prune'?
            list                            => Did you mean 'stack stages list', 'stack keys list' or 'stack models list'?
            keys prune                      => Did you mean 'stack stages prune'?
            keys rotat                      => Did you mean 'rotate'?
            plan --stgae prod               => Did you mean '--stage'?
            plan prod                       => Did you mean '--stage prod'?
            plan --yes                      => 'stack plan' takes no option '--yes'
            plan --stage                    => --stage needs a value
            plan --stage=                   => --stage is blank
            plan -s a --stage b             => --stage is given twice
            plan --sandbox=maybe            => --sandbox takes no value
            plan --sandbox --account a      => --sandbox cannot go with --account
            plan --detailed-exitcode --nope => takes no option '--nope'
            apply -y -destroy               => 'stack apply' takes no option '-destroy'
            keys list -force                => 'stack keys list' takes no option '-force'
            validate -sandbox               => 'stack validate' takes no option '-sandbox'
            outputs -stack=chat             => 'stack outputs' takes no option '-stack'
            plan -state terraform.tfstate   => takes no option '-state'
            plan -vars a=b                  => takes no option '-vars'
            plan -no-color                  => takes no option '-no-color'
            apply --events -auto-approve    => --events needs a value
            apply -y -sandbx                => Did you mean '--sandbox'?
            apply -y -snadbox               => Did you mean '--sandbox'?
            apply -y -sand                  => Did you mean '--sandbox'?
            apply -y -sandboxed             => Did you mean '--sandbox'?
            apply -ysandbox                 => takes no option '-ysandbox'
            apply -y -stgae=prod            => Did you mean '--stage'?
            destroy -y -froce               => Did you mean '--force'?
            plan -fromat json               => Did you mean '--format'?
            deploy                          => Did you mean 'stack apply'?
            up                              => Did you mean 'stack apply'?
            output                          => Did you mean 'stack outputs'?
            whoami                          => Did you mean 'stack doctor'?
            plan --env prod                 => Did you mean '--stage'?
            plan -e prod                    => Did you mean '--stage'?
            apply --dry-run                 => 'stack plan' shows what an apply would do
            destroy --dry-run               => 'stack plan --destroy'
            apply prod.plan                 => Did you mean '--plan prod.plan'?
            plan -lock=false                => there is no state file
            import --stack chat             => 'stack import' needs GATEWAY
            """)
    void aUsageErrorExitsWithOneAndIsOneDocumentInJson(String line, String message) {
        Result text = project.run(line.split(" ")).fails(message);
        assertThat(text.out()).isEmpty();

        JsonNode json =
                project.run((line + " --format=json").split(" ")).fails().json();
        assertThat(json.path("formatVersion").asInt()).isEqualTo(1);
        assertThat(json.path("errors")).hasSize(1);
        assertThat(cloudflare.takeRequests()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"plan", "validate", "stages list", "keys list", "show", "plan --nope"})
    void jsonIsShortForItsFormat(String line) {
        JsonNode document = project.run((line + " --format json").split(" ")).json();

        assertThat(project.run((line + " --json").split(" ")).json()).isEqualTo(document);
        assertThat(project.run((line + " -json --format json").split(" ")).json())
                .isEqualTo(document);
    }

    @Test
    void jsonCannotGoWithAnotherFormat() {
        project.run("plan", "--json", "--format", "markdown").fails("--json cannot go with another --format");
    }

    @ParameterizedTest
    @MethodSource("commands")
    void helpFitsEightyColumnsAndLosesNoWord(String name) {
        for (String line : List.of("help", "help " + name.split(" ")[0], "help " + name)) {
            String whole = project.set("COLUMNS", "").run(line.split(" ")).out();
            String wrapped = project.set("COLUMNS", "80").run(line.split(" ")).out();

            assertThat(wrapped.lines()).allMatch(row -> row.length() <= 80);
            assertThat(wrapped.split("\\s+")).isEqualTo(whole.split("\\s+"));
        }
    }

    @Test
    void anUnknownFormatNamesTheChoices() {
        project.run("plan", "--format", "xml").fails("Use text, json, yaml or markdown.");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "sk-opensesame",
                "--token=opensesame",
                "--token opensesame",
                "KEY=opensesame",
                "--var opensesame",
                "--sandbox=opensesame",
                "--stage sk_opensesame",
                "--stage --var=a=opensesame"
            })
    void aMisplacedKeyIsNotRepeated(String rest) {
        assertThat(project.run(("plan " + rest).split(" ")).fails().all()).doesNotContain("sesame");
    }

    @ParameterizedTest
    @ValueSource(strings = {"apply", "destroy", "release", "apply --yes=false"})
    void withoutATerminalOrApprovalNothingIsSent(String line) {
        project.run(line.split(" ")).fails("no terminal", "--yes");

        assertThat(cloudflare.takeRequests()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"-y", "--yes", "--auto-approve"})
    void eachSpellingOfApprovalWorks(String flag) {
        project.run("apply", flag).succeeds();

        assertThat(cloudflare.gatewayIds()).containsExactly("chat-dev");
    }

    @Test
    void sandboxWithOneDashLeavesTheAccountAlone() {
        assertThat(project.run("apply", "-sandbox", "-auto-approve").succeeds().out())
                .contains("chat/dev");

        assertThat(cloudflare.takeRequests()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", textBlock = """
            -stage=prod -var rpm=5 -force               => prod
            -stage prod -var=rpm=5 -file stack.yaml     => prod
            -sprod -fstack.yaml --var rpm=5             => prod
            -s=prod -var rpm=5                          => prod
            -sstaging -var rpm=5                        => staging
            -sstage -var rpm=5                          => stage
            -sedge -var rpm=5                           => edge
            -stest -var rpm=5                           => test
            -ssandbox -var rpm=5                        => sandbox
            """)
    void aLongFlagMayHaveOneDashAndAShortOneItsValueAttached(String flags, String stage) {
        project.declare(gatewayWith("cacheTtl: ${var.rpm}"));

        project.run(("apply -yes " + flags).split(" ")).succeeds();

        assertThat(cloudflare.gateway("chat-" + stage).path("cache_ttl").asInt())
                .isEqualTo(5);
    }

    @Test
    void helpAndAFailureInJsonAlsoTakeOneDash() {
        assertThat(project.run("-help").succeeds().out()).contains("Commands:");
        assertThat(project.run("plan", "-help").succeeds().out()).contains("--out");
        assertThat(project.run("plan", "-format", "json", "-nope")
                        .fails()
                        .json()
                        .path("errors"))
                .hasSize(1);
    }

    @Test
    void colourNeedsATerminalAndNoNoColor() {
        assertThat(project.run("plan").all()).doesNotContain(ESCAPE);
        for (String line : List.of("plan", "plan --help", "paln")) {
            assertThat(onTerminal(project.set("NO_COLOR", ""), line)).contains(ESCAPE);
            assertThat(onTerminal(project.set("NO_COLOR", "1"), line)).doesNotContain(ESCAPE);
        }
    }

    @ParameterizedTest
    @MethodSource("commands")
    void eachHelpEndsItsOptionsWithHelpAndHasAnExample(String name) {
        String help = project.run((name + " --help").split(" ")).succeeds().out();

        assertThat(help)
                .startsWith("Usage: stack " + name)
                .containsPattern("--help +Show this help.\\R\\RExamples?:\\R.*stack " + name);
        assertThat(project.run(("help " + name).split(" ")).out()).isEqualTo(help);
    }

    @Test
    void eachExampleParsesAsItsCommand() {
        for (Usage command : Commands.MENU.commands()) {
            for (String example : command.examples()) {
                String call = example.substring(example.indexOf("stack ") + "stack ".length())
                        .replaceFirst("\\s*[>|)&].*", "");

                assertThat(Parser.parse(Commands.MENU, List.of(call.split(" (?=(?:[^']*'[^']*')*[^']*$)"))))
                        .as(example)
                        .isInstanceOfSatisfying(
                                Parser.Invocation.class,
                                parsed -> assertThat(parsed.usage()).isSameAs(command));
            }
        }
    }

    @Test
    void theTopHelpListsEveryCommand() {
        String help = project.run("--help").succeeds().out();

        assertThat(commands()).allSatisfy(name -> assertThat(help).contains("\n  " + name.split(" ")[0] + " "));
        assertThat(project.run("--version").succeeds().out()).startsWith("stack ");
        assertThat(project.run()).isEqualTo(new Result(1, project.run("--help").out(), ""));
        assertThat(project.run("keys"))
                .isEqualTo(new Result(1, project.run("keys", "--help").out(), ""));
    }

    private static String onTerminal(Project project, String line) {
        return project.runAtTerminal(InputStream.nullInputStream(), line.split(" "))
                .all();
    }
}
