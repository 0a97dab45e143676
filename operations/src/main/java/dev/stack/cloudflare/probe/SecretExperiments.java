package dev.stack.cloudflare.probe;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.IntNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.account.ProviderConfig;
import dev.stack.cloudflare.account.Rows;
import dev.stack.cloudflare.api.ApiException;
import dev.stack.cloudflare.api.Call;
import dev.stack.cloudflare.api.Fault;
import dev.stack.core.mark.Comment;
import dev.stack.core.value.Json;
import dev.stack.core.value.Secret;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Questions to the Secrets Store. */
record SecretExperiments(ProbeFixture bench) {
    /** The smallest batch that one reading refuses. */
    static final int LARGE_BATCH = 11;

    private static final Duration ACTIVATION = Duration.ofSeconds(15);

    void readLag() {
        Call secret = bench.callOf(bench.secret(bench.newName()));
        boolean missed = bench.api.find(secret).isEmpty();
        if (missed
                && bench.await(ProbeFixture.LAG, () -> bench.api.find(secret)).isEmpty()) {
            throw new InconclusiveException("a new secret could not be read at all");
        }
        bench.found(OpenPoint.SECRET_READ_LAG, missed);
    }

    /** By bisection. A comment may be refused or cut short. */
    void commentLimit() {
        int fitting = 0;
        int tooLong = Comment.MAX_LENGTH + 1;
        for (int length = Comment.MAX_LENGTH; length > fitting; length = (fitting + tooLong) / 2) {
            if (fits(length)) {
                fitting = length;
            } else {
                tooLong = length;
            }
            bench.tidy();
        }
        if (fitting == 0) {
            throw new InconclusiveException("no comment was kept at all");
        }
        bench.results.put(OpenPoint.COMMENT_LIMIT, IntNode.valueOf(fitting));
    }

    /** A mark is written both when a secret is created and when it is changed. */
    private boolean fits(int length) {
        String name = bench.newName();
        String first = "a".repeat(length);
        String second = "b".repeat(length);
        if (bench.refuses(() -> bench.secret(ProbeFixture.secretFields(name).put("comment", first)))) {
            return false;
        }
        JsonNode secret = bench.awaitLive(name);
        Call change = bench.callOf(secret).patch(() -> Json.object().put("comment", second));
        if (!Json.text(secret, "comment").equals(first) || bench.refuses(() -> bench.api.exchange(change))) {
            return false;
        }
        return bench.await(
                        ProbeFixture.LAG,
                        () -> bench.live(name)
                                .map(row -> Json.text(row, "comment"))
                                .filter(kept -> !kept.equals(first)))
                .filter(second::equals)
                .isPresent();
    }

    void nameCase() {
        String name = bench.newName();
        bench.secret(name + "-case");
        bench.found(OpenPoint.SECRET_NAMES_IGNORE_CASE, isTaken(name + "-CASE"));
    }

    /** A taken name spoils the batch, as when two applies overlap. */
    void spoiledBatch() {
        String good = bench.newName();
        String taken = bench.newName();
        bench.secret(taken);
        if (!isTaken(good, taken)) {
            throw new InconclusiveException("a batch with a taken name was not refused");
        }
        bench.found(OpenPoint.BATCH_NOT_ATOMIC, isTaken(good));
    }

    /** Creating a secret tells this without any lag, unlike a list. */
    private boolean isTaken(String... names) {
        Optional<ApiException> refusal = bench.refusal(() ->
                bench.post(Stream.of(names).map(ProbeFixture::secretFields).toList()));
        if (refusal.isPresent() && refusal.get().fault() != Fault.EXISTS) {
            throw refusal.get();
        }
        return refusal.isPresent();
    }

    void batchOrder() {
        List<ObjectNode> batch = batchOf(2);
        bench.found(
                OpenPoint.BATCH_REVERSED,
                !bench.post(batch).get(0).path("name").equals(batch.get(0).path("name")));
    }

    void largeBatch() {
        if (bench.room < LARGE_BATCH) {
            throw new InconclusiveException("the quota has too few free secrets");
        }
        bench.found(OpenPoint.SMALL_BATCHES, bench.refuses(() -> bench.post(batchOf(LARGE_BATCH))));
    }

