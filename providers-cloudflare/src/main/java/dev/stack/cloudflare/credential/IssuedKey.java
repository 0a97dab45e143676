package dev.stack.cloudflare.credential;

import dev.stack.cloudflare.account.Facts;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * A key or token as its issuer tells of it.
 *
 * @param project "" at an issuer that has none
 * @param id "" where the issuer does not say
 * @param handle what revoking it deletes
 * @param generation the end of a minted key's name, and "" for any other
 * @param created by Cloudflare's clock, where the name tells it
 */
public record IssuedKey(
        String project,
        String id,
        String handle,
        String name,
        String generation,
        Instant created,
        boolean works,
        Settings settings) {

    /**
     * What somebody may have changed at the issuer. Each is empty where the issuer does not say.
     *
     * @param expires {@link Instant#MAX} for never
     * @param permissions a token's, beside Run
     */
    public record Settings(
            Optional<Budget> budget,
            Optional<Instant> expires,
            Optional<Set<String>> permissions,
            Optional<Instant> modified) {

        public static final Settings UNTOLD = ofKey(Optional.empty(), Optional.empty());

        public static Settings ofKey(Optional<Budget> budget, Optional<Instant> expires) {
            return new Settings(budget, expires, Optional.empty(), Optional.empty());
        }
    }

    /** A minted key. Its generation dates it, since a vendor's clock may differ from the one that dates the marks. */
    public static IssuedKey minted(
            String project, String id, String handle, String name, boolean works, Settings settings) {
        String generation = name.substring(name.lastIndexOf('-') + 1);
        Instant created = Facts.timeOf(generation).orElse(Instant.EPOCH);
        return new IssuedKey(project, id, handle, name, generation, created, works, settings);
    }

    static String labels(List<IssuedKey> keys) {
        return keys.stream().map(IssuedKey::label).collect(Collectors.joining(", "));
    }

    /** The tokens of one secret share their name, so the id tells them apart. */
    String label() {
        return generation.isEmpty() ? "'" + name + "' (" + id + ")" : name;
    }
}
