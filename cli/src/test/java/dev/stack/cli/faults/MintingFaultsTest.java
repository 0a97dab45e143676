package dev.stack.cli.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stack.cli.fixtures.FakeCloudflare;
import dev.stack.cli.fixtures.MintedKey;
import dev.stack.cli.fixtures.OnMinted;
import dev.stack.cli.fixtures.Project;
import dev.stack.cli.fixtures.Result;
import dev.stack.cloudflare.sandbox.Quirk;
import dev.stack.cloudflare.sandbox.Sandbox;
import dev.stack.cloudflare.sandbox.SandboxRequest;
import dev.stack.core.reconcile.Stop;
import dev.stack.core.value.Json;
import dev.stack.core.value.Parallel;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import mockwebserver3.MockResponse;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** No vendor has an idempotency key, and a value is shown once. Still nothing is lost, and nothing is left. */
class MintingFaultsTest extends OnMinted {
    @ParameterizedTest
    @CsvSource({
        "openai, create",
        "openrouter, create",
        "openai, rotate",
        "openrouter, leak",
        "openai, value",
        "openrouter, recreate",
        "openai, saved",
        "openai, destroy"
    })
    void afterAKillAtAnyRequestTheNextRunFinishes(String vendor, String job) {
        provider = vendor;
        for (int survivors = 1; ; survivors++) {
            for (boolean thenDestroy : List.of(false, true)) {
                restartWith(Quirk.KEY_LISTS_LAG);
                Supplier<Result> run = prepare(job);
                AtomicInteger left = new AtomicInteger(survivors);
                // The last request that arrives is carried out, and its answer is lost.
                cloudflare.watch((request, sandbox) -> {
                    int turn = left.getAndDecrement();
                    MockResponse answer = turn >= 0 ? sandbox.get() : null;
                    return turn > 0
                            ? answer
                            : FakeCloudflare.error(turn == 0 ? 502 : 400, 0, "killed")
                                    .build();
                });
                assertThat(run.get().err()).doesNotContain("internal error");
                if (left.get() >= 0) {
                    assertThat(survivors).isGreaterThan(8);
                    return;
                }
                cloudflare.behave();
                finish(job, thenDestroy, run);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {400, 403, 500})
    void ifCloudflareRefusesTheWriteTheOldKeyServesOnEvenAfterALeak(int status) {
        given(minted(""));
        cloudflare.time.sleep(Duration.ofMinutes(3));
        MintedKey old = live().get(0);
        onFirst(
                Integer.MAX_VALUE,
                STORE_CALL,
                (request, sandbox) -> FakeCloudflare.error(status, 10001, "no").build());

        rotate("--revoke-old").fails();

        assertServesALiveKey();
        assertOneKeyIsLeftAfterTheOverlap();
        assertThat(live()).containsExactly(old);
    }

    @Test
    void aStopBeforeTheWriteRevokesTheNewKey() {
        given(minted(""));
        List<MintedKey> before = live();
        Stop stop = new Stop();
        before("GET /vendor/openai/v1/models", stop::request);

        project.run(stop, "keys", "rotate", "openai", "--yes").fails("interrupted");

        assertServesALiveKey();
        assertThat(live()).isEqualTo(before);
    }

    @Test
    void aKeyThatNeverWorksIsNotStored() {
        given(minted(""));
        List<MintedKey> before = live();
        onFirst(
                Integer.MAX_VALUE,
                "GET /vendor/openai/v1/models",
                (request, sandbox) ->
                        new MockResponse.Builder().code(401).body("{}").build());

        rotate().fails("did not work within");

        assertServesALiveKey();
        assertThat(live()).isEqualTo(before);
    }

    @Test
    void aLeakedKeyThatCouldNotBeRevokedGoesWithTheNextApply() {
        given(minted(""));
        MintedKey leaked = live().get(0);
        refuse("DELETE /vendor/.*");
        rotate("--revoke-old").fails("still alive");
        cloudflare.behave();

        project.apply().succeeds();

        assertThat(live()).hasSize(1).doesNotContain(leaked);
        project.assertSettled();
    }

    @ParameterizedTest
    @CsvSource({"openai, true, true", "openrouter, false, true", "openai, true, false", "openrouter, false, false"})
    void ofTwoRotationsAtOnceTheLoserIsRevokedLater(String vendor, boolean beforeTheMint, boolean revokeOld) {
        provider = vendor;
        given(minted(""));
        String[] flags = revokeOld ? new String[] {"--revoke-old"} : new String[0];
        cloudflare.time.sleep(Duration.ofMinutes(3));
        before(beforeTheMint ? MINT_CALL : STORE_CALL, () -> {
            rotate(flags).succeeds();
            cloudflare.time.sleep(Duration.ofSeconds(1));
        });

        rotate(flags).succeeds();

        assertServesALiveKey();
        // Where the marks cannot tell which key was stored last, this apply mints another before it revokes any.
        cloudflare.time.sleep(Duration.ofMinutes(20));
        project.apply().succeeds();
        assertOneKeyIsLeftAfterTheOverlap();
    }

    @Test
    void aKeyThatARunIsAboutToStoreIsNoLeftover() {
        given(minted("overlap: 0s"));
        cloudflare.time.sleep(Duration.ofHours(2));
        before(STORE_CALL, () -> project.apply().succeeds());

        rotate().succeeds();

        assertServesALiveKey();
    }

    @Test
    void aKeyThatWasRevokedWhileItsWriteWaitedIsReplaced() {
        given(minted("overlap: 1m"));
        cloudflare.time.sleep(Duration.ofMinutes(3));
        onFirst(1, STORE_CALL, (request, sandbox) -> {
            cloudflare.time.sleep(Duration.ofMinutes(6));
            project.apply().succeeds();
            return sandbox.get();
        });

        rotate("--revoke-old").succeeds();

        assertServesALiveKey();
        assertThat(live()).hasSize(1);
    }

    @Test
    void aMarkThatCrossedARotationDoesNotGetTheStoredKeyRevoked() {
        given(minted(""));
        rotate().succeeds();
        cloudflare.time.sleep(Duration.ofHours(2));
        before(STORE_CALL, () -> rotate().succeeds());
        project.apply().succeeds();
        cloudflare.time.sleep(Duration.ofHours(2));

        project.apply().succeeds();

        assertServesALiveKey();
        assertOneKeyIsLeftAfterTheOverlap();
    }

    @Test
    void anApplyDuringADestroyKeepsTheMarkOfItsKey() {
        given(minted(""));
        cloudflare.time.sleep(Duration.ofHours(2));
        before("DELETE /vendor/.*", () -> project.apply().succeeds());

        project.destroy().fails("changed or removed while this ran");

        assertServesALiveKey();
        project.destroy().succeeds();
        assertThat(live()).isEmpty();
    }

    @Test
    void aKeyThatSomebodyAddedToTheServiceAccountDoesNotPassForOurs() {
        given(minted("budget: 5"));
        MintedKey ours = live().get(0);
        cloudflare.time.sleep(Duration.ofHours(2));
        atVendor("POST", "/" + ours.serviceAccount() + "/api_keys", "{'name':'mine'}");
        project.assertSettled();

        atOpenAi("DELETE", "/api_keys/" + ours.id(), "");

        assertThat(project.plan().changes()).containsExactly("rotate openai");
    }

    @Test
    void aDestroyDuringARotationLeavesNoKey() {
        given(minted(""));
        before(MINT_CALL, () -> project.destroy("--stack", "chat").succeeds());

        rotate().fails();

        assertThat(live()).isEmpty();
    }

    @Test
    void aLeakIsRevokedByNameWhereTheMarkHasNoRoomForIds() {
        provider = "openrouter";
        given(minted("rotateAfter: 30d, expiresAfter: 90d, budget: 50", "comment: owned by the platform team"));
        rotate().succeeds();
        refuse("DELETE /vendor/.*");
        rotate("--revoke-old").fails("still alive");
        cloudflare.behave();

        project.apply().succeeds();

        assertThat(live()).hasSize(1);
        assertServesALiveKey();
    }

    @Test
    void aRemovalThatCloudflareRefusesRevokesNothingOrSaysThatItDid() {
        given(minted(""));
        refuse("(PATCH|DELETE) /(secrets_store|ai-gateway)/.*");
        project.declare(GATEWAY_ONLY).plan("--out", "p").succeeds();
        project.apply().fails();
        assertServesALiveKey();

        refuse("DELETE /ai-gateway/.*");
        project.apply("--plan", "p").fails();
        cloudflare.behave();
        project.environment.remove("OPENAI_ADMIN_KEY");
        assertThat(project.declare(minted("")).plan().changes()).containsExactly("rotate openai");

        project.set("OPENAI_ADMIN_KEY", Sandbox.OPENAI_ADMIN_KEY)
                .declare(GATEWAY_ONLY)
                .apply("--plan", "p")
                .succeeds();
    }

    @Test
    void aMintThatIsRefusedLeavesADeclaredValueAsItWas() {
        restartWith(Quirk.KEY_EXPIRY_REQUIRED);
        given(Project.CHAT);

        project.declare(minted("").replace("proj_abc123", "typo")).apply().fails("No such project", "Check 'project'");
        assertThat(cloudflare.takeWrites()).isEmpty();
        project.declare(minted("")).apply().fails("expiresAfter");

        project.environment.remove("OPENAI_ADMIN_KEY");
        project.declare(Project.CHAT).assertSettled();
        project.destroy().succeeds();
    }

    @Test
    void aProjectThatIsGoneHoldsUpNothingForGood() {
        given(minted("").replace("proj_abc123", "proj_before"));
        given(minted(""));
        MockResponse gone = new MockResponse.Builder()
                .code(400)
                .body(quoted("{'error':{'message':'archived'}}"))
                .build();
        onFirst(Integer.MAX_VALUE, ".* /vendor/.*/proj_before/.*", (request, sandbox) -> gone);
        cloudflare.time.sleep(Duration.ofHours(2));

        project.apply().succeeds();

        project.assertSettled();
        onFirst(Integer.MAX_VALUE, ".* /vendor/.*/proj_abc123/.*", (request, sandbox) -> gone);
        project.destroy().fails("--force");
        project.destroy("--force").succeeds();
        assertNothingIsLeft();
    }

    @Test
    void aReleasedKeyKeepsItsOverlapWhenItsAdoptionIsTriedAgain() {
        given(minted(""));
        project.run("release", "--yes").succeeds();
        onFirst(
                1,
                MINT_CALL,
                (request, sandbox) -> FakeCloudflare.error(502, 0, "lost").build());
        project.apply("--adopt").fails();
        cloudflare.time.sleep(Duration.ofHours(2));

        project.apply().succeeds();

        assertThat(live()).hasSize(2);
        assertOneKeyIsLeftAfterTheOverlap();
    }

    @Test
    void fourFirstAppliesAtOnceLeaveOneKey() {
        project.declare(minted(""));

        Parallel.map(List.of(1, 2, 3, 4), run -> project.apply()).forEach(Result::succeeds);

        assertOneKeyIsLeftAfterTheOverlap();
    }

    @Test
    void anOldSavedPlanDoesNotRotateAgain() {
        given(minted("rotateAfter: 2d"));
        cloudflare.time.sleep(Duration.ofDays(3));
        project.plan("--out", "p").succeeds();
        project.apply("--plan", "p").succeeds();
        project.apply("--plan", "p").succeeds();
        assertThat(live()).hasSize(2);
        cloudflare.time.sleep(Duration.ofDays(3));

        project.apply("--plan", "p").fails("the plan is stale");
    }

    @ParameterizedTest
    @ValueSource(strings = {"openai", "openrouter"})
    void neitherTheValueNorTheAdminCredentialGetsAnywhereElse(String vendor) throws IOException {
        provider = vendor;
        String admin = "made-up-admin-5e1f0a9c3b7d";
        project.set(adminVariable(), admin).declare(minted(""));
        StringBuilder seen = new StringBuilder(project.plan("--out", "p").all());
        seen.append(
                project.apply("--plan", "p", "--events", "events").succeeds().all());
        cloudflare.intercept((request, sandbox) -> FakeCloudflare.line(request).matches(STORE_CALL)
                ? FakeCloudflare.error(400, 1001, request.body()).build()
                : sandbox.get());
        seen.append(rotate("--events", "events").fails("(sensitive)").all());
        onFirst(
                1,
                MINT_CALL,
                (request, sandbox) -> new MockResponse.Builder()
                        .code(401)
                        .body(quoted("{'error':{'message':'bad " + admin + "'}}"))
                        .build());
        seen.append(rotate().fails(adminVariable()).all());
        seen.append(Files.readString(folder.resolve("p"))).append(Files.readString(folder.resolve("events")));

        List<SandboxRequest> requests = cloudflare.takeRequests();
        List<String> values = requests.stream()
                .map(request -> Json.text(Json.parse(request.body()).orElse(Json.object()), "value"))
                .filter(value -> value.startsWith("sk-"))
                .toList();
        assertThat(values).hasSize(2);
        assertThat(seen).doesNotContain(values).doesNotContain(admin);
        assertThat(requests)
                .filteredOn(request -> (request.headers() + request.body()).contains(admin))
                .isNotEmpty()
                .allMatch(request -> request.target().startsWith("/vendor/" + vendor + "/"));
    }

    private Supplier<Result> prepare(String job) {
        String yaml = minted("rotateAfter: 30d, budget: 5");
        if (!job.equals("create") && !job.equals("saved")) {
            given(job.equals("value") ? Project.CHAT : yaml);
        }
        project.declare(job.equals("recreate") ? yaml + "    rateLimit: 5\n" : yaml);
        cloudflare.time.sleep(Duration.ofDays(job.equals("rotate") ? 31 : 1));
        if (job.equals("saved")) {
            project.plan("--out", "p").succeeds();
        }
        return switch (job) {
            case "leak" -> () -> rotate("--revoke-old");
            case "saved" -> () -> project.apply("--plan", "p");
            case "destroy" -> project::destroy;
            default -> project::apply;
        };
    }

    private void finish(String job, boolean thenDestroy, Supplier<Result> run) {
        if (thenDestroy) {
            cloudflare.time.sleep(Duration.ofMinutes(2));

            project.destroy().succeeds();
            assertNothingIsLeft();
            assertThat(live()).isEmpty();
            return;
        }
        (job.equals("saved") ? run.get() : project.apply()).succeeds();
        assertServesALiveKey();
        assertOneKeyIsLeftAfterTheOverlap();
    }
}
