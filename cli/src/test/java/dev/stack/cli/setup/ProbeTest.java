package dev.stack.cli.setup;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.cli.fixtures.FakeCloudflare;
import dev.stack.cli.fixtures.Project;
import dev.stack.cli.fixtures.Result;
import dev.stack.cloudflare.sandbox.Quirk;
import dev.stack.cloudflare.sandbox.Sandbox;
import dev.stack.cloudflare.sandbox.SandboxOptions;
import dev.stack.cloudflare.sandbox.SandboxRequest;
import dev.stack.cloudflare.sandbox.SandboxResponse;
import dev.stack.core.reconcile.Stop;
import dev.stack.core.value.Json;
import dev.stack.core.value.Words;
import java.io.ByteArrayInputStream;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import mockwebserver3.MockResponse;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** {@code stack doctor --probe}. */
class ProbeTest {
    /** What the probe leaves open in the sandbox, with the quirk or without. */
    private static final Set<Quirk> NEVER_TOLD = EnumSet.of(
            Quirk.CONFIG_NEEDS_AUTHENTICATION,
            Quirk.FIRST_GATEWAY_SLOW,
            Quirk.LOGS_WITHOUT_ALIAS,
            Quirk.BARE_MODEL_IDS_MATCH,
            Quirk.SPEND_RULES_PRICE_ALL,
            Quirk.KEY_LISTS_LAG,
            Quirk.NEW_KEYS_REFUSED,
            Quirk.NEW_KEYS_NOT_FOUND,
            Quirk.NO_SPEND_LIMIT,
            Quirk.ADMIN_RATE_LIMITED,
            Quirk.KEY_EXPIRY_REQUIRED,
            Quirk.SERVICE_ACCOUNT_KEY_UNDELETABLE);

    private static final Set<Quirk> LOG_PERIODS = Set.of(Quirk.LOGS_KEPT_THREE_DAYS, Quirk.LOGS_KEPT_SEVEN_DAYS);
    /** What a quirk keeps the probe from telling. */
    private static final Map<Quirk, Set<Quirk>> HIDES = Map.of(
            Quirk.NO_RESULT_INFO, Set.of(Quirk.NO_TOTAL_PAGES),
            Quirk.NO_LAST_USED, Set.of(Quirk.NO_LAST_USED),
            Quirk.LOGS_UNAVAILABLE, LOG_PERIODS,
            Quirk.LOGS_KEPT_THREE_DAYS, LOG_PERIODS,
            Quirk.LOGS_KEPT_SEVEN_DAYS, LOG_PERIODS);
    /** The account in which an object is hardest to remove. */
    private static final Quirk[] STICKY = {
        Quirk.GATEWAY_DELETE_KEEPS_CONFIGS,
        Quirk.SECRET_IN_USE_UNDELETABLE,
        Quirk.CONFIG_LIST_LAG,
        Quirk.BATCH_NOT_ATOMIC
    };

    @TempDir
    private Path folder;

    @AutoClose
    private FakeCloudflare cloudflare;

    private Project project;

    static Stream<Set<Quirk>> accounts() {
        Random random = new Random(14);
        Stream<Set<Quirk>> mixed = Stream.generate(() -> Stream.of(Quirk.values())
                        // A refused second default never gets to take the flag.
                        .filter(quirk -> random.nextBoolean() && quirk != Quirk.SECOND_DEFAULT_DEMOTES)
                        .collect(Collectors.toSet()))
                .limit(8);
        return Stream.of(Stream.of(Set.<Quirk>of()), Stream.of(Quirk.values()).map(Set::of), mixed)
                .flatMap(sets -> sets);
    }

    @ParameterizedTest
    @MethodSource("accounts")
    void eachPointIsToldAsItIsAndNothingIsLeft(Set<Quirk> quirks) {
        start(SandboxOptions.defaults().withQuirks(quirks));
        Map<String, String> expected = new TreeMap<>(Map.of("comment-limit", "255"));
        Stream.of(Quirk.values()).forEach(quirk -> expected.put(Words.label(quirk), "" + quirks.contains(quirk)));
        expected.put("config-delete-takes-secret", "" + !quirks.contains(Quirk.CONFIG_DELETE_KEEPS_SECRET));
        Stream.concat(
                        NEVER_TOLD.stream(),
                        quirks.stream().flatMap(quirk -> HIDES.getOrDefault(quirk, Set.of()).stream()))
                .forEach(quirk -> expected.put(Words.label(quirk), "null"));

        assertThat(results(probe().succeeds())).containsExactlyInAnyOrderEntriesOf(expected);
        assertNothingLeft();
    }

