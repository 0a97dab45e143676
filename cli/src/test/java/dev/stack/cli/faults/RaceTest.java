package dev.stack.cli.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stack.cli.fixtures.FakeCloudflare;
import dev.stack.cli.fixtures.OnChat;
import dev.stack.cli.fixtures.Project;
import dev.stack.cli.fixtures.Result;
import dev.stack.cli.fixtures.WholeStack;
import dev.stack.cloudflare.sandbox.Quirk;
import dev.stack.core.value.Parallel;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import mockwebserver3.MockResponse;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** There is no lock, so runs may overlap. */
class RaceTest extends OnChat {
    @ParameterizedTest
    @EnumSource(
            names = {
                "NO_LAST_USED",
                "GATEWAY_EXISTS_IS_504",
                "GATEWAY_CREATE_IGNORES_STORE",
                "BATCH_NOT_ATOMIC",
                "CONFIG_LIST_LAG",
                "CONFIG_DELETE_KEEPS_SECRET"
            })
    void fourAppliesOfOneStageOnAnEmptyAccountAllSucceed(Quirk quirk) {
        restartWith(quirk);
        project.declare(
                Project.CHAT
                        + "  groq: {type: AiGatewayProviderKey, gateway: gateway, provider: groq, value: '${env.OPENAI_API_KEY}'}\n");
        holdUntilAllHavePlanned(4);

        Parallel.map(List.of(1, 2, 3, 4), run -> project.apply()).forEach(Result::succeeds);

        assertThat(serves(Project.OPENAI_KEY)).isTrue();
        assertThat(cloudflare.configs("chat-dev")).hasSize(2);
        project.assertSettled();
    }

    @Test
    void fourAppliesOfTheWholeStackLeaveOneOfEverything() {
        WholeStack.in(project, WholeStack.FIRST);
        CountDownLatch planned = new CountDownLatch(4);
        CountDownLatch issued = new CountDownLatch(1);
        cloudflare.watch((request, sandbox) -> {
            String line = FakeCloudflare.line(request);
            if (line.equals("POST /secrets_store/stores")) {
                planned.countDown();
                await(planned);
            } else if (line.equals("GET /secrets_store/stores/ID/secrets/ID")) {
                // On the test's clock, those who wait for the token would otherwise give up at once.
                await(issued);
            }
            MockResponse response = sandbox.get();
            if (cloudflare.sandbox.holdsLiveToken("GATEWAY_TOKEN")) {
                issued.countDown();
            }
            return response;
        });

        Parallel.map(List.of(1, 2, 3, 4), run -> project.apply()).forEach(Result::succeeds);

        WholeStack.assertLive(WholeStack.FIRST, cloudflare);
        project.assertSettled();
    }

    /** Each of the second run's reads sees another moment of the first run's work. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "GET /secrets_store/stores",
                "GET /ai-gateway/gateways",
                "GET /secrets_store/quota",
                "POST /secrets_store/stores"
            })
    void anApplySucceedsWhenAWholeOtherOneRunsJustBefore(String line) {
        onFirst(1, line, (request, sandbox) -> {
            project.apply();
            return sandbox.get();
        });

        project.apply().succeeds();

        project.assertSettled();
    }

    @Test
    void aGatewayThatAppearsAfterTheStoresWereReadIsSeenWithItsClaim() {
        CountDownLatch storesRead = new CountDownLatch(1);
        Runnable fired = cloudflare.expectFault("the other apply");
        AtomicBoolean first = new AtomicBoolean(true);
        cloudflare.watch((request, sandbox) -> {
            if (FakeCloudflare.line(request).equals("GET /ai-gateway/gateways") && first.getAndSet(false)) {
                await(storesRead);
                fired.run();
                project.apply();
            }
            MockResponse response = sandbox.get();
            if (FakeCloudflare.line(request).equals("GET /secrets_store/stores")) {
                storesRead.countDown();
            }
            return response;
        });

        project.apply().succeeds();

        project.assertSettled();
    }

    @Test
    void ofTwoStagesThatRaceForAGatewayExactlyOneGetsIt() {
        project.declare(gatewayWith("id: shared"));
        holdUntilAllHavePlanned(2);

        List<Result> results = Parallel.map(List.of("a", "b"), stage -> project.apply("--stage", stage));

        assertThat(results).extracting(Result::code).containsExactlyInAnyOrder(0, 1);
        String winner = results.get(0).code() == 0 ? "a" : "b";
        results.get(winner.equals("a") ? 1 : 0).fails("belongs to chat/" + winner);
        assertThat(project.destroy("--stage", winner.equals("a") ? "b" : "a")
                        .succeeds()
                        .changes())
                .isEmpty();
        project.assertSettled("--stage", winner);
    }

    /** The first write of each run is the store. */
    private void holdUntilAllHavePlanned(int runs) {
        CountDownLatch planned = new CountDownLatch(runs);
        onFirst(runs, "POST /secrets_store/stores", (request, sandbox) -> {
            planned.countDown();
            await(planned);
            return sandbox.get();
        });
    }

    private static void await(CountDownLatch latch) {
        try {
            assertThat(latch.await(1, TimeUnit.MINUTES)).isTrue();
        } catch (InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }
}
