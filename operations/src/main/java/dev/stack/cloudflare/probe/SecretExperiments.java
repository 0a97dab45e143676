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
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Experiments on the Secrets Store. */
record SecretExperiments(ProbeFixture fixture) {
    /** One more than ten, which some sources give as the limit of a batch. */
    static final int LARGE_BATCH = 11;

    private static final Duration ACTIVATION = Duration.ofSeconds(15);

    void readLag() {
        Call secret = fixture.callOf(fixture.secret(fixture.newName()));
        boolean missed = fixture.api.find(secret).isEmpty();
        if (missed && !fixture.becomesTrue(() -> fixture.api.find(secret).isPresent())) {
            throw new InconclusiveException("a new secret could not be read at all");
        }
        fixture.found("secret-read-lag", missed);
    }

    /** Finds the longest comment by bisection. A longer one may be refused or truncated. */
    void commentLimit() {
        int fitting = 0;
        int tooLong = Comment.MAX_LENGTH + 1;
        for (int length = Comment.MAX_LENGTH; length > fitting; length = (fitting + tooLong) / 2) {
            if (fits(length)) {
                fitting = length;
            } else {
                tooLong = length;
            }
            fixture.deleteCreated();
        }
        if (fitting == 0) {
            throw new InconclusiveException("no comment was kept at all");
        }
        fixture.results.put("comment-limit", IntNode.valueOf(fitting));
    }

    /** Tries both POST and PATCH, since stack writes marks with both. */
    private boolean fits(int length) {
        String name = fixture.newName();
        String first = "a".repeat(length);
        String second = "b".repeat(length);
        if (fixture.refuses(() -> fixture.secret(ProbeFixture.secretFields(name).put("comment", first)))) {
            return false;
        }
        JsonNode secret = fixture.awaitLive(name);
        Call change = fixture.callOf(secret).patch(() -> Json.object().put("comment", second));
        if (!Json.text(secret, "comment").equals(first) || fixture.refuses(() -> fixture.api.exchange(change))) {
            return false;
        }
        Predicate<JsonNode> changed = Json.has("comment", first).negate();
        return fixture.await(ProbeFixture.LAG, () -> fixture.live(name).filter(changed))
                .filter(Json.has("comment", second))
                .isPresent();
    }

    void nameCase() {
        String name = fixture.newName();
        fixture.secret(name + "-case");
        fixture.found("secret-names-ignore-case", isTaken(name + "-CASE"));
    }

    /** Sends a batch with one taken name, as when two applies overlap, to see whether its other secret is created. */
    void spoiledBatch() {
        String good = fixture.newName();
        String taken = fixture.newName();
        fixture.secret(taken);
        if (!isTaken(good, taken)) {
            throw new InconclusiveException("a batch with a taken name was not refused");
        }
        fixture.found("batch-not-atomic", isTaken(good));
    }

    /** Tries to create the secrets, because a list may lag and a refused POST does not. */
    private boolean isTaken(String... names) {
        Optional<ApiException> refusal = fixture.refusal(() ->
                fixture.post(Stream.of(names).map(ProbeFixture::secretFields).toList()));
        if (refusal.isPresent() && refusal.get().fault() != Fault.EXISTS) {
            throw refusal.get();
        }
        return refusal.isPresent();
    }

    void batchOrder() {
        List<ObjectNode> batch = batchOf(2);
        JsonNode firstAnswered = fixture.post(batch).get(0);
        fixture.found(
                "batch-reversed",
                !firstAnswered.path("name").equals(batch.get(0).path("name")));
    }

    void largeBatch() {
        if (fixture.room < LARGE_BATCH) {
            throw new InconclusiveException("the quota has too few free secrets");
        }
        fixture.found("small-batches", fixture.refuses(() -> fixture.post(batchOf(LARGE_BATCH))));
    }

    private List<ObjectNode> batchOf(int size) {
        return Stream.generate(() -> ProbeFixture.secretFields(fixture.newName()))
                .limit(size)
                .toList();
    }

    /** Two secrets and the anchor make three rows, one more than the smallest page that is reported. */
    void paging() {
        for (String name : List.of(fixture.newName(), fixture.newName())) {
            fixture.secret(name);
            fixture.awaitLive(name);
        }
        Call list = fixture.secrets().with("per_page", "100");
        JsonNode first = fixture.api.exchange(list.with("page", "1"));
        JsonNode info = first.path("result_info");
        fixture.found("no-result-info", !info.isObject());
        if (info.isObject()) {
            fixture.found("no-total-pages", !info.hasNonNull("total_pages"));
        } else {
            fixture.inconclusive("no-total-pages", "lists have no result_info at all");
        }
        List<String> ids = idsIn(first);
        fixture.found(
                "small-pages",
                ids.size() < 100 && !ids.containsAll(idsIn(fixture.api.exchange(list.with("page", "2")))));
    }

    private static List<String> idsIn(JsonNode page) {
        return page.path("result").findValuesAsText("id");
    }

    void deletion() {
        String name = fixture.newName();
        fixture.secret(name);
        fixture.api.delete(fixture.callOf(fixture.awaitLive(name)));
        if (!fixture.vanishes(name)) {
            throw new InconclusiveException("a deleted secret was still listed as live");
        }
        fixture.found("deleted-secrets-listed", fixture.listed(name).isPresent());
    }

    void activation() {
        String name = fixture.newName();
        JsonNode created = fixture.secret(name);
        Optional<JsonNode> active = awaitActive(name);
        if (active.isEmpty()) {
            // The first secret is the control: it is older, and must stay pending while the bound one turns active.
            String gateway = fixture.gatewayForKeys();
            String key = ProbeFixture.keyName(gateway, ProviderConfig.DEFAULT_ALIAS);
            created = fixture.secret(key);
            fixture.bind(gateway, ProviderConfig.DEFAULT_ALIAS, created, true);
            active = awaitActive(key);
        }
        JsonNode secret = active.orElseThrow(() -> new InconclusiveException("no secret turned active, bound or not"));
        fixture.found("secret-stays-pending", !isActive(fixture.awaitLive(name)));
        compareModified(created, secret);
        JsonNode changed = fixture.api.object(fixture.callOf(secret)
                .patch(() -> Json.object().putPOJO("value", Secret.of(ProbeFixture.VALUE.reveal() + "-2"))));
        Stream<JsonNode> reads = Stream.of(changed, fixture.awaitLive(Json.text(secret, "name")));
        fixture.found("patch-returns-to-pending", reads.anyMatch(Json.has("status", "pending")));
    }

    private void compareModified(JsonNode created, JsonNode active) {
        Optional<Instant> before = Rows.time(Json.text(created, "modified"));
        Optional<Instant> after = Rows.time(Json.text(active, "modified"));
        if (isActive(created)) {
            fixture.inconclusive("activation-moves-modified", "a new secret is active at once");
        } else if (before.isEmpty()
                || after.isEmpty()
                || (before.equals(after) && !Json.text(active, "modified").contains("."))) {
            fixture.inconclusive("activation-moves-modified", "the times are too coarse");
        } else {
            Duration moved = Duration.between(before.get(), after.get());
            fixture.found("activation-moves-modified", moved.toMillis() > 0);
        }
    }

    private Optional<JsonNode> awaitActive(String name) {
        return fixture.await(ACTIVATION, () -> fixture.live(name).filter(SecretExperiments::isActive));
    }

    private static boolean isActive(JsonNode secret) {
        return Json.text(secret, "status").equals("active");
    }
}
