package dev.stack.core.plan;

import org.apiguardian.api.API;

/** Work that a change asks for while it is performed, and that runs later. If that work fails, the change has failed. */
@API(status = API.Status.INTERNAL)
public enum FollowUp {
    /** A check that runs as soon as the change has ended, without delaying the changes that depend on it. */
    CONFIRMATION,
    /** The rest of the change, which runs once all else, the removals too, has succeeded. */
    REMAINDER,
    /** Runs once all changes have ended, however they ended. */
    FINAL_CHECK
}
