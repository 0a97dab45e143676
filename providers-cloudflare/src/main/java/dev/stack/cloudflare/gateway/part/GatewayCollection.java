package dev.stack.cloudflare.gateway.part;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.account.Account;
import dev.stack.cloudflare.account.Endpoints;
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
public abstract class GatewayCollection {

    /** Whether clients may be using the gateway while its entries are written. A gateway that this run creates has none. */
    public enum Traffic {
        NONE,
        POSSIBLE
    }

    private final Property property;
    private final String pathSegment;

    GatewayCollection(Property property, String pathSegment) {
        this.property = property;
        this.pathSegment = pathSegment;
    }

    /** The gateway's property in the file: a map from name to entry. */
    public final Property property() {
        return property;
    }

    final Call call(String gateway) {
        return Endpoints.GATEWAYS.below(gateway, pathSegment);
    }

    public Read read(String gateway) {
        return Read.listBelowGateway(call(gateway));
    }

    public abstract void check(Resource gateway, Diagnostics diagnostics);

    /** Names a part of a live entry that a stack file cannot express, if there is one. */
    public abstract Optional<String> lossIn(JsonNode row);

    /** The live entries in the file's form, by name. */
    public abstract ObjectNode describe(List<JsonNode> live);

    /** Adds the differences to the plan, and returns whether there are any. */
    public abstract boolean compare(JsonNode declared, List<JsonNode> live, Traffic traffic, Difference difference);

    /** Creates and updates entries. Returns the entries to delete, which the caller deletes at the end of the apply. */
    public abstract List<Call> sync(String gateway, JsonNode declared, List<JsonNode> live, Traffic traffic, Api api);

    /** Whether {@link #sync} creates an entry of that name only for the duration of a change. */
    public boolean isTemporary(String name) {
        return false;
    }

    public final List<JsonNode> live(String gateway, Account account) {
        return account.rows(read(gateway).call());
    }
}
