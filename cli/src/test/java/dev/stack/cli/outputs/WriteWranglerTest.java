package dev.stack.cli.outputs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stack.cli.fixtures.Result;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** {@code stack outputs --write} on a Worker's configuration. The JSON here is written with single quotes. */
class WriteWranglerTest extends OnOutputs {
    private static final String FILE = "wrangler.jsonc";
    private static final String TOKEN = "  token: {type: AiGatewayToken, store: store, secretName: chat-token}\n";

    static List<List<String>> edits() {
        return List.of(
                List.of("{}\n", "{\n  'vars': {\n    'ID': 'chat-dev'\n  }\n}\n"),
                List.of("{\n\t'name': 'w'\n}\n", "{\n\t'name': 'w',\n\t'vars': {\n\t\t'ID': 'chat-dev'\n\t}\n}\n"),
                List.of(
                        "\uFEFF// top\n{\n    'name': 'w', // why\n    // 'vars': {},\n}",
                        "\uFEFF// top\n{\n    'name': 'w', // why\n    // 'vars': {},\n    'vars': {\n        'ID': 'chat-dev'\n    },\n}"),
                List.of(
                        "{\n  'vars': {\n    'A': 1 // one, two  \n\n  },\n  'z': null\n}\n",
                        "{\n  'vars': {\n    'A': 1, // one, two  \n    'ID': 'chat-dev'\n\n  },\n  'z': null\n}\n"),
                List.of(
                        "{\n  'vars': {\n    'A': true /* a */ ,\n  }\n}\n",
                        "{\n  'vars': {\n    'A': true /* a */ ,\n    'ID': 'chat-dev',\n  }\n}\n"),
                List.of("{\n\t'vars': { }\n}\n", "{\n\t'vars': {\n\t\t'ID': 'chat-dev'\n\t}\n}\n"),
                List.of("{\n  'vars': { // none\n  }\n}\n", "{\n  'vars': { // none\n    'ID': 'chat-dev'\n  }\n}\n"),
                List.of("{\n  'vars': { 'A': 'b', }\n}\n", "{\n  'vars': { 'A': 'b', 'ID': 'chat-dev', }\n}\n"),
                List.of("{'vars': { 'A': 1,\n  'B': 2}}", "{'vars': { 'A': 1,\n  'B': 2,\n  'ID': 'chat-dev'}}"),
                List.of("{'port':8787}", "{'port':8787, 'vars': { 'ID': 'chat-dev' }}"),
                List.of(
                        "{'u': 'https://h\u00FCsh/*\uD83D\uDE00\\'', 'vars': {'ID' /* a */ : 'old' /* b */}}\n",
                        "{'u': 'https://h\u00FCsh/*\uD83D\uDE00\\'', 'vars': {'ID' /* a */ : 'chat-dev' /* b */}}\n"),
                List.of("{'vars': {'ID': 12}}", "{'vars': {'ID': 'chat-dev'}}"),
                List.of("{'vars': {'ID': {'a': [1]}, 'B': 1}}", "{'vars': {'ID': 'chat-dev', 'B': 1}}"),
                List.of("{'vars': {'ID': 'chat\\u002ddev'}}", "{'vars': {'ID': 'chat\\u002ddev'}}"),
                List.of(
                        "{'vars': {'ID': 'a'}, 'vars': {'ID': 'b'}}",
                        "{'vars': {'ID': 'a'}, 'vars': {'ID': 'chat-dev'}}"));
    }

    @ParameterizedTest
    @MethodSource("edits")
    void changesOnlyItsOwnEntries(List<String> edit) throws IOException {
        assertEdits(FILE, quoted(edit.get(0)), quoted(edit.get(1)));
    }

    @Test
    void aFileLargerThanTheParsersBufferKeepsItsOffsets() throws IOException {
        String file = quoted("{\n" + "  // a comment\n".repeat(9000) + "  'vars': {'A': 1, 'ID': 'old'}\n}\n");

        assertEdits(FILE, file, file.replace("old", "chat-dev"));
    }

    @Test
    void anEnvironmentGetsItsOwnSectionAndBinding() throws IOException {
        given(GATEWAY_ONLY + TOKEN + OUTPUTS);

        assertEdits(
                "wrangler.json", quoted("""
                {
                  'vars': { 'ID': 'top' },
                  'env': {
                    'test': {}
                  }
                }
                """), quoted("""
                {
                  'vars': { 'ID': 'top' },
                  'env': {
                    'test': {},
                    'prod': {
                      'vars': {
                        'ID': 'chat-dev'
                      },
                      'secrets_store_secrets': [
                        {
                          'binding': 'CF_AIG_TOKEN',
                          'store_id': '%s',
                          'secret_name': 'chat-token'
                        }
                      ]
                    }
                  }
                }
                """).formatted(cloudflare.storeId()), "--wrangler-env", "prod");
    }

