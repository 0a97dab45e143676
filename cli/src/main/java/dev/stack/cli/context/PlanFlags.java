package dev.stack.cli.context;

import dev.stack.cli.arguments.Arguments;
import dev.stack.cli.arguments.Flag;
import dev.stack.cli.arguments.Flags;
import dev.stack.core.mark.Fingerprints;
import dev.stack.core.plan.Hazard;
import dev.stack.core.plan.PlanOptions;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Set;

/** What the flags and the environment tell the planner. */
public record PlanFlags(Arguments arguments, Environment environment) {

    /** With the guards lifted that the flags lift. */
    public PlanOptions options(PlanOptions.Goal goal) {
        Set<PlanOptions.Consent> consents = EnumSet.noneOf(PlanOptions.Consent.class);
        for (Flag flag : Flags.CONSENTS) {
            if (arguments.has(flag)) {
                consents.add(PlanOptions.Consent.valueOf(
                        flag.name().substring(2).replace('-', '_').toUpperCase(Locale.ROOT)));
            }
        }
        return new PlanOptions(
                goal,
                consents,
                new Fingerprints(environment.get(Fingerprints.KEY_VARIABLE)),
                arguments.constants(Flags.ACCEPT, Hazard.Kind.class),
                environment.shadowed());
    }
}
