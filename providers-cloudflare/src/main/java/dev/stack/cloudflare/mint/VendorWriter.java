package dev.stack.cloudflare.mint;

import dev.stack.cloudflare.account.Session;
import dev.stack.cloudflare.account.StoredSecret;
import dev.stack.cloudflare.secret.ManagedSecret;
import dev.stack.cloudflare.secret.MarkText;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.mark.Mark;
import dev.stack.core.plan.Change;
import dev.stack.core.plan.PlanOptions;
import dev.stack.core.value.Json;
import dev.stack.core.value.Secret;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/** Mints, caps and revokes one resource's keys at their vendor. */
public final class VendorWriter {
    /** A key that works, with the end of its name. */
    public record NewKey(VendorKey key, Secret value, String generation) {}

    /** Well within the time for which other runs spare a new key. */
    private static final Duration SAFE_FOR = Duration.ofMinutes(2);

    private final RotationPolicy minting;
    private final Minter minter;
    private final Session session;
    private final VendorApi api;

    public VendorWriter(RotationPolicy minting, Session session) {
        this.minting = minting;
        this.minter = minting.minter();
        this.session = session;
        this.api = new VendorApi(minter.vendor(), session.api());
    }

    public NewKey mint() {
        MintTerms terms = minting.terms().orElseThrow();
        Instant now = session.api().serverTime();
        String generation = VendorKeyNames.newGeneration(now);
        String name = minting.names().prefix() + generation;
        Minter.Minted minted;
        try {
            minted = minter.mint(api, terms, name, now);
        } catch (VendorApi.Failure failure) {
            if (failure.isUnclear()) {
                // Nobody knows the value of a key whose answer was lost.
                ifPossible(() -> minter.list(api, terms.project()).stream()
                        .filter(key -> key.name().equals(name))
                        .forEach(this::revoke));
            }
            throw failure;
        }
        try {
            api.awaitAccepted(minted.value());
        } catch (StackException failure) {
            ifPossible(() -> revoke(minted.key()));
            throw failure;
        }
        return new NewKey(minted.key(), minted.value(), generation);
    }

    /** Sets the terms that change without a new key, at the vendor and then in the mark. */
    public void updateTerms(Change change, ManagedSecret managed, StoredSecret secret) {
        MintTerms terms = minting.terms().orElseThrow();
        MintMark mark = minting.mark();
        if (change.shows(VendorDiff.BUDGET)) {
            minter.setBudget(api, mark.projects().get(0), mark.id(), terms.cents());
        }
        noteIfStill(mark, MintMark.changeable(terms), managed, secret);
    }

    /** Revokes the keys that the plan found due, except one that the mark has come to name. */
    public void revokeDue(ManagedSecret managed, StoredSecret secret) {
        MintMark now = MintMark.of(session.secrets()
                .recheck()
                .singly(secret)
                .filter(found -> found.ownership().belongsTo(session.stack().owner())));
        if (now.projects().isEmpty() && minting.terms().isPresent()) {
            throw Session.movedMeanwhile("the secret '" + secret.name() + "'");
        }
        minting.due().stream().filter(key -> !minting.isStored(key, now)).forEach(this::revoke);
        if (!minting.mark().hasOld()) {
            // A fresh mark tells the next plan that a list may still show what was just revoked.
            managed.remark(secret, session);
        } else if (minting.mayForgetOld() && minting.wasVendorAsked()) {
            noteIfStill(
                    minting.mark(), minting.mark().withoutOld(minting.terms().isPresent()), managed, secret);
        } else if (minting.due().isEmpty()) {
            throw new StackException(
                    minter.vendor().name() + " could not be asked, so the old key is not revoked",
                    "Run the command again.");
        }
    }

