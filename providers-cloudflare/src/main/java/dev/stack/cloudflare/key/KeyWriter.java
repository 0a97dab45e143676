package dev.stack.cloudflare.key;

import dev.stack.cloudflare.account.Endpoints;
import dev.stack.cloudflare.account.Facts;
import dev.stack.cloudflare.account.ProviderConfig;
import dev.stack.cloudflare.account.Session;
import dev.stack.cloudflare.account.StoredSecret;
import dev.stack.cloudflare.api.Api;
import dev.stack.cloudflare.api.ApiException;
import dev.stack.cloudflare.api.Call;
import dev.stack.cloudflare.api.Fault;
import dev.stack.cloudflare.credential.SecretWriter;
import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.mark.Mark;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Writes the provider config of one key, and has its secret written before or after, whichever keeps the key serving. */
record KeyWriter(DeclaredKey key, SecretWriter secret, Session session) {
    /** Delete, look at the secret, put it back, create, and a few more for a refusal. */
    private static final int REQUESTS_TO_RECREATE = 7;
    /** After this many answers of "secret not visible", we check whether the secret was deleted rather than slow. */
    private static final int TRIES_BEFORE_DOUBT = 6;

    private static final Duration LONG_PENDING = Duration.ofMinutes(5);

    private static final int MOST_NAMES = 3;

    void converge() {
        Optional<StoredSecret> readable = key.liveSecret().filter(found -> !found.lacksScope(ProviderConfig.SCOPE));
        boolean serves = key.liveConfig().isPresent() && readable.isPresent();
        if (!key.isEnabled()) {
            secret.sync();
            key.liveConfig().ifPresent(this::unbind);
        } else if (serves) {
            // A new value may make the secret pending, and no config could be created for it meanwhile.
            bind();
            secret.sync();
        } else {
            secret.sync();
            bind();
        }
    }

    private void unbind(ProviderConfig config) {
        secret.requireUnmoved();
        if (key.liveSecret().filter(secret.secret()::isStill).isPresent()) {
            // The mark then says that the key is off, which keeps a saved plan that created it from switching it on
            // again.
            secret.remark();
        }
        session.api().indivisibly(REQUESTS_TO_RECREATE, () -> {
            session.api().delete(config.call());
            secret.restoreIfGone();
        });
    }

    private void bind() {
        Optional<ProviderConfig> seen = key.liveConfig();
        StoredSecret stored = secret.secret();
        if (seen.isEmpty()
                && stored.isPending()
                && !stored.isEditedByHand()
                && stored.ownership() instanceof Mark mark
                && mark.written().plus(LONG_PENDING).isBefore(session.api().serverTime())) {
            // Its first config may move a pending secret's time, which must not pass for an edit by hand.
            secret.remark();
        }
        // Cloudflare may allow one default for each provider, and the one that leaves the file goes last.
        boolean succeedsDefault = key.formerDefaults().stream().anyMatch(former -> session.deletes(former.key()));
        ProviderConfig config =
                seen.orElseGet(() -> succeedsDefault ? createBesideFormerDefault() : create(key.settings()));
        if (isAsDeclared(config)) {
            return;
        }
        if (seen.isEmpty()) {
            requireSafeToRecreate(config, succeedsDefault);
        }
        Runnable recreation = () -> session.withGap(REQUESTS_TO_RECREATE, () -> recreate(config));
        if (succeedsDefault) {
            session.leaveUntilLast(key.resource(), recreation);
        } else {
            recreation.run();
        }
    }

    private ProviderConfig createBesideFormerDefault() {
        ConfigSettings settings = key.settings();
        try {
            return create(settings);
        } catch (ApiException e) {
            if (e.fault() != Fault.REFUSED && e.fault() != Fault.EXISTS) {
                throw e;
            }
            return create(settings.asOrdinary());
        }
    }

