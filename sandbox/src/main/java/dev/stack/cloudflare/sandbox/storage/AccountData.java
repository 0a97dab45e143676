package dev.stack.cloudflare.sandbox.storage;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.core.value.Json;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** All that the sandbox stores, as one JSON tree. Not thread-safe. */
public final class AccountData {
    public static final String AUDIT_LOG = "auditLog";

    private static final List<String> TABLES = List.of(
            "stores",
            "secrets",
            "gateways",
            "customProviders",
            "tokens",
            "serviceAccounts",
            "mintedKeys",
            "archivedProjects",
            AUDIT_LOG);
    private static final List<String> GATEWAY_TABLES = List.of("configs", "policies", "routes", "logs");

    /** Data of the first release has none of these. */
    private static final List<String> LATER_GATEWAY_TABLES = List.of("modelAliases", "counters", "cache");

    private final Map<String, ObjectNode> secretsByName = new HashMap<>();
    private ObjectNode tree = emptyTree();

    static ObjectNode emptyTree() {
        ObjectNode empty = Json.object().put("salt", Ids.hex());
        GATEWAY_TABLES.forEach(empty::putObject);
        LATER_GATEWAY_TABLES.forEach(empty::putObject);
        return empty;
    }

    /** Whether a tree has the structure that {@link #load} relies on. */
    public static boolean isWellFormed(JsonNode tree) {
        return tree.path("salt").isTextual()
                && TABLES.stream().allMatch(name -> !tree.has(name) || holdsRows(tree.path(name), 1))
                && GATEWAY_TABLES.stream().allMatch(name -> holdsRows(tree.path(name), 2))
                && LATER_GATEWAY_TABLES.stream().allMatch(name -> !tree.has(name) || holdsRows(tree.path(name), 2));
    }

    private static boolean holdsRows(JsonNode node, int depth) {
        if (depth == 0) {
            return node.path("id").isTextual()
                    && (!node.has(Table.NOTES) || node.path(Table.NOTES).isObject());
        }
        return node.isObject() && node.valueStream().allMatch(child -> holdsRows(child, depth - 1));
    }

    void load(ObjectNode stored) {
        tree = stored;
        LATER_GATEWAY_TABLES.forEach(tree::withObjectProperty);
        secretsByName.clear();
        secrets().rows().stream().filter(row -> !isDeleted(row)).forEach(this::index);
    }

    public AccountData copy() {
        AccountData copy = new AccountData();
        copy.load(tree.deepCopy());
        return copy;
    }

    /** A copy that is safe to show or to write to disk. */
    public ObjectNode masked() {
        ObjectNode copy = tree.deepCopy();
        new Table(copy, "gateways").rows().forEach(gateway -> CredentialFields.maskGateway(gateway, this));
        new Table(copy, "customProviders").rows().forEach(CredentialFields::maskCustomProvider);
        return copy;
    }

    /** What is kept in place of a value. One salt serves the account, so that a secret can be matched with a token. */
    public String hash(String value) {
        try {
            byte[] salted = (Json.text(tree, "salt") + value).getBytes(UTF_8);
            return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(salted));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("every JDK has SHA-256", e);
        }
    }

    public Table stores() {
        return new Table(tree, "stores");
    }

    /** Includes deleted rows where those stay listed. Add and remove through this class, which indexes names. */
    public Table secrets() {
        return new Table(tree, "secrets");
    }

    public Table gateways() {
        return new Table(tree, "gateways");
    }

    public Table customProviders() {
        return new Table(tree, "customProviders");
    }

    /** OpenAI's, including the deleted ones. */
    public Table serviceAccounts() {
        return new Table(tree, "serviceAccounts");
    }

    /** The projects at OpenAI that a person archived. */
    public Table archivedProjects() {
        return new Table(tree, "archivedProjects");
    }

    /** Of all vendors, including the revoked ones. */
    public Table mintedKeys() {
        return new Table(tree, "mintedKeys");
    }

    public Table auditLog() {
        return new Table(tree, AUDIT_LOG);
    }

    public Table tokens() {
        return new Table(tree, "tokens");
    }

    public Table configs(String gateway) {
        return new Table(tree.withObjectProperty("configs"), gateway);
    }

    public Table policies(String gateway) {
        return new Table(tree.withObjectProperty("policies"), gateway);
    }

    public Table routes(String gateway) {
        return new Table(tree.withObjectProperty("routes"), gateway);
    }

    public Table logs(String gateway) {
        return new Table(tree.withObjectProperty("logs"), gateway);
    }

    public Table modelAliases(String gateway) {
        return new Table(tree.withObjectProperty("modelAliases"), gateway);
    }

    /** What the gateway's limits and budgets have counted. */
    public Table counters(String gateway) {
        return new Table(tree.withObjectProperty("counters"), gateway);
    }

    public Table cache(String gateway) {
        return new Table(tree.withObjectProperty("cache"), gateway);
    }

    public Optional<ObjectNode> secretNamed(String store, String name) {
        return Optional.ofNullable(secretsByName.get(store + "/" + name));
    }

    /** The secrets that are not deleted, in no order. */
    public Collection<ObjectNode> liveSecrets() {
        return Collections.unmodifiableCollection(secretsByName.values());
    }

    public void addSecret(ObjectNode secret) {
        secrets().put(secret);
        index(secret);
    }

    public void removeSecret(ObjectNode secret, boolean keepListed) {
        secretsByName.remove(nameKey(secret));
        if (keepListed) {
            secret.put("status", "deleted").remove(Table.NOTES);
        } else {
            secrets().remove(secret);
        }
    }

    public static boolean isDeleted(JsonNode secret) {
        return Json.text(secret, "status").equals("deleted");
    }

    private void index(ObjectNode secret) {
        secretsByName.put(nameKey(secret), secret);
    }

    private static String nameKey(JsonNode secret) {
        return Json.text(secret, "store_id") + "/" + Json.text(secret, "name");
    }
}
