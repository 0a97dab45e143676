package dev.stack.cloudflare.probe;

import dev.stack.cloudflare.api.ApiException;
import dev.stack.cloudflare.api.Fault;
import dev.stack.core.reconcile.Stop;

/** Ends an experiment whose outcome would prove nothing. The message is the reason, and holds no id. */
final class InconclusiveException extends RuntimeException {
    InconclusiveException(String reason) {
        super(reason, null, false, false);
    }

    /** Cloudflare's own words are left out, since they name ids. */
    static String reasonFor(RuntimeException failure) {
        if (failure instanceof ApiException api) {
            String answer = api.fault() == Fault.DENIED
                    ? "the token lacks a permission"
                    : "a request failed with HTTP " + api.status();
            return api.status() == 0 ? "Cloudflare did not answer" : answer;
        }
        return failure instanceof InconclusiveException || failure instanceof Stop.Stopped
                ? String.valueOf(failure.getMessage())
                : "an answer could not be read";
    }
}