    /**
     * Creating the config found one that the plan did not see, with other settings. It may be replaced only if it is a
     * leftover, or is ours and waits to become the default. Any other is somebody's later work, which a lagging list hid.
     */
    private void requireSafeToRecreate(ProviderConfig config, boolean succeedsDefault) {
        boolean usesOurSecret = config.pointsTo(secret.secret());
        // What the plan did not see had been deleted before it, and Cloudflare kept the config.
        boolean outlivedItsGateway =
                usesOurSecret && session.account().gateway(key.name().gateway()).isEmpty();
        boolean outlivedItsSecret = !usesOurSecret
                && session.account().secretWithId(config.secretId()).isEmpty();
        boolean waitsToBeDefault =
                succeedsDefault && usesOurSecret && key.settings().asOrdinary().matches(config);
        // Deleting the config may delete the secret, so this run must be able to put the value back.
        if (!(outlivedItsGateway || outlivedItsSecret || waitsToBeDefault) || !secret.canRestore()) {
            throw changedMeanwhile();
        }
    }

    private void recreate(ProviderConfig old) {
        secret.requireUnmoved();
        try {
            session.api().delete(old.call());
        } catch (ApiException failure) {
            boolean refused = failure.fault() == Fault.DENIED || failure.fault() == Fault.REFUSED;
            throw refused && !failure.mayHaveLanded() ? failure : restore(old, false, failure);
        }
        ProviderConfig created;
        try {
            secret.restoreIfGone();
            created = createInPlaceOf(old, key.settings());
        } catch (StackException failure) {
            throw restore(old, true, failure);
        }
        if (!isAsDeclared(created)) {
            throw changedMeanwhile();
        }
        // The secret may follow its old config late.
        secret.restoreIfGone();
    }

    /** A list that lags may still show the old config, so only a create's own answer proves that one is in place. */
    private StackException restore(ProviderConfig old, boolean deleted, StackException failure) {
        Diagnostic first = failure.diagnostics().get(0);
        try {
            secret.restoreIfGone();
            noteRestored(old, createInPlaceOf(old, ConfigSettings.of(old)));
        } catch (StackException second) {
            boolean neverLeft = !deleted && second instanceof ApiException refusal && refusal.fault() == Fault.EXISTS;
            if (!neverLeft) {
                return new StackException(
                        first.message() + "; putting the previous config back failed too: " + second.getMessage(),
                        "The key may be out of service, so run the command again as soon as you can. "
                                + first.remedy());
            }
        }
        return new StackException(
                first.message(), "The previous config is in place, so the key still serves. " + first.remedy());
    }

    /** Without this, a saved plan could not tell its own failure from a change that was made and reverted since. */
    private void noteRestored(ProviderConfig old, ProviderConfig restored) {
        List<String> names = new ArrayList<>(KeyPreconditions.namesOf(restored, Optional.empty()));
        names.addAll(KeyPreconditions.namesOf(old, key.liveSecret()));
        if (names.size() > MOST_NAMES) {
            names.subList(2, names.size() - 1).clear();
        }
        try {
            secret.note(mark -> mark.with(Facts.RESTORED, names));
        } catch (StackException alsoFailed) {
            // The key serves. Only the saved plan, if there is one, has to be made again.
        }
    }

    private ProviderConfig create(ConfigSettings settings) {
        return createInPlaceOf(null, settings);
    }

    /** A list that lags may still show the config that was just deleted. */
    private ProviderConfig createInPlaceOf(@Nullable ProviderConfig deleted, ConfigSettings settings) {
        String gateway = key.name().gateway();
        Call configs = Endpoints.configs(gateway);
        Api api = session.api();
        Call post = configs.post(() -> settings.body(key.name(), secret.secret().id()));
        Supplier<Optional<ProviderConfig>> readBack = () -> key.name()
                .configIn(ProviderConfig.allOf(gateway, api.list(configs)))
                .filter(found -> deleted == null || !found.id().equals(deleted.id()));
        boolean fresh = session.account().secretWithId(secret.secret().id()).isEmpty();
        return session.propagation().await(fresh, failures -> {
            if (failures >= TRIES_BEFORE_DOUBT && failures % TRIES_BEFORE_DOUBT == 0) {
                secret.restoreIfGone();
            }
            return api.create(() -> ProviderConfig.of(gateway, api.object(post)), readBack);
        });
    }

    private boolean isAsDeclared(ProviderConfig config) {
        return key.settings().matches(config) && config.pointsTo(secret.secret());
    }

    private static StackException changedMeanwhile() {
        return new StackException(
                "its provider config is not as declared: something else wrote it while this ran, or Cloudflare changed it",
                "Run 'stack plan' to see how things stand.");
    }
}
