package dev.stack.core.plan;

import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.value.Words;
import org.apiguardian.api.API;

/**
 * Something that a user may mean, but that is usually a slip and costs a key.
 *
 * @param cause what the plan would do
 * @param remedy what to do if it is a slip
 */
@API(status = API.Status.STABLE)
public record Hazard(Kind kind, String address, String cause, String remedy, Ruling ruling) {
    /** Named in plans and after {@code --accept}. */
    public enum Kind {
        ROLLBACK,
        MASS_DELETION,
        UNKNOWN_PROVIDER,
        SHADOWED,
        HAND_EDITED,
        WRONG_VENDOR,
        NOT_A_KEY,
        VALUE_LOSS;

        public String label() {
            return Words.label(this);
        }
    }

    /** What an apply does about it. */
    public enum Ruling {
        ACCEPTED,
        WARNED,
        REFUSED
    }

    /** The cause and the way on. */
    public String message() {
        return cause + ". " + wayOn();
    }

    public String wayOn() {
        return ruling == Ruling.ACCEPTED
                ? "It is accepted with --accept " + kind.label() + "."
                : remedy + " If you mean it, pass --accept " + kind.label() + ".";
    }

    /** An error where it stops the apply, and otherwise a warning. */
    public Diagnostic toDiagnostic() {
        String message = cause + " (hazard: " + kind.label() + ")";
        return (ruling == Ruling.REFUSED ? Diagnostic.error(message, wayOn()) : Diagnostic.warning(message, wayOn()))
                .about(address);
    }
}