    @Test
    void aBindingIsFoundByItsNameAndOthersStay() throws IOException {
        String second = "  second: {type: AiGatewayToken, store: store, secretName: second, binding: SECOND}\n";
        given(GATEWAY_ONLY + TOKEN + second + OUTPUTS);

        assertEdits(FILE, quoted("""
                {
                  'secrets_store_secrets': [
                    { 'binding': 'MINE', 'store_id': 'x', 'secret_name': 'y' },
                    { 'secret_name': 'old', 'binding': 'CF_AIG_TOKEN' }, // ours
                  ]
                }
                """), quoted("""
                {
                  'secrets_store_secrets': [
                    { 'binding': 'MINE', 'store_id': 'x', 'secret_name': 'y' },
                    { 'secret_name': 'chat-token', 'binding': 'CF_AIG_TOKEN', 'store_id': 'STORE' }, // ours
                    {
                      'binding': 'SECOND',
                      'store_id': 'STORE',
                      'secret_name': 'second'
                    },
                  ],
                  'vars': {
                    'ID': 'chat-dev'
                  }
                }
                """).replace("STORE", cloudflare.storeId()));
    }

    @Test
    void aDeliveredTokenANamedOutputAndAnEnvFileNeedNoBinding() throws IOException {
        String before = quoted("{'name': 'w'}");
        String after = quoted("{'name': 'w', 'vars': { 'ID': 'chat-dev' }}");
        project.declare(GATEWAY_ONLY + TOKEN + OUTPUTS);
        assertRefuses(FILE, before, "'chat-token' is not applied yet");
        assertEdits(FILE, before, after, "ID");
        assertEdits(".env", "", "ID=chat-dev\n");

        project.declare(GATEWAY_ONLY + TOKEN.replace("}", ", deliver: [cat]}") + OUTPUTS);
        assertEdits(FILE, before, after);
    }

    @Test
    void aNameThatWranglerWouldFindTwiceIsRefused() throws IOException {
        String second = "  second: {type: AiGatewayToken, store: store, secretName: second}\n";
        given(GATEWAY_ONLY + TOKEN + second + OUTPUTS);
        assertRefuses(FILE, "{}", "has the name CF_AIG_TOKEN", "'binding'");

        project.declare(GATEWAY_ONLY + TOKEN + OUTPUTS + "  CF_AIG_TOKEN: x\n");
        assertRefuses(FILE, "{}", "has the name CF_AIG_TOKEN");

        project.declare(GATEWAY_ONLY + TOKEN + OUTPUTS);
        assertRefuses(FILE, quoted("{'vars': {'CF_AIG_TOKEN': 'hush'}}"), "Remove it from 'vars'");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {~  'a': 'hush'~  'b': 1~}     | :3:3  | not valid JSON
            {~  'a': hush~}                | :2:   | not valid JSON
            {'a': 'hush'} {}               | :1:15 | not valid JSON
            {'a': 'hush'~                  | :2:1  | not valid JSON
            {} /* hush                     | :1:   | not valid JSON
            ``                             | :1:1  | not an object
            ['hush']                       | :1:1  | not an object
            {~  'vars': 'hush'~}           | :2:11 | not an object
            """)
    void aFileThatCannotBeParsedIsLeftAlone(String text, String place, String error) throws IOException {
        assertRefuses(FILE, quoted(text).replace("~", "\r\n"), FILE + place, error);
    }

    @Test
    void itNamesTheStageTheSectionAndOnlyTheEntriesThatChange() {
        given(GATEWAY_ONLY + TOKEN + OUTPUTS + "  SAME: same\n");
        project.write(FILE, quoted("{'env': {'prod': {'vars': {'ID': 'hush', 'SAME': 'same', 'MINE': 'hush'}}}}"));
        String crossed = "From the stage dev to env.prod: ID, CF_AIG_TOKEN\n";

        assertThat(write(FILE, "--wrangler-env", "prod", "--check").out()).endsWith("omit --check.\n" + crossed);
        assertThat(write(FILE, "--wrangler-env", "prod").succeeds().out())
                .isEqualTo(FILE + " was updated.\n" + crossed);
        assertThat(write(FILE).succeeds().out()).endsWith("dev to the top level: ID, SAME, CF_AIG_TOKEN\n");
        project.write(".dev.vars", "SAME=same\nMINE=hush\n");
        assertThat(write(".dev.vars").succeeds().out()).endsWith(": ID\n");
    }

    @Test
    void forTomlItPrintsTheLinesToPaste() throws IOException {
        given(GATEWAY_ONLY + TOKEN + OUTPUTS + "  TEXT: 'a \"b\"'\n");
        project.write("wrangler.toml", "name = \"w\"\n");

        Result result = write("wrangler.toml", "--wrangler-env", "prod").succeeds();

        assertThat(result.out()).isEqualTo(quoted("""
                [env.prod.vars]
                ID = 'chat-dev'
                TEXT = 'a \\'b\\''

                [[env.prod.secrets_store_secrets]]
                binding = 'CF_AIG_TOKEN'
                store_id = '%s'
                secret_name = 'chat-token'
                """).formatted(cloudflare.storeId()));
        assertThat(result.err()).contains("Paste these lines into wrangler.toml");
        assertThat(read("wrangler.toml")).isEqualTo("name = \"w\"\n");
    }
}
