package dev.stack.cli.simulator;

import java.util.function.Consumer;

/** {@code keys rotate --due} runs without a review, so it rotates and revokes what is due and changes nothing else. */
final class OnlyWhatIsDue implements Promise {
    @Override
    public void check(Run run, Consumer<String> broken) {
        if (!run.command().has("--due")) {
            return;
        }
        Truth before = run.before();
        Truth after = run.after();
        if (!before.configs().equals(after.configs())
                || !before.secrets().keySet().equals(after.secrets().keySet())
                || before.hasGateway() != after.hasGateway()) {
            broken.accept("a config, a secret or a gateway is created or deleted");
        }
        if (!run.isHeldToAppliedTerms()) {
            return;
        }
        for (String address : run.addresses()) {
            if (run.changedValue(address) && !isDue(run, address)) {
                broken.accept("a value is replaced that is not due");
            }
            before.stored(address)
                    .ifPresent(old -> after.stored(address)
                            .filter(stored -> !stored.value().equals(old.value()))
                            .ifPresent(stored -> {
                                if (!stored.project().equals(old.project())) {
                                    broken.accept("the new key is in another project");
                                }
                                if (run.succeeded()) {
                                    AsDeclared.checkTerms(run, stored, broken);
                                }
                            }));
        }
        boolean hasOldOne = before.issued().stream()
                .anyMatch(one -> !before.isStored(one) && !run.history().revoked.contains(one.id()));
        boolean endsADoubt = run.history().hadFault && run.report().says("stops looking for an old");
        if (run.writes()
                && !hasOldOne
                && !endsADoubt
                && run.addresses().stream().noneMatch(address -> isDue(run, address))) {
            broken.accept("nothing is due, and the command writes");
        }
    }

    private static boolean isDue(Run run, String address) {
        return run.before().holds(address, Truth.Origin.ISSUED)
                && (!run.before().works(address)
                        || run.before()
                                .stored(address)
                                .filter(run::isPastRotation)
                                .isPresent());
    }
}
