package dev.stack.cloudflare.gateway.part;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.account.Account;
import dev.stack.cloudflare.customprovider.CustomProviderType;
import dev.stack.core.diagnostic.Diagnostics;
import dev.stack.core.diagnostic.Position;
import dev.stack.core.diagnostic.SourceFile;
import dev.stack.core.resource.Resource;
import dev.stack.core.schema.Property;
import dev.stack.core.schema.Shape;
import dev.stack.core.schema.Wire;
import dev.stack.core.value.Json;
import dev.stack.core.value.Secret;
import java.util.Set;
import java.util.function.Predicate;

/**
 * OpenTelemetry exporters. The API's {@code authorization} member is the name of a secret, so the file's {@code
 * authorization} is sent as a header instead. The first release put credentials into that member, so its text is
 * treated as a secret, and is shown only where it is known to be a name.
 */
public final class Otel extends Setting {
    public static final String REFERENCE = "authorizationSecret";

    private static final String AUTHORIZATION = "authorization";
    private static final String HEADERS = "headers";
    private static final Shape.Text SECRET_NAME = new Shape.Text(1, 256, "[\\w-]+", "a secret's name");

    /**
     * Text that names no live secret counts as a name only if it looks like COLLECTOR_TOKEN. One word may be a
     * password.
     */
    private static final String WORDS = "(?:[A-Z]?[a-z]+|[A-Z]+)(?:[_-](?:[A-Z]?[a-z]+|[A-Z]+|[vV]?\\d{1,2}))+";

    private static final Property URL = Property.required(
            "url", new Shape.Text(1, 2048, "https?://\\S+", "an http:// or https:// URL"), "The collector's address.");
    private static final Property HEADER_MAP = Property.optional(
                    HEADERS, CustomProviderType.HEADER_MAP, "More headers. Their values count as secrets.")
            .orElse(Json.object());
    private static final Property CONTENT_TYPE = Property.optional(
                    "contentType", Shape.Choice.of("json", "protobuf"), "How spans are encoded.")
            .orElse("json");

    private static final Shape EXPORTERS = exporters(
            URL,
            Property.optional(AUTHORIZATION, SettingShapes.CREDENTIAL, "The value of the Authorization header."),
            Property.optional(
                    REFERENCE,
                    SECRET_NAME,
                    "Instead of `authorization`: the secret in the gateway's store that holds that value."),
            HEADER_MAP,
            CONTENT_TYPE);

    public static final Property PROPERTY =
            Property.optional("otel", EXPORTERS, "OpenTelemetry collectors that get a trace of each request.");

    private static final Shape WIRE = exporters(
            URL,
            Property.optional(REFERENCE, SettingShapes.CREDENTIAL, "").onWire(AUTHORIZATION),
            HEADER_MAP,
            CONTENT_TYPE);

    public Otel() {
        super(PROPERTY);
    }

    /** Accepts a secret's name or its id, because it is not known which of the two Cloudflare expects. */
    public static boolean isSecretIn(Account account, String reference) {
        return !account.secretsNamed(reference).isEmpty()
                || account.secretWithId(reference).isPresent();
    }

    @Override
    public JsonNode write(JsonNode value) {
        if (value.isMissingNode()) {
            return super.write(value);
        }
        JsonNode exporters = value.deepCopy();
        for (JsonNode exporter : exporters) {
            if (exporter.has(AUTHORIZATION) && !hasAuthorizationHeader(exporter)) {
                exporter.withObjectProperty(HEADERS).set("Authorization", exporter.path(AUTHORIZATION));
            }
        }
        return Wire.write(WIRE, exporters);
    }

    @Override
    JsonNode read(JsonNode wire) {
        return Wire.read(WIRE, wire);
    }

    @Override
    public JsonNode shown(JsonNode value, JsonNode declared) {
        return withNames(value, declared.findValuesAsText(REFERENCE)::contains);
    }

    /** Text that might be a credential is imported as one, so that it is never printed. */
    @Override
    public JsonNode imported(JsonNode gateway, Account account, Set<String> fingerprinted) {
        JsonNode exporters = withNames(
                in(gateway),
                text -> isSecretIn(account, text)
                        || (!fingerprinted.contains(name()) && text.matches(WORDS) && !SourceFile.holdsKey(text)));
        for (JsonNode exporter : exporters) {
            if (exporter.path(REFERENCE).isPojo() && exporter instanceof ObjectNode object) {
                object.set(AUTHORIZATION, object.remove(REFERENCE));
            }
        }
        return exporters;
    }

    @Override
    public void check(Resource gateway, Diagnostics diagnostics) {
        JsonNode exporters = gateway.values().get(PROPERTY);
        for (int i = 0; i < exporters.size(); i++) {
            JsonNode exporter = exporters.path(i);
            Position position = gateway.values().position(PROPERTY, String.valueOf(i));
            if (exporter.has(REFERENCE) && exporter.has(AUTHORIZATION)) {
                diagnostics.error(
                        position, "an exporter takes either 'authorization' or '" + REFERENCE + "'", "Remove one.");
            } else if (exporter.has(AUTHORIZATION) && hasAuthorizationHeader(exporter)) {
                String message = "'authorization' is not sent, since 'headers' has an Authorization too";
                diagnostics.warn(position, message, "Remove one.");
            }
        }
    }

    private static JsonNode withNames(JsonNode value, Predicate<String> isName) {
        JsonNode exporters = value.deepCopy();
        for (JsonNode exporter : exporters) {
            Secret.in(exporter.path(REFERENCE))
                    .map(Secret::reveal)
                    .filter(isName)
                    .ifPresent(name -> ((ObjectNode) exporter).put(REFERENCE, name));
        }
        return exporters;
    }

    private static boolean hasAuthorizationHeader(JsonNode exporter) {
        return Json.names(exporter.path(HEADERS)).stream().anyMatch(AUTHORIZATION::equalsIgnoreCase);
    }

    private static Shape exporters(Property... members) {
        return new Shape.ListOf(Shape.Struct.of(members), 0);
    }
}
