package dev.stack.cloudflare.gateway.part;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import dev.stack.cloudflare.account.Account;
import dev.stack.core.diagnostic.Diagnostics;
import dev.stack.core.resource.Resource;
import dev.stack.core.schema.Property;
import dev.stack.core.schema.Shape;
import dev.stack.core.schema.Wire;
import java.util.Optional;

/** A member of the gateway object, and how it converts between the file's form and the API's. */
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

    /** No other setting refers to a resource. */
    public final boolean isStore() {
        return property.shape() instanceof Shape.Reference;
    }

    /** Its value in a live gateway, normalised. */
    public final JsonNode in(JsonNode gateway) {
        return read(gateway.path(property.wireName()));
    }

    /** A declared value as it would read back. */
    public final JsonNode normalise(JsonNode value) {
        return read(write(value));
    }

    /** A missing value switches the setting off. That is said outright, in case a PUT keeps what it omits. */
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
     * @param fingerprinted the gateway's claim shows that stack wrote credentials there
     */
    public JsonNode imported(JsonNode gateway, Account account, boolean fingerprinted) {
        return in(gateway);
    }

    /** A part of the live value that its form in the file does not hold. */
    public Optional<String> lossIn(JsonNode wire) {
        return RoundTripCheck.between(wire, write(read(wire)));
    }

    public void check(Resource gateway, Diagnostics diagnostics) {}
}
