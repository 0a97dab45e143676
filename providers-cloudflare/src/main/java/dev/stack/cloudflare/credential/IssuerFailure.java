package dev.stack.cloudflare.credential;

import dev.stack.cloudflare.account.ReadResult;
import dev.stack.cloudflare.api.Fault;
import dev.stack.core.diagnostic.StackException;

/** A request to a vendor that failed. A plan goes on without the answer, and says so. */
public final class IssuerFailure extends StackException {
    private final ReadResult.Cause reason;
    private final boolean unclear;

    public IssuerFailure(Fault fault, ReadResult.Cause reason, String message, String remedy) {
        super(message, remedy);
        this.reason = reason;
        this.unclear = fault == Fault.UNCLEAR;
    }

    public ReadResult.Cause reason() {
        return reason;
    }

    /** The vendor may have carried the request out. */
    public boolean isUnclear() {
        return unclear;
    }
}
