package dev.stack.cloudflare.account;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.cloudflare.api.Call;
import dev.stack.cloudflare.api.Connection;
import dev.stack.cloudflare.api.Transport;
import dev.stack.core.mark.Ownership;
import dev.stack.core.plan.Difference;
import dev.stack.core.resource.Resource;
import dev.stack.core.value.Json;
import dev.stack.core.value.Secret;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** What was read of an account. It never changes and never calls out, so everything that takes one is pure. */
public final class Account {
    private final Connection connection;
    private final Map<String, Secret> signIns;
    private final Instant now;
    private final Map<String, ReadResult<?>> results = new HashMap<>();
    private final List<Read> completions = new ArrayList<>();
    private final List<Store> stores = new ArrayList<>();
    private final Map<String, StoredSecret> secretsById = new LinkedHashMap<>();
    private final Map<String, List<StoredSecret>> secretsByName = new HashMap<>();
    private final Map<String, JsonNode> gateways = new LinkedHashMap<>();

    private final Map<String, List<ProviderConfig>> configs = new ConcurrentHashMap<>();

    /** A query that was made. */
    record Answer(Query<?> query, ReadResult<?> result) {}

    Account(Connection connection, Map<String, Secret> signIns, Instant now, Collection<Answer> answers) {
        this.signIns = signIns;
        this.connection = connection;
        this.now = now;
        for (Answer answer : answers) {
            results.put(answer.query().key(), answer.result());
            if (answer.query() instanceof Read read && read.completes() != null) {
                completions.add(read);
            }
        }
        rows(Endpoints.STORES).forEach(row -> stores.add(Store.of(row)));
        withUnlisted(Endpoints.GATEWAYS).forEach(row -> gateways.put(Json.text(row, "id"), row));
        List<StoredSecret> secrets = new ArrayList<>();
        for (Store store : stores) {
            secrets.addAll(StoredSecret.allOf(store.id(), withUnlisted(Endpoints.secrets(store.id()))));
        }
        for (StoredSecret secret : CopiedMarks.withCopiesUnmarked(secrets, gateways.keySet())) {
            secretsById.put(secret.id(), secret);
            secretsByName
                    .computeIfAbsent(secret.name(), name -> new ArrayList<>())
                    .add(secret);
        }
    }

    /** Empty where the query was not made. */
    @SuppressWarnings("unchecked") // A key stands for one query, and so for one type.
    public <T> Optional<ReadResult<T>> result(Query<T> query) {
        return Optional.ofNullable((ReadResult<T>) results.get(query.key()));
    }

    /** What a read returned; nothing where it was not made or was refused. */
    public List<JsonNode> rows(Call call) {
        return rowsOf(Read.list(call));
    }

    private List<JsonNode> rowsOf(Read read) {
        return result(read).flatMap(ReadResult::found).orElse(List.of());
    }

    public boolean hasRead(Call call) {
        return results.containsKey(call.toString());
    }

    /** Whether a read that the plan can do without was refused. */
    public boolean couldNotRead(Call call) {
        return results.get(call.toString()) instanceof ReadResult.Unread;
    }

    /** When the reading ended, by Cloudflare's clock. */
    public Instant now() {
        return now;
    }

    public String id() {
        return connection.accountId();
    }

    /** The variable that has this value, among those that stack signs in with. Such a value must not be stored as a key. */
    public Optional<String> signInVariableOf(Secret value) {
        return signIns.entrySet().stream()
                .filter(signIn -> signIn.getValue().reveal().equals(value.reveal()))
                .map(Map.Entry::getKey)
                .findFirst();
    }

    /** Whether a stand-in within this process answered, and not Cloudflare. */
    public boolean isSandbox() {
        return connection.transport() != null;
    }

    /** Where it is, in words. */
    public String destination() {
        Transport transport = connection.transport();
        return transport == null ? "the account " + id() : transport.destination(id());
    }

    /** Whether the stores and the secrets of each have been read. */
    public boolean hasAllSecrets() {
        return hasRead(Endpoints.STORES) && stores.stream().allMatch(store -> hasRead(Endpoints.secrets(store.id())));
    }

    public List<Store> stores() {
        return Collections.unmodifiableList(stores);
    }

    /** The secrets of every store. */
    public Collection<StoredSecret> secrets() {
        return Collections.unmodifiableCollection(secretsById.values());
    }

    public Optional<StoredSecret> secretWithId(String id) {
        return Optional.ofNullable(secretsById.get(id));
    }

    /** One for each store that has the name. */
    public List<StoredSecret> secretsNamed(String name) {
        return secretsByName.getOrDefault(name, List.of());
    }

    /** The secret in that store; failing that, a marked one elsewhere, whose owner must not be overlooked. */
    public Optional<StoredSecret> secret(String storeId, String name) {
        StoredSecret elsewhere = null;
        for (StoredSecret secret : secretsNamed(name)) {
            if (secret.storeId().equals(storeId)) {
                return Optional.of(secret);
            }
            elsewhere = secret.ownership() == Ownership.Nobody.UNMARKED ? elsewhere : secret;
        }
        return Optional.ofNullable(elsewhere);
    }

    /** The secret that a config names, and those that the gateway would find by name. With none, it is nobody's. */
    public List<StoredSecret> secretsBehind(ProviderConfig config) {
        return secretWithId(config.secretId()).map(List::of).orElse(secretsNamed(config.secretName()));
    }

    /** Whether the config is still somebody's key once the plan is applied. */
    public boolean staysInUse(ProviderConfig config, Difference plan) {
        return secretsBehind(config).stream()
                .anyMatch(secret -> !plan.deletes(Resource.key(ProviderConfig.KEY_TYPE, secret.name())));
    }

    public Set<String> gatewayIds() {
        return Collections.unmodifiableSet(gateways.keySet());
    }

    public Optional<JsonNode> gateway(String id) {
        return Optional.ofNullable(gateways.get(id));
    }

    public String gatewayUrl(String id) {
        return connection.gatewayRoot() + "/" + id;
    }

    /** Those of every gateway whose configs were read. */
    public List<ProviderConfig> configs() {
        return gateways.keySet().stream().flatMap(id -> configs(id).stream()).toList();
    }

    public List<ProviderConfig> configs(String gatewayId) {
        return configs.computeIfAbsent(gatewayId, id -> ProviderConfig.allOf(id, withUnlisted(Endpoints.configs(id))));
    }

    /** A list's rows, and then what was found by asking for it, though the list did not show it. */
    List<JsonNode> withUnlisted(Call list) {
        List<JsonNode> rows = new ArrayList<>(rows(list));
        completions.stream().filter(read -> list.equals(read.completes())).forEach(read -> rows.addAll(rowsOf(read)));
        return rows;
    }
}
