package dev.stack.cloudflare.credential;

import dev.stack.core.value.Secret;
import java.util.List;
import java.util.Optional;

/** What the file wants of a secret. */
public sealed interface Wanted {
    /**
     * A value from the file. It is withheld in a run without secrets, and while an optional value is unset.
     *
     * @param layouts the texts that count as this value, the one to fingerprint first; none where only its own text does
     */
    record Declared(Secret value, List<String> layouts) implements Wanted {
        public static final Declared WITHHELD = new Declared(Secret.withheld(), List.of());

        List<String> texts() {
            return layouts.isEmpty() ? List.of(value.reveal()) : layouts;
        }

        /** The layouts are the value itself. */
        @Override
        public String toString() {
            return "Declared";
        }
    }

    /** A credential that an issuer makes. */
    record Issued(Terms terms, Optional<Delivery> delivery) implements Wanted {}

    /** The secret stays, and stack stops managing it. */
    record Released() implements Wanted {}

    record Removed() implements Wanted {}
}
