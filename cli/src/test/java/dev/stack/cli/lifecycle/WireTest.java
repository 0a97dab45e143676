package dev.stack.cli.lifecycle;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stack.cli.fixtures.FakeCloudflare;
import dev.stack.cli.fixtures.OnChat;
import dev.stack.cli.fixtures.OverSockets;
import dev.stack.cli.fixtures.Project;
import dev.stack.cli.fixtures.WholeStack;
import dev.stack.cloudflare.sandbox.Quirk;
import dev.stack.cloudflare.sandbox.SandboxOptions;
import dev.stack.cloudflare.sandbox.SandboxRequest;
import dev.stack.core.value.Json;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The exact requests, written from Cloudflare's API, so that a mistake shared by the client and the sandbox shows. */
@OverSockets
class WireTest extends OnChat {
    @Test
    void aPlanReadsFiveLists() {
        given(Project.CHAT);
        project.plan().succeeds();

        List<SandboxRequest> requests = cloudflare.takeRequests();
        assertThat(requests)
                .extracting(request -> request.method() + " " + request.target().replace(cloudflare.storeId(), "STORE"))
                .containsExactlyInAnyOrderElementsOf(Stream.of(
                                "secrets_store/stores",
                                "secrets_store/stores/STORE/secrets",
                                "ai-gateway/gateways",
                                "ai-gateway/gateways/chat-dev/provider_configs",
                                "ai-gateway/custom-providers")
                        .map(path -> "GET /client/v4/accounts/0123456789abcdef0123456789abcdef/" + path
                                + "?page=1&per_page=100")
                        .toList());
        assertThat(requests).allMatch(request -> request.header("Authorization").equals("Bearer sandbox-token"));
    }

    @Test
    void aGlobalKeyTravelsInItsOwnHeaders() {
        project.set("CLOUDFLARE_API_TOKEN", "")
                .set("CLOUDFLARE_API_KEY", "global-key")
                .set("CLOUDFLARE_EMAIL", "ops@example.com")
                .plan()
                .succeeds();

        SandboxRequest request = cloudflare.takeRequests().get(0);
        assertThat(List.of(
                        request.header("X-Auth-Key"), request.header("X-Auth-Email"), request.header("Authorization")))
                .containsExactly("global-key", "ops@example.com", "");
    }

    @Test
    void aFirstApply() {
        restartWith(SandboxOptions.defaults().withPending(Duration.ZERO));
        project.declare(gatewayWith("rateLimitingLimit: 60\nrateLimitingInterval: 1m") + "    comment: billing\n")
                .apply()
                .succeeds();

        assertWrites(
                "POST /secrets_store/stores {'name':'default_secrets_store'}",
                "POST /secrets_store/stores/ID/secrets [{'name':'STACK_GATEWAY_chat-dev','value':'This secret only marks the owner of an AI Gateway.',"
                        + "'scopes':['ai_gateway'],'comment':'[stack/1 chat/dev gateway at=T h=lrm made=T set=1801]'}]",
                "POST /ai-gateway/gateways {'id':'chat-dev','authentication':true,'store_id':'ID','rate_limiting_limit':60,'rate_limiting_interval':60,"
                        + "'cache_invalidate_on_update':false,'cache_ttl':0,'collect_logs':true}",
                "POST /secrets_store/stores/ID/secrets [{'name':'chat-dev_openai_default','value':'"
                        + Project.OPENAI_KEY + "','scopes':['ai_gateway'],"
                        + "'comment':'[stack/1 chat/dev key at=T fp=FP h=u2r n=8.6 note=1] billing'}]",
                "POST " + CONFIGS
                        + " {'provider_slug':'openai','alias':'default','secret_id':'ID','default_config':true}");
    }

    @Test
    void aRotationSendsValueAndMarkTogether() {
        given(Project.CHAT);
        project.set("OPENAI_API_KEY", OTHER_KEY).apply().succeeds();

        assertWrites("PATCH /secrets_store/stores/ID/secrets/ID {'value':'" + OTHER_KEY
                + "','comment':'[stack/1 chat/dev key at=T fp=FP h=u2r n=8.6 p=P]'}");
    }

    @Test
    void aRecreation() {
        restartWith(Quirk.CONFIG_DELETE_KEEPS_SECRET);
        given(Project.CHAT);
        project.declare(keyWith("rateLimit: 100\nrateLimitPeriod: 1h")).apply().succeeds();

        assertWrites(
                "DELETE " + CONFIGS + "/ID",
                "POST " + CONFIGS
                        + " {'provider_slug':'openai','alias':'default','secret_id':'ID','default_config':true,'rate_limit':100,'rate_limit_period':3600}");
    }

    @Test
    void aDestroyGoesFromTheConfigToTheClaim() {
        given(Project.CHAT);
        String key = cloudflare.secretPath(KEY_SECRET);
        String claim = cloudflare.secretPath(CLAIM);
        String config = CONFIGS + "/" + Json.text(config(), "id");
        // The key's secret and the gateway are deleted side by side, as RequestBudgetTest demands, and either request
        // may
        // arrive first. So the account takes the gateway's after the secret's.
        CompletableFuture<Boolean> keyDeleted = new CompletableFuture<>();
        List<String> carriedOut = new CopyOnWriteArrayList<>();
        cloudflare.watch((request, sandbox) -> {
            String line = request.method() + " " + request.target();
            if (line.startsWith("DELETE") && line.endsWith(GATEWAY)) {
                keyDeleted.completeOnTimeout(false, 1, TimeUnit.MINUTES).join();
            }
            if (!request.method().equals("GET")) {
                carriedOut.add(line);
            }
            if (line.startsWith("DELETE") && line.endsWith(key)) {
                keyDeleted.complete(true);
            }
            return sandbox.get();
        });
        project.destroy().succeeds();

        assertThat(cloudflare.takeWrites().get(0))
                .as("the first write to arrive")
                .endsWith("/provider_configs/ID");
        assertThat(carriedOut)
                .containsExactlyElementsOf(Stream.of(config, key, GATEWAY, claim)
                        .map(path -> "DELETE " + FakeCloudflare.ACCOUNT_PATH + path)
                        .toList());
    }

