package dev.stack.cloudflare.sandbox.storage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.core.value.Digests;
import dev.stack.core.value.Json;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** All that the sandbox stores, as one JSON tree. Not thread-safe. */
public final class AccountData {
    private final ObjectNode tree = Json.object();
    private final List<String> accountTables = new ArrayList<>();
    private final List<String> gatewayTables = new ArrayList<>();
    private final Map<String, ObjectNode> secretsByName = new HashMap<>();

    public final Table stores = table("stores");
    public final Table gateways = table("gateways");
    public final Table customProviders = table("customProviders");
    public final Table tokens = table("tokens");
    public final Table auditLog = table("auditLog");
    /** Includes deleted rows where those stay listed. Add and remove through this class, which indexes names. */
    public final Table secrets = table("secrets");
    /** OpenAI's, including the deleted ones. */
    public final Table serviceAccounts = table("serviceAccounts");
    /** The projects at OpenAI that a person archived. */
    public final Table archivedProjects = table("archivedProjects");
    /** Of all vendors, including the revoked ones. */
    public final Table mintedKeys = table("mintedKeys");

    public final PerGateway configs = perGateway("configs");
    public final PerGateway policies = perGateway("policies");
    public final PerGateway routes = perGateway("routes");
    public final PerGateway logs = perGateway("logs");
    public final PerGateway modelAliases = perGateway("modelAliases");
    /** What a gateway's limits and budgets have counted. */
    public final PerGateway counters = perGateway("counters");

    public final PerGateway cache = perGateway("cache");

    /** A table that each gateway has for itself. */
    public interface PerGateway {
        Table of(String gateway);
    }

    public AccountData() {
        clear();
    }

    private Table table(String name) {
        accountTables.add(name);
        return new Table(tree, name);
    }

    private PerGateway perGateway(String name) {
        gatewayTables.add(name);
        return gateway -> new Table(tree.withObjectProperty(name), gateway);
    }

    /** Whether stored data has the structure that {@link #load} relies on. The first release had fewer tables. */
    boolean isWellFormed(JsonNode stored) {
        return stored.path("salt").isTextual()
                && Stream.of("configs", "policies", "routes", "logs").allMatch(stored::has)
                && accountTables.stream().filter(stored::has).allMatch(name -> holdsRows(stored.path(name), 1))
                && gatewayTables.stream().filter(stored::has).allMatch(name -> holdsRows(stored.path(name), 2));
    }

    private static boolean holdsRows(JsonNode node, int depth) {
        if (depth == 0) {
            return node.path("id").isTextual()
                    && (!node.has(Table.NOTES) || node.path(Table.NOTES).isObject());
        }
        return node.isObject() && node.valueStream().allMatch(child -> holdsRows(child, depth - 1));
    }

    void clear() {
        load(Json.object().put("salt", Ids.hex()));
    }

    void load(ObjectNode stored) {
        tree.removeAll().setAll(stored);
        gatewayTables.forEach(tree::withObjectProperty);
        secretsByName.clear();
        secrets.rows().stream().filter(row -> !isDeleted(row)).forEach(this::addSecret);
    }

    public AccountData copy() {
        AccountData copy = new AccountData();
        copy.load(tree.deepCopy());
        return copy;
    }

    /** A copy that is safe to show or to write to disk. */
    public ObjectNode masked() {
        ObjectNode copy = tree.deepCopy();
        new Table(copy, gateways.name()).rows().forEach(gateway -> CredentialFields.maskGateway(gateway, this));
        new Table(copy, customProviders.name()).rows().forEach(CredentialFields::maskCustomProvider);
        return copy;
    }

    /** What is kept in place of a value. One salt serves the account, so that a secret can be matched with a token. */
    public String hash(String value) {
        return Digests.hex(Json.text(tree, "salt") + value, 32);
    }

    public Optional<ObjectNode> secretNamed(String store, String name) {
        return Optional.ofNullable(secretsByName.get(store + "/" + name));
    }

    /** The secrets that are not deleted, in no order. */
    public Collection<ObjectNode> liveSecrets() {
        return Collections.unmodifiableCollection(secretsByName.values());
    }

    public void addSecret(ObjectNode secret) {
        secretsByName.put(nameKey(secret), secrets.put(secret));
    }

    public void removeSecret(ObjectNode secret) {
        secretsByName.remove(nameKey(secrets.remove(secret)));
    }

    /** Deletes a secret, and leaves its row in the list. */
    public void markDeleted(ObjectNode secret) {
        secretsByName.remove(nameKey(secret));
        secret.put("status", "deleted").remove(Table.NOTES);
    }

    public static boolean isDeleted(JsonNode secret) {
        return Json.text(secret, "status").equals("deleted");
    }

    private static String nameKey(JsonNode secret) {
        return Json.text(secret, "store_id") + "/" + Json.text(secret, "name");
    }
}