    private List<ObjectNode> batchOf(int size) {
        return Stream.generate(() -> ProbeFixture.secretFields(bench.newName()))
                .limit(size)
                .toList();
    }

    /** With the run's anchor, two more secrets make three rows. */
    void paging() {
        for (String name : List.of(bench.newName(), bench.newName())) {
            bench.secret(name);
            bench.awaitLive(name);
        }
        Call list = bench.secrets().with("per_page", "100");
        JsonNode first = bench.api.exchange(list.with("page", "1"));
        JsonNode info = first.path("result_info");
        bench.found(OpenPoint.NO_RESULT_INFO, !info.isObject());
        if (info.isObject()) {
            bench.found(OpenPoint.NO_TOTAL_PAGES, !info.hasNonNull("total_pages"));
        } else {
            bench.untold(OpenPoint.NO_TOTAL_PAGES, "lists have no result_info at all");
        }
        List<String> ids = first.path("result").findValuesAsText("id");
        bench.found(
                OpenPoint.SMALL_PAGES,
                ids.size() < 100
                        && !ids.containsAll(bench.api
                                .exchange(list.with("page", "2"))
                                .path("result")
                                .findValuesAsText("id")));
    }

    void deletion() {
        String name = bench.newName();
        bench.secret(name);
        bench.api.delete(bench.callOf(bench.awaitLive(name)));
        if (!bench.vanishes(name)) {
            throw new InconclusiveException("a deleted secret was still listed as live");
        }
        bench.found(OpenPoint.DELETED_SECRETS_LISTED, bench.listed(name).isPresent());
    }

    void activation() {
        String name = bench.newName();
        JsonNode created = bench.secret(name);
        Optional<JsonNode> active = awaitActive(name);
        if (active.isEmpty()) {
            // The first secret is the control: it is older, and must stay pending while the bound one turns active.
            String gateway = bench.gatewayForKeys(bench.newName());
            String key = ProbeFixture.keyName(gateway, ProviderConfig.DEFAULT_ALIAS);
            created = bench.secret(key);
            bench.bind(gateway, ProviderConfig.DEFAULT_ALIAS, created, true);
            active = awaitActive(key);
        }
        JsonNode secret = active.orElseThrow(() -> new InconclusiveException("no secret turned active, bound or not"));
        bench.found(OpenPoint.SECRET_STAYS_PENDING, !isActive(bench.awaitLive(name)));
        compareModified(created, secret);
        JsonNode changed = bench.api.object(bench.callOf(secret)
                .patch(() -> Json.object().putPOJO("value", Secret.of(ProbeFixture.VALUE.reveal() + "-2"))));
        bench.found(
                OpenPoint.PATCH_RETURNS_TO_PENDING,
                Stream.of(changed, bench.awaitLive(Json.text(secret, "name")))
                        .anyMatch(row -> Json.text(row, "status").equals("pending")));
    }

    private void compareModified(JsonNode created, JsonNode active) {
        Optional<Instant> before = Rows.time(Json.text(created, "modified"));
        Optional<Instant> after = Rows.time(Json.text(active, "modified"));
        if (isActive(created)) {
            bench.untold(OpenPoint.ACTIVATION_MOVES_MODIFIED, "a new secret is active at once");
        } else if (before.isEmpty()
                || after.isEmpty()
                || (before.equals(after) && !Json.text(active, "modified").contains("."))) {
            bench.untold(OpenPoint.ACTIVATION_MOVES_MODIFIED, "the times are too coarse");
        } else {
            bench.found(
                    OpenPoint.ACTIVATION_MOVES_MODIFIED,
                    Duration.between(before.get(), after.get()).toMillis() > 0);
        }
    }

    private Optional<JsonNode> awaitActive(String name) {
        return bench.await(ACTIVATION, () -> bench.live(name).filter(SecretExperiments::isActive));
    }

    private static boolean isActive(JsonNode secret) {
        return Json.text(secret, "status").equals("active");
    }
}
