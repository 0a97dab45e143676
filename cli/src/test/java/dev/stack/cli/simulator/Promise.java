package dev.stack.cli.simulator;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** One of the promises of docs/internals/simulator.md, as a checker of commands. */
interface Promise {
    List<Promise> ALL = List.of(
            new NoSilentLoss(),
            new NoOutage(),
            new NothingDead(),
            new NothingLeft(),
            new NoFalseWord(),
            new AsDeclared(),
            new OnlyWhatIsDue(),
            new NoLeak());

    /** Reports each way in which the command broke the promise. A text holds no id, so that equal faults read the same. */
    void check(Run run, Consumer<String> broken);

    static List<String> brokenBy(Run run) {
        Set<String> broken = new LinkedHashSet<>();
        ALL.forEach(promise ->
                promise.check(run, how -> broken.add(promise.getClass().getSimpleName() + ": " + how)));
        return List.copyOf(broken);
    }
}
