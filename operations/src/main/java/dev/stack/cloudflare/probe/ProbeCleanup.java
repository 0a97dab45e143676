package dev.stack.cloudflare.probe;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.cloudflare.account.Endpoints;
import dev.stack.cloudflare.account.Store;
import dev.stack.cloudflare.account.StoredSecret;
import dev.stack.cloudflare.api.Api;
import dev.stack.cloudflare.api.Call;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.mark.Ownership;
import dev.stack.core.reconcile.Stop;
import dev.stack.core.value.Json;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * The objects that probes have left in an account. They are found by name, which starts with the name of their run.
 * They carry no mark, so no plan treats them as a stage's resources.
 */
record ProbeCleanup(List<String> gateways, List<StoredSecret> secrets, List<Store> stores) {
    static final String PREFIX = "stack-probe-";
    /** A secret with this suffix records that a gateway was deleted while it had provider configs, which may survive it. */
    static final String DELETED = "-deleted";

    private static final String RUN = PREFIX + "[0-9a-f]{16}";
    private static final Pattern OURS = Pattern.compile("(" + RUN + ")([-_].*)?");

    static String newRun() {
        return PREFIX + HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextLong());
    }

    /** Lists the objects of the runs whose names pass the test. Never writes. */
    static ProbeCleanup find(Api api, boolean withGateways, Predicate<String> runs) {
        Predicate<String> named = name -> runOf(name).filter(runs).isPresent();
        List<JsonNode> gateways = withGateways ? api.list(Endpoints.GATEWAYS) : List.of();
        List<StoredSecret> secrets = new ArrayList<>();
        List<Store> stores = new ArrayList<>();
        for (Store store : api.list(Endpoints.STORES).stream().map(Store::of).toList()) {
            Call call = Endpoints.secrets(store.id());
            List<StoredSecret> held = api.list(named.test(store.name()) ? call : call.with("search", PREFIX)).stream()
                    .filter(StoredSecret::isLive)
                    .map(row -> StoredSecret.of(store.id(), row))
                    .toList();
            secrets.addAll(held);
            // An account has one store. If the probe created it and a stage has since begun to use it, it must stay.
            boolean onlyOurs = held.stream().map(StoredSecret::name).allMatch(named)
                    && Json.where(gateways, "store_id", store.id()).stream()
                            .allMatch(row -> named.test(Json.text(row, "id")));
            if (named.test(store.name()) && onlyOurs) {
                stores.add(store);
            }
        }
        // A stage may be named like a probe's run. Its secrets have marks, so a run that a marked one names is spared.
        List<String> marked = secrets.stream()
                .filter(secret -> secret.ownership() != Ownership.Nobody.UNMARKED)
                .map(StoredSecret::name)
                .toList();
        Predicate<String> isSpared = run -> marked.stream().anyMatch(other -> other.contains(run));
        Predicate<String> ours = named.and(name -> runOf(name).filter(isSpared).isEmpty());
        return new ProbeCleanup(
                gateways.stream().map(row -> Json.text(row, "id")).filter(ours).toList(),
                secrets.stream().filter(secret -> ours.test(secret.name())).toList(),
                stores.stream().filter(store -> ours.test(store.name())).toList());
    }

    int size() {
        return gateways.size() + secrets.size() + stores.size();
    }

    Set<String> runs() {
        List<String> names = new ArrayList<>(gateways);
        secrets.forEach(secret -> names.add(secret.name()));
        stores.forEach(store -> names.add(store.name()));
        return names.stream().flatMap(name -> runOf(name).stream()).collect(Collectors.toSet());
    }

    /** Without the anchor and the store, which a run keeps between experiments. */
    ProbeCleanup ofExperiments() {
        return new ProbeCleanup(
                gateways, secrets.stream().filter(secret -> !isAnchor(secret)).toList(), List.of());
    }

    /** Deletes as much as it can, and gives the first failure. */
    Optional<StackException> remove(Api api) {
        List<Runnable> steps = new ArrayList<>();
        // First, so that a probe which is still running learns that its results are void.
        secrets.stream().filter(ProbeCleanup::isAnchor).forEach(anchor -> steps.add(() -> api.delete(anchor.call())));
        gateways.forEach(gateway -> steps.add(() -> removeGateway(api, gateway)));
        secrets.stream()
                .filter(secret -> !isAnchor(secret))
                .sorted(Comparator.comparing(secret -> !secret.name().endsWith(DELETED)))
                .forEach(secret -> steps.add(() -> removeSecret(api, secret)));
        stores.forEach(store -> steps.add(() -> api.delete(Endpoints.STORES.below(store.id()))));
        List<StackException> failures = new ArrayList<>();
        for (Runnable step : steps) {
            try {
                step.run();
            } catch (Stop.Stopped stopped) {
                throw stopped;
            } catch (StackException failure) {
                failures.add(failure);
            }
        }
        return failures.stream().findFirst();
    }

    /** Orphaned provider configs can be deleted only through a gateway of the same id, so that is created again. */
    private void removeSecret(Api api, StoredSecret secret) {
        if (secret.name().endsWith(DELETED)) {
            String gateway = secret.name().substring(0, secret.name().length() - DELETED.length());
            if (!gateways.contains(gateway)) {
                ProbeFixture.createGateway(api, gateway, secret.storeId());
                removeGateway(api, gateway);
            }
        }
        api.delete(secret.call());
    }

    /** Deletes the provider configs first, since they may survive the gateway. Lists twice, since a list may lag. */
    private static void removeGateway(Api api, String gateway) {
        Call configs = Endpoints.configs(gateway);
        for (int look = 0; look < 2; look++) {
            api.list(configs).forEach(config -> api.delete(configs.below(Json.text(config, "id"))));
        }
        api.delete(Endpoints.GATEWAYS.below(gateway));
    }

    private static boolean isAnchor(StoredSecret secret) {
        return secret.name().matches(RUN);
    }

    private static Optional<String> runOf(String name) {
        return Optional.of(OURS.matcher(name)).filter(Matcher::matches).map(found -> found.group(1));
    }
}
