package dev.stack.cloudflare.credential;

import dev.stack.core.plan.Difference;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;

/**
 * All that a plan knows of one secret. A provider key with {@code value}, a minted key, a token and a {@code
 * StoreSecret} differ only in these parts.
 *
 * @param name the secret's
 * @param shown empty where no issuer has anything to do with the secret
 */
public record Credential(String name, Held held, Wanted wanted, Binding binding, Optional<Shown> shown) {
    /** Decides the credential's steps, and puts them into the plan. */
    public Decision plan(Difference difference) {
        Decision decision = CredentialPlanner.decide(
                this, difference.options(), difference.stack().directives().withoutValues());
        difference.step(decision);
        new StepDiff(decision, difference).show();
        decision.concerns().forEach(concern -> concern.show(this, difference));
        return decision;
    }

    /** Fills in the {@link Phrases} of a message. */
    String say(String template) {
        return new Phrases(this).fill(template);
    }

    Issuer issuer() {
        return shown.orElseThrow().issuer();
    }

    /** Empty unless the file wants an issued credential. */
    Optional<Terms> terms() {
        return wanted instanceof Wanted.Issued issued ? Optional.of(issued.terms()) : Optional.empty();
    }

    /** The file's, or else the one that the last apply recorded. */
    Optional<Duration> overlap() {
        return terms().or(() -> held.mark().map(Terms::recordedIn)).flatMap(Terms::overlap);
    }

    /** Whether the stored credential is known to be revoked, broken or expired. */
    boolean isDead() {
        if (held.marked() != Held.Kind.ISSUED || shown.isEmpty()) {
            return false;
        }
        Shown seen = shown.get();
        boolean expired = !held.expires().orElse(Instant.MAX).isAfter(seen.now());
        return expired
                || seen.lacksStored(held)
                || !seen.stored(held).map(IssuedKey::works).orElse(true);
    }
}
