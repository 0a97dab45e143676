package dev.stack.cli.lifecycle;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stack.cli.fixtures.FakeCloudflare;
import dev.stack.cli.fixtures.OnChat;
import dev.stack.cli.fixtures.Project;
import dev.stack.cli.fixtures.Result;
import dev.stack.cloudflare.sandbox.Quirk;
import dev.stack.cloudflare.sandbox.SandboxOptions;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** A run shares 1,200 requests in five minutes with everything else that uses the token. */
class RequestBudgetTest extends OnChat {
    @Test
    void aFullAccountStaysWithinItsBudgets() {
        restartWith(Quirk.CONFIG_DELETE_KEEPS_SECRET);
        project.declare(gateways(20));

        assertThat(requestsOf(project::apply)).as("first apply").isLessThanOrEqualTo(150);
        assertThat(cloudflare.secrets()).hasSize(100);
        assertThat(requestsOf(project::plan)).as("plan").isLessThanOrEqualTo(25);
        assertThat(requestsOf(project::apply)).as("apply with no change").isLessThanOrEqualTo(25);
        assertThat(requestsOf(project.set("OPENAI_API_KEY", OTHER_KEY)::apply))
                .as("rotation")
                .isBetween(80, 110);
        assertThat(requestsOf(project::destroy)).as("destroy").isLessThanOrEqualTo(230);
        assertNothingIsLeft();
    }

    @Test
    void whereAConfigTakesItsSecretAlongADestroyFindsThatOut() {
        given(gateways(20));

        assertThat(requestsOf(project::destroy)).isLessThanOrEqualTo(160);
        assertNothingIsLeft();
    }

    @Test
    void oneSecretThatSeemsGoneProvesNothingOfTheOthers() {
        restartWith(Quirk.SECRET_READ_LAG);
        given(gateways(3));

        project.destroy().succeeds();

        assertNothingIsLeft();
    }

    @Test
    void manyMarksShareTheirSecondLook() {
        given(gateways(20));

        assertThat(requestsOf(project.declare("stages: {dev: {protect: true}}\n" + gateways(20))::apply))
                .isBetween(100, 140);
    }

    @Test
    void tenTimesTheAccountCostsAtMostTenTimesTheBudgetAndNeverTwoHundredASecond() {
        restartWith(SandboxOptions.defaults().withoutQuotas());
        List<Instant> arrivals = Collections.synchronizedList(new ArrayList<>());
        cloudflare.watch((request, sandbox) -> {
            arrivals.add(cloudflare.time.now());
            return sandbox.get();
        });

        assertThat(requestsOf(project.declare(gateways(200))::apply)).isLessThanOrEqualTo(1500);

        List<Instant> sorted = arrivals.stream().sorted().toList();
        assertThat(IntStream.range(199, sorted.size()))
                .isNotEmpty()
                .allMatch(i -> !sorted.get(i).isBefore(sorted.get(i - 199).plusSeconds(1)));
        assertThat(requestsOf(project::plan)).isLessThanOrEqualTo(250);
    }

    @Test
    void aFirstApplyReadsTheQuotaBesideTheSecrets() {
        cloudflare.storeId();

        assertSideBySide(project::apply, "GET .*/secrets", "GET /secrets_store/quota");
    }

    @Test
    void aDestroyReadsTheConfigsBesideTheSecrets() {
        given(Project.CHAT);

        assertSideBySide(project::destroy, "GET .*/secrets", "GET " + CONFIGS);
    }

    @Test
    void aGatewayIsDeletedWithoutWaitingForTheSecretOfItsKey() {
        restartWith(Quirk.CONFIG_DELETE_KEEPS_SECRET);
        given(Project.CHAT);

        assertSideBySide(project::destroy, "DELETE .*/secrets/ID", "DELETE " + GATEWAY);
        assertNothingIsLeft();
    }

    /** Answers the first request like {@code held} only once one like {@code other} has arrived. */
    private void assertSideBySide(Supplier<Result> run, String held, String other) {
        CompletableFuture<Boolean> arrived = new CompletableFuture<>();
        cloudflare.watch((request, sandbox) -> {
            if (FakeCloudflare.line(request).matches(other)) {
                arrived.complete(true);
            } else if (FakeCloudflare.line(request).matches(held)) {
                // The limit only keeps a failure from hanging the build.
                arrived.completeOnTimeout(false, 1, TimeUnit.MINUTES).join();
            }
            return sandbox.get();
        });

        run.get().succeeds();

        assertThat(arrived).as("%s came before the answer to %s", other, held).isCompletedWithValue(true);
    }

    private int requestsOf(Supplier<Result> run) {
        cloudflare.takeRequests();
        run.get().succeeds();
        return cloudflare.takeRequests().size();
    }

    private static String gateways(int count) {
        StringBuilder yaml = new StringBuilder("name: chat\nvars:\n  teams: "
                + IntStream.range(0, count).mapToObj(i -> "t" + i).toList() + "\n");
        yaml.append(
                "resources:\n  store: {type: SecretsStore}\n  gateway: {type: AiGateway, forEach: '${var.teams}', id: '${each.key}', store: store}\n");
        for (String provider : List.of("openai", "anthropic", "groq", "mistral")) {
            yaml.append(
                    "  %1$s: {type: AiGatewayProviderKey, forEach: '${var.teams}', gateway: 'gateway[${each.key}]', provider: %1$s, value: '${env.OPENAI_API_KEY}'}\n"
                            .formatted(provider));
        }
        return yaml.toString();
    }
}
