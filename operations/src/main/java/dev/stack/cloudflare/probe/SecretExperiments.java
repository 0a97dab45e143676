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
record SecretExperiments(ProbeFixture fixture) {
    /** The smallest batch that one reading refuses. */
    static final int LARGE_BATCH = 11;

    private static final Duration ACTIVATION = Duration.ofSeconds(15);

    void readLag() {
        Call secret = fixture.callOf(fixture.secret(fixture.newName()));
        boolean missed = fixture.api.find(secret).isEmpty();
        if (missed
                && fixture.await(ProbeFixture.LAG, () -> fixture.api.find(secret))
                        .isEmpty()) {
            throw new InconclusiveException("a new secret could not be read at all");
        }
        fixture.found(OpenPoint.SECRET_READ_LAG, missed);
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
            fixture.deleteCreated();
        }
        if (fitting == 0) {
            throw new InconclusiveException("no comment was kept at all");
        }
        fixture.results.put(OpenPoint.COMMENT_LIMIT, IntNode.valueOf(fitting));
    }

    /** A mark is written both when a secret is created and when it is changed. */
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
        return fixture.await(
                        ProbeFixture.LAG,
                        () -> fixture.live(name)
                                .map(row -> Json.text(row, "comment"))
                                .filter(kept -> !kept.equals(first)))
                .filter(second::equals)
                .isPresent();
    }

    void nameCase() {
        String name = fixture.newName();
        fixture.secret(name + "-case");
        fixture.found(OpenPoint.SECRET_NAMES_IGNORE_CASE, isTaken(name + "-CASE"));
    }

    /** A taken name spoils the batch, as when two applies overlap. */
    void spoiledBatch() {
        String good = fixture.newName();
        String taken = fixture.newName();
        fixture.secret(taken);
        if (!isTaken(good, taken)) {
            throw new InconclusiveException("a batch with a taken name was not refused");
        }
        fixture.found(OpenPoint.BATCH_NOT_ATOMIC, isTaken(good));
    }

    /** Creating a secret tells this without any lag, unlike a list. */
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
        fixture.found(
                OpenPoint.BATCH_REVERSED,
                !fixture.post(batch).get(0).path("name").equals(batch.get(0).path("name")));
    }

    void largeBatch() {
        if (fixture.room < LARGE_BATCH) {
            throw new InconclusiveException("the quota has too few free secrets");
        }
        fixture.found(OpenPoint.SMALL_BATCHES, fixture.refuses(() -> fixture.post(batchOf(LARGE_BATCH))));
    }

    private List<ObjectNode> batchOf(int size) {
        return Stream.generate(() -> ProbeFixture.secretFields(fixture.newName()))
                .limit(size)
                .toList();
    }

    /** With the run's anchor, two more secrets make three rows. */
    void paging() {
        for (String name : List.of(fixture.newName(), fixture.newName())) {
            fixture.secret(name);
            fixture.awaitLive(name);
        }
        Call list = fixture.secrets().with("per_page", "100");
        JsonNode first = fixture.api.exchange(list.with("page", "1"));
        JsonNode info = first.path("result_info");
        fixture.found(OpenPoint.NO_RESULT_INFO, !info.isObject());
        if (info.isObject()) {
            fixture.found(OpenPoint.NO_TOTAL_PAGES, !info.hasNonNull("total_pages"));
        } else {
            fixture.untold(OpenPoint.NO_TOTAL_PAGES, "lists have no result_info at all");
        }
        List<String> ids = first.path("result").findValuesAsText("id");
        fixture.found(
                OpenPoint.SMALL_PAGES,
                ids.size() < 100
                        && !ids.containsAll(fixture.api
                                .exchange(list.with("page", "2"))
                                .path("result")
                                .findValuesAsText("id")));
    }

    void deletion() {
        String name = fixture.newName();
        fixture.secret(name);
        fixture.api.delete(fixture.callOf(fixture.awaitLive(name)));
        if (!fixture.vanishes(name)) {
            throw new InconclusiveException("a deleted secret was still listed as live");
        }
        fixture.found(OpenPoint.DELETED_SECRETS_LISTED, fixture.listed(name).isPresent());
    }

    void activation() {
        String name = fixture.newName();
        JsonNode created = fixture.secret(name);
        Optional<JsonNode> active = awaitActive(name);
        if (active.isEmpty()) {
            // The first secret is the control: it is older, and must stay pending while the bound one turns active.
            String gateway = fixture.gatewayForKeys(fixture.newName());
            String key = ProbeFixture.keyName(gateway, ProviderConfig.DEFAULT_ALIAS);
            created = fixture.secret(key);
            fixture.bind(gateway, ProviderConfig.DEFAULT_ALIAS, created, true);
            active = awaitActive(key);
        }
        JsonNode secret = active.orElseThrow(() -> new InconclusiveException("no secret turned active, bound or not"));
        fixture.found(OpenPoint.SECRET_STAYS_PENDING, !isActive(fixture.awaitLive(name)));
        compareModified(created, secret);
        JsonNode changed = fixture.api.object(fixture.callOf(secret)
                .patch(() -> Json.object().putPOJO("value", Secret.of(ProbeFixture.VALUE.reveal() + "-2"))));
        fixture.found(
                OpenPoint.PATCH_RETURNS_TO_PENDING,
                Stream.of(changed, fixture.awaitLive(Json.text(secret, "name")))
                        .anyMatch(row -> Json.text(row, "status").equals("pending")));
    }

    private void compareModified(JsonNode created, JsonNode active) {
        Optional<Instant> before = Rows.time(Json.text(created, "modified"));
        Optional<Instant> after = Rows.time(Json.text(active, "modified"));
        if (isActive(created)) {
            fixture.untold(OpenPoint.ACTIVATION_MOVES_MODIFIED, "a new secret is active at once");
        } else if (before.isEmpty()
                || after.isEmpty()
                || (before.equals(after) && !Json.text(active, "modified").contains("."))) {
            fixture.untold(OpenPoint.ACTIVATION_MOVES_MODIFIED, "the times are too coarse");
        } else {
            fixture.found(
                    OpenPoint.ACTIVATION_MOVES_MODIFIED,
                    Duration.between(before.get(), after.get()).toMillis() > 0);
        }
    }

    private Optional<JsonNode> awaitActive(String name) {
        return fixture.await(ACTIVATION, () -> fixture.live(name).filter(SecretExperiments::isActive));
    }

    private static boolean isActive(JsonNode secret) {
        return Json.text(secret, "status").equals("active");
    }
}
