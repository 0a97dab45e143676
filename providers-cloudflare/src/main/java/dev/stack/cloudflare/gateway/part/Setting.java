package dev.stack.cloudflare.gateway.part;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import dev.stack.cloudflare.account.Account;
import dev.stack.core.diagnostic.Diagnostics;
import dev.stack.core.plan.RoundTripCheck;
import dev.stack.core.resource.Resource;
import dev.stack.core.schema.Property;
import dev.stack.core.schema.Shape;
import dev.stack.core.schema.Wire;
import java.util.Optional;
import java.util.Set;

/** A member of the gateway object, with its conversions between the file's form and the API's. */
public sealed class Setting permits SpendLimits, Dlp, Guardrails, Otel {
    private final Property property;

    public Setting(Property property) {
        this.property = property;
    }

    public final Property property() {
        return property;
    }

    public final String name() {
        return property.name();
    }

    public final boolean is(Property other) {
        return name().equals(other.name());
    }

    /** The store is the only setting that refers to another resource. */
    public final boolean isStore() {
        return property.shape() instanceof Shape.Reference;
    }

    /** Its value in a live gateway, normalised. */
    public final JsonNode in(JsonNode gateway) {
        return read(gateway.path(property.wireName()));
    }

    /** A declared value as Cloudflare would return it, so that the two can be compared. */
    public final JsonNode normalise(JsonNode value) {
        return read(write(value));
    }

    /** The API's form. A missing value becomes an explicit null, in case a PUT keeps the members that it omits. */
    public JsonNode write(JsonNode value) {
        return value.isMissingNode() ? NullNode.getInstance() : Wire.write(property.shape(), value);
    }

    JsonNode read(JsonNode wire) {
        return Wire.read(property, wire);
    }

    /** A normalised value as a plan shows it. */
    public JsonNode shown(JsonNode value, JsonNode declared) {
        return value;
    }

    /**
     * Its value in a live gateway, as a file would declare it.
     *
     * @param fingerprinted the settings to which stack has written credentials, according to the gateway's claim
     */
    public JsonNode imported(JsonNode gateway, Account account, Set<String> fingerprinted) {
        return in(gateway);
    }

    /** Names a part of the live value that a stack file cannot express, if there is one. */
    public Optional<String> lossIn(JsonNode wire) {
        return RoundTripCheck.between(wire, write(read(wire)));
    }

    public void check(Resource gateway, Diagnostics diagnostics) {}
}
