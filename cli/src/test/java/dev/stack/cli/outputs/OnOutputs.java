package dev.stack.cli.outputs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stack.cli.fixtures.OnChat;
import dev.stack.cli.fixtures.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;

/** An applied stage with the one output {@code ID}, whose value is {@code chat-dev}. */
abstract class OnOutputs extends OnChat {
    static final String OUTPUTS = "outputs:\n  ID: ${resources.gateway.id}\n";

    @BeforeEach
    final void applyChat() {
        given(GATEWAY_ONLY + OUTPUTS);
    }

    final Result write(String file, String... flags) {
        return project.run(Stream.concat(Stream.of("outputs", "--write", file), Stream.of(flags))
                .toArray(String[]::new));
    }

    final String read(String file) throws IOException {
        return Files.readString(folder.resolve(file));
    }

    /** With either line end: a check finds the file out of date and leaves it, a write edits it, and a second check passes. */
    final void assertEdits(String file, String before, String after, String... flags) throws IOException {
        String[] check = Stream.concat(Stream.of("--check"), Stream.of(flags)).toArray(String[]::new);
        for (String lineEnd : before.contains("\n") ? List.of("\n", "\r\n") : List.of("\n")) {
            project.write(file, before.replace("\n", lineEnd));
            Result checked = write(file, check);
            assertThat(checked.code()).as(checked.all()).isEqualTo(before.equals(after) ? 0 : 2);
            assertThat(read(file)).isEqualTo(before.replace("\n", lineEnd));

            assertThat(write(file, flags).succeeds().all()).doesNotContain("hush");

            assertThat(read(file)).isEqualTo(after.replace("\n", lineEnd));
            assertThat(write(file, check).succeeds().out()).isEqualTo(file + " is up to date.\n");
        }
        assertThat(cloudflare.takeWrites()).isEmpty();
    }

    /** The error quotes nothing of the file, which stays as it was. */
    final void assertRefuses(String file, String text, String... error) throws IOException {
        project.write(file, text);
        assertThat(write(file).fails(error).all()).doesNotContain("hush");
        write(file, "--check").fails(error);
        assertThat(read(file)).isEqualTo(text);
    }
}
