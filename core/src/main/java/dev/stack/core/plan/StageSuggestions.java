package dev.stack.core.plan;

import static java.util.Objects.requireNonNull;

import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.diagnostic.Suggestions;
import dev.stack.core.mark.Owner;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** A misspelt stage owns nothing, and so looks like a new one. This warning names the stages that may have been meant. */
public final class StageSuggestions {
    private static final int MOST_NAMED = 10;

    private StageSuggestions() {}

    /**
     * Names the stages that may have been meant. Empty where the stage owns something, or the stack has no other.
     *
     * @param mayBeMisspelt whether to look at a stack of a similar name too
     */
    public static Optional<Diagnostic> of(Owner owner, List<Holding> holdings, boolean mayBeMisspelt) {
        Map<String, Set<String>> stages = new TreeMap<>();
        for (Holding holding : holdings) {
            Owner other = holding.ownership().holder().orElse(null);
            if (owner.equals(other)) {
                return Optional.empty();
            }
            if (other != null) {
                stages.computeIfAbsent(other.stack(), unseen -> new TreeSet<>()).add(other.stage());
            }
        }
        Optional<String> meant = stages.containsKey(owner.stack())
                ? Optional.of(owner.stack())
                : mayBeMisspelt ? Suggestions.nearest(owner.stack(), stages.keySet()) : Optional.empty();
        return meant.map(stack -> warning(owner, stack, requireNonNull(stages.get(stack))));
    }

    private static Diagnostic warning(Owner owner, String stack, Set<String> stages) {
        List<String> named = stages.stream()
                .sorted(Comparator.comparing(stage ->
                        Suggestions.nearest(owner.stage(), List.of(stage)).isEmpty()))
                .limit(MOST_NAMED)
                .map(stage -> stack + "/" + stage)
                .toList();
        return Diagnostic.warning(
                owner + " owns nothing, but the account has " + String.join(", ", named),
                "If you meant one of those, name it with " + (stack.equals(owner.stack()) ? "" : "--stack and ")
                        + "--stage. 'stack stages list' shows them all.");
    }
}
