package dev.stack.cli.simulator;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cli.fixtures.MintedKey;
import dev.stack.cli.fixtures.VendorDashboard;
import dev.stack.cloudflare.sandbox.Sandbox;
import dev.stack.cloudflare.sandbox.SandboxRequest;
import dev.stack.cloudflare.sandbox.SandboxResponse;
import dev.stack.core.value.Json;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;

/** What people do behind the back of {@code stack}, in Cloudflare's dashboard or a vendor's. */
final class Person {
    /** The manual says that an edit within ten minutes of a write by {@code stack} goes unnoticed. */
    private static final Duration NOTICEABLE = Duration.ofMinutes(11);

    /** For this long, a key that a vendor does not list may only be too new for the list. */
    static final Duration LIST_LAG = Duration.ofMinutes(8);

    private static final String CONFIGS = "/ai-gateway/gateways/" + StackFile.GATEWAY + "/provider_configs";

    static final Change MAKES_BY_HAND = new Change(
            "make-by-hand",
            world -> world.truth().hasGateway()
                    && secret(world).isEmpty()
                    && !world.truth().configs().containsKey(StackFile.FIRST),
            Person::makeByHand);

    static final Change PASTES = new Change("paste", Person::hasSecret, world -> {
        patch(world, "value", newValue(world));
        world.history.lastReplaced = null;
    });

    static final Change ADDS_NOTE = new Change(
            "add-note",
            world -> secret(world)
                    .filter(secret -> secret.comment().length() < 250)
                    .isPresent(),
            world -> patch(world, "comment", secret(world).orElseThrow().comment() + " ok"));

    static final Change RESTORES_COMMENT =
            new Change("restore-comment", world -> hasSecret(world) && world.history.olderComment != null, world -> {
                patch(world, "comment", world.history.olderComment);
                world.history.commentIsOld = true;
                loseRecords(world);
            });

    static final Change DELETES_SECRET = new Change("delete-secret", Person::hasSecret, world -> {
        call(world, "DELETE", secretPath(world), Json.object());
        loseRecords(world);
    });

    static final Change DELETES_CONFIG =
            new Change("delete-config", world -> world.truth().configs().containsKey(StackFile.FIRST), world -> {
                call(world, "DELETE", CONFIGS + "/" + world.truth().configs().get(StackFile.FIRST), Json.object());
                if (!hasSecret(world)) {
                    loseRecords(world);
                }
            });

    static final Change DELETES_TOKEN = new Change(
            "revoke",
            world -> stored(world).isPresent(),
            world -> call(
                    world, "DELETE", "/tokens/" + stored(world).orElseThrow().id(), Json.object()));

    static final Change REVOKES = atVendor("revoke", VendorDashboard::revoke);
    static final Change REMOVES_ACCESS = atVendor("remove-project-access", VendorDashboard::removeProjectAccess);

    static final Change RAISES_BUDGET =
            atVendor("raise-budget", (dashboard, key) -> dashboard.setBudget(key, new BigDecimal(5000)));

    static final Change REMOVES_BUDGET = atVendor("remove-budget", (dashboard, key) -> dashboard.setBudget(key, null));

    static final Change MAKES_BUDGET_WEEKLY = new Change(
            "make-budget-weekly",
            world -> stored(world).filter(key -> !key.isInOtherOrganisation()).isPresent(),
            world -> send(
                    world,
                    "PATCH",
                    "/vendor/openrouter/api/v1/keys/"
                            + stored(world).orElseThrow().id(),
                    Sandbox.OPENROUTER_MANAGEMENT_KEY,
                    Json.object().put("limit_reset", "weekly")));

    static final Change ARCHIVES =
            new Change("archive", world -> !world.history.archivedProjects.contains("proj_a"), world -> {
                new VendorDashboard(world.sandbox).archive("proj_a");
                world.history.archivedProjects.add("proj_a");
            });

    private Person() {}

    private static Change atVendor(String name, BiConsumer<VendorDashboard, MintedKey> action) {
        return new Change(name, world -> stored(world).isPresent(), world -> {
            String id = stored(world).orElseThrow().id();
            world.clock.sleep(LIST_LAG);
            new VendorDashboard(world.sandbox)
                    .live(world.setup.kind().provider()).stream()
                            .filter(key -> key.id().equals(id))
                            .forEach(key -> action.accept(new VendorDashboard(world.sandbox), key));
        });
    }

    private static void makeByHand(World world) {
        Kind kind = world.setup.kind();
        ObjectNode secret =
                Json.object().put("name", kind.secretName(StackFile.FIRST)).put("value", newValue(world));
        secret.putArray("scopes").add(kind.isProviderKey() ? "ai_gateway" : "workers");
        call(world, "POST", secretsPath(world), Json.array().add(secret));
        if (kind.isProviderKey()) {
            call(
                    world,
                    "POST",
                    CONFIGS,
                    Json.object()
                            .put("provider_slug", kind.provider())
                            .put("alias", "default")
                            .put("default_config", true));
        }
    }

    private static void loseRecords(World world) {
        world.truth().issued().forEach(credential -> world.history.unrecorded.add(credential.id()));
        world.history.lastReplaced = null;
        world.history.olderComment = null;
        world.history.leaked.clear();
        world.history.applied = null;
    }

    private static String newValue(World world) {
        String value = "made-up-by-hand-90c3e1d7-" + world.history.values.size() + "-end";
        world.history.learn(world.sandbox, value, Truth.Origin.BY_HAND);
        return value;
    }

    private static void patch(World world, String member, String text) {
        world.clock.sleep(NOTICEABLE);
        world.history.edited = true;
        call(world, "PATCH", secretPath(world), Json.object().put(member, text));
    }

    private static void call(World world, String method, String path, JsonNode body) {
        send(world, method, "/client/v4/accounts/" + Sandbox.ACCOUNT_ID + path, Sandbox.TOKEN, body);
    }

    private static void send(World world, String method, String path, String credential, JsonNode body) {
        SandboxResponse response = world.sandbox.handle(new SandboxRequest(
                method,
                path,
                Map.of("Authorization", "Bearer " + credential, "Content-Type", "application/json"),
                Json.compact(body)));
        assertThat(response.status())
                .as("%s %s: %s", method, path, response.body())
                .isBetween(200, 299);
    }

    private static boolean hasSecret(World world) {
        return secret(world).isPresent();
    }

    private static Optional<Truth.Secret> secret(World world) {
        return world.truth().secret(StackFile.FIRST);
    }

    private static Optional<Truth.Credential> stored(World world) {
        return world.truth().stored(StackFile.FIRST).filter(Truth.Credential::live);
    }

    private static String secretsPath(World world) {
        return "/secrets_store/stores/" + world.truth().store().orElseThrow() + "/secrets";
    }

    private static String secretPath(World world) {
        return secretsPath(world) + "/" + secret(world).orElseThrow().id();
    }
}