    @Test
    void theSandboxCanBeToldACommentLimit() {
        start(SandboxOptions.defaults().withCommentLimit(77));

        assertThat(results(probe().succeeds())).containsEntry("comment-limit", "77");
    }

    @ParameterizedTest
    @CsvSource({
        "POST|PATCH, true, 100",
        "POST|PATCH, false, 254",
        "POST, true, 1",
        "PATCH, false, 135",
        "PATCH, true, 64"
    })
    void theCommentLimitIsExactWhetherCloudflareCutsOrRefuses(String methods, boolean cuts, int limit) {
        start();
        Pattern tooLong = Pattern.compile("(\"comment\":\"[^\"]{" + limit + "})[^\"]+");
        cloudflare.intercept((request, sandbox) -> {
            if (!request.method().matches(methods)
                    || !tooLong.matcher(request.body()).find()) {
                return sandbox.get();
            }
            if (!cuts) {
                return FakeCloudflare.error(400, 1001, "invalid_json_body").build();
            }
            String cut = tooLong.matcher(request.body()).replaceAll("$1");
            SandboxResponse response = cloudflare.sandbox.handle(
                    new SandboxRequest(request.method(), request.target(), request.headers(), cut));
            return new MockResponse.Builder()
                    .code(response.status())
                    .body(response.body())
                    .build();
        });

        assertThat(results(probe().succeeds())).containsEntry("comment-limit", "" + limit);
    }

    @Test
    void itTouchesNothingElseAndItsReportNamesNothing() {
        start(Quirk.CONFIG_DELETE_KEEPS_SECRET);
        project.declare(Project.CHAT).apply().succeeds();
        // A stage may choose any name, even one like a probe's.
        project.declare(Project.CHAT.replace("name: chat", "name: stack-probe"))
                .apply("--stage", "0123456789abcdef")
                .succeeds();
        cloudflare.byHand(
                "POST",
                "/secrets_store/stores/" + cloudflare.storeId() + "/secrets",
                "[{\"name\":\"stack-probe-notes\",\"value\":\"v\"}]");
        JsonNode before = cloudflare.sandbox.snapshot();

        Result result = project.run("doctor", "--probe", "--yes").succeeds();

        assertThat(cloudflare.sandbox.snapshot()).isEqualTo(before);
        assertThat(result.out()).contains("config-delete-keeps-secret: true", "keeps its key", "1 surprise.");
        assertThat(result.all()).doesNotContainPattern("[0-9a-f]{8}").doesNotContain(Sandbox.TOKEN, "chat");
    }

    @Test
    void itAsksFirst() {
        start();

        project.run("doctor", "--probe").fails("--yes");
        project.runAtTerminal(new ByteArrayInputStream("n\n".getBytes(UTF_8)), "doctor", "--probe")
                .fails("cancelled");
        assertThat(cloudflare.takeWrites()).isEmpty();

        project.runAtTerminal(new ByteArrayInputStream("y\n".getBytes(UTF_8)), "doctor", "--probe")
                .succeeds();
        assertThat(cloudflare.takeWrites()).isNotEmpty();
    }

    @Test
    void itDoesNotStartWithoutRoomOrTheRightToWrite() {
        start(SandboxOptions.defaults().withSecretQuota(2));
        probe().fails("needs 3 free secrets", "quota has 2");
        assertThat(cloudflare.takeWrites()).isEmpty();

        start();
        project.set("CLOUDFLARE_API_TOKEN", Sandbox.READ_ONLY_TOKEN);
        probe().fails("Secrets Store Write");
        assertNothingLeft();
    }

    @Test
    void aTightQuotaIsNotTakenForAnAnswer() {
        start(SandboxOptions.defaults().withSecretQuota(3).withQuirks(Set.of(Quirk.QUOTA_FORBIDDEN)));

        assertThat(results(probe().succeeds()))
                .containsEntry("small-batches", "null")
                .containsEntry("batch-not-atomic", "false")
                .containsEntry("gateway-delete-takes-secrets", "false");
        assertNothingLeft();
    }

    @ParameterizedTest
    @CsvSource({
        "ai-gateway, 403, gateway-create-ignores-store",
        "routes, 404, route-fallback-required",
        "policies, 500, policy-names-unique",
        "provider_configs, 400, config-delete-takes-secret"
    })
    void whatCannotBeTriedStopsNothingElse(String path, int status, String point) {
        start();
        cloudflare.intercept((request, sandbox) -> request.target().contains(path)
                        && (status == 403 || request.method().equals("POST"))
                ? FakeCloudflare.error(status, 7000, "no").build()
                : sandbox.get());

        assertThat(results(probe().succeeds())).containsEntry(point, "null").containsEntry("small-batches", "false");
        assertNothingLeft();
    }

