package dev.stack.cloudflare.gateway.part;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.core.diagnostic.Diagnostics;
import dev.stack.core.resource.Resource;
import dev.stack.core.schema.Property;
import dev.stack.core.schema.Shape;
import dev.stack.core.schema.Shape.ListOf;
import dev.stack.core.schema.Shape.Struct;
import dev.stack.core.value.Json;
import java.util.List;

/** Data loss prevention, in either of the API's two forms: one action for some profiles, or named policies. */
public final class Dlp extends Setting {
    private static final String POLICIES = "policies";
    private static final Shape PROFILES = new ListOf(Shape.TEXT, 1);
    private static final Property ENABLED =
            Property.flag("enabled", true, "With `false`, it stays configured but nothing is scanned.");
    private static final Shape POLICY = Struct.of(
            Property.required("action", SettingShapes.VERDICT, "What to do on a match."),
            Property.required("profiles", PROFILES, "The ids of the DLP profiles to match."),
            Property.optional("check", new ListOf(Shape.Choice.of("REQUEST", "RESPONSE"), 1), "What to scan.")
                    .orElse(Json.array(List.of("REQUEST", "RESPONSE"))),
            ENABLED);

    private static final Shape POLICIES_BY_ID = new Shape.MapOf(SettingShapes.ENTRY_NAME, POLICY);
    private static final Shape SHAPE = Struct.of(
            ENABLED,
            Property.optional("action", SettingShapes.VERDICT, "What to do on a match of `profiles`."),
            Property.optional("profiles", PROFILES, "The ids of the DLP profiles to match."),
            Property.optional(POLICIES, POLICIES_BY_ID, "Policies by id, instead of `action` and `profiles`."));

    public Dlp() {
        super(Property.optional("dlp", SHAPE, "Scans traffic for sensitive data."));
    }

    /** The API refuses null here, so switching DLP off is written as an empty list of policies. */
    @Override
    public JsonNode write(JsonNode value) {
        ObjectNode wire = value.isMissingNode() ? Json.object().put(ENABLED.name(), false) : value.deepCopy();
        return wire.has("action") ? wire : wire.set(POLICIES, SettingShapes.listed(value.path(POLICIES)));
    }

    @Override
    JsonNode read(JsonNode wire) {
        if (!(wire instanceof ObjectNode object)
                || (wire.path(POLICIES).isEmpty() && wire.path("profiles").isEmpty())) {
            return MissingNode.getInstance();
        }
        return super.read(object.deepCopy().set(POLICIES, SettingShapes.byId(wire.path(POLICIES))));
    }

    @Override
    public void check(Resource gateway, Diagnostics diagnostics) {
        JsonNode dlp = gateway.values().get(property());
        boolean hasOneForm = dlp.has("action") == dlp.has("profiles") && dlp.has("action") != dlp.has(POLICIES);
        if (!dlp.isMissingNode() && !hasOneForm) {
            diagnostics.error(
                    gateway.values().position(property()),
                    "dlp needs either 'policies', or both 'action' and 'profiles'",
                    "Use one of the two forms.");
        }
    }
}
