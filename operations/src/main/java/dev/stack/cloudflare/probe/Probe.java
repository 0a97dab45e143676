package dev.stack.cloudflare.probe;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.NullNode;
import dev.stack.cloudflare.account.Endpoints;
import dev.stack.cloudflare.account.Quota;
import dev.stack.cloudflare.account.Store;
import dev.stack.cloudflare.api.Api;
import dev.stack.cloudflare.api.ApiException;
import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.mark.Comment;
import dev.stack.core.reconcile.Stop;
import dev.stack.core.value.Json;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One run of {@code stack doctor --probe}. While it lasts it keeps one secret that is named after the run: the anchor.
 *
 * <p>Race: probe A is running when probe B starts. B cannot tell A from a killed probe, and deletes A's objects, the
 * anchor first. A finds its anchor gone and discards its results. See {@code
 * ProbeTest.aProbeThatAnotherOneSweptAwayGivesNoResults}.
 */
public final class Probe {
    /**
     * What the probe found out about one open point of Cloudflare's API.
     *
     * @param result true or false, a number for a limit, or null where the probe could not tell
     * @param detail what a surprise means for the user, or why there is no result; else "". It holds no id.
     */
    public record ProbeResult(String name, JsonNode result, String detail) {
        public boolean isSurprise() {
            return !result.isNull() && !detail.isEmpty();
        }
    }

    /** The most secrets that a run has at one time, counting the anchor. */
    public static final int MOST_SECRETS = SecretExperiments.LARGE_BATCH + 1;

    /**
     * The open points of the API, named as the sandbox's quirks are. Each has the {@code meaning} of a surprising result
     * for the user, or the reason why it stays {@code untried}.
     */
    static final JsonNode POINTS = Json.resource(Probe.class, "open-points.json");

    private static final int FEWEST_SECRETS = 3;
    private static final int CLEANING_ROUNDS = 5;
    private static final Duration CLEANING_PAUSE = Duration.ofSeconds(1);

    /** An answer for every open point. An error among the diagnostics means that some object could not be deleted. */
    public record Result(List<ProbeResult> answers, List<Diagnostic> diagnostics) {}

    private final Api api;
    private final String run = ProbeCleanup.newRun();
    private final boolean seesGateways;
    private final ProbeCleanup leftovers;
    private final JsonNode quota;
    private final long free;
    private final List<Diagnostic> diagnostics = new ArrayList<>();
    private @Nullable ProbeFixture fixture;

    /** Only reads, and fails where the probe could not start. */
    public Probe(Api api) {
        this.api = api;
        this.seesGateways = ApiException.tolerating(ApiException::isUnavailable, () -> api.exchange(Endpoints.GATEWAYS))
                .isPresent();
        this.leftovers = ProbeCleanup.find(api, seesGateways, any -> true);
        this.quota = Quota.figures(api).orElse(MissingNode.getInstance());
        long used = quota.path("usage").asLong() - leftovers.secrets().size();
        // If the quota cannot be read, assume that there is room. Cloudflare refuses a secret if there is none.
        this.free = quota.path("quota").isNumber() ? quota.path("quota").asLong() - used : MOST_SECRETS;
        if (free < FEWEST_SECRETS && leftovers.size() == 0) {
            throw noRoom();
        }
    }

    /** How many objects earlier probes have left. */
    public int leftovers() {
        return leftovers.size();
    }

    /** Cleans up whatever happens, and fails only where it could not start. */
    public Result run(Consumer<String> progress) {
        Stop stop = api.surroundings().stop();
        try {
            leftovers.remove(api);
            experiment(start(), progress);
        } catch (StackException failure) {
            diagnostics.addAll(failure instanceof Stop.Stopped ? List.of() : failure.diagnostics());
        } finally {
            progress.accept("Cleaning up");
            stop.regardless(this::cleanUp);
        }
        ProbeFixture done = fixture;
        if (done == null) {
            if (stop.isRequested()) {
                diagnostics.removeIf(each -> !each.isError());
                diagnostics.addAll(Stop.interrupted().diagnostics());
            }
            throw new StackException(diagnostics);
        }
        if (stop.isRequested()) {
            diagnostics.add(Diagnostic.warning("the probe was interrupted", "Run it again for the remaining points."));
        }
        return new Result(
                Json.names(POINTS).stream().map(point -> answer(point, done)).toList(), diagnostics);
    }

