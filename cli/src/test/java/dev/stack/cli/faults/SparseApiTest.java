package dev.stack.cli.faults;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cli.fixtures.FakeCloudflare;
import dev.stack.cli.fixtures.OnChat;
import dev.stack.cli.fixtures.Project;
import dev.stack.cli.fixtures.WholeStack;
import dev.stack.cloudflare.sandbox.Quirk;
import dev.stack.cloudflare.sandbox.SandboxResponse;
import dev.stack.core.value.Json;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import mockwebserver3.MockResponse;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Cloudflare may leave out whatever its specification calls optional. */
class SparseApiTest extends OnChat {
    @ParameterizedTest
    @CsvSource({"POST|PATCH, comment", "POST|PATCH, scopes", "GET, scopes", "GET, policies", "GET, total_count"})
    void aMissingOptionalMemberChangesNothing(String methods, String member) {
        rewrite(
                methods + " .*",
                answer -> answer.findParents(member).forEach(parent -> ((ObjectNode) parent).remove(member)));

        for (String yaml : List.of(WholeStack.FIRST, WholeStack.SECOND)) {
            WholeStack.in(project, yaml).apply().succeeds();
            WholeStack.assertLive(yaml, cloudflare);
            project.assertSettled();
        }
    }

    @Test
    void aShortPageIsNotTheLastWhileTotalPagesSaysOtherwise() {
        restartWith(Quirk.SMALL_PAGES);
        given(Project.CHAT);
        Stream.of("a", "b", "c").forEach(name -> makeSecretByHand(name, "value", "theirs"));

        rewrite(
                "GET .*",
                answer -> answer.withObjectProperty("result_info")
                        .put("per_page", 100)
                        .remove("total_count"));

        project.assertSettled();
    }

    @ParameterizedTest
    @CsvSource({"400, 7000", "400, 7003", "403, 10000", "404, 0", "405, 0", "501, 0"})
    void anEndpointThatTheFileDoesNotNeedMayBeLacking(int status, int code) {
        onFirst(
                1000,
                "GET .*/(quota|custom-providers)",
                (request, sandbox) -> FakeCloudflare.error(status, code, "no").build());

        project.apply().succeeds();
        project.destroy().succeeds();

        WholeStack.in(project, WholeStack.FIRST).plan().fails("custom-providers");
    }

    @Test
    void noListIsFilteredSinceItsTotalMayIgnoreTheFilter() {
        onFirst(1, "POST .*/secrets", (request, sandbox) -> FakeCloudflare.dropped());

        project.apply().succeeds();

        assertThat(cloudflare.takeRequests())
                .noneMatch(request -> request.target().contains("search="));
    }

    @Test
    void aSettingThatCloudflareDidNotKeepIsPointedOut() {
        given(Project.CHAT);
        rewrite("PUT .*", answer -> answer.withObjectProperty("result").put("zdr", false));

        assertThat(project.declare(gatewayWith("zdr: true")).apply().succeeds().err())
                .contains("did not keep zdr");
    }

    @Test
    void aPropertyThatARouteDropsIsNamedOnCreationAndOnUpdate() {
        String route =
                "routes: {main: {elements: [{id: s, type: start, outputs: {next: {elementId: r}}}, {id: r, type: rate, properties: {key: metadata.user, limit: 5, limitType: count, window: 60, technique: fixed}, outputs: {success: {elementId: e}}}, {id: e, type: end, outputs: {}}]}}";
        project.declare(gatewayWith(route));

        assertThat(project.apply().succeeds().err()).contains("accepted routes.main but did not keep 'technique'");
        assertThat(project.apply().succeeds().err()).contains("accepted routes.main but did not keep 'technique'");
    }

    @ParameterizedTest
    @CsvSource({"policies, condition", "custom-providers, name"})
    void aMemberThatAReplyChangesIsNamed(String endpoint, String member) {
        rewrite(
                "POST .*/" + endpoint + ".*",
                answer -> answer.withObjectProperty("result").put(member, "other"));

        assertThat(WholeStack.in(project, WholeStack.FIRST).apply().succeeds().err())
                .contains("did not keep '" + member + "'");
    }

    @Test
    void aFaithfulReplyDrawsNoWarning() {
        for (String yaml : List.of(WholeStack.FIRST, WholeStack.SECOND)) {
            assertThat(WholeStack.in(project, yaml).apply().succeeds().err()).doesNotContain("did not keep");
        }
    }

    @Test
    void anEmptyCredentialThatCannotBeEmptyIsAMask() {
        given(Project.CHAT);
        rewrite(
                "GET .*/gateways",
                answer -> ((ObjectNode) answer.at("/result/0"))
                        .set("stripe", json("{'authorization':'','usage_events':[{'payload':'p'}]}")));

        project.declare(gatewayWith("zdr: true")).apply().fails("masks the credentials in stripe");
    }

    private void rewrite(String line, Consumer<ObjectNode> edit) {
        onFirst(Integer.MAX_VALUE, "(?:" + line.replaceFirst(" ", ") "), (request, sandbox) -> {
            SandboxResponse response = cloudflare.sandbox.handle(request);
            ObjectNode answer = (ObjectNode) Json.parse(response.body()).orElseThrow();
            edit.accept(answer);
            return new MockResponse.Builder()
                    .code(response.status())
                    .body(Json.compact(answer))
                    .build();
        });
    }
}
