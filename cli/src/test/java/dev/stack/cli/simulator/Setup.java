package dev.stack.cli.simulator;

import dev.stack.cloudflare.sandbox.Quirk;
import dev.stack.cloudflare.sandbox.SandboxOptions;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * What stays the same through a life.
 *
 * @param cascade whether deleting a provider config deletes its secret
 */
record Setup(Kind kind, boolean cascade) {
    static List<Setup> all() {
        return Stream.of(Kind.values())
                .flatMap(kind -> Stream.of(new Setup(kind, true), new Setup(kind, false)))
                .toList();
    }

    static Setup parse(String text) {
        return all().stream()
                .filter(setup -> setup.toString().equals(text.strip()))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("'" + text + "' is none of " + all()));
    }

    SandboxOptions options(Set<Quirk> passing) {
        Set<Quirk> quirks = new HashSet<>(passing);
        if (!cascade) {
            quirks.add(Quirk.CONFIG_DELETE_KEEPS_SECRET);
        }
        if (kind == Kind.FLEET) {
            quirks.add(Quirk.ADMIN_RATE_LIMITED);
        }
        return SandboxOptions.defaults().withQuirks(quirks).withPending(Duration.ZERO);
    }

    @Override
    public String toString() {
        return kind + (cascade ? " cascade" : " no-cascade");
    }
}
