package dev.stack.cli.simulator;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Replays the lives that once broke a promise. Many are longer than the search of an ordinary build reaches. */
class RegressionTest {
    static Stream<String> lives() throws IOException {
        return Files.readAllLines(Path.of("src/test/resources/simulator/lives.txt")).stream()
                .filter(line -> !line.isBlank() && !line.startsWith("#"));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("lives")
    void theLifeKeepsEveryPromise(String text, @TempDir Path folder) {
        Life life = Life.parse(text).then(new Settle());

        List<Simulator.Step> steps = new Simulator(life.setup(), folder, Transcript.NONE).replay(life);

        assertThat(steps).flatMap(Simulator.Step::broken).as(text).isEmpty();
        assertThat(steps)
                .as("every event of %s is possible at its turn", text)
                .noneMatch(step -> step.trail().isEmpty());
        assertThat(steps.stream().flatMap(step -> step.run().stream()))
                .as("every fault of %s strikes", text)
                .allMatch(Run::faultStruck);
    }
}
