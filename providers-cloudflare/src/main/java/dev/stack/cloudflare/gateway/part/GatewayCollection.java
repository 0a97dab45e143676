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
import java.util.List;
import java.util.Optional;

/** Named entries that have their own endpoints below a gateway. Once the file declares one, it lists all entries. */
public interface GatewayCollection {

    /** Whether clients may be using the gateway while its entries are written. A gateway that this run creates has none. */
    enum Traffic {
        NONE,
        POSSIBLE
    }

    /** The gateway's property in the file: a map from name to entry. */
    Property property();

    Read read(String gateway);

    void check(Resource gateway, Diagnostics diagnostics);

    /** The declared entries, with each reference to a resource of the stage replaced by Cloudflare's name for it. */
    default JsonNode resolve(JsonNode declared, List<Resource> stage) {
        return declared;
    }

    /** Names a part of a live entry that a stack file cannot express, if there is one. */
    Optional<String> lossIn(JsonNode row);

    /** The live entries in the file's form, by name. */
    ObjectNode describe(List<JsonNode> live);

    /** Adds the differences to the plan, and returns whether there are any. */
    boolean compare(JsonNode declared, List<JsonNode> live, Traffic traffic, Difference difference);

    /** Creates and updates entries. Returns the entries to delete, which the caller deletes at the end of the apply. */
    List<Call> sync(String gateway, JsonNode declared, List<JsonNode> live, Traffic traffic, Api api);

    /** Whether {@link #sync} creates an entry of that name only for the duration of a change. */
    default boolean isTemporary(String name) {
        return false;
    }

    default List<JsonNode> live(String gateway, Account account) {
        return account.rows(read(gateway).call());
    }
}
