package dev.stack.cli.simulator;

import dev.stack.core.value.Json;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** A value that may exist nowhere else is overwritten or deleted only if the plan said so. */
final class NoSilentLoss implements Promise {
    private static final Pattern WARNS_OF_LOSS = Pattern.compile("gone for good|lose a value that exists nowhere else");
    private static final Set<String> HAZARDS_OF_LOSS = Set.of("hand-edited", "rollback", "value-loss");

    @Override
    public void check(Run run, Consumer<String> broken) {
        List<String> hazards = run.report().hazards("warned", "accepted");
        boolean said = run.report().matches(WARNS_OF_LOSS) || hazards.stream().anyMatch(HAZARDS_OF_LOSS::contains);
        for (String address : run.addresses()) {
            if (said || !run.changedValue(address)) {
                continue;
            }
            String action = run.change(address)
                    .map(change -> Json.text(change, "action"))
                    .orElse("no change");
            if (run.before().holds(address, Truth.Origin.BY_HAND)) {
                broken.accept("a value that a person stored is lost, and the plan says only '" + action + "'");
            }
            boolean isRemoval = action.equals("delete")
                    && (run.command().destroys() || !run.file().declares());

            if (run.before().holds(address, Truth.Origin.DECLARED) && run.withholds() && !isRemoval) {
                broken.accept("a run without the declared value loses the stored one");
            }
        }
        boolean writtenBack = run.changedValue(StackFile.FIRST)
                && run.after()
                        .value(StackFile.FIRST)
                        .filter(value -> value.equals(run.history().lastReplaced))
                        .isPresent();
        if (writtenBack && !hazards.contains("rollback")) {
            broken.accept("the value that the last rotation replaced is written back without the hazard 'rollback'");
        }
    }
}
