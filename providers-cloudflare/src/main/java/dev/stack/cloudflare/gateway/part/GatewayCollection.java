package dev.stack.cloudflare.gateway.part;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.account.Account;
import dev.stack.cloudflare.account.Read;
import dev.stack.cloudflare.api.Api;
import dev.stack.cloudflare.api.Call;
import dev.stack.core.diagnostic.Diagnostics;
import dev.stack.core.plan.Difference;
import dev.stack.core.resource.Resource;
import dev.stack.core.schema.Property;
import dev.stack.core.value.Json;
import java.util.List;
import java.util.Optional;

/** Named entries with endpoints of their own below a gateway. Once declared, the file's entries are the only ones. */
public interface GatewayCollection {

    /** A map from name to entry. */
    Property property();

    Read read(String gateway);

    void check(Resource gateway, Diagnostics diagnostics);

    /** The declared entries, with what Cloudflare calls each resource of the stage that they name. */
    default JsonNode resolve(JsonNode declared, List<Resource> stage) {
        return declared;
    }

    /** A part of a live entry that its form in the file does not hold. */
    Optional<String> lossIn(JsonNode row);

    /** The live entries in the file's form, by name. */
    ObjectNode describe(List<JsonNode> live);

    /**
     * Shows what differs, and tells whether anything does.
     *
     * @param serving the gateway exists, and so may have traffic
     */
    boolean compare(JsonNode declared, List<JsonNode> live, boolean serving, Difference difference);

    /** Returns the entries that are still to be deleted, which can wait until all else has succeeded. */
    List<Call> sync(String gateway, JsonNode declared, List<JsonNode> live, boolean serving, Api api);

    /** Whether an entry of that name is one that {@link #sync} makes for a moment. */
    default boolean isTemporary(String name) {
        return false;
    }

    default List<JsonNode> live(String gateway, Account account) {
        return account.rows(read(gateway).call());
    }

    static Optional<JsonNode> named(List<JsonNode> rows, String name) {
        return rows.stream().filter(row -> Json.text(row, "name").equals(name)).findFirst();
    }
}
