package dev.stack.cloudflare.probe;

import dev.stack.core.diagnostic.StackException;
import dev.stack.core.reconcile.Stop;
import java.util.List;

/** One experiment, and the {@link Probe#POINTS} that it settles. Each creates its own objects, so none depends on another. */
record Experiment(Runnable steps, List<String> points) {
    static List<Experiment> on(ProbeFixture fixture) {
        SecretExperiments secrets = new SecretExperiments(fixture);
        GatewayExperiments gateways = new GatewayExperiments(fixture);
        KeyExperiments keys = new KeyExperiments(fixture);
        return List.of(
                of(secrets::commentLimit, "comment-limit"),
                of(secrets::readLag, "secret-read-lag"),
                of(secrets::nameCase, "secret-names-ignore-case"),
                of(secrets::spoiledBatch, "batch-not-atomic"),
                of(secrets::batchOrder, "batch-reversed"),
                of(secrets::paging, "no-result-info", "no-total-pages", "small-pages"),
                of(secrets::deletion, "deleted-secrets-listed"),
                of(
                        secrets::activation,
                        "secret-stays-pending",
                        "activation-moves-modified",
                        "patch-returns-to-pending"),
                of(gateways::creation, "gateway-create-ignores-store", "off-reads-as-null", "other-log-defaults"),
                of(gateways::takenId, "gateway-exists-is-504"),
                of(gateways::updates, "gateway-put-merges", "null-rate-limits-refused", "gateway-store-checked"),
                of(gateways::credentials, "credentials-masked"),
                of(gateways::logs, "logs-unavailable"),
                of(gateways::logStorage, "logs-kept-three-days", "logs-kept-seven-days"),
                of(gateways::policyContract, "policy-reference-contract"),
                of(gateways::policyNames, "policy-names-unique"),
                of(
                        gateways::routes,
                        "route-data-as-string",
                        "route-fallback-required",
                        "route-invalid-graph-flagged",
                        "route-duplicate-is-500"),
                of(
                        keys::config,
                        "config-list-lag",
                        "boolean-default-config",
                        "default-alias-lists-empty",
                        "no-last-used",
                        "config-delete-takes-secret",
                        "config-delete-keeps-secret"),
                of(keys::secondDefault, "second-default-refused", "second-default-demotes"),
                of(keys::secretInUse, "secret-in-use-undeletable"),
                of(keys::storeInUse, "store-detaches-in-use"),
                of(keys::gatewayDeletion, "gateway-delete-takes-secrets", "gateway-delete-keeps-configs"),
                of(secrets::largeBatch, "small-batches"));
    }

    private static Experiment of(Runnable steps, String... points) {
        return new Experiment(steps, List.of(points));
    }

    /** A failure becomes the reason for the points that have no result yet. */
    void run(ProbeFixture fixture) {
        try {
            steps.run();
        } catch (Stop.Stopped stopped) {
            throw stopped;
        } catch (InconclusiveException | StackException failure) {
            points.forEach(point -> fixture.reasons.putIfAbsent(point, InconclusiveException.reasonFor(failure)));
        }
    }
}
