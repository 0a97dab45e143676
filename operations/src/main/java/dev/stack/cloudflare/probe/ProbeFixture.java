package dev.stack.cloudflare.probe;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.account.Endpoints;
import dev.stack.cloudflare.account.Propagation;
import dev.stack.cloudflare.account.ProviderConfig;
import dev.stack.cloudflare.account.StoredSecret;
import dev.stack.cloudflare.api.Api;
import dev.stack.cloudflare.api.ApiException;
import dev.stack.cloudflare.api.Call;
import dev.stack.cloudflare.api.Fault;
import dev.stack.core.value.Json;
import dev.stack.core.value.Secret;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Creates the experiments' objects, all named after one run, and records the results. Not thread-safe. */
final class ProbeFixture {
    static final Secret VALUE = Secret.of("a-made-up-value-of-the-probe");
    /** How long to wait for a write to become visible before concluding that it never will. */
    static final Duration LAG = Duration.ofSeconds(3);

    private static final Duration PAUSE = Duration.ofMillis(500);
    private static final int GATEWAY_ATTEMPTS = 2;

    final Api api;
    final String run;
    final Map<String, JsonNode> results = new HashMap<>();
    final Map<String, String> reasons = new HashMap<>();
    /** How many secrets the quota lets an experiment have at one time. */
    final long room;

    final String store;
    private final Propagation propagation;
    /** The objects to delete, newest first. They are recorded here because a lagging list would miss some. */
    private final Deque<Call> made = new ArrayDeque<>();

    private int serial;
    private int gatewayFailures;
    /** Why no gateway can be created, once that is known. */
    @Nullable
    String noGateways;

    ProbeFixture(Api api, String run, String store, long room) {
        this.api = api;
        this.run = run;
        this.store = store;
        this.room = room;
        this.propagation = new Propagation(api.surroundings());
    }

    void found(String point, boolean result) {
        results.put(point, BooleanNode.valueOf(result));
    }

    void inconclusive(String point, String reason) {
        reasons.put(point, reason);
    }

    String newName() {
        return run + "-" + ++serial;
    }

    Call secrets() {
        return Endpoints.secrets(store);
    }

    static ObjectNode secretFields(String name) {
        ObjectNode fields = Json.object().put("name", name).putPOJO("value", VALUE);
        return fields.set("scopes", Json.array().add(ProviderConfig.SCOPE));
    }

    /** Sends one batch, once. */
    List<JsonNode> post(List<ObjectNode> batch) {
        Call call = secrets().post(() -> Json.array().addAll(batch));
        List<JsonNode> rows = Json.items(api.exchange(call).path("result"));
        if (rows.size() != batch.size()
                || rows.stream().anyMatch(row -> Json.text(row, "id").isEmpty())) {
            throw ApiException.malformed(call);
        }
        rows.forEach(row -> made.push(callOf(row)));
        return rows;
    }

    JsonNode secret(ObjectNode fields) {
        return api.create(() -> post(List.of(fields)).get(0), () -> live(Json.text(fields, "name")));
    }

    JsonNode secret(String name) {
        return secret(secretFields(name));
    }

    /** A secret that {@link #deleteCreated} leaves, for {@link ProbeCleanup} to find. */
    JsonNode persistentSecret(String name) {
        JsonNode secret = secret(name);
        made.remove(callOf(secret));
        return secret;
    }

    Call callOf(JsonNode secret) {
        return secrets().below(Json.text(secret, "id"));
    }

    /** Finds a secret by listing, as a plan does. The row may have the status "deleted". */
    Optional<JsonNode> listed(String name) {
        return Json.first(api.list(secrets().with("search", name)), "name", name);
    }

    Optional<JsonNode> live(String name) {
        return listed(name).filter(StoredSecret::isLive);
    }

    JsonNode awaitLive(String name) {
        return await(LAG, () -> live(name)).orElseThrow(() -> new InconclusiveException("a new secret was not listed"));
    }

    /** Whether a secret that was listed leaves the list. Deletions are accepted first and carried out later. */
    boolean vanishes(String name) {
        return becomesTrue(() -> live(name).isEmpty());
    }

    static ObjectNode gatewayFields(String store) {
        return Json.object()
                .put("cache_invalidate_on_update", false)
                .put("cache_ttl", 0)
                .put("collect_logs", true)
                .put("rate_limiting_interval", 0)
                .put("rate_limiting_limit", 0)
                .put("authentication", true)
                .put("store_id", store);
    }

    static JsonNode createGateway(Api api, String id, String store) {
        Call post = Endpoints.GATEWAYS.post(() -> gatewayFields(store).put("id", id));
        return api.create(() -> api.object(post), () -> api.find(Endpoints.GATEWAYS.below(id)));
    }

