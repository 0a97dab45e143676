package dev.stack.cli.manual;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stack.cli.fixtures.OnChat;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The tutorial's commands work in their order, and print what it shows. */
class TutorialTest extends OnChat {
    private static final String SECOND_HALF = "## On your account";

    private String tutorial;

    @BeforeEach
    void startInAnEmptyFolder() throws IOException {
        tutorial = Files.readString(Path.of("../docs/tutorial.md"));
        Files.delete(folder.resolve("stack.yaml"));
        project.environment.clear();
        project.set("NO_COLOR", "1");
    }

    @Test
    void bothHalvesEndInAnAnswerAndLeaveNothing() {
        int middle = tutorial.indexOf(SECOND_HALF);

        assertThat(new PageFollower(project).follow(tutorial.substring(0, middle)))
                .contains("Hello from the sandbox.", "1 rotated", "2 deleted");
        assertThat(cloudflare.takeRequests()).isEmpty();

        project.environment.putAll(cloudflare.environment());
        project.set("CF_AIG_TOKEN", "made-up-gateway-token");
        assertThat(new PageFollower(project).follow(tutorial.substring(middle)))
                .contains("Verifying new keys", "Hello from the sandbox.", "2 deleted");
        assertNothingIsLeft();
    }
}
