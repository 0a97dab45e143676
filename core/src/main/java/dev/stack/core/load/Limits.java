package dev.stack.core.load;

import dev.stack.core.diagnostic.StackException;
import java.util.Locale;

/** Bounds far above real use, so that a runaway file is refused rather than eating the machine. */
final class Limits {
    static final int FILE_BYTES = 1 << 20;
    static final int NESTING = 50;
    static final int NODES = 100_000;
    static final int RESOURCES = 5_000;
    static final int SUBSTITUTED_CHARACTERS = 32_000_000;

    static final int UNUSED_VARIABLES_SHOWN = 20;

    static final int STAGES = 5_000;
    static final int STAGES_TIMES_RESOURCES = 120_000;
    static final long CHARACTERS_IN_ALL_STAGES = 500_000_000;

    /** In characters: each stage goes through all the variables, whether it reads them or not. */
    static final int COST_OF_A_VARIABLE = 32;

    /** The work of a command that loads many stages. */
    static final class Total {
        long resources;
        long characters;

        void requireWithinLimits() {
            requireRoomFor(1, resources);
            if (characters > CHARACTERS_IN_ALL_STAGES) {
                throw passed("the stages together expand past the limit of %,d characters", CHARACTERS_IN_ALL_STAGES);
            }
        }
    }

    private Limits() {}

    static void requireRoomFor(int stages, long resourcesOfEach) {
        if (stages > STAGES) {
            throw passed("the file passes the limit of %,d stages", STAGES);
        }
        if (stages * resourcesOfEach > STAGES_TIMES_RESOURCES) {
            throw passed("stages times resources pass the limit of %,d", STAGES_TIMES_RESOURCES);
        }
    }

    private static StackException passed(String message, long limit) {
        return new StackException(
                String.format(Locale.ROOT, message, limit),
                "Cover similar stages with a pattern such as 'pr-*', or split the stack. 'stack validate --stage' checks one stage.");
    }
}
