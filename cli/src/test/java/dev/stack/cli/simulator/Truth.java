package dev.stack.cli.simulator;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.cli.fixtures.MintedKey;
import dev.stack.cli.fixtures.VendorDashboard;
import dev.stack.core.value.Json;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * What the sandbox really holds. The checkers rule from this, and never from what a mark says.
 *
 * @param secrets by the credential's address in the file; a secret that does not exist is absent
 * @param configs the id of each address's provider config, where it has one
 * @param issued the keys or tokens that the issuer knows, oldest first
 * @param delivered the token that the application last got from a {@code deliver} command
 */
record Truth(
        Kind kind,
        Instant now,
        Optional<String> store,
        boolean hasGateway,
        Map<String, Secret> secrets,
        Map<String, String> configs,
        List<Credential> issued,
        Optional<Value> delivered) {
    /** Where a value came from. */
    enum Origin {
        DECLARED,
        /** A person pasted it, so it may exist nowhere else. */
        BY_HAND,
        ISSUED,
        /** Nobody gave it to {@code stack}, so it is no credential. */
        PLACEHOLDER
    }

    record Value(String text, Origin origin) {}

    record Secret(String id, Value value, String comment, Instant modified) {}

    /** @param row as the sandbox stores it */
    record Credential(String id, String name, Value value, Instant created, boolean live, JsonNode row) {
        static final String GENERATION = "[- ][0-9a-z]{9}\\b";

        String project() {
            return row.path("project").asText(StackFile.UNSET);
        }

        boolean isInOtherOrganisation() {
            return row.has("otherorg");
        }

        boolean hasPermission() {
            return row.path("policies").toString().contains(StackFile.PERMISSION);
        }

        /** A minted key's name ends in its generation, and the keys of one secret share the rest. */
        String namePrefix() {
            return name.replaceFirst(GENERATION + "$", "");
        }
    }

    static Truth of(World world) {
        Kind kind = world.setup.kind();
        JsonNode data = world.sandbox.snapshot();
        Map<String, Secret> secrets = new TreeMap<>();
        Map<String, String> configs = new TreeMap<>();
        for (String address : kind.addresses()) {
            rowWith(data.path("secrets"), "name", kind.secretName(address))
                    .ifPresent(row -> secrets.put(
                            address,
                            new Secret(
                                    Json.text(row, "id"),
                                    valueOf(row, world),
                                    Json.text(row, "comment"),
                                    Instant.parse(Json.text(row, "modified")))));
            rowWith(data.path("configs").path(StackFile.GATEWAY), "alias", kind.alias(address))
                    .ifPresent(row -> configs.put(address, Json.text(row, "id")));
        }
        return new Truth(
                kind,
                world.clock.now(),
                data.path("stores")
                        .valueStream()
                        .map(row -> Json.text(row, "id"))
                        .findFirst(),
                data.path("gateways").has(StackFile.GATEWAY),
                secrets,
                configs,
                kind.isToken() ? tokens(data, world) : mintedKeys(data, world),
                Optional.ofNullable(world.delivered));
    }

    Optional<Secret> secret(String address) {
        return Optional.ofNullable(secrets.get(address));
    }

    Optional<Value> value(String address) {
        return secret(address).map(Secret::value);
    }

    boolean holds(String address, Origin origin) {
        return value(address).filter(value -> value.origin() == origin).isPresent();
    }

    /** The issued credential that the secret holds. A deleted token is no longer known. */
    Optional<Credential> stored(String address) {
        return value(address)
                .flatMap(value ->
                        issued.stream().filter(one -> one.value().equals(value)).findFirst());
    }

    boolean isStored(Credential credential) {
        return secrets.values().stream().anyMatch(secret -> secret.value().equals(credential.value()));
    }

    /** Whether the secret's value is what requests are sent with. Only a provider key needs a config for that. */
    boolean isBound(String address) {
        return secrets.containsKey(address) && (!kind.isProviderKey() || configs.containsKey(address));
    }

    boolean works(String address) {
        return holds(address, Origin.DECLARED)
                || holds(address, Origin.BY_HAND)
                || stored(address).filter(Credential::live).isPresent();
    }

    boolean serves(String address) {
        return isBound(address) && works(address);
    }

    boolean isInAComment(Credential credential) {
        return secrets.values().stream().anyMatch(secret -> secret.comment().contains(credential.id()));
    }

    boolean isDelivered(Credential credential) {
        return delivered.equals(Optional.of(credential.value()));
    }

    boolean deliveredWorks() {
        return live().stream().anyMatch(this::isDelivered);
    }

    List<Credential> live() {
        return issued.stream().filter(Credential::live).toList();
    }

    boolean isLive(Credential credential) {
        return live().stream().anyMatch(one -> one.value().equals(credential.value()));
    }

    Duration since(Instant then) {
        return Duration.between(then, now);
    }

    private static List<Credential> mintedKeys(JsonNode data, World world) {
        Set<String> live = new VendorDashboard(world.sandbox)
                .live(world.setup.kind().provider()).stream().map(MintedKey::id).collect(Collectors.toSet());
        return data.path("mintedKeys")
                .valueStream()
                .map(row -> new Credential(
                        Json.text(row, "id"),
                        Json.text(
                                row.has("owner") ? data.path("serviceAccounts").path(Json.text(row, "owner")) : row,
                                "name"),
                        valueOf(row, world),
                        Instant.parse(Json.text(row, "created")),
                        live.contains(Json.text(row, "id")),
                        row))
                .toList();
    }

    private static List<Credential> tokens(JsonNode data, World world) {
        return data.path("tokens")
                .valueStream()
                .map(row -> new Credential(
                        Json.text(row, "id"),
                        Json.text(row, "name"),
                        valueOf(row, world),
                        Instant.parse(Json.text(row, "issued_on")),
                        Json.text(row, "status").equals("active")
                                && (!row.has("expires_on")
                                        || Instant.parse(Json.text(row, "expires_on"))
                                                .isAfter(world.clock.now())),
                        row))
                .toList();
    }

    private static Value valueOf(JsonNode row, World world) {
        return world.history.valueWithHash(Json.text(row.path("sandbox"), "hash"));
    }

    private static Optional<JsonNode> rowWith(JsonNode table, String member, String text) {
        return table.valueStream()
                .filter(row -> Json.text(row, member).equals(text))
                .findFirst();
    }
}
