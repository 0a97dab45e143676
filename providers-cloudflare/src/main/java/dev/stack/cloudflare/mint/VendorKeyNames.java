package dev.stack.cloudflare.mint;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.stack.core.mark.Mark;
import dev.stack.core.mark.Owner;
import java.time.Instant;
import java.util.Locale;
import java.util.Optional;
import java.util.UUID;

/**
 * The names of the keys that are minted for one resource: {@code stack-ACCOUNT-STACK-STAGE-ALIAS-HASH-GENERATION}. The
 * readable part is cut to fit, and the hash is of the whole. Old keys are found by this, so it never changes.
 */
public record VendorKeyNames(String prefix) {
    /** With the rest, 64: the lowest limit that anyone reports. */
    private static final int READABLE = 43;

    private static final int OF_ACCOUNT = 6;
    private static final int TIME_DIGITS = 6;
    private static final int RANDOM_DIGITS = 3;
    private static final String GENERATION = "[0-9a-z]{" + (TIME_DIGITS + RANDOM_DIGITS) + "}";

    static VendorKeyNames of(String account, Owner owner, String secretName, String alias) {
        String id = account.toLowerCase(Locale.ROOT);
        String readable = String.join(
                        "-",
                        "stack",
                        id.substring(0, Math.min(OF_ACCOUNT, id.length())),
                        owner.stack(),
                        owner.stage(),
                        alias)
                .replaceAll("[-_]+", "-");
        String hash = UUID.nameUUIDFromBytes((id + " " + owner + " " + secretName).getBytes(UTF_8))
                .toString()
                .replace("-", "")
                .substring(0, 10);
        return new VendorKeyNames(
                readable.substring(0, Math.min(READABLE, readable.length())).replaceFirst("-$", "") + "-" + hash + "-");
    }

    /** The time by Cloudflare's clock, and a little chance for two runs in one second. */
    static String newGeneration(Instant now) {
        String time = "000000" + Mark.compact(now.getEpochSecond());
        return time.substring(time.length() - TIME_DIGITS)
                + Mark.hash(UUID.randomUUID().toString(), RANDOM_DIGITS);
    }

    static Optional<Instant> timeOf(String generation) {
        return Optional.of(generation)
                .filter(text -> text.matches(GENERATION))
                .map(text ->
                        Instant.ofEpochSecond(Long.parseLong(text.substring(0, TIME_DIGITS), Character.MAX_RADIX)));
    }

    /** Empty for a key that is not ours. */
    Optional<String> generationOf(VendorKey key) {
        return Optional.of(key.name())
                .filter(name -> name.startsWith(prefix))
                .map(name -> name.substring(prefix.length()))
                .filter(rest -> rest.matches(GENERATION));
    }

    /** The later of the two clocks' times, so that no key passes for older than it is. */
    Instant created(VendorKey key) {
        return generationOf(key)
                .flatMap(VendorKeyNames::timeOf)
                .filter(named -> named.isAfter(key.created()))
                .orElse(key.created());
    }
}
