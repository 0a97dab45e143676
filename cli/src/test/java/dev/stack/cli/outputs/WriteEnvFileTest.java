package dev.stack.cli.outputs;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.TextNode;
import dev.stack.core.load.EnvFile;
import dev.stack.core.value.Json;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code stack outputs --write} on an env file, and what holds for any file. */
class WriteEnvFileTest extends OnOutputs {
    private static final String FILE = ".dev.vars";

    static List<List<String>> edits() {
        String pem = "KEY=\"-----BEGIN hush-----\nID=inside\n-----END-----\"\n";
        return List.of(
                List.of("", "ID=chat-dev\n"),
                List.of("\uFEFF", "\uFEFFID=chat-dev\n"),
                List.of("A=hush", "A=hush\nID=chat-dev\n"),
                List.of("# ID=old\n\nID_2=hush\nid=hush\n", "# ID=old\n\nID_2=hush\nid=hush\nID=chat-dev\n"),
                List.of("\uFEFFID=old\nA=hush  \n", "\uFEFFID=chat-dev\nA=hush  \n"),
                List.of("\texport ID = old\t# why\nA=h\u00FCsh", "\texport ID = chat-dev\t# why\nA=h\u00FCsh"),
                List.of("ID=\nA=hush\n", "ID=chat-dev\nA=hush\n"),
                List.of("ID= # later\n", "ID=chat-dev # later\n"),
                List.of("ID=\"old\"# why\n", "ID=\"chat-dev\"# why\n"),
                List.of("ID='chat-dev'\n", "ID='chat-dev'\n"),
                List.of("ID=chat-dev-2\n", "ID=chat-dev\n"),
                List.of("ID=old\nA=hush\nID=chat-dev\n", "ID=chat-dev\nA=hush\nID=chat-dev\n"),
                List.of(pem, pem + "ID=chat-dev\n"),
                List.of(pem + "ID='two\nlines'\n" + pem, pem + "ID='chat-dev'\n" + pem));
    }

    @ParameterizedTest
    @MethodSource("edits")
    void changesOnlyItsOwnValues(List<String> edit) throws IOException {
        assertEdits(FILE, edit.get(0), edit.get(1));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "a b", "a # b", "it's", "{\"a\":\"b\"}", "two\nlines", "$HOME", "C:\\", "a\rb", "'\""})
    void anyValueIsReadBackAndSettles(String value) {
        project.declare(
                GATEWAY_ONLY + "outputs: {OLD: %1$s, NEW: %1$s}".formatted(Json.compact(TextNode.valueOf(value))));
        project.write(FILE, "OLD=\"x\" # why\r\nA=hush\r\n");

        write(FILE).succeeds();

        assertThat(EnvFile.read(folder.resolve(FILE))).isEqualTo(Map.of("OLD", value, "A", "hush", "NEW", value));
        write(FILE, "--check").succeeds();
    }

    @Test
    void aMissingFileIsOutOfDateAndIsCreatedPrivate() throws IOException {
        assertThat(write(FILE, "--check", "--json").json().path("upToDate")).isEqualTo(json("false"));
        assertThat(folder.resolve(FILE)).doesNotExist();

        assertThat(write(FILE, "--json").succeeds().json().path("written")).isEqualTo(json("true"));

        assertThat(read(FILE)).isEqualTo("ID=chat-dev\n");
        assertThat(Files.getPosixFilePermissions(folder.resolve(FILE)))
                .isEqualTo(PosixFilePermissions.fromString("rw-------"));
    }

    @Test
    void aLinkStaysALinkAndItsTargetIsReplacedWithItsPermissions() throws IOException {
        project.write("shared/vars", "A=hush\n");
        Path target = Files.setPosixFilePermissions(
                folder.resolve("shared/vars"), PosixFilePermissions.fromString("rw-rw----"));
        Files.createSymbolicLink(folder.resolve(FILE), Path.of("shared/vars"));

        try (InputStream earlierReader = Files.newInputStream(target)) {
            write(FILE).succeeds();
            assertThat(earlierReader).hasContent("A=hush\n");
        }

        assertThat(folder.resolve(FILE)).isSymbolicLink().hasContent("A=hush\nID=chat-dev\n");
        assertThat(Files.getPosixFilePermissions(target)).isEqualTo(PosixFilePermissions.fromString("rw-rw----"));
        assertThat(target.getParent()).isDirectoryNotContaining("glob:**.tmp");
    }

    @Test
    void aFileThatIsUpToDateIsNotTouched() throws IOException {
        project.write(FILE, "ID=chat-dev\n");
        Files.setLastModifiedTime(folder.resolve(FILE), FileTime.fromMillis(0));

        write(FILE).succeeds();

        assertThat(Files.getLastModifiedTime(folder.resolve(FILE)).toMillis()).isZero();
    }

    @Test
    void aFileThatCannotBeParsedIsLeftAlone() throws IOException {
        assertRefuses(FILE, "A=1\r\n  hush hush\r\n", FILE + ":2:3", "not NAME=value");
        assertRefuses(FILE, "A=1\nKEY=\"hush\nID=old\n", FILE + ":2:1", "never closed");
        assertRefuses("package.json", "{\"hush\": 1}\n", "package.json:1:1");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-16", "UTF-16LE", "ISO-8859-1"})
    void anotherEncodingIsLeftAlone(String encoding) throws IOException {
        byte[] bytes = "A=h\u00FCsh\n".getBytes(Charset.forName(encoding));
        Files.write(folder.resolve(FILE), bytes);

        write(FILE).fails(FILE + ":1:", "Save it as UTF-8");

        assertThat(folder.resolve(FILE)).hasBinaryContent(bytes);
    }

    @Test
    void aPathThatLeadsToNoFileIsAnError() throws IOException {
        Files.createSymbolicLink(folder.resolve(FILE), Path.of("gone"));

        write(FILE).fails("neither a file nor a link to one");
        write(".").fails("neither a file nor a link to one");
        write("gone/.env").fails("cannot write", "no such file or folder");
    }

    @Test
    void aStageThatIsNotAppliedWritesNothing() {
        write(FILE, "--stage", "prod").fails("not applied yet");

        assertThat(folder.resolve(FILE)).doesNotExist();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --check                                    | need --write
            --wrangler-env prod                        | need --write
            --write -                                  | --write needs a file
            --write .env --format shell                | decides the format
            --write .env --wrangler-env prod           | An env file has none
            --write wrangler.toml --wrangler-env a.b   | not a valid value for --wrangler-env
            --write wrangler.toml --check              | cannot read TOML
            --write wrangler.jsonc                     | does not exist
            """)
    void flagsThatMakeNoSenseAreRefusedBeforeAnyRequest(String flags, String error) {
        project.run(("outputs " + flags).split(" ")).fails(error);

        assertThat(cloudflare.takeRequests()).isEmpty();
    }
}
