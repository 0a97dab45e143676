package dev.stack.cli.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stack.cli.fixtures.FakeCloudflare;
import dev.stack.cli.fixtures.OnChat;
import dev.stack.cli.fixtures.Project;
import dev.stack.cli.fixtures.Result;
import dev.stack.cli.fixtures.WholeStack;
import dev.stack.cloudflare.sandbox.Quirk;
import dev.stack.cloudflare.sandbox.SandboxOptions;
import dev.stack.cloudflare.sandbox.SandboxRequest;
import dev.stack.core.reconcile.Stop;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A run may end anywhere, and the next one needs no flag to finish the job. */
class InterruptionTest extends OnChat {
    private static final Quirk[] HARSH = {
        Quirk.GATEWAY_CREATE_IGNORES_STORE,
        Quirk.GATEWAY_DELETE_KEEPS_CONFIGS,
        Quirk.POLICY_NAMES_UNIQUE,
        Quirk.CREDENTIALS_MASKED
    };

    @ParameterizedTest
    @CsvSource({"create, false", "create, true", "change, false", "change, true", "destroy, false", "destroy, true"})
    void afterAKillAtEachRequestOfOneKey(String job, boolean harsh) {
        String edited = gatewayWith("cacheTtl: 1m") + "    rateLimit: 5\n";
        String wanted = job.equals("create") ? Project.CHAT : edited;
        int kills = killAtEach(request -> true, job, harsh, Project.CHAT, wanted, List.of(false, true), () -> {
            assertThat(serves(Project.OPENAI_KEY)).isTrue();
            assertThat(cloudflare.secrets()).containsOnlyKeys(CLAIM, KEY_SECRET);
        });

        assertThat(kills).isGreaterThan(7);
    }

    /** A read changes nothing, so the writes are all the places where a kill can differ. */
    @ParameterizedTest
    @CsvSource({
        "create, false, false",
        "create, true, true",
        "change, true, false",
        "change, false, true",
        "destroy, true, false",
        "destroy, false, true"
    })
    void afterAKillAtEachWriteOfTheWholeStack(String job, boolean harsh, boolean thenDestroy) {
        String wanted = job.equals("change") ? WholeStack.SECOND : WholeStack.FIRST;
        int kills = killAtEach(
                request -> !request.method().equals("GET"),
                job,
                harsh,
                WholeStack.FIRST,
                wanted,
                List.of(thenDestroy),
                () -> WholeStack.assertLive(wanted, cloudflare));

        assertThat(kills).isGreaterThan(9);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aSignalFinishesAConfigThatIsHalfRecreatedAndStartsNothingNew(boolean harsh) {
        restartWith(harsh ? HARSH : new Quirk[] {Quirk.CONFIG_DELETE_KEEPS_SECRET});
        given(Project.CHAT + "  old: {type: StoreSecret, store: store, name: OLD, value: '${env.OPENAI_API_KEY}'}\n");
        Stop stop = stopAt("DELETE .*/provider_configs/ID");

        Result result = project.declare(keyWith("rateLimit: 5"))
                .run(stop, "apply", "--yes")
                .fails("interrupted");

        assertThat(result.out()).contains("1 recreated, 1 skipped", "OLD  interrupted before it began");
        assertThat(serves(Project.OPENAI_KEY)).isTrue();
        assertThat(config().path("rate_limit").asInt()).isEqualTo(5);
        assertThat(cloudflare.secrets()).containsKey("OLD");
    }

    @Test
    void aSignalIsReportedInTheJsonDocument() {
        Stop stop = stopAt("POST /ai-gateway/gateways");

        Result result = project.run(stop, "apply", "--yes", "--format", "json").fails("interrupted");

        assertThat(result.json().findValuesAsText("status")).containsExactly("done", "done", "skipped");
        assertThat(result.json().at("/errors/0/message").asText()).isEqualTo("interrupted");
    }

    private Stop stopAt(String line) {
        Stop stop = new Stop();
        onFirst(1, line, (request, sandbox) -> {
            stop.request();
            return sandbox.get();
        });
        return stop;
    }

    /** To Cloudflare, a killed process is one whose requests stop arriving. Returns how many places there were. */
    private int killAtEach(
            Predicate<SandboxRequest> counts,
            String job,
            boolean harsh,
            String before,
            String wanted,
            List<Boolean> thenDestroy,
            Runnable assertLive) {
        for (int survivors = 1; ; survivors++) {
            for (boolean destroy : thenDestroy) {
                restartWith(SandboxOptions.defaults()
                        .withQuirks(harsh ? Set.of(HARSH) : Set.of(Quirk.CONFIG_DELETE_KEEPS_SECRET))
                        .withPending(Duration.ZERO));
                if (!job.equals("create")) {
                    WholeStack.in(project, before).apply().succeeds();
                }
                WholeStack.in(project, wanted);
                AtomicInteger left = new AtomicInteger(survivors);
                cloudflare.watch((request, sandbox) -> {
                    boolean alive = counts.test(request) ? left.getAndDecrement() > 0 : left.get() > 0;
                    return alive
                            ? sandbox.get()
                            : FakeCloudflare.error(400, 0, "killed").build();
                });
                if ((job.equals("destroy") ? project.destroy() : project.apply()).code() == 0) {
                    return survivors;
                }
                cloudflare.behave();
                finish(destroy, assertLive);
            }
        }
    }

    private void finish(boolean destroy, Runnable assertLive) {
        if (destroy) {
            project.destroy("--stack", "chat").succeeds();
            assertNothingIsLeft();
        } else {
            project.apply().succeeds();
            assertLive.run();
            assertThat(project.plan().succeeds().changes()).isEmpty();
        }
    }
}
