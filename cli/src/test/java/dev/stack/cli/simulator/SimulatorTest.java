package dev.stack.cli.simulator;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The search. docs/internals/simulator.md has the system properties that make it deeper or narrower. */
class SimulatorTest {
    @TempDir
    private Path folder;

    static Stream<Setup> setups() {
        Pattern only = Pattern.compile(System.getProperty("sim.only", ""));
        return Setup.all().stream()
                .filter(setup -> only.matcher(setup.toString()).lookingAt());
    }

    @ParameterizedTest
    @MethodSource("setups")
    void noLifeBreaksAPromise(Setup setup) {
        Explorer explorer = new Explorer(setup, folder, Integer.getInteger("sim.findings", 1));
        boolean isFleet = setup.kind() == Kind.FLEET;

        explorer.exhaust(Integer.getInteger("sim.depth", 1) - (isFleet ? 1 : 0));
        int first = Integer.getInteger("sim.seed", 1);
        IntStream.range(first, first + Integer.getInteger("sim.lives", 30) / (isFleet ? 10 : 1))
                .forEach(explorer::live);

        System.out.println(explorer.summary());
        assertThat(explorer.findings())
                .withFailMessage(() -> "Replay a life with -Dtest=ReplayTest -Dsim.replay='LIFE'.\n"
                        + explorer.findings().stream()
                                .map(Object::toString)
                                .distinct()
                                .sorted()
                                .collect(Collectors.joining("\n")))
                .isEmpty();
    }
}
