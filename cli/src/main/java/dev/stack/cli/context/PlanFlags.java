package dev.stack.cli.context;

import dev.stack.cli.arguments.Arguments;
import dev.stack.cli.arguments.Flag;
import dev.stack.cli.arguments.Flags;
import dev.stack.core.diagnostic.SourceFile;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.diagnostic.Suggestions;
import dev.stack.core.mark.Fingerprints;
import dev.stack.core.plan.Hazard;
import dev.stack.core.plan.PlanOptions;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;

/** What the flags and the environment tell the planner. */
public final class PlanFlags {
    private final Arguments arguments;
    private final Environment environment;

    public PlanFlags(Arguments arguments, Environment environment) {
        this.arguments = arguments;
        this.environment = environment;
    }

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
                accepted(),
                environment.shadowed());
    }

    private Set<Hazard.Kind> accepted() {
        Set<Hazard.Kind> accepted = EnumSet.noneOf(Hazard.Kind.class);
        arguments.names(Flags.ACCEPT).forEach(name -> accepted.add(hazardNamed(name)));
        return accepted;
    }

    private static Hazard.Kind hazardNamed(String name) {
        List<String> names =
                Stream.of(Hazard.Kind.values()).map(Hazard.Kind::label).toList();
        return Stream.of(Hazard.Kind.values())
                .filter(kind -> kind.label().equals(name))
                .findFirst()
                .orElseThrow(() -> new StackException(
                        "--accept names no hazard " + SourceFile.quote(name), Suggestions.remedy(name, names)));
    }
}
