package dev.stack.cloudflare.probe;

import dev.stack.core.diagnostic.StackException;
import dev.stack.core.reconcile.Stop;
import java.util.List;

/** One experiment, and the points that it is meant to settle. Each starts from nothing, so that none depends on another. */
record Experiment(Runnable steps, List<Point> points) {
    static List<Experiment> on(Bench bench) {
        SecretExperiments secrets = new SecretExperiments(bench);
        GatewayExperiments gateways = new GatewayExperiments(bench);
        KeyExperiments keys = new KeyExperiments(bench);
        return List.of(
                of(secrets::commentLimit, Point.COMMENT_LIMIT),
                of(secrets::readLag, Point.SECRET_READ_LAG),
                of(secrets::nameCase, Point.SECRET_NAMES_IGNORE_CASE),
                of(secrets::spoiledBatch, Point.BATCH_NOT_ATOMIC),
                of(secrets::batchOrder, Point.BATCH_REVERSED),
                of(secrets::paging, Point.NO_RESULT_INFO, Point.NO_TOTAL_PAGES, Point.SMALL_PAGES),
                of(secrets::deletion, Point.DELETED_SECRETS_LISTED),
                of(
                        secrets::activation,
                        Point.SECRET_STAYS_PENDING,
                        Point.ACTIVATION_MOVES_MODIFIED,
                        Point.PATCH_RETURNS_TO_PENDING),
                of(
                        gateways::creation,
                        Point.GATEWAY_CREATE_IGNORES_STORE,
                        Point.OFF_READS_AS_NULL,
                        Point.OTHER_LOG_DEFAULTS),
                of(gateways::takenId, Point.GATEWAY_EXISTS_IS_504),
                of(
                        gateways::updates,
                        Point.GATEWAY_PUT_MERGES,
                        Point.NULL_RATE_LIMITS_REFUSED,
                        Point.GATEWAY_STORE_CHECKED),
                of(gateways::credentials, Point.CREDENTIALS_MASKED),
                of(gateways::logs, Point.LOGS_UNAVAILABLE),
                of(gateways::logStorage, Point.LOGS_KEPT_THREE_DAYS, Point.LOGS_KEPT_SEVEN_DAYS),
                of(gateways::policyContract, Point.POLICY_REFERENCE_CONTRACT),
                of(gateways::policyNames, Point.POLICY_NAMES_UNIQUE),
                of(
                        gateways::routes,
                        Point.ROUTE_DATA_AS_STRING,
                        Point.ROUTE_FALLBACK_REQUIRED,
                        Point.ROUTE_INVALID_GRAPH_FLAGGED,
                        Point.ROUTE_DUPLICATE_IS_500),
                of(
                        keys::config,
                        Point.CONFIG_LIST_LAG,
                        Point.BOOLEAN_DEFAULT_CONFIG,
                        Point.DEFAULT_ALIAS_LISTS_EMPTY,
                        Point.NO_LAST_USED,
                        Point.CONFIG_DELETE_TAKES_SECRET),
                of(keys::secondDefault, Point.SECOND_DEFAULT_REFUSED, Point.SECOND_DEFAULT_DEMOTES),
                of(keys::secretInUse, Point.SECRET_IN_USE_UNDELETABLE),
                of(keys::storeInUse, Point.STORE_DETACHES_IN_USE),
                of(keys::gatewayDeletion, Point.GATEWAY_DELETE_TAKES_SECRETS, Point.GATEWAY_DELETE_KEEPS_CONFIGS),
                of(secrets::largeBatch, Point.SMALL_BATCHES));
    }

    private static Experiment of(Runnable steps, Point... points) {
        return new Experiment(steps, List.of(points));
    }

    /** What it has found before a failure stands. */
    void run(Bench bench) {
        try {
            steps.run();
        } catch (Stop.Stopped stopped) {
            throw stopped;
        } catch (Untold | StackException failure) {
            points.forEach(point -> bench.reasons.putIfAbsent(point, Untold.reasonFor(failure)));
        }
    }
}
