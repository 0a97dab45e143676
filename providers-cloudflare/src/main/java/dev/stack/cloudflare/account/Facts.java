package dev.stack.cloudflare.account;

import dev.stack.core.mark.Fact;
import dev.stack.core.mark.Mark;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;

/**
 * Every fact in the mark of a secret that holds a credential. The names are short, since nobody knows how long a
 * comment may be, and they are a stored format: a name is never given another meaning.
 */
public final class Facts {
    /** Whether older keys await their revocation at the issuer. */
    public enum Debt {
        NONE,
        AFTER_OVERLAP,
        /** One of them has leaked. */
        AT_ONCE
    }

    /** The fingerprint of a declared value. */
    public static final Fact<String> FINGERPRINT = Fact.word("fp");

    /** A trace of the declared value that was replaced last. Where the mark has no fingerprint, it has the salt too. */
    public static final Fact<String> PREVIOUS = Fact.word("p");

    /** How many seconds older than the mark the value is. */
    public static final Fact<Long> AGE = Fact.number("s");

    /** When the value was written, in Unix seconds. Only the first release wrote it. */
    public static final Fact<String> SINCE = Fact.word(StoredSecret.SINCE_FACT);

    /** Remembers an edit by hand once a later mark has hidden it. */
    public static final Fact<String> EDITED = Fact.word(StoredSecret.EDITED_FACT);

    /** The secret holds no credential, and exists for its mark. */
    public static final Fact<Boolean> PLACEHOLDER = Fact.flag("void");

    /** A removal has begun to revoke the stored key. */
    public static final Fact<Boolean> CONDEMNED = Fact.flag("end");

    /** The end of the name of the key that was minted last. It starts with the time of minting. */
    public static final Fact<String> GENERATION = Fact.word("g");

    /** The issuer's id for the stored credential. A minted key has one only if an earlier release minted it. */
    public static final Fact<String> ID = Fact.word("id");

    /** The project that keys are minted in, written before the first key is. "-" stands for a vendor without projects. */
    public static final Fact<String> PROJECT =
            new Fact<>("mint", text -> Optional.of(text.equals("-") ? "" : text), id -> id.isEmpty() ? "-" : id);

    /** The other project, while a key moves between two. OpenAI's usual prefix is left out, and a dot says that it had none. */
    public static final Fact<String> OTHER_PROJECT = new Fact<>(
            "a",
            text -> Optional.of(text.startsWith(".") ? text.substring(1) : "proj_" + text),
            id -> id.matches("proj_.+") ? id.substring("proj_".length()) : "." + id);

    /** A minted key's mark always has it, so that a rotation does not lengthen the mark. */
    public static final Fact<Debt> DEBT = Fact.oneOf("d", List.of(Debt.values()));

    /** {@code rotateAfter}, {@code overlap}, {@code expiresAfter} and the budget, as the last apply set them. */
    public static final Fact<List<String>> TERMS = Fact.words("t");

    public static final Fact<String> VERSION = Fact.word("v");

    /** One bit for each permission that a token has beside Run. */
    public static final Fact<Long> PERMISSIONS = Fact.number("w");

    /** A digest of the command that delivers a token. */
    public static final Fact<String> COMMAND = Fact.word("c");

    /** That command has not yet succeeded for the stored token. */
    public static final Fact<Boolean> UNDELIVERED = Fact.flag("u");

    /** Makes the mark before a mint as long as the mark after it, so that Cloudflare's limit on comments is hit before a key exists. */
    public static final Fact<String> PADDING = Fact.word("pad");

    /** The note behind the mark came from the file, and so goes when the file drops it. */
    public static final Fact<Boolean> DECLARED_NOTE = Fact.flag("note");

    /** The key was switched off. Like the next fact, it only helps a saved plan. */
    public static final Fact<Boolean> OFF = Fact.flag("off");

    /** The key's config, and then the configs that it stands in for since a failure put it back. */
    public static final Fact<List<String>> RESTORED = Fact.words("back");

    private static final int TIME_DIGITS = 6;
    private static final int RANDOM_DIGITS = 3;

    private Facts() {}

    /** Tells one value of a secret from the next. It is "" where the mark vouches for none. */
    public static String valueName(Mark mark) {
        return mark.get(ID).or(() -> mark.get(GENERATION)).orElse("")
                + mark.get(FINGERPRINT).orElse("");
    }

    /**
     * Whether the mark of a minted key owes nothing and was written without its value. The generation then dates the
     * value, so that such a write needs no {@link #AGE} and does not lengthen the mark.
     */
    public static boolean isDatedByGeneration(Mark mark) {
        return mark.get(DEBT).equals(Optional.of(Debt.NONE))
                && !mark.get(AGE).equals(Optional.of(0L))
                && mark.get(GENERATION).flatMap(Facts::timeOf).isPresent();
    }

    /** When stack stored the value, whatever has happened to the secret since. */
    public static Instant storedAt(Mark mark) {
        if (isDatedByGeneration(mark)) {
            return mark.get(GENERATION).flatMap(Facts::timeOf).orElseThrow();
        }
        return mark.get(SINCE)
                .filter(since -> since.matches("\\d{1,12}"))
                .map(since -> Instant.ofEpochSecond(Long.parseLong(since)))
                .orElseGet(() -> mark.written().minusSeconds(mark.get(AGE).orElse(0L)));
    }

    /** The time by Cloudflare's clock, and a little chance for two runs in one second. */
    public static String newGeneration(Instant now) {
        String time = "000000" + Mark.compact(now.getEpochSecond());
        return time.substring(time.length() - TIME_DIGITS)
                + Mark.hash(UUID.randomUUID().toString(), RANDOM_DIGITS);
    }

    /** Empty for a text that is no generation. */
    public static Optional<Instant> timeOf(String generation) {
        return Optional.of(generation)
                .filter(text -> text.matches("[0-9a-z]{" + (TIME_DIGITS + RANDOM_DIGITS) + "}"))
                .map(text ->
                        Instant.ofEpochSecond(Long.parseLong(text.substring(0, TIME_DIGITS), Character.MAX_RADIX)));
    }
}