    @Test
    void thePartsOfAWholeGateway() {
        WholeStack.in(project, WholeStack.FIRST).apply().succeeds();

        assertThat(writes())
                .contains(
                        quoted(
                                "POST /ai-gateway/custom-providers {'slug':'inhouse','name':'inhouse','base_url':'https://llm.example.com','enable':true,"
                                        + "'headers':'{\\'x-team\\':\\'hdr-5e1f0a9c3b7d2468\\'}','description':'[stack/1 chat/dev provider at=T fp=FP h=1nv]'}"),
                        quoted(
                                "POST /ai-gateway/gateways {'id':'chat-dev','authentication':true,'store_id':'ID','cache_ttl':300,'zdr':true,'multiprovider_enabled':false,"
                                        + "'spend_limits':{'enabled':true,'rules':[{'id':'per-user','limit':2.5,'window':86400,'technique':'sliding',"
                                        + "'metadata':{'user':{'mode':'partition'}},'enabled':true,'limitType':'cost'}]},"
                                        + "'guardrails':{'prompt':{'S1':'BLOCK'},'response':{}},'dlp':{'action':'FLAG','profiles':['cards'],'enabled':true},"
                                        + "'otel':[{'url':'https://otel.example.com','headers':{'Authorization':'otl-91c4e7a2f05b3d68'},'content_type':'json'}],"
                                        + "'stripe':{'authorization':'str-0d2f4b6a8c1e3579','usage_events':[{'payload':'tokens'}]},"
                                        + "'cache_invalidate_on_update':false,'collect_logs':true,'rate_limiting_limit':0,'rate_limiting_interval':0}"),
                        quoted(
                                "POST " + GATEWAY
                                        + "/policies?commit=true {'name':'budget','actor':'company:all','resource':'*','condition':'true',"
                                        + "'action':{'type':'limit','amount':100,'period':'monthly','technique':'named-interval'}}"),
                        quoted(
                                "POST " + GATEWAY
                                        + "/routes {'name':'main','elements':[{'id':'start','type':'start','outputs':{'next':{'elementId':'model-1'}}},"
                                        + "{'id':'model-1','type':'model','outputs':{'success':{'elementId':'end'},'fallback':{'elementId':'end'}},"
                                        + "'properties':{'provider':'openai','model':'gpt-5','timeout':60000,'retries':0}},{'id':'end','type':'end','outputs':{}}]}"),
                        quoted("POST " + GATEWAY
                                + "/model_aliases {'name':'fast','models':[{'model':'openai/gpt-5-mini'}]}"),
                        quoted(
                                "POST " + CONFIGS
                                        + " {'provider_slug':'inhouse','alias':'default','secret_id':'ID','default_config':true}"),
                        quoted(
                                "POST /tokens {'name':'stack chat/dev GATEWAY_TOKEN','policies':[{'effect':'allow','permission_groups':[{'id':'ID'}],"
                                        + "'resources':{'com.cloudflare.api.account.ID':'*'}}]}"));
    }

    @Test
    void aRouteChangesByAVersionAndItsDeploymentAndATokenByItsSuccessor() {
        WholeStack.in(project, WholeStack.FIRST).apply().succeeds();
        cloudflare.takeRequests();
        WholeStack.in(project, WholeStack.SECOND).apply().succeeds();

        List<String> writes = writes();
        assertThat(writes.stream()
                        .filter(write -> write.contains("/tokens") || write.contains(" token at="))
                        .map(write -> write.split(" \\{")[0]))
                .containsExactly("POST /tokens", "PATCH /secrets_store/stores/ID/secrets/ID", "DELETE /tokens/ID");
        assertThat(writes.stream()
                        .filter(write -> write.contains("/routes"))
                        .map(write -> write.replaceFirst(":\\[.*", "")))
                .containsExactly(
                        quoted("POST " + GATEWAY + "/routes/ID/versions {'elements'"),
                        quoted("POST " + GATEWAY + "/routes/ID/deployments {'version_id':'ID'}"));
    }

    private void assertWrites(String... expected) {
        assertThat(writes())
                .containsExactlyElementsOf(
                        Stream.of(expected).map(OnChat::quoted).toList());
    }

    private List<String> writes() {
        return cloudflare.takeRequests().stream()
                .filter(request -> !request.method().equals("GET"))
                .map(request -> (request.method() + " " + request.target().replace(FakeCloudflare.ACCOUNT_PATH, "")
                                + " " + request.body())
                        .strip()
                        .replaceAll("[0-9a-f]{32}|[0-9a-f]{8}-[0-9a-f-]{27}", "ID")
                        .replaceAll("at=\\d{10}", "at=T")
                        .replaceAll("made=\\w{6}", "made=T")
                        .replaceAll(" p=[\\w-]{4}", " p=P")
                        .replaceAll("fp=[\\w-]{8}\\.[\\w-]{16}", "fp=FP"))
                .toList();
    }
}