    /** For a leak: revokes the key that was stored until now, and those before it, whatever their age. */
    public void revokeReplaced(ManagedSecret managed, StoredSecret secret) {
        MintMark stored = MintMark.of(Optional.of(secret));
        try {
            revokeNamed(key -> minting.isNamed(key) && !key.name().endsWith(stored.generation()));
        } catch (VendorApi.Failure failure) {
            throw new StackException(
                    "the new key is stored, but the old one is still alive: " + failure.getMessage(),
                    "Run 'stack apply' to revoke it, or revoke it at "
                            + minter.vendor().name() + ".");
        }
        noteIfStill(stored, stored.withoutOld(true), managed, secret);
    }

    /** For a removal. Once the mark is gone nothing leads to a key, so the young ones go too. */
    public void revokeAll() {
        revokeNamed(key -> true);
    }

    /** Comes before {@link #revokeAll}: it shows that Cloudflare takes writes, and tells any later plan that the key is dead. */
    public void condemn(StoredSecret secret) {
        if (minting.mark().id().isEmpty()) {
            return;
        }
        Mark mark = secret.ownership().mark().orElseThrow();
        Map<String, String> facts = new HashMap<>(mark.facts());
        facts.putAll(minting.mark().condemning());

        session.patchSecret(
                secret,
                () -> Json.object()
                        .put(
                                "comment",
                                MarkText.of(
                                        new Mark(
                                                mark.owner(),
                                                mark.kind(),
                                                mark.lifecycle(),
                                                session.api().serverTime(),
                                                facts),
                                        secret.name(),
                                        secret.comment().note(),
                                        false)));
    }

    /** Whether the key took so long to store that another apply has revoked it as a leftover. */
    public boolean wasTakenForLeftover(NewKey stored) {
        Instant now = session.api().serverTime();
        return minting.names().created(stored.key()).plus(SAFE_FOR).isBefore(now)
                && minter.find(api, stored.key().project(), stored.key().id(), now)
                        .filter(VendorKey::works)
                        .isEmpty();
    }

    /** A key that was minted and certainly not stored. */
    public void discard(NewKey unstored) {
        ifPossible(() -> revoke(unstored.key()));
    }

    /** Those that the mark names, which a list may not show yet, and those of ours in the lists that are chosen. */
    private void revokeNamed(Predicate<VendorKey> chosen) {
        Set<String> revoked = new HashSet<>();
        for (String project : minting.projects()) {
            unlessGone(
                    project,
                    () -> minting.mark().ids().stream()
                            .flatMap(id ->
                                    minter.find(api, project, id, session.api().serverTime()).stream())
                            .filter(key -> revoked.add(key.handle()))
                            .forEach(this::revoke));
        }
        for (String project : minting.projects()) {
            unlessGone(
                    project,
                    () -> minter.list(api, project).stream()
                            .filter(key -> minting.names().generationOf(key).isPresent()
                                    && chosen.test(key)
                                    && revoked.add(key.handle()))
                            .forEach(this::revoke));
        }
    }

    /** A project that the key has left may be gone. The key's own is passed over only with --force. */
    private void unlessGone(String project, Runnable work) {
        try {
            work.run();
        } catch (VendorApi.Failure failure) {
            boolean needed = project.equals(minting.projects().get(0))
                    && !session.options().has(PlanOptions.Consent.FORCE);
            if (needed || !failure.isNoProject()) {
                throw failure;
            }
        }
    }

    /** Facts about one key must not land on the mark of the next. */
    private void noteIfStill(MintMark seen, Map<String, String> facts, ManagedSecret managed, StoredSecret secret) {
        managed.note(
                secret,
                live -> {
                    MintMark now = MintMark.of(Optional.of(live));
                    return now.namesSameKeys(seen) ? facts : Map.of();
                },
                session);
    }

    private void revoke(VendorKey key) {
        minter.revoke(api, key);
    }

    /** Also after a signal. What this misses, a later apply finds by its name. */
    private void ifPossible(Runnable cleanUp) {
        try {
            session.api().surroundings().stop().regardless(cleanUp);
        } catch (StackException leftForLater) {
            session.api()
                    .surroundings()
                    .log()
                    .accept("a key that was never stored is left for a later apply: " + leftForLater.getMessage());
        }
    }
}
