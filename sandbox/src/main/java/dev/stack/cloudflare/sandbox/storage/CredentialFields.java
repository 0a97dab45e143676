package dev.stack.cloudflare.sandbox.storage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.core.value.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Knows where the API keeps credentials that it returns on reads. */
public final class CredentialFields {
    public static final String MASK = "********";

    private CredentialFields() {}

    public static void maskGateway(ObjectNode gateway, AccountData account) {
        inGateway(gateway, account).forEach(Place::mask);
    }

    public static void maskCustomProvider(ObjectNode provider) {
        new Place(provider, "headers").mask();
    }

    public static boolean isHeld(AccountData account, String value) {
        Stream<Place> gateways = account.gateways.rows().stream().flatMap(row -> inGateway(row, account).stream());
        Stream<Place> providers = account.customProviders.rows().stream().map(row -> new Place(row, "headers"));
        return Stream.concat(gateways, providers).anyMatch(place -> place.text().contains(value));
    }

    private static List<Place> inGateway(JsonNode gateway, AccountData account) {
        List<Place> places = new ArrayList<>();
        places.add(new Place(gateway.path("stripe"), "authorization"));
        for (JsonNode exporter : gateway.path("otel")) {
            // This member names a secret. Anything else there may be a credential that was sent by mistake.
            if (account.secretNamed(Json.text(gateway, "store_id"), Json.text(exporter, "authorization"))
                    .isEmpty()) {
                places.add(new Place(exporter, "authorization"));
            }
            JsonNode headers = exporter.path("headers");
            headers.properties().forEach(header -> places.add(new Place(headers, header.getKey())));
        }
        return places;
    }

    private record Place(JsonNode holder, String name) {
        String text() {
            return Json.text(holder, name);
        }

        void mask() {
            if (holder instanceof ObjectNode object && !text().isEmpty()) {
                object.put(name, MASK);
            }
        }
    }
}
