package dev.stack.cloudflare.models;

import dev.stack.core.diagnostic.Diagnostic;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The result of checking one model that the file names.
 *
 * @param id as the file writes it
 * @param places the rules that name it
 * @param detail "" where there is nothing to say
 * @param diagnostic an error where the check must fail
 */
public record ModelStatus(
        String id,
        Status status,
        @Nullable Price price,
        @Nullable LocalDate retires,
        List<String> places,
        String detail,
        Optional<Diagnostic> diagnostic) {
    /** If several apply, the earliest after {@code OK} is reported. */
    public enum Status {
        OK,
        /** Retired, or due within 60 days. */
        RETIRING,
        /** The vendor's list or Cloudflare's prices could not be read. */
        UNCHECKED,
        /** The vendor lists it, and Cloudflare has no price. */
        UNPRICED,
        /** Neither lists it. */
        UNKNOWN
    }
}
