package dev.stack.core.plan;

import dev.stack.core.mark.Fingerprints;
import java.util.Map;
import java.util.Set;
import org.apiguardian.api.API;

/**
 * What a plan aims at, and which guards the user has lifted.
 *
 * @param accepted the hazards that the user means
 * @param shadowed each variable of the real environment for which a named env file has another value, with that file
 */
@API(status = API.Status.STABLE)
public record PlanOptions(
        Goal goal,
        Set<Consent> consents,
        Fingerprints fingerprints,
        Set<Hazard.Kind> accepted,
        Map<String, String> shadowed) {

    public PlanOptions(Goal goal, Set<Consent> consents, Fingerprints fingerprints) {
        this(goal, consents, fingerprints, Set.of(), Map.of());
    }

    /** The state to end in. */
    public enum Goal {
        /** As the file declares. */
        APPLY,
        /** Nothing of the stage is left, except what it retains. */
        DESTROY,
        /** Everything is left, without its marks. */
        RELEASE
    }

    /** A guard that the user lifts with the flag of the same name, or something that only the user can ask for. */
    public enum Consent {
        ADOPT,
        ALLOW_PROTECTED,
        FORCE,
        REWRITE_SECRETS,
        /** Replace each targeted value that is issued rather than declared, whether it is due or not. */
        ROTATE_NOW,
        /** Revoke what that replaces at once. */
        REVOKE_OLD,
        /** Run the commands that the file declares. A saved plan does not carry this: the apply has to be told. */
        ALLOW_COMMANDS,
        /** Do only the rotations and revocations that are due by the marks, whatever the file says. */
        DUE_ONLY
    }

    /** For comparing what a run has just written, where a flag such as {@code --rewrite-secrets} must not count. */
    @API(status = API.Status.INTERNAL)
    public PlanOptions withoutConsents() {
        return new PlanOptions(goal, Set.of(), fingerprints);
    }

    public boolean has(Consent consent) {
        return consents.contains(consent);
    }
}
