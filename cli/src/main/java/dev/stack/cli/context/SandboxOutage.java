package dev.stack.cli.context;

import dev.stack.cli.arguments.Arguments;
import dev.stack.cli.arguments.Flags;
import dev.stack.cloudflare.account.ProviderSlugs;
import java.util.Set;

/** The providers that a command line takes down in the sandbox. */
public final class SandboxOutage {
    private SandboxOutage() {}

    public static Set<String> of(Arguments arguments) {
        for (String provider : arguments.texts(Flags.DOWN)) {
            if (!ProviderSlugs.BUILT_IN.contains(provider) && !provider.matches("custom-[\\w-]+")) {
                throw Arguments.invalid(Flags.DOWN, provider, ProviderSlugs.remedy(provider));
            }
        }
        return Set.copyOf(arguments.texts(Flags.DOWN));
    }
}
