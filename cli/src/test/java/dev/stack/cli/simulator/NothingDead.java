package dev.stack.cli.simulator;

import java.util.function.Consumer;
import java.util.regex.Pattern;

/** No placeholder is ever bound to a gateway. A key that is known to be revoked or expired is not bound in silence. */
final class NothingDead implements Promise {
    private static final Pattern DOUBT =
            Pattern.compile("revoked|expire|not (be )?asked|does not know|by hand|no key that works");

    @Override
    public void check(Run run, Consumer<String> broken) {
        for (String address : run.addresses()) {
            if (!run.after().isBound(address) || run.after().works(address)) {
                continue;
            }
            boolean isNew = !run.before().isBound(address) || run.changedValue(address);
            if (run.after().holds(address, Truth.Origin.PLACEHOLDER)) {
                // A config whose secret a person deleted had no key before, and stack did not bind it.
                boolean dangled = run.before().secret(address).isEmpty()
                        && run.before().configs().equals(run.after().configs());
                if (isNew
                        && !dangled
                        && !run.warnsOfOldComment()
                        && run.file().kind().isProviderKey()) {
                    broken.accept("a placeholder is bound to the gateway");
                }
            } else if (!run.killed() && !run.withholds() && !run.report().matches(DOUBT)) {
                if (isNew) {
                    broken.accept("a dead key is put into service without a word");
                } else if (run.succeeded()
                        && run.command().isFullApply()
                        && run.command().fault().isEmpty()
                        && run.file().wantsService()) {
                    broken.accept("an apply succeeds and leaves a dead key in service without a word");
                }
            }
        }
    }
}
