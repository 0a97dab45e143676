package dev.stack.cloudflare.account;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.api.Api;
import dev.stack.cloudflare.api.ApiException;
import dev.stack.cloudflare.api.Call;
import dev.stack.cloudflare.api.Fault;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.plan.Action;
import dev.stack.core.plan.Change;
import dev.stack.core.plan.Plan;
import dev.stack.core.value.Json;
import dev.stack.core.value.Parallel;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Gathers the secrets that changes ask for at about the same time into one request. A batch may half succeed and answer
 * in any order, so answers are matched by name, and whatever is still missing is created singly, with its own error.
 */
final class SecretBatches {
    private static final int BATCH_SIZE = 50;
    /** How long a batch waits for a straggler. It never waits once all that the plan creates has asked. */
    private static final long QUIET_MILLIS = 60;

    private static final class Batch {
        final List<NewSecret> secrets = new ArrayList<>();
        final CompletableFuture<Map<String, StoredSecret>> created = new CompletableFuture<>();
    }

    private final Api api;
    private final Map<String, Integer> stillToAsk = new HashMap<>();
    private final Map<String, Batch> open = new HashMap<>();
    private final Set<String> madeHere = ConcurrentHashMap.newKeySet();
    private final Map<String, String> sentComments = new ConcurrentHashMap<>();

    SecretBatches(Api api, Plan plan) {
        this.api = api;
        for (Change change : plan.changes()) {
            if (change.action() == Action.CREATE) {
                stillToAsk.merge(change.type(), 1, Integer::sum);
            }
        }
    }

    /** Takes back a secret whose mark did not arrive whole, since no later run could tell that it is ours. */
    StoredSecret create(NewSecret wanted) {
        StoredSecret secret = createOrFind(wanted);
        try {
            Rows.requireWhole(secret.name(), sentComments.getOrDefault(secret.name(), ""), secret.commentText());
        } catch (StackException cut) {
            if (secret.ownership().mark().isEmpty() && madeHere.contains(secret.id())) {
                api.delete(secret.call());
            }
            throw cut;
        }
        return secret;
    }

    /** Whether Cloudflare answered that this run created it. */
    boolean made(StoredSecret secret) {
        return madeHere.contains(secret.id());
    }

    private StoredSecret createOrFind(NewSecret secret) {
        // Work that must finish cannot wait on a batch, whose sender may be told to stop.
        if (api.surroundings().stop().isIndivisible()) {
            return createAlone(secret);
        }
        Batch batch = join(secret);
        if (batch.secrets.get(0).name().equals(secret.name())) {
            try {
                batch.created.complete(batch.secrets.size() == 1 ? Map.of() : createTogether(batch.secrets));
            } catch (RuntimeException | Error failure) {
                // The other members wait for this result, and would otherwise wait for ever.
                batch.created.completeExceptionally(failure);
            }
        }
        StoredSecret created = Parallel.await(batch.created).get(secret.name());
        return created != null ? created : createAlone(secret);
    }

    /** Returns once the batch is closed. */
    private synchronized Batch join(NewSecret secret) {
        String key = secret.type() + " " + secret.storeId();
        Batch batch = open.computeIfAbsent(key, unseen -> new Batch());
        batch.secrets.add(secret);
        int joinedAs = batch.secrets.size();
        if (stillToAsk.merge(secret.type(), -1, Integer::sum) > 0 && joinedAs < BATCH_SIZE) {
            // The newest member closes the batch if nobody follows it in time.
            try {
                do {
                    wait(QUIET_MILLIS);
                } while (open.get(key) == batch && batch.secrets.size() != joinedAs);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new IllegalStateException(e);
            }
        }
        if (open.remove(key, batch)) {
            notifyAll();
        }
        return batch;
    }

    private Map<String, StoredSecret> createTogether(List<NewSecret> secrets) {
        String storeId = secrets.get(0).storeId();
        Map<String, StoredSecret> byName = new HashMap<>();
        try {
            post(secrets).forEach(secret -> byName.put(secret.name(), secret));
        } catch (ApiException e) {
            if (e.fault() == Fault.DENIED || e.fault() == Fault.THROTTLED || e.fault() == Fault.UNSENT) {
                throw e;
            }
        }
        if (byName.size() < secrets.size()) {
            StoredSecret.allOf(storeId, api.list(Endpoints.secrets(storeId)))
                    .forEach(secret -> byName.putIfAbsent(secret.name(), secret));
        }
        return byName;
    }

    /** It reads the whole list back, since the total of a filtered one may ignore the filter. */
    private StoredSecret createAlone(NewSecret secret) {
        Call secrets = Endpoints.secrets(secret.storeId());
        return api.create(
                () -> named(secret.name(), post(List.of(secret)))
                        .orElseThrow(() -> ApiException.malformed(secrets.post(Json::array))),
                () -> named(secret.name(), StoredSecret.allOf(secret.storeId(), api.list(secrets))));
    }

    private static Optional<StoredSecret> named(String name, List<StoredSecret> secrets) {
        return secrets.stream().filter(secret -> secret.name().equals(name)).findFirst();
    }

    private List<StoredSecret> post(List<NewSecret> secrets) {
        String storeId = secrets.get(0).storeId();
        Map<String, ObjectNode> sent = new LinkedHashMap<>();
        Call call = Endpoints.secrets(storeId).post(() -> {
            secrets.forEach(secret -> sent.put(secret.name(), secret.toJson()));
            sent.forEach((name, row) -> sentComments.put(name, Json.text(row, "comment")));
            return Json.array().addAll(sent.values());
        });
        List<JsonNode> rows = Json.items(api.exchange(call).path("result"));
        rows.forEach(row -> madeHere.add(Json.text(row, "id")));
        rows.replaceAll(row -> Rows.withSentComment(row, sent.getOrDefault(Json.text(row, "name"), Json.object())));
        return StoredSecret.allOf(storeId, rows);
    }
}
