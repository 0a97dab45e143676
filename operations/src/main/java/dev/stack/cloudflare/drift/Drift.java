package dev.stack.cloudflare.drift;

import dev.stack.core.plan.Change;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * One way in which a stage is not as its file says.
 *
 * @param remedy how to settle it
 * @param change what an apply would do, for {@link Kind#DIFFERS}
 * @param declaration the lines of YAML that would declare the setting, for {@link Kind#UNDECLARED}
 * @param subjects the ids and names under which the audit log may know the objects concerned
 */
public record Drift(
        Kind kind,
        String address,
        String message,
        String remedy,
        Optional<Change> change,
        List<String> declaration,
        Set<String> subjects) {
    /** Named in reports and after {@code --ignore}. */
    public enum Kind {
        /** {@code plan --without-secrets} would change it, or refuses it. */
        DIFFERS,
        /** A secret was edited by hand. */
        EDITED,
        /** A gateway of the stage has a key that no stage owns. */
        UNMANAGED,
        /** A setting that the file does not declare is not at its default. */
        UNDECLARED,
        /** A minted key or a token has expired, or its rotation is late. */
        OVERDUE
    }

    Drift(Kind kind, String address, String message, String remedy, Set<String> subjects) {
        this(kind, address, message, remedy, Optional.empty(), List.of(), subjects);
    }
}
