package dev.stack.cloudflare.sandbox;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.core.value.Json;
import dev.stack.core.value.Time;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Calls a sandbox as a client would, on a clock that moves only when told. JSON may use single quotes. */
public final class Driver {
    public static final String ACCOUNT = "/client/v4/accounts/" + Sandbox.ACCOUNT_ID;
    public static final String STORES = "/secrets_store/stores";
    public static final String GATEWAYS = "/ai-gateway/gateways";
    public static final String GATEWAY = GATEWAYS + "/chat";
    public static final String CONFIGS = GATEWAY + "/provider_configs";
    public static final String REQUIRED = "'cache_invalidate_on_update':false,'cache_ttl':0,'collect_logs':true,"
            + "'rate_limiting_interval':0,'rate_limiting_limit':0";
    public static final String RUN_TOKEN = "{'name':'run','policies':[{'effect':'allow',"
            + "'permission_groups':[{'id':'644535f4ed854494a59cb289d634b257'}],"
            + "'resources':{'com.cloudflare.api.account." + Sandbox.ACCOUNT_ID + "':'*'}}]}";

    public final Time time = new ManualTime();
    public final Sandbox sandbox;

    public Driver(Quirk... quirks) {
        this(SandboxOptions.defaults().withQuirks(Set.of(quirks)));
    }

    public Driver(SandboxOptions options) {
        sandbox = new Sandbox(options, time);
    }

    public Driver(Path folder) {
        sandbox = Sandbox.open(folder, SandboxOptions.defaults().withoutQuotas(), time);
    }

    public static JsonNode json(String text) {
        return Json.parse(text.replace('\'', '"')).orElseThrow();
    }

    public Answer send(String method, String target, Map<String, String> headers, String body) {
        return new Answer(sandbox.handle(new SandboxRequest(method, target, headers, body.replace('\'', '"'))));
    }

    public Answer as(String token, String method, String path, String body) {
        return send(
                method,
                ACCOUNT + path,
                Map.of("authorization", "Bearer " + token, "content-type", "application/json"),
                body);
    }

    public Answer call(String method, String path, String body) {
        return as(Sandbox.TOKEN, method, path, body);
    }

    public Answer get(String path) {
        return call("GET", path, "");
    }

    public Answer post(String path, String body) {
        return call("POST", path, body);
    }

    public Answer delete(String path) {
        return call("DELETE", path, "");
    }

    /** The id of the store, which is created on first use. */
    public String store() {
        JsonNode stores = get(STORES).result();
        return stores.isEmpty() ? post(STORES, "{'name':'main'}").id() : Json.text(stores.path(0), "id");
    }

    public String secrets() {
        return STORES + "/" + store() + "/secrets";
    }

    /** Creates a secret for gateways and gives its id. */
    public String secret(String name, String value) {
        String batch = "[{'name':'%s','value':'%s','scopes':['ai_gateway']}]".formatted(name, value);
        return Json.text(post(secrets(), batch).result().path(0), "id");
    }

    /** Creates the gateway {@code chat} with the store attached. */
    public Answer gateway() {
        return post(GATEWAYS, "{'id':'chat','store_id':'%s',%s}".formatted(store(), REQUIRED));
    }

    public Answer putGateway(String settings) {
        return call("PUT", GATEWAY, "{" + REQUIRED + (settings.isEmpty() ? "" : ",") + settings + "}");
    }

    public Answer config(String provider, String alias) {
        return post(CONFIGS, "{'provider_slug':'%s','alias':'%s','default_config':true}".formatted(provider, alias));
    }

    /** Creates a secret, waits until it is usable and binds it. */
    public Answer key(String provider, String alias, String value) {
        secret("chat_" + provider + "_" + alias, value);
        settle();
        return config(provider, alias);
    }

    /** Sends a request to the gateway {@code chat}, with a token and with these names and values as headers. */
    public Answer traffic(String method, String path, String body, String... headers) {
        Map<String, String> all = new HashMap<>(Map.of("cf-aig-authorization", "Bearer " + Sandbox.TOKEN));
        for (int i = 0; i < headers.length; i += 2) {
            all.put(headers[i], headers[i + 1].replace('\'', '"'));
        }
        return send(method, "/v1/" + Sandbox.ACCOUNT_ID + "/chat" + path, all, body);
    }

    /** Asks for a completion at {@code compat}. */
    public Answer ask(String model, String... headers) {
        return traffic("POST", "/compat/chat/completions", "{'model':'" + model + "'}", headers);
    }

    /** Changes the gateway's settings, and keeps its store. */
    public void configure(String settings) {
        ObjectNode body = (ObjectNode) json("{'store_id':'%s',%s}".formatted(store(), REQUIRED));
        call("PUT", GATEWAY, Json.compact(body.setAll((ObjectNode) json("{" + settings + "}"))))
                .result();
    }

    /** One member of each log entry, oldest first. */
    public List<String> logged(String member) {
        return get(GATEWAY + "/logs?order_by_direction=asc&per_page=50").column(member);
    }

    public void settle() {
        time.sleep(Duration.ofSeconds(1));
    }

    public record Answer(SandboxResponse response) {
        public int status() {
            return response.status();
        }

        public JsonNode body() {
            return Json.parse(response.body()).orElseThrow();
        }

        public JsonNode result() {
            assertThat(status()).as(response.body()).isBetween(200, 202);
            return body().path("result");
        }

        public String text(String member) {
            return Json.text(result(), member);
        }

        public String id() {
            return text("id");
        }

        /** One member of each row of a list. */
        public List<String> column(String member) {
            return Json.items(result()).stream()
                    .map(row -> Json.text(row, member))
                    .toList();
        }

        public String header(String name) {
            return response.headers().getOrDefault(name, "");
        }

        /** The status of traffic, with the gateway's own code where there is one, as in {@code 429/2003}. */
        public String outcome() {
            String code = Json.parse(response.body())
                    .map(body -> Json.text(body, "internalCode"))
                    .orElse("");
            return status() + (code.isEmpty() ? "" : "/" + code);
        }

        /** Status, code and message. */
        public String error() {
            JsonNode error = body().path("errors").path(0);
            return status() + " " + Json.text(error, "code") + " " + Json.text(error, "message");
        }
    }

    private static final class ManualTime implements Time {
        private Instant now = Instant.parse("2026-12-01T09:00:00Z");

        @Override
        public synchronized Instant now() {
            return now;
        }

        @Override
        public synchronized void sleep(Duration duration) {
            now = now.plus(duration);
        }
    }
}
