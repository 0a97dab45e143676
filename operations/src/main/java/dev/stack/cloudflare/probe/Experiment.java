package dev.stack.cloudflare.probe;

import dev.stack.core.diagnostic.StackException;
import dev.stack.core.reconcile.Stop;
import java.util.List;

/** One experiment, and the points that it is meant to settle. Each starts from nothing, so that none depends on another. */
record Experiment(Runnable steps, List<OpenPoint> points) {
    static List<Experiment> on(ProbeFixture fixture) {
        SecretExperiments secrets = new SecretExperiments(fixture);
        GatewayExperiments gateways = new GatewayExperiments(fixture);
        KeyExperiments keys = new KeyExperiments(fixture);
        return List.of(
                of(secrets::commentLimit, OpenPoint.COMMENT_LIMIT),
                of(secrets::readLag, OpenPoint.SECRET_READ_LAG),
                of(secrets::nameCase, OpenPoint.SECRET_NAMES_IGNORE_CASE),
                of(secrets::spoiledBatch, OpenPoint.BATCH_NOT_ATOMIC),
                of(secrets::batchOrder, OpenPoint.BATCH_REVERSED),
                of(secrets::paging, OpenPoint.NO_RESULT_INFO, OpenPoint.NO_TOTAL_PAGES, OpenPoint.SMALL_PAGES),
                of(secrets::deletion, OpenPoint.DELETED_SECRETS_LISTED),
                of(
                        secrets::activation,
                        OpenPoint.SECRET_STAYS_PENDING,
                        OpenPoint.ACTIVATION_MOVES_MODIFIED,
                        OpenPoint.PATCH_RETURNS_TO_PENDING),
                of(
                        gateways::creation,
                        OpenPoint.GATEWAY_CREATE_IGNORES_STORE,
                        OpenPoint.OFF_READS_AS_NULL,
                        OpenPoint.OTHER_LOG_DEFAULTS),
                of(gateways::takenId, OpenPoint.GATEWAY_EXISTS_IS_504),
                of(
                        gateways::updates,
                        OpenPoint.GATEWAY_PUT_MERGES,
                        OpenPoint.NULL_RATE_LIMITS_REFUSED,
                        OpenPoint.GATEWAY_STORE_CHECKED),
                of(gateways::credentials, OpenPoint.CREDENTIALS_MASKED),
                of(gateways::logs, OpenPoint.LOGS_UNAVAILABLE),
                of(gateways::logStorage, OpenPoint.LOGS_KEPT_THREE_DAYS, OpenPoint.LOGS_KEPT_SEVEN_DAYS),
                of(gateways::policyContract, OpenPoint.POLICY_REFERENCE_CONTRACT),
                of(gateways::policyNames, OpenPoint.POLICY_NAMES_UNIQUE),
                of(
                        gateways::routes,
                        OpenPoint.ROUTE_DATA_AS_STRING,
                        OpenPoint.ROUTE_FALLBACK_REQUIRED,
                        OpenPoint.ROUTE_INVALID_GRAPH_FLAGGED,
                        OpenPoint.ROUTE_DUPLICATE_IS_500),
                of(
                        keys::config,
                        OpenPoint.CONFIG_LIST_LAG,
                        OpenPoint.BOOLEAN_DEFAULT_CONFIG,
                        OpenPoint.DEFAULT_ALIAS_LISTS_EMPTY,
                        OpenPoint.NO_LAST_USED,
                        OpenPoint.CONFIG_DELETE_TAKES_SECRET,
                        OpenPoint.CONFIG_DELETE_KEEPS_SECRET),
                of(keys::secondDefault, OpenPoint.SECOND_DEFAULT_REFUSED, OpenPoint.SECOND_DEFAULT_DEMOTES),
                of(keys::secretInUse, OpenPoint.SECRET_IN_USE_UNDELETABLE),
                of(keys::storeInUse, OpenPoint.STORE_DETACHES_IN_USE),
                of(
                        keys::gatewayDeletion,
                        OpenPoint.GATEWAY_DELETE_TAKES_SECRETS,
                        OpenPoint.GATEWAY_DELETE_KEEPS_CONFIGS),
                of(secrets::largeBatch, OpenPoint.SMALL_BATCHES));
    }

    private static Experiment of(Runnable steps, OpenPoint... points) {
        return new Experiment(steps, List.of(points));
    }

    /** What it has found before a failure stands. */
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
