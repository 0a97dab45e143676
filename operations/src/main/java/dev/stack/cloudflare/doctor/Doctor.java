package dev.stack.cloudflare.doctor;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.stack.cloudflare.account.Endpoints;
import dev.stack.cloudflare.account.Quota;
import dev.stack.cloudflare.account.Store;
import dev.stack.cloudflare.account.StoredSecret;
import dev.stack.cloudflare.api.Api;
import dev.stack.cloudflare.api.ApiException;
import dev.stack.cloudflare.api.Call;
import dev.stack.cloudflare.api.Fault;
import dev.stack.core.value.Json;
import dev.stack.core.value.Parallel;
import dev.stack.core.value.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** Checks the credentials, what they can read, the store and the quota. One failure hides no other. */
public final class Doctor {
    private static final String GATEWAYS = "gateways";
    private static final String STORE = "store";
    private static final String QUOTA = "quota";
    private static final String TOKENS = "tokens";
    private static final double NEARLY_FULL = 0.9;

    private Doctor() {}

    /** If the credentials fail, the other checks are skipped, since each would repeat that failure. */
    public static List<Finding> examine(Api api) {
        List<Finding> findings = new ArrayList<>(List.of(CredentialCheck.check(api)));
        if (findings.get(0).status() != Finding.Status.FAILED) {
            List<Supplier<Finding>> started = List.of(
                    start(GATEWAYS, () -> gateways(api)),
                    start(STORE, () -> store(api)),
                    start(QUOTA, () -> quota(api)),
                    start(TOKENS, () -> tokens(api)));
            started.forEach(check -> findings.add(check.get()));
        }
        return findings;
    }

    private static Supplier<Finding> start(String name, Supplier<Finding> check) {
        return Parallel.start(() -> {
            try {
                return check.get();
            } catch (ApiException failure) {
                return Finding.failed(name, failure);
            }
        });
    }

    private static Finding gateways(Api api) {
        List<JsonNode> gateways = api.list(Endpoints.GATEWAYS);
        if (!gateways.isEmpty()) {
            // The keys below a gateway may need a permission of their own.
            api.list(Endpoints.configs(Json.text(gateways.get(0), "id")));
        }
        return Finding.ok(GATEWAYS, "can be read; the account has " + gateways.size());
    }

    private static Finding store(Api api) {
        List<String> stores = api.list(Endpoints.STORES).stream()
                .map(Store::of)
                .map(store -> "'" + store.name() + "' (" + store.id() + ") holds "
                        + Words.count(countSecrets(api, store), "secret"))
                .toList();
        if (stores.size() > 1) {
            return Finding.warning(
                    STORE, String.join("; ", stores), "Choose one with 'id' or 'name' on the file's SecretsStore.");
        }
        return Finding.ok(STORE, stores.isEmpty() ? "none yet; the first apply creates it" : stores.get(0));
    }

    private static long countSecrets(Api api, Store store) {
        return api.list(Endpoints.secrets(store.id())).stream()
                .filter(StoredSecret::isLive)
                .count();
    }

    private static Finding quota(Api api) {
        JsonNode figures = Quota.figures(api).orElse(MissingNode.getInstance());
        if (!figures.path("quota").isNumber()) {
            return Finding.warning(
                    QUOTA, "cannot be read", "A plan assumes the usual quota, and only warns when it would pass it.");
        }
        long used = figures.path("usage").asLong();
        long limit = figures.path("quota").asLong();
        String detail = used + " of " + limit + " secrets are used";
        String remedy = "Each key and each gateway takes one. 'stack stages prune' frees those of old stages.";
        return used < limit * NEARLY_FULL ? Finding.ok(QUOTA, detail) : Finding.warning(QUOTA, detail, remedy);
    }

    /** Most stacks are better off without this permission, so lacking it is no fault. */
    private static Finding tokens(Api api) {
        return ApiException.tolerating(
                        failure -> failure.fault() == Fault.DENIED, () -> api.exchange(Call.at("tokens")))
                .map(listed -> Finding.ok(TOKENS, "can be read"))
                .orElse(Finding.ok(
                        TOKENS, "cannot be read; only an AiGatewayToken needs the permission Account API Tokens"));
    }
}