    private ProbeFixture start() {
        if (free < FEWEST_SECRETS) {
            throw noRoom();
        }
        Store store = api.list(Endpoints.STORES).stream()
                .findFirst()
                .map(Store::of)
                .orElseGet(() -> Store.createFirst(run, api));
        ProbeFixture started = new ProbeFixture(api, run, store.id(), free - 1);
        started.persistentSecret(run);
        started.found("quota-forbidden", quota.isMissingNode());
        if (!seesGateways) {
            started.noGateways = "the token cannot read gateways";
        }
        fixture = started;
        return started;
    }

    private void experiment(ProbeFixture on, Consumer<String> progress) {
        List<Experiment> experiments = Experiment.on(on);
        for (int i = 0; i < experiments.size(); i++) {
            progress.accept("Experiment " + (i + 1) + " of " + experiments.size());
            experiments.get(i).run(on);
            on.deleteCreated();
            attempt(() -> ProbeCleanup.find(api, seesGateways, run::equals)
                    .ofExperiments()
                    .remove(api));
        }
    }

    private void cleanUp() {
        ProbeFixture used = fixture;
        if (used != null) {
            used.deleteCreated();
            attempt(() -> voidUnlessAnchored(used));
        }
        Set<String> runs = new HashSet<>(leftovers.runs());
        runs.add(run);
        String cause = "";
        for (int round = 0; ; round++) {
            try {
                ProbeCleanup left = ProbeCleanup.find(api, seesGateways, runs::contains);
                if (left.size() == 0) {
                    attempt(this::warnOfSharedStore);
                    return;
                }
                if (round < CLEANING_ROUNDS) {
                    cause = left.remove(api)
                            .map(InconclusiveException::reasonFor)
                            .orElse("they are still listed");
                }
            } catch (StackException failure) {
                cause = InconclusiveException.reasonFor(failure);
            }
            if (round == CLEANING_ROUNDS) {
                break;
            }
            api.surroundings().sleep(CLEANING_PAUSE.multipliedBy(round));
        }
        diagnostics.add(Diagnostic.error(
                "the probe could not remove all of its objects: " + cause,
                "Run the probe again, or delete the gateways, secrets and store whose names start with "
                        + ProbeCleanup.PREFIX + ". They hold made-up values only."));
    }

    private void voidUnlessAnchored(ProbeFixture used) {
        if (used.await(ProbeFixture.LAG, () -> used.live(run)).isEmpty()) {
            used.results.clear();
            Json.names(POINTS)
                    .forEach(point -> used.inconclusive(point, "the probe's objects were deleted while it ran"));
            diagnostics.add(Diagnostic.warning(
                    "something deleted the probe's objects while it ran, so there are no results",
                    "Run one probe at a time."));
        }
    }

    private void warnOfSharedStore() {
        if (api.list(Endpoints.STORES).stream().anyMatch(Json.has("name", run))) {
            diagnostics.add(Diagnostic.warning(
                    "the store that the probe created stays, since something else has begun to use it",
                    "Keep it as the account's store."));
        }
    }

    private ProbeResult answer(String point, ProbeFixture done) {
        JsonNode result = done.results.get(point);
        if (result == null) {
            String unreached =
                    api.surroundings().stop().isRequested() ? "interrupted" : "the answer fits neither reading";
            String reason = POINTS.path(point).path("untried").asText(done.reasons.getOrDefault(point, unreached));
            return new ProbeResult(point, NullNode.getInstance(), reason);
        }
        boolean surprise = result.isNumber() ? result.asInt() < Comment.MAX_LENGTH : result.asBoolean();
        return new ProbeResult(point, result, surprise ? Json.text(POINTS.path(point), "meaning") : "");
    }

    /** Ignores a failure, because the final cleanup either repairs or reports it. The next request notices a stop. */
    private void attempt(Runnable step) {
        try {
            step.run();
        } catch (StackException failure) {
            api.surroundings().log().accept("going on after: " + failure.getMessage());
        }
    }

    private StackException noRoom() {
        return new StackException(
                "the probe needs " + FEWEST_SECRETS + " free secrets, and the account's quota has " + Math.max(0, free),
                "Remove unused secrets, as with 'stack stages prune'. With " + MOST_SECRETS
                        + " free, every point is tried.");
    }
}
