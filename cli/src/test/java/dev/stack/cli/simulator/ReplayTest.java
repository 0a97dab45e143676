package dev.stack.cli.simulator;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** Replays the lives in {@code -Dsim.replay}, which {@code |} separates, and prints what each command said and did. */
class ReplayTest {
    @Test
    @EnabledIfSystemProperty(named = "sim.replay", matches = ".+")
    void theLifeKeepsEveryPromise(@TempDir Path folder) {
        List<String> broken = new ArrayList<>();
        for (String text : System.getProperty("sim.replay").split("\\|")) {
            Life life = Life.parse(text);
            System.out.println("\n" + life);
            new Simulator(life.setup(), folder, System.out::println)
                    .replay(life)
                    .forEach(step -> broken.addAll(step.broken()));
        }

        assertThat(broken).isEmpty();
    }
}
