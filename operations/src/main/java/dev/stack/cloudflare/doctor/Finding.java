package dev.stack.cloudflare.doctor;

import dev.stack.cloudflare.api.ApiException;

/**
 * The result of one check.
 *
 * @param remedy "" where all is well
 */
public record Finding(String check, Status status, String detail, String remedy) {
    /** {@code FAILED} means that no apply can succeed. */
    public enum Status {
        OK,
        WARNING,
        FAILED
    }

    static Finding ok(String check, String detail) {
        return new Finding(check, Status.OK, detail, "");
    }

    static Finding warning(String check, String detail, String remedy) {
        return new Finding(check, Status.WARNING, detail, remedy);
    }

    static Finding failed(String check, String detail, String remedy) {
        return new Finding(check, Status.FAILED, detail, remedy);
    }

    /** Drops the usual advice to run 'stack doctor' from the remedy, since that is what is running. */
    static Finding failed(String check, ApiException failure) {
        String remedy = failure.diagnostics().get(0).remedy();
        return failed(check, failure.getMessage(), remedy.replace(" 'stack doctor' checks the token.", ""));
    }
}