    @Test
    void aLostReplyMakesNoAnswerWrongAndLeavesNothing() {
        start(STICKY);
        Map<String, String> truth = results(probe());
        for (int write = 1; write <= countWrites(); write += 11) {
            start(STICKY);
            AtomicInteger left = new AtomicInteger(write);
            cloudflare.intercept((request, sandbox) -> {
                MockResponse response = sandbox.get();
                return request.isWrite() && left.decrementAndGet() == 0 ? FakeCloudflare.dropped() : response;
            });

            results(probe().succeeds())
                    .forEach((name, result) -> assertThat(result).as(name).isIn("null", truth.get(name)));
            assertNothingLeft();
        }
    }

    @Test
    void aSignalLeavesNothing() {
        for (int write = 3; write <= countWrites() - 2; write += 9) {
            start(STICKY);
            Stop stop = new Stop();
            AtomicInteger left = new AtomicInteger(write);
            cloudflare.watch((request, sandbox) -> {
                if (request.isWrite() && left.decrementAndGet() == 0) {
                    stop.request();
                }
                return sandbox.get();
            });

            assertThat(project.run(stop, "doctor", "--probe", "--yes")
                            .succeeds()
                            .err())
                    .contains("interrupted");
            assertNothingLeft();
        }
    }

    @Test
    void theNextProbeCleansUpAfterAKilledOneWhoseObjectsAreNoStages() {
        int writes = countWrites();
        // Each of the last, where a gateway is deleted under its config.
        for (int write = 2; write < writes; write += write < writes - 32 ? 13 : 1) {
            start(STICKY);
            AtomicInteger left = new AtomicInteger(write);
            cloudflare.intercept(
                    (request, sandbox) -> left.get() == 0 || (request.isWrite() && left.getAndDecrement() == 0)
                            ? FakeCloudflare.error(403, 9109, "gone").build()
                            : sandbox.get());
            probe().fails("could not remove", "stack-probe-");
            cloudflare.behave();
            assertThat(cloudflare.secrets().values())
                    .noneMatch(secret -> Json.text(secret, "comment").contains("[stack/"));

            assertThat(probe().succeeds().err()).contains("of an earlier probe");
            assertNothingLeft();
        }
    }

    @Test
    void aProbeThatAnotherOneSweptAwayGivesNoResults() {
        start();
        cloudflare.storeId();
        cloudflare.watch((request, sandbox) -> {
            if (request.target().endsWith("/routes")) {
                cloudflare.behave();
                probe().succeeds();
            }
            return sandbox.get();
        });

        Result swept = probe().succeeds();

        assertThat(results(swept).values()).containsOnly("null");
        assertThat(swept.err()).contains("one probe at a time");
        assertThat(cloudflare.secrets()).isEmpty();
    }

    @Test
    void aStoreThatAStageMovedIntoStays() {
        start();
        cloudflare.watch((request, sandbox) -> {
            if (request.target().endsWith("/routes")) {
                cloudflare.behave();
                project.declare(Project.CHAT).apply().succeeds();
            }
            return sandbox.get();
        });

        assertThat(probe().succeeds().err()).contains("the store that the probe created stays");
        project.assertSettled();
        assertThat(cloudflare.secrets()).hasSize(2);
    }

    private static int writes;

    private int countWrites() {
        if (writes == 0) {
            start(STICKY);
            probe().succeeds();
            writes = cloudflare.takeWrites().size();
        }
        return writes;
    }

    private void start(Quirk... quirks) {
        start(SandboxOptions.defaults().withQuirks(Set.of(quirks)));
    }

    private void start(SandboxOptions options) {
        if (cloudflare != null) {
            cloudflare.close();
        }
        cloudflare = new FakeCloudflare(options);
        project = new Project(folder, cloudflare);
    }

    private Result probe() {
        return project.run("doctor", "--probe", "--yes", "--format", "json");
    }

    private static Map<String, String> results(Result result) {
        return Json.items(result.json().path("probes")).stream()
                .collect(Collectors.toMap(
                        probe -> Json.text(probe, "name"),
                        probe -> probe.path("result").asText()));
    }

    /** Also of what the API no longer shows, such as the configs of a deleted gateway. */
    private void assertNothingLeft() {
        assertThat(Json.compact(cloudflare.sandbox.snapshot())).doesNotContain("stack-probe");
    }
}