    /** Creates a gateway with one POST. After two failures in a row, no experiment tries again. */
    Call gateway(String id) {
        if (noGateways != null) {
            throw new InconclusiveException(noGateways);
        }
        try {
            createGateway(api, id, store);
        } catch (ApiException failure) {
            String reason = "no gateway could be created, as when the account has its limit: "
                    + InconclusiveException.reasonFor(failure);
            noGateways = ++gatewayFailures < GATEWAY_ATTEMPTS ? null : reason;
            throw new InconclusiveException(reason);
        }
        gatewayFailures = 0;
        made.push(Endpoints.GATEWAYS.below(id));
        return Endpoints.GATEWAYS.below(id);
    }

    Call gateway() {
        return gateway(newName());
    }

    JsonNode putDefaults(Call gateway) {
        return put(gateway, Json.object());
    }

    /** PUTs the probe's usual settings together with these, and reads the gateway back. */
    JsonNode put(Call gateway, ObjectNode settings) {
        api.exchange(gateway.put(() -> gatewayFields(store).<ObjectNode>setAll(settings)));
        return api.object(gateway);
    }

    /** Creates a gateway and attaches the store with a PUT, in case the POST ignores the store. */
    String gatewayForKeys() {
        String id = newName();
        putDefaults(gateway(id));
        return id;
    }

    static String keyName(String gateway, String alias) {
        return ProviderConfig.secretName(gateway, "openai", alias);
    }

    /** Creates the config for a secret that has a key's name. */
    JsonNode bind(String gateway, String alias, JsonNode secret, boolean isDefault) {
        Call configs = Endpoints.configs(gateway);
        ObjectNode fields = Json.object()
                .put("provider_slug", "openai")
                .put("alias", alias)
                .put("default_config", isDefault)
                .put("secret_id", Json.text(secret, "id"));
        JsonNode config = propagation.await(
                true,
                failures -> api.create(() -> api.object(configs.post(() -> fields)), () -> config(gateway, alias)));
        made.push(configs.below(Json.text(config, "id")));
        return config;
    }

    Optional<JsonNode> config(String gateway, String alias) {
        return api.list(Endpoints.configs(gateway)).stream()
                .filter(row -> ProviderConfig.of(gateway, row).alias().equals(alias))
                .findFirst();
    }

    JsonNode awaitConfig(String gateway, String alias) {
        return await(LAG.multipliedBy(5), () -> config(gateway, alias))
                .orElseThrow(() -> new InconclusiveException("a new provider config was not listed"));
    }

    /** Creates a secret and its provider config, and returns the secret once both are listed. */
    JsonNode key(String gateway, String alias) {
        JsonNode secret = secret(keyName(gateway, alias));
        bind(gateway, alias, secret, true);
        awaitConfig(gateway, alias);
        return awaitLive(keyName(gateway, alias));
    }

    /** Whether Cloudflare objects to the request itself. It is asked twice, so that a hiccup does not count. */
    boolean refuses(Runnable request) {
        return Stream.generate(() -> refusal(request)).limit(2).allMatch(Optional::isPresent);
    }

    /** Cloudflare's refusal of the request, if any. An outage, a missing permission or a full quota is none, and throws. */
    Optional<ApiException> refusal(Runnable request) {
        try {
            request.run();
            return Optional.empty();
        } catch (ApiException failure) {
            if (failure.getMessage().contains("maximum_secrets_exceeded")) {
                throw new InconclusiveException("the quota has too few free secrets");
            }
            if (failure.fault() != Fault.REFUSED && failure.fault() != Fault.EXISTS) {
                throw failure;
            }
            return Optional.of(failure);
        }
    }

    <T> Optional<T> await(Duration patience, Supplier<Optional<T>> look) {
        Optional<T> seen = look.get();
        for (long left = patience.dividedBy(PAUSE); seen.isEmpty() && left > 0; left--) {
            api.surroundings().sleep(PAUSE);
            seen = look.get();
        }
        return seen;
    }

    boolean becomesTrue(BooleanSupplier condition) {
        return await(LAG, () -> Optional.of(condition.getAsBoolean()).filter(holds -> holds))
                .isPresent();
    }

    /** Deletes what was made, up to the first failure. */
    void deleteCreated() {
        while (!made.isEmpty()) {
            Call newest = made.getFirst();
            try {
                api.delete(newest);
            } catch (ApiException failure) {
                // The older objects may depend on this one. ProbeCleanup deletes them later, in a safe order.
                made.clear();
                return;
            }
            made.removeFirst();
        }
    }
}
