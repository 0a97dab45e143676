package dev.stack.cli.command.stages;

import dev.stack.cli.arguments.Arguments;
import dev.stack.cli.arguments.Flag;
import dev.stack.cloudflare.stages.DeployedStage;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.load.StagePattern;
import dev.stack.core.value.Durations;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** Which stages a prune is about, and which of those it must leave. */
record StageSelection(List<StagePattern> match, List<StagePattern> keep, Optional<Duration> olderThan) {
    static final Flag MATCH = Flag.valued("--match", "PATTERN", "The stages to destroy; * matches any text. Required.")
            .repeated();
    static final Flag KEEP = Flag.valued("--keep", "STAGE", "Keep this stage, or the stages that match this pattern.")
            .repeated();
    static final Flag OLDER_THAN =
            Flag.valued("--older-than", "AGE", "Destroy only stages that have not changed for this long, such as 7d.");

    static StageSelection of(Arguments arguments) {
        if (!arguments.has(MATCH)) {
            throw new StackException(
                    "'stack stages prune' needs --match", "Name the stages to destroy, as in --match 'pr-*'.");
        }
        return new StageSelection(
                patterns(MATCH, arguments), patterns(KEEP, arguments), arguments.duration(OLDER_THAN));
    }

    boolean matches(DeployedStage stage) {
        return match.stream().anyMatch(pattern -> pattern.matches(stage.name()));
    }

    Optional<String> reasonToSpare(DeployedStage stage, StageGuards guards, Instant now) {
        if (guards.protects(stage)) {
            return Optional.of(stage.isMarkedProtected() ? "it is protected" : "it is protected by the file");
        }
        if (keep.stream().anyMatch(pattern -> pattern.matches(stage.name()))) {
            return Optional.of("--keep names it");
        }
        return stage.lastWrite()
                .map(time -> Duration.between(time, now))
                .filter(age -> olderThan.isPresent() && age.compareTo(olderThan.get()) < 0)
                .map(age -> "it was written " + Durations.roughly(age) + " ago");
    }

    /** A list in one --keep would match nothing, and so destroy what it was meant to spare. */
    private static List<StagePattern> patterns(Flag flag, Arguments arguments) {
        List<StagePattern> patterns =
                arguments.texts(flag).stream().map(StagePattern::new).toList();
        for (StagePattern pattern : patterns) {
            if (!pattern.isValid()) {
                String remedy = "Use lower-case letters, digits, single hyphens and *. Repeat %s for several.";
                throw Arguments.invalid(flag, pattern.text(), remedy.formatted(flag.name()));
            }
        }
        return patterns;
    }
}
