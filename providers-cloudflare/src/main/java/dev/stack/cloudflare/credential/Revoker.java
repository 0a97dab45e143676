package dev.stack.cloudflare.credential;

import dev.stack.cloudflare.account.Facts;
import dev.stack.cloudflare.account.Session;
import dev.stack.cloudflare.api.Api;
import dev.stack.cloudflare.api.ApiException;
import dev.stack.cloudflare.credential.CredentialStep.Revoke;
import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.diagnostic.StackException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Revokes one secret's credentials at their issuer, and waits for a list that lags where a credential must not be missed. */
public final class Revoker {
    /** Few enough requests for OpenAI's limit of about seven a minute. */
    private static final Duration PAUSE = Duration.ofSeconds(20);

    private final Credential credential;
    private final Held held;
    private final Shown shown;
    private final Issuer issuer;
    private final Session session;
    private final Api api;

    Revoker(Credential credential, Session session) {
        this.credential = credential;
        this.held = credential.held();
        this.shown = credential.shown().orElseThrow();
        this.issuer = shown.issuer();
        this.session = session;
        this.api = session.api();
    }

    /** The error of a run that could not make a revocation that is due. */
    static StackException owed(Credential credential) {
        return new StackException(
                credential.say("{owed} is still to be revoked, and {trouble}"), credential.say("{access}"));
    }

    /** Cleans up, also after a signal. What this misses, a later apply finds by its name. */
    public static void ifPossible(Api api, Runnable cleanUp) {
        try {
            api.surroundings().stop().regardless(cleanUp);
        } catch (StackException leftForLater) {
            api.surroundings().log().accept("cleaning up is left for a later apply: " + leftForLater.getMessage());
        }
    }

    /** Returns what it revoked. One failure does not keep the other credentials alive. */
    List<IssuedKey> revoke(Revoke step, Predicate<IssuedKey> spared) {
        List<IssuedKey> keys = new ArrayList<>(step.sweep() ? withUnlisted(step) : step.keys());
        boolean neverListed = step.sweep() && isPromisedButUnlisted(step, keys);
        keys.removeIf(spared);
        List<IssuedKey> alive = new ArrayList<>();
        List<StackException> failures = new ArrayList<>();
        for (IssuedKey key : keys) {
            try {
                revoke(key);
            } catch (IssuerFailure | ApiException failure) {
                alive.add(key);
                failures.add(failure);
            }
        }
        if (!failures.isEmpty()) {
            Diagnostic first = failures.get(0).diagnostics().get(0);
            String again = step.timing() == Revoke.Timing.REGARDLESS
                    ? " 'stack apply' revokes it without another rotation."
                    : "";
            throw new StackException(
                    "the " + issuer.noun() + " " + IssuedKey.labels(alive) + " is still alive: " + first.message(),
                    first.remedy() + again);
        }
        if (neverListed) {
            throw new StackException(
                    credential.say("{issuer} does not list {last}, so it is not revoked"),
                    credential.say(
                            "Either it is revoked already, or {admin} is of another account. Check that, and run the command again."));
        }
        return keys;
    }

    /** Sets the budget of the key that the mark names, whose id only a list tells. */
    void setBudget(Budget budget) {
        IssuedKey stored = awaitList(shown.keys()).stream()
                .filter(held::names)
                .findFirst()
                .orElseThrow(() -> new StackException(
                        credential.say("{issuer} does not list the stored key, {last}"), "Run the command again."));
        issuer.setBudget(api, stored, budget);
    }

    /** A vendor may answer 404 for a key of a few seconds that exists all the same. */
    private void revoke(IssuedKey key) {
        while (!issuer.revoke(api, key) && isWithinLag(key.created())) {
            pause("to know a new key");
        }
    }

    /** Whether a key that was too new for the plan's list has still not shown up. Of an older one, the plan has warned. */
    private boolean isPromisedButUnlisted(Revoke step, List<IssuedKey> keys) {
        if (held.namesKey()) {
            return held.marked() == Held.Kind.ISSUED
                    && shown.stored(held).isEmpty()
                    && !shown.lacksStored(held)
                    && keys.stream().noneMatch(held::names);
        }
        return step.timing() == Revoke.Timing.BEFORE_DELETION
                && held.has(Facts.GENERATION)
                && keys.isEmpty()
                && !new OldKeys(credential).isListComplete();
    }

    private Collection<IssuedKey> withUnlisted(Revoke step) {
        // Only a lost answer makes a sweep wait until last, and the plan's list cannot have what that answer created.
        boolean stale = step.timing() == Revoke.Timing.LAST;
        return awaitList(stale ? merged(step.keys(), this::listNow) : step.keys());
    }

    /** Lists again until the key that the mark names has shown up, or a list can no longer lack it. */
    private Collection<IssuedKey> awaitList(Collection<IssuedKey> planned) {
        Collection<IssuedKey> keys = shown.answered() ? planned : merged(planned, this::sharedList);
        Instant listed = shown.answered() ? shown.now() : api.serverTime();
        // A run that was killed may have minted a key just after it announced the project.
        Instant newest = held.namesKey() ? held.issuedBy() : held.markWritten();
        Predicate<IssuedKey> last =
                key -> held.names(key) || (!held.namesKey() && !key.created().isBefore(held.markWritten()));
        boolean mayLag = issuer.isVendor() && !held.projects().isEmpty();
        while (mayLag
                && shown.keys().stream().noneMatch(last)
                && keys.stream().noneMatch(last)
                && newest.plus(issuer.listLag()).isAfter(listed)) {
            pause("to list a new key");
            listed = api.serverTime();
            keys = merged(keys, this::sharedList);
        }
        return keys;
    }

    private Collection<IssuedKey> merged(Collection<IssuedKey> known, Function<String, List<IssuedKey>> list) {
        Map<String, IssuedKey> byHandle = new LinkedHashMap<>();
        known.forEach(key -> byHandle.put(key.handle(), key));
        Stream.concat(held.projects().stream(), credential.terms().map(Terms::project).stream())
                .distinct()
                .filter(project -> !shown.goneProjects().contains(project))
                .flatMap(project -> list.apply(project).stream())
                .filter(issuer::isOurs)
                .forEach(key -> byHandle.put(key.handle(), key));
        return byHandle.values();
    }

    private List<IssuedKey> listNow(String project) {
        return issuer.list(api, project);
    }

    /** The keys of one project that wait at the same time share each list. */
    private List<IssuedKey> sharedList(String project) {
        long period = api.serverTime().getEpochSecond() / PAUSE.toSeconds();
        return session.once(IssuerQuery.list(issuer, project).key() + " " + period, () -> listNow(project));
    }

    private boolean isWithinLag(Instant created) {
        return issuer.isVendor() && created.plus(issuer.listLag()).isAfter(api.serverTime());
    }

    private void pause(String until) {
        String notice = "Waiting for " + issuer.name() + " " + until + ", for up to two minutes.";
        session.once(notice, () -> {
            api.surroundings().notices().accept(notice);
            return notice;
        });
        api.surroundings().sleep(PAUSE);
    }
}
